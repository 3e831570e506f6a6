from app.history import service, undo
from app.history.schemas import ChangeRecord
from app.jobs import service as jobs
from app.jobs.schemas import JobRecord
from app.web.paging import Limit, Offset
from app.web.routing import api_router
from app.web.sign_in import ApiCaller

router = api_router("History")


@router.get("/portfolios/{portfolio_id}/changes")
def list_portfolio_changes(
    portfolio_id: int, caller: ApiCaller, limit: Limit = 100, offset: Offset = 0
) -> list[ChangeRecord]:
    """Newest first. For a change to many buildings, `/changes/{id}` lists them."""
    with caller.reading() as access:
        return service.of_portfolio(access, portfolio_id, limit=limit, offset=offset)


@router.get("/buildings/{building_id}/changes")
def list_building_changes(
    building_id: int, caller: ApiCaller, limit: Limit = 100, offset: Offset = 0
) -> list[ChangeRecord]:
    with caller.reading() as access:
        return service.of_building(access, building_id, limit=limit, offset=offset)


@router.get("/changes/{change_id}")
def read_change(
    change_id: int, caller: ApiCaller, limit: Limit = 100, offset: Offset = 0
) -> ChangeRecord:
    """`limit` and `offset` page through its buildings."""
    with caller.reading() as access:
        return service.one(access, change_id, limit=limit, offset=offset)


@router.post("/changes/{change_id}/undo", status_code=202)
def undo_change(change_id: int, caller: ApiCaller) -> JobRecord:
    """Undo all of it, or fail: later changes to the same values must be undone first."""
    with caller.writing() as access:
        return jobs.record(caller, undo.submit(access, change_id))
