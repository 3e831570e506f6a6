"""The API routes that give a portfolio as GeoJSON, and set a building's place."""

from typing import Annotated

from fastapi import Query, Response

from app.platform.accounts.access import Caller
from app.platform.web.downloads import file_response, large_download
from app.platform.web.routing import api_router
from app.platform.web.sign_in import ApiCaller
from app.platform.web.versions import IfMatch
from app.portfolios.api.buildings import tagged
from app.portfolios.maps import geojson, place
from app.portfolios.maps.place import Place
from app.portfolios.maps.selection import Selection
from app.portfolios.store import buildings
from app.portfolios.store.building_schemas import BuildingRecord
from app.portfolios.store.models import Portfolio

router = api_router("Map")


def geojson_file(caller: Caller, portfolio_id: int, selection: Selection) -> Response:
    with caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        return large_download(
            lambda file: geojson.write(access, portfolio, selection, file),
            name=portfolio.name,
            extension="geojson",
        )


@router.get("/portfolios/{portfolio_id}/export.geojson", **file_response("geojson"))
def export_geojson(
    portfolio_id: int, caller: ApiCaller, selection: Annotated[Selection, Query()]
) -> Response:
    """A point in WGS84 for each building. `without_coordinates` counts those that are left out."""
    return geojson_file(caller, portfolio_id, selection)


@router.put("/buildings/{building_id}/place")
def set_place(
    building_id: int, given: Place, versions: IfMatch, caller: ApiCaller, response: Response
) -> BuildingRecord:
    """After a move of more than 100 m, the seismic zone and the ground class become estimates."""
    with caller.writing() as access:
        building, _doubted = place.move(access, building_id, given, versions=versions)
        return tagged(response, buildings.record(access, building))
