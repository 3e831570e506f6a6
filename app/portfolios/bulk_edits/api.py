"""The API routes that edit many buildings at once."""

from typing import Annotated

from fastapi import Query

from app.platform.jobs import service as jobs
from app.platform.jobs.schemas import JobRecord
from app.platform.web.routing import api_router
from app.platform.web.sign_in import ApiCaller
from app.portfolios.bulk_edits import service
from app.portfolios.bulk_edits.schemas import BulkEdit

router = api_router("Buildings")

_Confirmed = Annotated[
    bool | None,
    Query(description="`true` accepts the consequences that would fail the job, as in an import."),
]


@router.post("/portfolios/{portfolio_id}/bulk-edits", status_code=202)
def edit_buildings(
    portfolio_id: int, given: BulkEdit, caller: ApiCaller, confirmed: _Confirmed = None
) -> JobRecord:
    """Change all the chosen buildings or none, with one entry in the history.

    The job's result has `chosen`, `changed` and `change_id`.
    """
    with caller.writing() as access:
        job = service.submit(access, service.APPLY, portfolio_id, given, confirmed=confirmed)
        return jobs.record(caller, job)


@router.post("/portfolios/{portfolio_id}/bulk-edit-previews", status_code=202)
def preview_edit_of_buildings(portfolio_id: int, given: BulkEdit, caller: ApiCaller) -> JobRecord:
    """The job's result says what the edit would do. It changes no building."""
    with caller.writing() as access:
        return jobs.record(caller, service.submit(access, service.PREVIEW, portfolio_id, given))
