"""A portfolio's first tab: its overview, and its table of buildings."""

from typing import Annotated

from fastapi import Query, Request, Response

from app.platform.web.paging import Paging
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller
from app.portfolios.overview import columns, table, wording
from app.portfolios.overview.columns import TableView
from app.portfolios.overview.service import overview
from app.portfolios.store import follow_up, listing
from app.portfolios.store.models import Portfolio
from app.portfolios.tabs import render_tab

router = page_router()

OVERVIEW_AT_ONCE = 800
"""With more buildings than this, the list does not wait for the overview."""


@router.get("/portfolios/{portfolio_id}")
def portfolio_page(
    request: Request,
    portfolio_id: int,
    caller: PageCaller,
    filters: Annotated[TableView, Query()],
    paging: Paging,
) -> Response:
    """The whole page; for htmx only the table, so that the search field is not touched."""
    live = request.headers.get("hx-request-type") == "partial"
    with caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        at_once = 0 < portfolio.building_count <= OVERVIEW_AT_ONCE and paging.number == 1
        return render_tab(
            request,
            access,
            portfolio,
            "portfolios/pages/building_table.html" if live else "portfolios/pages/portfolio.html",
            overview=overview(access, portfolio) if at_once and not live else None,
            rows=table.rows(access, portfolio, filters, **paging.window),
            total=listing.count(access, portfolio, filters),
            filters=filters,
            columns=columns.offered(portfolio),
            always_shown=follow_up.in_use(access, portfolio),
            people=() if live else follow_up.people(access, portfolio.organisation_id),
            paging=paging,
            wording=wording,
        )
