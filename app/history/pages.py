from fastapi import Request, Response

from app.buildings.models import Building
from app.history import service, undo
from app.jobs.pages import follow
from app.portfolios.models import Portfolio
from app.portfolios.tabs import render_tab
from app.web.paging import Paging
from app.web.routing import page_router
from app.web.sign_in import PageCaller

router = page_router()


@router.get("/portfolios/{portfolio_id}/history")
def portfolio_history(
    request: Request, portfolio_id: int, caller: PageCaller, paging: Paging
) -> Response:
    with caller.reading() as access:
        changes = service.of_portfolio(access, portfolio_id, **paging.window)
        portfolio = access.get(Portfolio, portfolio_id)
        return render_tab(
            request, access, portfolio, "history/portfolio.html", changes=changes, paging=paging
        )


@router.get("/buildings/{building_id}/history")
def building_history(
    request: Request, building_id: int, caller: PageCaller, paging: Paging
) -> Response:
    with caller.reading() as access:
        building = access.get(Building, building_id)
        return render_tab(
            request,
            access,
            access.get(Portfolio, building.portfolio_id),
            "history/building.html",
            building=building,
            changes=service.of_building(access, building_id, **paging.window),
            paging=paging,
        )


@router.get("/changes/{change_id}")
def change_page(request: Request, change_id: int, caller: PageCaller, paging: Paging) -> Response:
    with caller.reading() as access:
        change = service.one(access, change_id, **paging.window)
        portfolio = access.get(Portfolio, change.portfolio_id)
        return render_tab(
            request, access, portfolio, "history/change.html", change=change, paging=paging
        )


@router.post("/changes/{change_id}/undo")
def undo_change(change_id: int, caller: PageCaller, building_id: int | None = None) -> Response:
    with caller.writing() as access:
        job = undo.submit(access, change_id, building_id=building_id)
    return follow(caller, job)
