from fastapi import Request, Response

from app.accounts.access import Caller
from app.buildings.models import Building
from app.buildings.rows import state_of
from app.buildings.tracking import TRACKING_FIELDS, Stages
from app.fields import Field, Names, by_name
from app.language.catalog import N_
from app.portfolios.models import Portfolio
from app.portfolios.tabs import render_tab
from app.tracking import service
from app.web.forms import Form, Posted
from app.web.rendering import redirect
from app.web.routing import page_router
from app.web.sign_in import PageCaller
from app.web.versions import posted_version

router = page_router()

_STAGES = {name: TRACKING_FIELDS[name] for name in Stages.model_fields}


def _built_fields(building: Building) -> dict[str, Field]:
    variants = {variant["name"]: variant["name"] for variant in building.variants}
    return by_name(Names("variant", N_("Variant"), options=variants), TRACKING_FIELDS["done_on"])


@router.get("/buildings/{building_id}/stage")
def stage_page(request: Request, building_id: int, caller: PageCaller) -> Response:
    return _page(request, caller, building_id)


@router.post("/buildings/{building_id}/stage")
def set_stage(request: Request, building_id: int, posted: Posted, caller: PageCaller) -> Response:
    form = Form(_STAGES, posted)
    with form.catching(), caller.writing() as access:
        service.set_stage(access, building_id, form.parse(Stages), versions=posted_version(posted))
        return redirect(f"/buildings/{building_id}")
    return _page(request, caller, building_id, stages=form)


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
) -> Response:
    refused = stages or built
    with caller.reading() as access:
        building = access.get(Building, building_id)
        suggested = {"variant": building.recommended_variant}
        return render_tab(
            request,
            access,
            access.get(Portfolio, building.portfolio_id),
            "tracking/stage.html",
            status=refused.status if refused else 200,
            building=building,
            stages=stages or Form(_STAGES).fill(state_of(building)),
            built=built or Form(_built_fields(building)).fill(suggested),
        )
