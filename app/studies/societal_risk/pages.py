"""The portfolio's societal-risk page."""

from fastapi import Request, Response

from app.core.fields import Factor, by_name
from app.core.language.catalog import N_, _
from app.domain.societal_risk.factors import LimitLine
from app.platform.accounts.access import Caller
from app.platform.routes.job_pages import redirect_to_job
from app.platform.web.forms import Form, Posted
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller
from app.portfolios.store.models import Portfolio
from app.portfolios.tabs import refill, render_tab, unused_arguments
from app.studies.portfolio_risk import wording as site_risk
from app.studies.societal_risk import service, wording
from app.studies.societal_risk.chart import SITES, TOTAL, FnLine, fn_chart
from app.studies.societal_risk.counting import FATALITIES, GRADE, LIMIT_SLOPE, OUTCOME
from app.studies.societal_risk.export import export
from app.studies.societal_risk.schemas import SocietalPortfolioInput, SocietalPortfolioRecord

router = page_router()

_HOME = "/portfolios/{portfolio_id}/societal-risk"
_CONSTANT = Factor(
    "constant",
    N_("C of each site's limit"),
    N_("None is published. A study of a site can calibrate one on a reference district."),
)
_FIELDS = by_name(OUTCOME, _CONSTANT, LIMIT_SLOPE, GRADE, *FATALITIES)
_GAPS = site_risk.GAPS | {
    "no_site": N_("No site"),
    "too_large": N_("The site has too many buildings or persons"),
}


@router.get(_HOME)
def societal_risk_page(
    request: Request, portfolio_id: int, caller: PageCaller, job_id: int | None = None
) -> Response:
    with caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        typed = unused_arguments(access, portfolio, service.CALCULATE, job_id)
    return _page(request, caller, portfolio_id, refill(Form(_FIELDS), typed) if typed else None)


@router.post(_HOME)
def calculate(request: Request, portfolio_id: int, caller: PageCaller, posted: Posted) -> Response:
    with caller.reading() as access:
        access.require_change(access.get(Portfolio, portfolio_id))
    form = Form(_FIELDS, posted)
    with form.catching():
        with caller.writing() as access:
            job = service.submit(access, portfolio_id, form.parse(SocietalPortfolioInput))
        return redirect_to_job(caller, job)
    return _page(request, caller, portfolio_id, form)


@router.get(f"{_HOME}/export.csv")
def export_csv(portfolio_id: int, caller: PageCaller) -> Response:
    return export(caller, portfolio_id)


def _page(
    request: Request, caller: Caller, portfolio_id: int, form: Form | None = None
) -> Response:
    with caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        run = service.latest(access, portfolio)
        given = run.inputs if run else SocietalPortfolioInput()
        form = form or Form(_FIELDS).fill(given.model_dump())
        return render_tab(
            request,
            access,
            portfolio,
            "studies/societal_risk/portfolio.html",
            status=form.status,
            form=form,
            run=run,
            chart=_chart(run) if run and run.curve.counts else None,
            rests_on=[*wording.premises(given, existing=True), *(run.premises if run else ())],
            wording=wording,
            gaps=_GAPS,
            changes=site_risk.CHANGES,
        )


def _chart(run: SocietalPortfolioRecord) -> str:
    given, sites = run.inputs, [site for site in run.sites if site.curve.counts]
    lines = [
        FnLine(site.site, site.curve.counts, site.curve.rates, pen)
        for site, pen in zip(sites, SITES, strict=False)
    ]
    if len(sites) > 1:
        lines.append(FnLine(_("All sites"), run.curve.counts, run.curve.rates, TOTAL))
    limit = LimitLine(given.constant, given.limit_slope) if given.constant else None
    notes = [wording.limit_note(limit), _("It holds for each site.")] if limit else []
    if len(sites) > len(SITES):
        notes.append(_("The first %(count)s sites of the table are drawn.", count=len(SITES)))
    return fn_chart(lines, limit, counted=_(wording.COUNTED[given.outcome]), notes=notes)
