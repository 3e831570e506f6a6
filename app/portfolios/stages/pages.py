"""The page on which a user sets a building's stage, or marks a variant as built."""

from fastapi import Request, Response

from app.assessments.fact_fields import FACT_FIELDS
from app.core.fields import Field, Names, by_name
from app.core.language.catalog import N_
from app.domain.assessment.advice import ABOUT_EVIDENCE
from app.platform.accounts.access import Caller
from app.platform.web.forms import Form, Posted
from app.platform.web.responses import redirect
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller
from app.platform.web.versions import posted_version
from app.portfolios.stages import service
from app.portfolios.store import buildings, follow_up
from app.portfolios.store.consequences import Unconfirmed
from app.portfolios.store.models import Building
from app.portfolios.store.stages import TRACKING_FIELDS, Stages
from app.portfolios.store.states import state_of
from app.portfolios.tabs import render_building_tab

router = page_router()

_STAGES = {name: (TRACKING_FIELDS | FACT_FIELDS)[name] for name in Stages.model_fields}


def _built_fields(building: Building) -> dict[str, Field]:
    variants = {variant["name"]: variant["name"] for variant in building.variants}
    return by_name(Names("variant", N_("Variant"), options=variants), TRACKING_FIELDS["done_on"])


@router.get("/buildings/{building_id}/stage")
def stage_page(request: Request, building_id: int, caller: PageCaller) -> Response:
    return _page(request, caller, building_id)


@router.post("/buildings/{building_id}/stage")
def set_stage(request: Request, building_id: int, posted: Posted, caller: PageCaller) -> Response:
    form, unconfirmed = Form(_STAGES, posted), None
    versions, confirmed = posted_version(posted), posted.get("confirmed", False)
    emptied = {name: None for name in follow_up.FOLLOW_UP if not posted.get(name, "-").strip()}
    with form.catching():
        try:
            with caller.writing() as access:
                given = form.parse(Stages, **emptied)
                service.set_stage(
                    access, building_id, given, versions=versions, confirmed=confirmed
                )
            return redirect(f"/buildings/{building_id}")
        except Unconfirmed as refusal:
            form.status, unconfirmed = refusal.status, refusal
    return _page(request, caller, building_id, stages=form, unconfirmed=unconfirmed)


@router.post("/buildings/{building_id}/built")
def mark_built(request: Request, building_id: int, posted: Posted, caller: PageCaller) -> Response:
    with caller.reading() as access:
        form = Form(_built_fields(access.get(Building, building_id)), posted)
    with form.catching(), caller.writing() as access:
        given = form.parse(service.Built)
        service.mark_built(access, building_id, given, versions=posted_version(posted))
        return redirect(f"/buildings/{building_id}")
    return _page(request, caller, building_id, built=form)


def _page(
    request: Request,
    caller: Caller,
    building_id: int,
    *,
    stages: Form | None = None,
    built: Form | None = None,
    unconfirmed: Unconfirmed | None = None,
) -> Response:
    refused = stages or built
    with caller.reading() as access:
        building = access.get(Building, building_id)
        warnings = buildings.record(access, building).assessment.warnings
        suggested = {"variant": building.recommended_variant}
        return render_building_tab(
            request,
            access,
            building,
            "portfolios/stages/stage.html",
            status=refused.status if refused else 200,
            people=follow_up.people(access, building.organisation_id),
            is_overdue=follow_up.is_overdue(access, building),
            unconfirmed=unconfirmed,
            objections=[warning for warning in warnings if warning.code in ABOUT_EVIDENCE],
            stages=stages or Form(_STAGES).fill(state_of(building)),
            built=built or Form(_built_fields(building)).fill(suggested),
        )
