"""A portfolio's settings: its name, and the basis of its assessments."""

from fastapi import Request, Response

from app.core.fields import Records, by_name
from app.core.language.catalog import N_
from app.core.language.names import curve_set_name
from app.domain.assessment.curves import built_in_curves
from app.platform.accounts.access import Access, Caller
from app.platform.routes.job_pages import redirect_to_job
from app.platform.web.forms import Form, Posted, Texts
from app.platform.web.responses import redirect
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller
from app.platform.web.versions import posted_version
from app.portfolios.store import curve_sets, portfolios, recalculation
from app.portfolios.store.models import Portfolio
from app.portfolios.store.portfolio_fields import NAMING_FIELDS, PARAMETER_FIELDS
from app.portfolios.store.portfolio_schemas import BasisInput, Naming, PortfolioRecord
from app.portfolios.tabs import refill, render_tab, unused_arguments

router = page_router()


def _basis_form(access: Access, portfolio: Portfolio, texts: Texts | None = None) -> Form:
    own = {row.id: row.name for row in curve_sets.list_all(access, portfolio.organisation_id)}
    curves = Records(
        "curve_set_id", N_("Curve set"), options={"": curve_set_name(built_in_curves().name), **own}
    )
    return Form(by_name(curves) | PARAMETER_FIELDS, texts)


@router.get("/portfolios/{portfolio_id}/settings")
def settings(
    request: Request,
    portfolio_id: int,
    caller: PageCaller,
    saved: bool = False,
    job_id: int | None = None,
) -> Response:
    return _page(request, caller, portfolio_id, saved=saved, job_id=job_id)


@router.post("/portfolios/{portfolio_id}/name")
def rename(request: Request, portfolio_id: int, posted: Posted, caller: PageCaller) -> Response:
    form = Form(NAMING_FIELDS, posted)
    with form.catching(), caller.writing() as access:
        portfolios.rename(access, portfolio_id, form.parse(Naming), versions=posted_version(posted))
        return redirect(f"/portfolios/{portfolio_id}/settings?saved=true")
    return _page(request, caller, portfolio_id, naming=form)


@router.post("/portfolios/{portfolio_id}/settings")
def change_basis(
    request: Request, portfolio_id: int, posted: Posted, caller: PageCaller
) -> Response:
    with caller.reading() as access:
        form = _basis_form(access, access.get(Portfolio, portfolio_id), posted)
    with form.catching():
        with caller.writing() as access:
            given, versions = form.parse(BasisInput), posted_version(posted)
            job = recalculation.submit(access, portfolio_id, given.stated(), versions=versions)
        return redirect_to_job(caller, job)
    return _page(request, caller, portfolio_id, basis=form)


def _page(
    request: Request,
    caller: Caller,
    portfolio_id: int,
    *,
    naming: Form | None = None,
    basis: Form | None = None,
    saved: bool = False,
    job_id: int | None = None,
) -> Response:
    refused = naming or basis
    with caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        values = dict(PortfolioRecord.model_validate(portfolio))
        if typed := unused_arguments(access, portfolio, recalculation.RECALCULATE, job_id):
            basis = refill(_basis_form(access, portfolio), values | typed["basis"])
        return render_tab(
            request,
            access,
            portfolio,
            "portfolios/pages/settings.html",
            status=refused.status if refused else 200,
            naming=naming or Form(NAMING_FIELDS).fill(values),
            basis=basis or _basis_form(access, portfolio).fill(values),
            saved=saved,
        )
