"""A building's facts from its record in the federal register of buildings and dwellings (GWR)."""

from collections.abc import Mapping
from typing import Any

USES = {
    1110: "house",
    1121: "house",
    1122: "apartments",
    1220: "office",
    1230: "retail",
    1251: "industry",
    1252: "industry",
    1261: "assembly",
    1262: "assembly",
    1263: "school",
    1264: "hospital",
    1265: "assembly",
    1272: "assembly",
    **dict.fromkeys((1211, 1212, 1242, 1271, 1273, 1274, 1275, 1276, 1277, 1278), "other"),
}
"""By the building's class, GKLAS."""
LIKELY_USES = {1130: "care", 1231: "assembly", 1241: "utility"}
"""Homes for communities, restaurants, and buildings for transport or communication."""
_HOMES, _NO_HOMES = (1020, 1030), (1010, 1040, 1060, 1080)
"""The categories, GKAT."""
PERIOD_YEARS = dict(
    enumerate((1900, 1932, 1953, 1965, 1975, 1983, 1988, 1993, 1998, 2003, 2008, 2013, 2016), 8011)
)
"""A year for each period, GBAUP: its middle, where it has two ends."""
_MAX_AREA = 1_000_000


def facts_from_register(record: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The facts that the record gives, and the names of those that are estimates.

    It reads `gklas`, `gkat`, `gbauj`, `gbaup`, `garea`, `gastw` and `ganzwhg`, as numbers or as
    text. One that is absent, empty or out of range gives nothing.
    """
    storeys, dwellings = _whole(record, "gastw", 1, 100), _whole(record, "ganzwhg", 0, 5000)
    kind, footprint = _whole(record, "gklas"), _number(record.get("garea"))
    known = {
        "use": USES.get(kind or 0),
        "year_built": _whole(record, "gbauj", 100, 2200),
        "storeys": storeys,
        "dwellings": dwellings,
    }
    area = round(footprint * storeys, 2) if footprint and storeys else 0
    likely = {
        "use": LIKELY_USES.get(kind or 0) or _use_of_category(_whole(record, "gkat"), dwellings),
        "year_built": PERIOD_YEARS.get(_whole(record, "gbaup") or 0),
        "floor_area": area if 1 <= area <= _MAX_AREA else None,
    }
    facts = {name: value for name, value in known.items() if value is not None}
    estimates = {name: value for name, value in likely.items() if value and name not in facts}
    return facts | estimates, list(estimates)


def _use_of_category(category: int | None, dwellings: int | None) -> str | None:
    if category in _HOMES:
        return "house" if dwellings in (1, 2) else "apartments"
    return "other" if category in _NO_HOMES else None


def _whole(record: Mapping[str, Any], name: str, least: int = 0, most: int = 9999) -> int | None:
    value = _number(record.get(name))
    is_valid = value is not None and least <= value <= most and value.is_integer()
    return int(value or 0) if is_valid else None


def _number(value: Any) -> float | None:
    try:
        return None if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return None
