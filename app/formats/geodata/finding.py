"""All that the geoportal knows of a building, from its EGID, its address or its coordinates."""

from dataclasses import dataclass, field
from typing import Any

from app.core.errors import ServiceFailed
from app.core.language.catalog import N_, _
from app.formats.geodata.addresses import Entrance
from app.formats.geodata.client import Geoportal

MICROZONATION = N_("Microzonation")
"""The heading of the own column that keeps the note on one, so that exports have it too."""


@dataclass(frozen=True, kw_only=True)
class Clues:
    """What tells which building is meant. The names are those of a building's fields."""

    egid: int | None = None
    address: str | None = None
    postcode: str | None = None
    municipality: str | None = None
    east: float | None = None
    north: float | None = None

    def __bool__(self) -> bool:
        return bool(self.egid or self.address or self.east)

    @property
    def whole_address(self) -> str:
        text, place = self.address or "", self.postcode or self.municipality or ""
        return text if text.endswith(f" {place}") else f"{text}, {place}".strip(", ")


@dataclass
class Finding:
    facts: dict[str, Any] = field(default_factory=dict)
    estimated: list[str] = field(default_factory=list)
    entrance: Entrance | None = None
    """None unless it is certain which building is meant."""
    matches: list[Entrance] = field(default_factory=list)
    """Otherwise, those that it may be."""
    is_gone: bool = False
    ground_edition: str | None = None
    microzonation: str | None = None
    """The note that says so, if the place lies in one."""
    notes: list[str] = field(default_factory=list)
    """Why something is not known, and what to take care of."""

    @property
    def own_columns(self) -> dict[str, str]:
        return {_(MICROZONATION): self.microzonation} if self.microzonation else {}


def find(portal: Geoportal, clues: Clues) -> Finding:
    """The EGID comes before the address. Given coordinates decide the zone and the ground."""
    found = Finding()
    if clues.address and not clues.egid:
        _search(portal, clues, found)
    if egid := found.entrance.egid if found.entrance else clues.egid:
        _read_register(portal, egid, clues, found)
    elif clues.east and clues.north and not found.matches:
        _look_around(portal, clues.east, clues.north, found)
    if entrance := found.entrance:
        names = ("egid", "address", "postcode", "east", "north")
        found.facts |= {name: getattr(entrance, name) for name in names}
    east, north = clues.east or found.facts.get("east"), clues.north or found.facts.get("north")
    if east and north:
        _read_maps(portal, east, north, found)
    elif found.entrance:
        found.notes.append(_("Without coordinates, the zone and the ground class are not known."))
    found.facts = {name: value for name, value in found.facts.items() if value is not None}
    return found


def _search(portal: Geoportal, clues: Clues, found: Finding) -> None:
    matches = portal.search(clues.whole_address)
    exact = [match for match in matches if match.is_at(clues.whole_address)]
    if len({match.egid for match in exact}) == 1:
        found.entrance = exact[0]
    elif matches:
        found.matches = exact or matches
    else:
        found.notes.append(_("The address was not found. Check its street, number and postcode."))


def _look_around(portal: Geoportal, east: float, north: float, found: Finding) -> None:
    """A point may lie on the neighbour's roof, so even a single building is only offered."""
    try:
        found.matches = portal.nearby(east, north)
    except ServiceFailed as failure:  # the zone and the ground do not depend on it
        found.notes.append(_("The buildings nearby are not known. %(cause)s", cause=failure))


def _read_register(portal: Geoportal, egid: int, clues: Clues, found: Finding) -> None:
    if not (entries := portal.register(egid)):
        found.notes.append(_("The register has no building with the EGID %(egid)s.", egid=egid))
        return
    entry = next((e for e in entries if e.entrance.has_street_of(clues.whole_address)), entries[0])
    if entry.entrance.east or not found.entrance:
        found.entrance = entry.entrance
    found.facts |= {"municipality": entry.entrance.municipality, "canton": entry.canton}
    if entry.is_gone:
        found.is_gone = True
        found.notes.append(
            _("The register lists this building as demolished or never built. Check the EGID.")
        )
    else:
        found.facts |= entry.facts
        found.estimated += entry.estimated


def _read_maps(portal: Geoportal, east: float, north: float, found: Finding) -> None:
    zone, ground = portal.zone(east, north), portal.ground(east, north)
    found.facts |= {"seismic_zone": zone, "ground_class": ground.ground_class}
    if zone is None:
        found.notes.append(_("The map of seismic zones has nothing at this place."))
    if ground.ground_class is None:
        found.notes.append(
            _("The map gives no ground class at this place. That does not mean rock.")
        )
    else:
        found.estimated.append("ground_class")
        found.ground_edition = ground.edition
    if ground.microzonation:
        found.microzonation = _(
            "The place lies in the microzonation “%(name)s”. Its own spectra apply, instead of "
            "those of the zone and the ground class.",
            name=ground.microzonation,
        )
        found.notes.append(found.microzonation)
