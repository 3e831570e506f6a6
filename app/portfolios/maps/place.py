"""Setting where a building stands."""

import math
from collections.abc import Container
from typing import Self

from pydantic import ConfigDict, Field, model_validator

from app.assessments import estimates
from app.core.input_checks import Input, refuse
from app.core.language.catalog import _
from app.domain.coordinates import TO_LV95, kind
from app.platform.accounts.access import Access
from app.portfolios.store import buildings
from app.portfolios.store.models import Building
from app.portfolios.store.states import State

FAR = 100
"""Metres. After a longer move, the building may stand in another zone or on other ground."""
_OF_THE_PLACE = ("seismic_zone", "ground_class")


class Place(Input):
    """In LV95, LV03 or WGS84, which their ranges tell apart. Null for both removes the place."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"east": 7.36, "north": 46.23}]})

    east: float | None = Field(description="In m, or the longitude in degrees.")
    north: float | None = Field(description="In m, or the latitude in degrees.")

    @model_validator(mode="after")
    def _in_lv95(self) -> Self:
        if self.east is None and self.north is None:
            return self
        if self.east is None or self.north is None:
            missing = "east" if self.east is None else "north"
            raise refuse("missing", _("Give both coordinates, or neither."), missing)
        east, north = kind(self.east), kind(self.north)
        if not east or not north or east[0] != north[0] or east == north:
            message = _(
                "This place is not in Switzerland. Bern lies at 2'600'000 and 1'200'000 in LV95, "
                "and at 7.4386 and 46.9511 in WGS84."
            )
            raise refuse("outside", message, "east")
        system, axis = east
        if axis != "east":
            raise refuse("swapped", _("East and north seem to be swapped."), "east")
        if system in TO_LV95:
            self.east, self.north = (round(m, 2) for m in TO_LV95[system](self.east, self.north))
        return self


def distance(old: State, place: Place) -> float | None:
    """How far a building would move, in m. None unless it has a place before and after."""
    if old["east"] is None or place.east is None or place.north is None:
        return None
    return math.dist((old["east"], old["north"]), (place.east, place.north))


def in_doubt(old: State, place: Place) -> list[str]:
    """The facts of a building that may not hold at its new place."""
    return [name for name in _OF_THE_PLACE if old[name] and (distance(old, place) or 0) > FAR]


def move(
    access: Access, building_id: int, place: Place, *, versions: Container[int] | None
) -> tuple[Building, list[str]]:
    """The building, and its facts that are now in doubt. They become estimates."""
    doubted: list[str] = []

    def moved(old: State) -> State:
        state = old | place.model_dump()
        doubted.extend(in_doubt(old, place))
        estimates.confirm(state, Place.model_fields)
        estimates.mark(state, doubted)
        return state

    return buildings.edit(access, building_id, "edit", moved, versions=versions), doubted
