"""The pages that say what a copy would hold, before it is made."""

from fastapi import Request, Response

from app.core.language.catalog import _
from app.platform.web.responses import render
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller
from app.portfolios.store import contents
from app.portfolios.store.models import Building, Portfolio

router = page_router()

_PAGE = "portfolios/pages/confirmation.html"


@router.get("/portfolios/{portfolio_id}/copy")
def confirm_portfolio_copy(request: Request, portfolio_id: int, caller: PageCaller) -> Response:
    with caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        preview = contents.copy_preview(access, portfolio)
    question = _("Copy the portfolio “%(name)s”?", name=portfolio.name)
    back = f"/portfolios/{portfolio_id}/settings"
    return render(request, _PAGE, question=question, copy=preview, back=back)


@router.get("/buildings/{building_id}/copy")
def confirm_building_copy(request: Request, building_id: int, caller: PageCaller) -> Response:
    with caller.reading() as access:
        building = access.get(Building, building_id)
        preview = contents.copy_preview(access, building)
    question = _("Copy the building “%(name)s”?", name=building.name)
    return render(request, _PAGE, question=question, copy=preview, back=f"/buildings/{building_id}")
