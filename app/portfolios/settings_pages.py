"""A portfolio's settings: its name, and the basis of its assessments."""

from fastapi import Request, Response

from app.accounts.access import Access, Caller
from app.curve_sets import service as curve_sets
from app.domain.assessment.curves import built_in_curves
from app.fields import Field, LongText, Money, Percentage, Records, by_name
from app.language.catalog import N_
from app.portfolios import recalculation, service
from app.portfolios.models import Portfolio
from app.portfolios.schemas import BasisInput, Naming, PortfolioRecord
from app.web.forms import Form, Posted, Texts
from app.web.rendering import redirect, render
from app.web.routing import page_router
from app.web.sign_in import PageCaller
from app.web.versions import posted_version

router = page_router()

_NAMING = by_name(Field("name", N_("Name")), LongText("description", N_("Description")))


def _basis_form(access: Access, portfolio: Portfolio, texts: Texts | None = None) -> Form:
    own = {row.id: row.name for row in curve_sets.list_all(access, portfolio.organisation_id)}
    fields = by_name(
        Records("curve_set_id", N_("Curve set"), options={"": built_in_curves().name, **own}),
        Percentage("discount_rate", N_("Discount rate"), N_("The code has 2 %%.")),
        Money("value_of_life", N_("Value of life"), N_("The code has CHF 10 million.")),
        Percentage(
            "negligible_cost_share",
            N_("Negligible share of a project's cost"),
            N_("A cheaper measure is advised whatever its efficiency. 1 %% is assumed."),
        ),
    )
    return Form(fields, texts)


@router.get("/portfolios/{portfolio_id}/settings")
def settings(
    request: Request, portfolio_id: int, caller: PageCaller, saved: bool = False
) -> Response:
    return _page(request, caller, portfolio_id, saved=saved)


@router.post("/portfolios/{portfolio_id}/name")
def rename(request: Request, portfolio_id: int, posted: Posted, caller: PageCaller) -> Response:
    form = Form(_NAMING, posted)
    with form.catching(), caller.writing() as access:
        service.rename(access, portfolio_id, form.parse(Naming), versions=posted_version(posted))
        return redirect(f"/portfolios/{portfolio_id}/settings?saved=true")
    return _page(request, caller, portfolio_id, naming=form)


@router.post("/portfolios/{portfolio_id}/settings")
def change_basis(
    request: Request, portfolio_id: int, posted: Posted, caller: PageCaller
) -> Response:
    with caller.reading() as access:
        form = _basis_form(access, access.get(Portfolio, portfolio_id), posted)
    with form.catching(), caller.writing() as access:
        given = form.parse(BasisInput)
        recalculation.change_basis(access, portfolio_id, given, versions=posted_version(posted))
        return redirect(f"/portfolios/{portfolio_id}/settings?saved=true")
    return _page(request, caller, portfolio_id, basis=form)


def _page(
    request: Request,
    caller: Caller,
    portfolio_id: int,
    *,
    naming: Form | None = None,
    basis: Form | None = None,
    saved: bool = False,
) -> Response:
    refused = naming or basis
    with caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        values = dict(PortfolioRecord.model_validate(portfolio))
        return render(
            request,
            "portfolios/settings.html",
            status=refused.status if refused else 200,
            portfolio=portfolio,
            naming=naming or Form(_NAMING).fill(values),
            basis=basis or _basis_form(access, portfolio).fill(values),
            saved=saved,
        )
