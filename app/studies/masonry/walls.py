"""Storeys and walls as the engineer gives them, in m, kN and t. Storeys count from 1."""

import re
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, WrapValidator, model_validator

from app.core.input_checks import Input, Name, refuse
from app.core.language.catalog import _
from app.domain.masonry.building import Span
from app.studies.masonry.materials import MasonryMaterial
from app.studies.masonry.sizes import (
    MAX_STOREYS,
    Compression,
    Coordinates,
    Height,
    StoreyNumber,
    Thickness,
    check_length,
)

SEPARATOR = re.compile("[,;]")
"""Between the names in a list of walls."""


class MasonryStorey(Input):
    """A storey, with the floor above it. It needs a `load`, a `mass`, or both."""

    height: Height
    load: float | None = Field(
        default=None,
        ge=0.2,
        le=40,
        description="In kN/m², in the seismic situation. If left out, it follows from `mass`.",
    )
    span: Span = Field(default="both", description="The direction in which the floor spans.")
    mass: float | None = Field(
        default=None, ge=0.1, le=1_000_000, description="In t, with half the walls below and above."
    )
    centre: Coordinates | None = Field(default=None, description="Of the mass.")

    @model_validator(mode="after")
    def _has_a_weight(self) -> Self:
        if self.load is None and self.mass is None:
            raise refuse("missing", _("Give the floor's load or its mass."), "load")
        return self


def _without_separator(name: str) -> str:
    if SEPARATOR.search(name):
        raise refuse("separator", _("A wall's name cannot hold a comma or a semicolon."))
    return name


def _name_or_values(value: object, _either: object) -> str | MasonryMaterial:
    """A union would report the errors of both its kinds."""
    if isinstance(value, str):
        return value.strip()
    return MasonryMaterial.model_validate(value)


WallName = Annotated[Name, AfterValidator(_without_separator)]


class MasonryWall(Input):
    """A pier between openings, as its axis in plan."""

    name: WallName
    start: Coordinates
    end: Coordinates
    thickness: Thickness
    material: Annotated[str | MasonryMaterial, WrapValidator(_name_or_values)] = Field(
        description="The name of a built-in material, or of one in `masonries` or `concretes`; "
        "or a masonry's own values, which are then added to `masonries`."
    )
    first_storey: StoreyNumber = Field(default=1, description="Above 1, it must stand on a wall.")
    last_storey: StoreyNumber | None = Field(
        default=None,
        description="Null: the top one. Left out: the last that `axial_forces` has, if given.",
    )
    axial_forces: list[Compression | None] = Field(
        default=[],
        max_length=MAX_STOREYS,
        description="In kN, at its foot in each of its storeys. Null follows from the plan.",
    )
    held: bool | None = Field(
        default=None,
        description="Whether the floors hold it out of its plane. Null: concrete slabs hold every "
        "wall, and timber floors all but the façades.",
    )
    gable: Height | None = Field(default=None, description="The height of a gable on it, in m.")
    gable_held: bool = False

    @model_validator(mode="before")
    @classmethod
    def _ends_with_its_forces(cls, data: Any) -> Any:
        if not isinstance(data, dict) or "last_storey" in data:
            return data
        forces, first = data.get("axial_forces"), data.get("first_storey", 1)
        if forces and isinstance(forces, list) and isinstance(first, int | float):
            return data | {"last_storey": first + len(forces) - 1}
        return data

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        check_length(self.start, self.end)
        return self

    def storeys(self, count: int) -> range:
        """From 0, in a building of `count` storeys."""
        return range(self.first_storey - 1, self.last_storey or count)
