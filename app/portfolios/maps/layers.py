"""A map's buildings, in a layer for each entry of its legend."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from sqlalchemy import ColumnElement, case

from app.assessments.labels import CONCERN_LABELS, ZONE_LABELS
from app.core.language.catalog import N_, _
from app.domain.coordinates import wgs84_from_lv95
from app.platform.accounts.access import Access
from app.portfolios.maps.selection import Selection, selected
from app.portfolios.store import listing
from app.portfolios.store.models import Building, Portfolio

Colouring = Literal["zone", "concern"]

_DECIMALS = 5
"""Of a degree, which is about a metre."""


class _Entry(NamedTuple):
    style: str
    label: str
    condition: ColumnElement[bool]


def _zone(name: str) -> _Entry:
    return _Entry(name, ZONE_LABELS[name], Building.zone == name)


def _concern(level: str) -> _Entry:
    return _Entry(f"concern-{level}", CONCERN_LABELS[level], Building.concern == level)


_LEGENDS: dict[Colouring, tuple[_Entry, ...]] = {
    "zone": (
        _zone("mandatory"),
        _zone("commensurability"),
        _Entry(
            "in-question",
            N_("Acceptable or compliant, but in question"),
            (Building.zone != "unverified") & listing.has_objection(),
        ),
        *map(_zone, ("unverified", "acceptable", "compliant")),
    ),
    "concern": (
        _Entry("mandatory", N_("Verified: retrofit mandatory"), Building.zone == "mandatory"),
        _concern("high"),
        _concern("medium"),
        _Entry(
            "unverified",
            N_("Cannot be screened"),
            (Building.zone == "unverified") & Building.concern.is_(None),
        ),
        _Entry("verified", N_("Verified: see its zone"), Building.zone != "unverified"),
        _concern("low"),
    ),
}
"""The gravest entry comes first. A building belongs to the first whose condition it meets."""


@dataclass(frozen=True)
class Layer:
    style: str
    label: str
    ids: list[int]
    longitudes: list[float]
    latitudes: list[float]
    without_coordinates: int


def layers(
    access: Access, portfolio: Portfolio, selection: Selection, colouring: Colouring
) -> list[Layer]:
    legend = _LEGENDS[colouring]
    position = case(*((entry.condition, index) for index, entry in enumerate(legend)))
    query = selected(access, portfolio, selection).with_only_columns(
        position, Building.id, Building.east, Building.north
    )
    rows = list(map(tuple, access.session.connection().execute(query)))
    positions, ids, east, north = np.array(rows, dtype=float).reshape(-1, 4).T
    longitudes, latitudes = np.round(wgs84_from_lv95(east, north), _DECIMALS)

    def layer(index: int, entry: _Entry) -> Layer:
        own = positions == index
        shown = own & ~np.isnan(east)
        return Layer(
            entry.style,
            _(entry.label),
            ids[shown].astype(int).tolist(),
            longitudes[shown].tolist(),
            latitudes[shown].tolist(),
            without_coordinates=int(own.sum() - shown.sum()),
        )

    return [layer(index, entry) for index, entry in enumerate(legend)]


def at_marker(access: Access, portfolio: Portfolio, ids: list[int]) -> list[Building]:
    """The buildings in the order of `ids`, as far as they are still there."""
    found = access.session.scalars(listing.matching(access, portfolio, Building.id.in_(ids)))
    return sorted(found, key=lambda building: ids.index(building.id))
