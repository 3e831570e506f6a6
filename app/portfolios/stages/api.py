"""The API routes that set a building's stage and mark a variant as built."""

from fastapi import Response

from app.platform.web.routing import api_router
from app.platform.web.sign_in import ApiCaller
from app.platform.web.versions import IfMatch
from app.portfolios.api.buildings import Confirmed, tagged
from app.portfolios.stages import service
from app.portfolios.stages.service import Built
from app.portfolios.store import buildings
from app.portfolios.store.building_schemas import BuildingRecord
from app.portfolios.store.stages import Stages

router = api_router("Buildings")


@router.put("/buildings/{building_id}/stage")
def set_stage(
    building_id: int,
    given: Stages,
    versions: IfMatch,
    caller: ApiCaller,
    response: Response,
    confirmed: Confirmed = None,
) -> BuildingRecord:
    """Replace the stage and its dates. A newly reached stage without a date gets today's."""
    with caller.writing() as access:
        building = service.set_stage(
            access, building_id, given, versions=versions, confirmed=confirmed
        )
        return tagged(response, buildings.record(access, building))


@router.post("/buildings/{building_id}/built")
def mark_built(
    building_id: int, given: Built, versions: IfMatch, caller: ApiCaller, response: Response
) -> BuildingRecord:
    """Mark a variant as built: its α_int becomes the building's α_eff, and the stage `done`."""
    with caller.writing() as access:
        building = service.mark_built(access, building_id, given, versions=versions)
        return tagged(response, buildings.record(access, building))
