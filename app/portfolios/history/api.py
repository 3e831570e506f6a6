"""The API routes that list changes and undo them."""

from app.platform.jobs import service as jobs
from app.platform.jobs.schemas import JobRecord
from app.platform.web.paging import Limit, Offset
from app.platform.web.routing import api_router
from app.platform.web.sign_in import ApiCaller
from app.portfolios.api.buildings import Confirmed
from app.portfolios.store import history, undo
from app.portfolios.store.history_schemas import ChangeRecord

router = api_router("History")


@router.get("/portfolios/{portfolio_id}/changes")
def list_portfolio_changes(
    portfolio_id: int, caller: ApiCaller, limit: Limit = 100, offset: Offset = 0
) -> list[ChangeRecord]:
    """List the changes, newest first.

    For a change to many buildings, `/changes/{id}` lists them.
    """
    with caller.reading() as access:
        return history.of_portfolio(access, portfolio_id, limit=limit, offset=offset)


@router.get("/buildings/{building_id}/changes")
def list_building_changes(
    building_id: int, caller: ApiCaller, limit: Limit = 100, offset: Offset = 0
) -> list[ChangeRecord]:
    with caller.reading() as access:
        return history.of_building(access, building_id, limit=limit, offset=offset)


@router.get("/changes/{change_id}")
def read_change(
    change_id: int, caller: ApiCaller, limit: Limit = 100, offset: Offset = 0
) -> ChangeRecord:
    """One change. `limit` and `offset` page through its buildings."""
    with caller.reading() as access:
        return history.one(access, change_id, limit=limit, offset=offset)


@router.post("/changes/{change_id}/undo", status_code=202)
def undo_change(change_id: int, caller: ApiCaller, confirmed: Confirmed = None) -> JobRecord:
    """Undo the whole change, or fail. Later changes to the same values must be undone first.

    It needs `confirmed` if it would remove imported buildings that were worked on since.
    """
    with caller.writing() as access:
        return jobs.record(caller, undo.submit(access, change_id, confirmed=confirmed))
