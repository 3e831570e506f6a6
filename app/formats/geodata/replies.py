"""Reading the geoportal's replies. A reply of another shape is a failure, never “nothing found”."""

import html
import re
from dataclasses import dataclass
from typing import Any, get_args

from app.core.errors import Invalid, ServiceFailed
from app.core.language.catalog import _
from app.domain.coordinates import EAST, NORTH, lv95_from_wgs84
from app.domain.hazard.spectrum import GroundClass, SeismicZone
from app.formats.geodata.addresses import Entrance
from app.formats.json_text import read_json
from app.formats.register_codes import facts_from_register

GROUND_LAYER = "ch.bafu.gefahren-baugrundklassen"
MICROZONATION_LAYER = "ch.bafu.gefahren-spektral"
_MAX_TEXT = 200
_GONE = ("1007", "1008")
"""The states, GSTAT, of a building that was demolished or never built."""


@dataclass(frozen=True)
class RegisterEntry:
    """The register has one for each entrance of a building."""

    entrance: Entrance
    canton: str | None
    facts: dict[str, Any]
    estimated: list[str]
    is_gone: bool


@dataclass(frozen=True)
class Ground:
    ground_class: str | None
    edition: str | None
    microzonation: str | None


def read_addresses(body: bytes) -> list[Entrance]:
    return [_address(_part(result, "attrs")) for result in _results(body)]


def read_register(body: bytes) -> list[RegisterEntry]:
    return [_entry(_part(result, "attributes")) for result in _results(body)]


def read_ground(body: bytes) -> Ground:
    results = _results(body)
    grounds, studies = (
        [_part(result, "attributes") for result in results if result.get("layerBodId") == layer]
        for layer in (GROUND_LAYER, MICROZONATION_LAYER)
    )
    classes = {_text(ground.get("bgk")) for ground in grounds} & {*get_args(GroundClass)}
    return Ground(
        ground_class=classes.pop() if len(classes) == 1 else None,
        edition=_text(grounds[0].get("referenz")) if grounds else None,
        microzonation=_text(studies[0].get("spectral_3")) or "?" if studies else None,
    )


def read_zone(body: bytes) -> str | None:
    """None outside the map. The value is matched, since its label is translated."""
    text = body.decode(errors="replace")
    if text.lstrip().startswith("GetFeatureInfo results"):
        zones: set[str] = {*re.findall(r"= '(\w+)'", text)} & {*get_args(SeismicZone)}
        if len(zones) == 1:
            return zones.pop()
        if "=" not in text:
            return None
    raise _not_understood()


def _address(found: dict[str, Any]) -> Entrance:
    label = re.fullmatch(r"([^<]*)<b>([0-9]{4}) ([^<]*)</b>", _text(found.get("label")) or "")
    if label is None:
        raise _not_understood()
    # As in “maygutstrasse 26 3084 wabern 355 koeniz ch be”.
    municipality = re.search(r"\d (\D+) ch \w\w$", _text(found.get("detail")) or "")
    east, north = _point(found.get("y"), found.get("x"))
    degrees: tuple[Any, Any] = found.get("lon"), found.get("lat")
    if east is None and all(_is_within(angle, 0, 90) for angle in degrees):
        east, north = _point(*lv95_from_wgs84(*degrees))  # the reply is in another system
    return Entrance(
        egid=_egid(str(found.get("featureId")).partition("_")[0]),
        address=_text(html.unescape(label[1]).strip().removesuffix("#")),  # it has no number
        postcode=label[2],
        town=_text(html.unescape(label[3])),
        municipality=municipality[1] if municipality else None,
        east=east,
        north=north,
    )


def _entry(record: dict[str, Any]) -> RegisterEntry:
    east, north = _point(record.get("gkode"), record.get("gkodn"))
    entrance = Entrance(
        egid=_egid(record.get("egid")),
        address=_text(record.get("strname_deinr")),
        postcode=_matching("[0-9]{4}", record.get("dplz4")),
        town=_text(record.get("dplzname")),
        municipality=_text(record.get("ggdename")),
        east=east,
        north=north,
    )
    canton, is_gone = _matching("[A-Z]{2}", record.get("gdekt")), str(record.get("gstat")) in _GONE
    return RegisterEntry(entrance, canton, *facts_from_register(record), is_gone)


def _results(body: bytes) -> list[dict[str, Any]]:
    try:
        whole = read_json(body)
    except Invalid:
        raise _not_understood() from None
    results = whole.get("results") if isinstance(whole, dict) else None
    if not isinstance(results, list) or not all(isinstance(each, dict) for each in results):
        raise _not_understood()
    return results


def _part(result: dict[str, Any], name: str) -> dict[str, Any]:
    if not isinstance(part := result.get(name), dict):
        raise _not_understood()
    return part


def _egid(value: object) -> int:
    if not (digits := _matching("[1-9][0-9]{0,8}", value)):
        raise _not_understood()
    return int(digits)


def _point(east: Any, north: Any) -> tuple[float, float] | tuple[None, None]:
    if _is_within(east, *EAST) and _is_within(north, *NORTH):
        return round(float(east), 3), round(float(north), 3)
    return None, None


def _is_within(value: Any, least: float, most: float) -> bool:
    return type(value) in (int, float) and least <= value <= most


def _matching(pattern: str, value: object) -> str | None:
    return str(value) if re.fullmatch(pattern, str(value)) else None


def _text(value: object) -> str | None:
    text = " ".join(value.split()) if isinstance(value, str) else ""
    return text if 0 < len(text) <= _MAX_TEXT and text.isprintable() else None


def _not_understood() -> ServiceFailed:
    return ServiceFailed(_("The geoportal's reply is not understood. It may be an error page."))
