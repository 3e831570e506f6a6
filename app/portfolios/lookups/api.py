"""The API routes that look up a building or a portfolio."""

from typing import Annotated

from fastapi import Query, Response

from app.platform.jobs import service as jobs
from app.platform.jobs.schemas import JobRecord
from app.platform.web.paging import Limit, Offset
from app.platform.web.problems import SERVICE_FAILED
from app.platform.web.routing import api_router
from app.platform.web.sign_in import ApiCaller
from app.platform.web.versions import IfMatch, etag
from app.portfolios.lookups import runs, service
from app.portfolios.lookups.models import Outcome
from app.portfolios.lookups.schemas import LookedUpBuilding, LookupReport, PortfolioLookup

router = api_router("Look-ups")

Chosen = Annotated[
    int | None, Query(ge=1, le=999_999_999, description="Your choice among the `matches`.")
]


@router.post("/buildings/{building_id}/lookup", responses=SERVICE_FAILED)
def look_up_building(
    building_id: int, versions: IfMatch, caller: ApiCaller, response: Response, egid: Chosen = None
) -> LookedUpBuilding:
    """Fill the empty fields from the federal geoportal, by the EGID, address or coordinates.

    Nothing is replaced, and an unclear match is not taken: `lookup` reports both. While look-ups
    are off this gives 409, and past the geoportal's limit 429.
    """
    building = service.look_up(caller, building_id, egid=egid, versions=versions)
    response.headers["ETag"] = etag(building.version)
    return building


@router.get("/buildings/{building_id}/lookup")
def read_building_lookup(building_id: int, caller: ApiCaller) -> LookupReport | None:
    """What the last look-up gave, or null."""
    with caller.reading() as access:
        return service.last_report(access, building_id)


@router.get("/portfolios/{portfolio_id}/lookup")
def read_portfolio_lookup(
    portfolio_id: int,
    caller: ApiCaller,
    outcome: Outcome | None = None,
    limit: Limit = 100,
    offset: Offset = 0,
) -> PortfolioLookup:
    """How long a run would last, and what the look-ups have given so far."""
    return runs.overview(caller, portfolio_id, outcome, limit=limit, offset=offset)


@router.post("/portfolios/{portfolio_id}/lookup", status_code=202)
def look_up_portfolio(portfolio_id: int, caller: ApiCaller, response: Response) -> JobRecord:
    """Start a job on the waiting buildings. Cancelling keeps what is saved; post again to go on."""
    job = runs.start(caller, portfolio_id)
    response.headers["Location"] = f"/api/v1/jobs/{job.id}"
    return jobs.record(caller, job)
