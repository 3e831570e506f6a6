"""The list of what has been deleted, and restoring a portfolio, in the API and on pages."""

from fastapi import Request, Response

from app.core.base_models import RESTORABLE_FOR
from app.platform.web.responses import redirect, render
from app.platform.web.routing import api_router, page_router
from app.platform.web.sign_in import ApiCaller, PageCaller
from app.platform.web.versions import etag
from app.portfolios.store.portfolio_schemas import PortfolioRecord
from app.portfolios.store.restoring import KINDS
from app.portfolios.trash import service
from app.portfolios.trash.service import DeletedEntry

api = api_router("Portfolios")
pages = page_router()


@api.get("/deleted")
def list_deleted(caller: ApiCaller) -> list[DeletedEntry]:
    """The portfolios, studies, plans and attachments that can be restored, the latest first."""
    with caller.reading() as access:
        return service.list_all(access)


@api.post("/portfolios/{portfolio_id}/restore")
def restore_portfolio(portfolio_id: int, caller: ApiCaller, response: Response) -> PortfolioRecord:
    """Brings a deleted portfolio back, whole, within 30 days."""
    with caller.writing() as access:
        record = PortfolioRecord.model_validate(service.restore_portfolio(access, portfolio_id))
    response.headers["ETag"] = etag(record.version)
    return record


@pages.get("/deleted")
def deleted_page(request: Request, caller: PageCaller) -> Response:
    with caller.reading() as access:
        entries = service.list_all(access)
    days = RESTORABLE_FOR.days
    return render(request, "portfolios/trash/list.html", entries=entries, kinds=KINDS, days=days)


@pages.post("/portfolios/{portfolio_id}/restore")
def restore_portfolio_page(portfolio_id: int, caller: PageCaller) -> Response:
    with caller.writing() as access:
        service.restore_portfolio(access, portfolio_id)
    return redirect(f"/portfolios/{portfolio_id}")
