"""Changing a portfolio's basis, together with the stored results that rest on it."""

from collections.abc import Container
from typing import Any

from app.core.language.catalog import N_
from app.core.progress import Progress
from app.platform.accounts.access import Access
from app.platform.jobs import service as jobs
from app.platform.jobs.kinds import JobKind
from app.platform.jobs.models import Job
from app.platform.jobs.running import Run
from app.portfolios.store import portfolios, writer
from app.portfolios.store.models import Change, Portfolio
from app.portfolios.store.portfolio_schemas import BasisInput


def submit(
    access: Access, portfolio_id: int, given: BasisInput, *, versions: Container[int] | None = None
) -> Job:
    """Until the job is done, the portfolio keeps its old basis and its old results."""
    portfolio = portfolios.lock(access, portfolio_id, versions)
    portfolios.check_curve_set(access, portfolio.organisation_id, given.curve_set_id)
    arguments = {"basis": given.stated(), "version": versions and portfolio.version}
    return jobs.submit(access, RECALCULATE, portfolio, arguments)


def change_basis(
    access: Access, portfolio: Portfolio, given: BasisInput, progress: Progress
) -> Change:
    """The change that is returned lists every building whose verdict is now another."""
    portfolios.check_curve_set(access, portfolio.organisation_id, given.curve_set_id)
    before = _described(access, portfolio)
    for name, value in given.stated().items():
        setattr(portfolio, name, value)
    portfolio.version += 1
    details = {"before": before, "after": _described(access, portfolio)}
    revisions = writer.rewrite_results(access, portfolio, progress=progress)
    return writer.record_verdicts(access, portfolio, "settings", revisions, details)


def _described(access: Access, portfolio: Portfolio) -> dict[str, Any]:
    values = {name: getattr(portfolio, name) for name in BasisInput.model_fields}
    return values | {"curve_set": portfolios.basis_of(access, portfolio).curves.name}


def _recalculate(run: Run) -> None:
    arguments = run.job.arguments
    with run.finishing() as access:
        versions = {arguments["version"]} if arguments["version"] else None
        portfolio = portfolios.lock(access, run.job.portfolio_id or 0, versions)
        change = change_basis(access, portfolio, BasisInput(**arguments["basis"]), run.progress)
        run.result = {"change_id": change.id, "verdicts_changed": change.changed}


RECALCULATE = JobKind(
    "recalculate",
    N_("Recalculating the portfolio"),
    _recalculate,
    destination=lambda job: f"/changes/{(job.result or {})['change_id']}",
    origin=lambda job: f"/portfolios/{job.portfolio_id}/settings?job_id={job.id}",
)
