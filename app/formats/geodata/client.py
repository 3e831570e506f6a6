"""The questions that are put to the geoportal. Coordinates are in LV95."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, TypeVar

from app.formats.geodata import replies
from app.formats.geodata.addresses import Entrance
from app.formats.geodata.replies import Ground, RegisterEntry

Answer = TypeVar("Answer")

MAX_MATCHES = 5
NEARBY_METRES = 30
_MAX_WORDS = 10
_REGISTER_LAYER = "ch.bfs.gebaeude_wohnungs_register"
_ZONE_LAYER = "ch.bafu.gefahren-gefaehrdungszonen"


class Fetch(Protocol):
    def __call__(self, url: str, query: dict[str, str], read: Callable[[bytes], Answer]) -> Answer:
        """Send a request, and read its reply."""


@dataclass(frozen=True)
class Geoportal:
    api_url: str
    wms_url: str
    fetch: Fetch

    def search(self, text: str) -> list[Entrance]:
        """Addresses that are like the text. None of them need be the right one."""
        if not (words := re.findall(r"\w[\w.'’-]*", text)[:_MAX_WORDS]):
            return []
        query = {"type": "locations", "origins": "address", "limit": str(MAX_MATCHES)}
        query["searchText"] = " ".join(words)
        return self._ask("SearchServer", query, replies.read_addresses)[:MAX_MATCHES]

    def register(self, egid: int) -> list[RegisterEntry]:
        query = {"layer": _REGISTER_LAYER, "searchField": "egid", "searchText": str(egid)}
        query |= {"contains": "false", "returnGeometry": "false"}
        found = self._ask("MapServer/find", query, replies.read_register)
        return [entry for entry in found if entry.entrance.egid == egid]

    def nearby(self, east: float, north: float) -> list[Entrance]:
        """The register's standing buildings around a point, the nearest first."""

        def distance(entrance: Entrance) -> float:
            return math.dist((east, north), (entrance.east or 0, entrance.north or 0))

        # The tolerance is in pixels, and these two make a pixel one metre.
        scale = {"mapExtent": "0,0,100,100", "imageDisplay": "100,100,96"}
        query = _at(east, north, NEARBY_METRES, _REGISTER_LAYER) | scale
        entries = self._ask("MapServer/identify", query, replies.read_register)
        found = sorted((entry.entrance for entry in entries if not entry.is_gone), key=distance)
        return [each for each in found if distance(each) <= NEARBY_METRES][:MAX_MATCHES]

    def ground(self, east: float, north: float) -> Ground:
        query = _at(east, north, 0, replies.GROUND_LAYER, replies.MICROZONATION_LAYER)
        return self._ask("MapServer/identify", query, replies.read_ground)

    def zone(self, east: float, north: float) -> str | None:
        query = {
            "SERVICE": "WMS",
            "VERSION": "1.3.0",
            "REQUEST": "GetFeatureInfo",
            "LAYERS": _ZONE_LAYER,
            "QUERY_LAYERS": _ZONE_LAYER,
            "CRS": "EPSG:2056",
            "BBOX": _metres(east - 1.5, north - 1.5, east + 1.5, north + 1.5),
            "WIDTH": "3",
            "HEIGHT": "3",
            "I": "1",
            "J": "1",
            "INFO_FORMAT": "text/plain",
            "FORMAT": "image/png",
            "STYLES": "",
            "FEATURE_COUNT": "1",
            "LANG": "de",
        }
        return self.fetch(self.wms_url, query, replies.read_zone)

    def _ask(self, path: str, query: dict[str, str], read: Callable[[bytes], Answer]) -> Answer:
        return self.fetch(f"{self.api_url}/{path}", query | {"sr": "2056"}, read)


def _at(east: float, north: float, tolerance: int, *layers: str) -> dict[str, str]:
    return {
        "geometry": _metres(east, north),
        "geometryType": "esriGeometryPoint",
        "tolerance": str(tolerance),
        "returnGeometry": "false",
        "layers": "all:" + ",".join(layers),
    }


def _metres(*values: float) -> str:
    return ",".join(f"{value:.2f}" for value in values)
