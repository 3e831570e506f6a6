"""The page of the screening's tables."""

from collections.abc import Mapping

from fastapi import Request, Response

from app.core.errors import FieldError, Invalid
from app.core.input_checks import validate
from app.domain.screening.tables import DEFAULTS
from app.platform.accounts.access import Caller
from app.platform.routes.job_pages import redirect_to_job
from app.platform.web.forms import Form, Posted, Texts
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller
from app.platform.web.versions import posted_version
from app.portfolios.store import recalculation
from app.portfolios.store.models import Portfolio
from app.portfolios.store.portfolio_schemas import BasisInput
from app.portfolios.store.screening_fields import SCREENING_FIELDS, grids, setting_labels
from app.portfolios.tabs import refill, render_tab, unused_arguments

router = page_router()


class _TablesForm(Form):
    """An input for each setting, named by its key. An empty one stands for the default."""

    def __init__(self, texts: Texts | None = None) -> None:
        super().__init__(SCREENING_FIELDS, texts)

    def changed(self) -> dict[str, float | str]:
        given = validate(BasisInput, {"screening": self.values()})
        if self.errors:
            raise Invalid([])
        return given.screening

    def input_name(self, error: FieldError) -> str | None:
        return str(error.place[-1])


def _in_use(changed: Mapping[str, float | str]) -> dict[str, float | str]:
    return {key: changed.get(key, setting.value) for key, setting in DEFAULTS.items()}


@router.get("/portfolios/{portfolio_id}/screening-settings")
def screening_settings(
    request: Request, portfolio_id: int, caller: PageCaller, job_id: int | None = None
) -> Response:
    return _page(request, caller, portfolio_id, job_id=job_id)


@router.post("/portfolios/{portfolio_id}/screening-settings")
def change_screening_settings(
    request: Request, portfolio_id: int, posted: Posted, caller: PageCaller
) -> Response:
    form = _TablesForm(posted)
    restores = form.take_action() == "defaults"
    with form.catching():
        with caller.writing() as access:
            access.get(Portfolio, portfolio_id)
            stated = {"screening": {} if restores else form.changed()}
            job = recalculation.submit(
                access, portfolio_id, stated, versions=posted_version(posted)
            )
        return redirect_to_job(caller, job)
    return _page(request, caller, portfolio_id, form)


def _page(
    request: Request,
    caller: Caller,
    portfolio_id: int,
    form: Form | None = None,
    job_id: int | None = None,
) -> Response:
    with caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        typed = unused_arguments(access, portfolio, recalculation.RECALCULATE, job_id)
        if typed and "screening" in typed["basis"]:
            form = refill(_TablesForm(), _in_use(typed["basis"]["screening"]))
        form = form or _TablesForm().fill(_in_use(portfolio.screening))
        return render_tab(
            request,
            access,
            portfolio,
            "portfolios/screening/settings.html",
            status=form.status,
            form=form,
            grids=list(grids()),
            names=setting_labels(),
            defaults=DEFAULTS,
        )
