"""The API route and the button that load the example portfolios."""

from fastapi import Request, Response

from app.platform.web.responses import redirect
from app.platform.web.routing import api_router, page_router
from app.platform.web.sign_in import ApiCaller, PageCaller
from app.portfolios.building_studies import studies_of
from app.portfolios.examples import service
from app.portfolios.store.portfolio_schemas import PortfolioRecord

api = api_router("Portfolios")
pages = page_router()


@api.post("/examples", status_code=201)
def load_examples(
    request: Request, caller: ApiCaller, organisation_id: int | None = None
) -> list[PortfolioRecord]:
    """Add the two example portfolios, unless the organisation has them."""
    loaded = service.load(caller, organisation_id, studies_of(request).add_example)
    return [PortfolioRecord.model_validate(portfolio) for portfolio in loaded]


@pages.post("/examples")
def load_examples_page(
    request: Request, caller: PageCaller, organisation_id: int | None = None
) -> Response:
    loaded = service.load(caller, organisation_id, studies_of(request).add_example)
    return redirect(f"/portfolios/{loaded[0].id}")
