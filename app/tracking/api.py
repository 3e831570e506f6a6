from fastapi import Response

from app.buildings import service as buildings
from app.buildings.api import tagged
from app.buildings.schemas import BuildingRecord
from app.buildings.tracking import Stages
from app.tracking import service
from app.tracking.service import Built
from app.web.routing import api_router
from app.web.sign_in import ApiCaller
from app.web.versions import IfMatch

router = api_router("Buildings")


@router.put("/buildings/{building_id}/stage")
def set_stage(
    building_id: int, given: Stages, versions: IfMatch, caller: ApiCaller, response: Response
) -> BuildingRecord:
    """Replaces the stage and its dates. A newly reached stage without a date gets today's."""
    with caller.writing() as access:
        building = service.set_stage(access, building_id, given, versions=versions)
        return tagged(response, buildings.record(access, building))


@router.post("/buildings/{building_id}/built")
def mark_built(
    building_id: int, given: Built, versions: IfMatch, caller: ApiCaller, response: Response
) -> BuildingRecord:
    """The variant's α_int becomes the building's α_eff, and its stage `done`."""
    with caller.writing() as access:
        building = service.mark_built(access, building_id, given, versions=versions)
        return tagged(response, buildings.record(access, building))
