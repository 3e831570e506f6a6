"""A portfolio's table of buildings."""

from typing import Annotated

from fastapi import Query, Request, Response

from app.buildings import listing
from app.portfolios.models import Portfolio
from app.portfolios.service import basis_of
from app.portfolios.tabs import render_tab
from app.web.routing import page_router
from app.web.sign_in import PageCaller

router = page_router()

PAGE_SIZE = 50


@router.get("/portfolios/{portfolio_id}")
def portfolio_page(
    request: Request,
    portfolio_id: int,
    caller: PageCaller,
    page: Annotated[int, Query(ge=1, le=1_000_000)] = 1,
) -> Response:
    with caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        return render_tab(
            request,
            access,
            portfolio,
            "portfolios/buildings.html",
            basis=basis_of(access, portfolio),
            rows=listing.page(
                access, portfolio, listing.Filters(), limit=PAGE_SIZE, offset=(page - 1) * PAGE_SIZE
            ),
            page=page,
            pages=-(-portfolio.building_count // PAGE_SIZE),
        )
