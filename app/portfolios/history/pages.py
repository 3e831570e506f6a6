"""The pages that show the history of a portfolio or a building, and undo a change."""

from fastapi import Request, Response

from app.platform.routes.job_pages import redirect_to_job
from app.platform.web.forms import Posted
from app.platform.web.paging import Paging
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller
from app.portfolios.store import history, undo
from app.portfolios.store.consequences import Unconfirmed
from app.portfolios.store.models import Building, Portfolio
from app.portfolios.tabs import render_building_tab, render_tab

router = page_router()


@router.get("/portfolios/{portfolio_id}/history")
def portfolio_history(
    request: Request, portfolio_id: int, caller: PageCaller, paging: Paging
) -> Response:
    with caller.reading() as access:
        changes = history.of_portfolio(access, portfolio_id, **paging.window)
        portfolio = access.get(Portfolio, portfolio_id)
        return render_tab(
            request,
            access,
            portfolio,
            "portfolios/history/portfolio.html",
            changes=changes,
            paging=paging,
        )


@router.get("/buildings/{building_id}/history")
def building_history(
    request: Request, building_id: int, caller: PageCaller, paging: Paging
) -> Response:
    with caller.reading() as access:
        building = access.get(Building, building_id)
        return render_building_tab(
            request,
            access,
            building,
            "portfolios/history/building.html",
            changes=history.of_building(access, building_id, **paging.window),
            paging=paging,
        )


@router.get("/changes/{change_id}")
def change_page(request: Request, change_id: int, caller: PageCaller, paging: Paging) -> Response:
    with caller.reading() as access:
        change = history.one(access, change_id, **paging.window)
        portfolio = access.get(Portfolio, change.portfolio_id)
        return render_tab(
            request,
            access,
            portfolio,
            "portfolios/history/change.html",
            change=change,
            paging=paging,
        )


@router.post("/changes/{change_id}/undo")
def undo_change(
    request: Request,
    change_id: int,
    posted: Posted,
    caller: PageCaller,
    building_id: int | None = None,
) -> Response:
    confirmed = posted.get("confirmed", False)
    try:
        with caller.writing() as access:
            job = undo.submit(access, change_id, building_id=building_id, confirmed=confirmed)
    except Unconfirmed as unconfirmed:
        with caller.reading() as access:
            change = history.one(access, change_id, limit=0, offset=0)
            return render_tab(
                request,
                access,
                access.get(Portfolio, change.portfolio_id),
                "portfolios/history/undo.html",
                status=unconfirmed.status,
                change=change,
                unconfirmed=unconfirmed,
            )
    return redirect_to_job(caller, job)
