"""What the pages within a portfolio share."""

from typing import Any

from fastapi import Request, Response

from app.core.language.catalog import _
from app.platform.accounts.access import Access
from app.platform.jobs import service as jobs
from app.platform.jobs.kinds import KINDS, JobKind
from app.platform.jobs.models import Job
from app.platform.web.forms import Form
from app.platform.web.responses import render
from app.portfolios.store import portfolios
from app.portfolios.store.contents_schemas import Deletion
from app.portfolios.store.models import Building, Portfolio


def render_tab(
    request: Request,
    access: Access,
    portfolio: Portfolio,
    template: str,
    /,
    *,
    status: int = 200,
    **context: object,
) -> Response:
    return render(
        request,
        template,
        status=status,
        portfolio=portfolio,
        home=f"/portfolios/{portfolio.id}",
        may_write=access.caller.may_change(portfolio),
        running={job.id: KINDS[job.kind].title for job in jobs.unfinished(access, portfolio.id)},
        **context,
    )


def render_building_tab(
    request: Request,
    access: Access,
    building: Building,
    template: str,
    /,
    *,
    status: int = 200,
    **context: object,
) -> Response:
    return render(
        request,
        template,
        status=status,
        building=building,
        portfolio=portfolios.around(access, building),
        home=f"/portfolios/{building.portfolio_id}",
        may_write=access.caller.may_change(building),
        **context,
    )


def ask_before_deleting(
    request: Request, question: str, deletion: Deletion, back: str, version: int = 0
) -> Response:
    """The answer is posted to the same address."""
    page = "portfolios/pages/confirmation.html"
    return render(request, page, question=question, deletion=deletion, back=back, version=version)


def unused_arguments(
    access: Access, portfolio: Portfolio, kind: JobKind, job_id: int | None
) -> dict[str, Any] | None:
    """What was typed for a job of this portfolio that was cancelled or has failed."""
    job = None if job_id is None else access.get(Job, job_id)
    if job is None or (job.portfolio_id, job.kind) != (portfolio.id, kind.name):
        return None
    return job.arguments if job.status in ("cancelled", "failed") else None


def refill(form: Form, values: dict[str, Any]) -> Form:
    """Give the user back what they typed for a job that came to nothing."""
    form.fill(values).message = _(
        "The form shows what you entered for the calculation that did not finish. These values "
        "are not in use, and no result belongs to them."
    )
    return form
