"""The pages that look up a building or a portfolio, and show what came of it."""

from fastapi import Request, Response

from app.assessments.fields import INPUT_FIELDS
from app.core.language.catalog import N_
from app.platform.accounts.access import Caller
from app.platform.geodata import switch
from app.platform.jobs import service as jobs
from app.platform.web.forms import Form
from app.platform.web.paging import Paging
from app.platform.web.responses import redirect, templates
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller
from app.portfolios.lookups import runs, service
from app.portfolios.lookups.api import Chosen
from app.portfolios.lookups.filling import clues_of, microzonation_of
from app.portfolios.lookups.models import Outcome
from app.portfolios.store.models import Building, Portfolio
from app.portfolios.store.states import state_of
from app.portfolios.tabs import render_building_tab, render_tab

router = page_router()
templates.globals["microzonation_of"] = microzonation_of

_OUTCOMES = {
    "failed": N_("Look-up failed"),
    "unclear": N_("Needs your choice"),
    "not_found": N_("Building not found"),
    "differs": N_("With differences"),
    "filled": N_("Filled in"),
    "unchanged": N_("Nothing new"),
}
_WORDS = {"fields": INPUT_FIELDS, "outcomes": _OUTCOMES}


@router.get("/buildings/{building_id}/lookup")
def building_lookup_page(request: Request, building_id: int, caller: PageCaller) -> Response:
    return _building_page(request, caller, building_id, Form({}))


@router.post("/buildings/{building_id}/lookup")
def look_up_building(
    request: Request, building_id: int, caller: PageCaller, egid: Chosen = None
) -> Response:
    form = Form({})
    with form.catching():
        service.look_up(caller, building_id, egid=egid)
        return redirect(f"/buildings/{building_id}/lookup")
    return _building_page(request, caller, building_id, form)


@router.get("/portfolios/{portfolio_id}/lookup")
def portfolio_lookup_page(
    request: Request,
    portfolio_id: int,
    caller: PageCaller,
    paging: Paging,
    outcome: Outcome | None = None,
) -> Response:
    overview = runs.overview(caller, portfolio_id, outcome, **paging.window)
    with caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        return render_tab(
            request,
            access,
            portfolio,
            "portfolios/lookups/portfolio.html",
            status=200,
            overview=overview,
            switch=switch.read(caller, portfolio.organisation_id),
            title=runs.LOOKUP.title,
            chosen=outcome,
            paging=paging,
            **_WORDS,
        )


@router.post("/portfolios/{portfolio_id}/lookup")
def look_up_portfolio(portfolio_id: int, caller: PageCaller) -> Response:
    jobs.wait(caller, runs.start(caller, portfolio_id).id, seconds=1)
    return redirect(f"/portfolios/{portfolio_id}/lookup")


def _building_page(request: Request, caller: Caller, building_id: int, form: Form) -> Response:
    with caller.reading() as access:
        building = access.get(Building, building_id)
        return render_building_tab(
            request,
            access,
            building,
            "portfolios/lookups/building.html",
            status=form.status,
            form=form,
            clues=clues_of(state_of(building)),
            switch=switch.read(caller, building.organisation_id),
            report=service.last_report(access, building_id),
            **_WORDS,
        )
