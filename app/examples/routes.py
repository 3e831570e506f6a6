from fastapi import Response

from app.examples import service
from app.portfolios.schemas import PortfolioRecord
from app.web.rendering import redirect
from app.web.routing import api_router, page_router
from app.web.sign_in import ApiCaller, PageCaller

api = api_router("Portfolios")
pages = page_router()


@api.post("/examples", status_code=201)
def load_examples(caller: ApiCaller, organisation_id: int | None = None) -> list[PortfolioRecord]:
    """Add the two example portfolios, unless the organisation has them."""
    with caller.writing() as access:
        return [PortfolioRecord.model_validate(p) for p in service.load(access, organisation_id)]


@pages.post("/examples")
def load_examples_page(caller: PageCaller, organisation_id: int | None = None) -> Response:
    with caller.writing() as access:
        return redirect(f"/portfolios/{service.load(access, organisation_id)[0].id}")
