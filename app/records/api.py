from fastapi import Response

from app.formats.records.found import MAX_BYTES
from app.records import service
from app.records.schemas import RecordEntry, RecordInput
from app.web.routing import api_router, body_limit
from app.web.sign_in import ApiCaller

router = api_router("Records")


@router.post("/records", status_code=201)
@body_limit(MAX_BYTES)
def create_record(given: RecordInput, caller: ApiCaller, response: Response) -> RecordEntry:
    with caller.writing() as access:
        stored = service.create(access, given)
    response.headers["Location"] = f"/api/v1/records/{stored.id}"
    return service.entry(stored)
