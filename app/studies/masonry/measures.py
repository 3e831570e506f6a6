"""A measure as the engineer gives it, with their own cost."""

from typing import Self

from pydantic import Field, model_validator

from app.assessments.schemas import Francs
from app.core.input_checks import Input, Name, OptionalName, refuse
from app.core.language.catalog import _
from app.domain.masonry.building import MeasureKind
from app.studies.masonry.sizes import MAX_WALLS, Coordinates, StoreyNumber, Thickness, check_length

VALUES: dict[MeasureKind, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "concrete_wall": (("start", "end", "thickness"), ("last_storey", "concrete")),
    "replace": (("walls",), ("thickness", "concrete")),
    "jacket": (("walls",), ("last_storey", "factor")),
    "grout": (("walls",), ("last_storey", "factor")),
    "strips": (("walls", "strength", "drift"), ("last_storey",)),
    "post_tension": (("walls", "force"), ("last_storey",)),
    "anchor": ((), ("walls",)),
    "anchor_gable": ((), ("walls",)),
    "stiffen_floors": ((), ()),
}
"""For each kind, the values that it needs and those that it may have."""
_OF_SOME_KINDS = dict.fromkeys(
    name for lists in VALUES.values() for names in lists for name in names
)


class MasonryMeasure(Input):
    """A candidate for the search. Each kind takes only the values that it uses."""

    name: Name
    kind: MeasureKind
    cost: Francs = Field(description="In CHF. A set of measures costs the sum of theirs.")
    walls: list[Name] = Field(
        default=[], max_length=MAX_WALLS, description="By name. For anchors, none means all."
    )
    start: Coordinates | None = None
    end: Coordinates | None = None
    thickness: Thickness | None = None
    last_storey: StoreyNumber | None = Field(default=None, description="Null: up to the top.")
    concrete: OptionalName = Field(default=None, description="`new_concrete` if not given.")
    factor: float | None = Field(
        default=None, ge=1, le=5, description="On strengths and moduli. Null: the masonry's own."
    )
    strength: float | None = Field(
        default=None, ge=1, le=100_000, description="Of each wall with strips, in kN."
    )
    drift: float | None = Field(
        default=None, ge=0.0005, le=0.02, description="Their design drift, as a share."
    )
    force: float | None = Field(
        default=None, ge=1, le=100_000, description="Of post-tensioning on each wall, in kN."
    )
    group: OptionalName = Field(default=None, description="Those of a group exclude each other.")
    applied: bool = Field(default=False, description="Whether the result includes it.")

    @property
    def effect(self) -> dict[str, object]:
        """All that it does to the building."""
        return self.model_dump(include={"kind", *_OF_SOME_KINDS}) | {"walls": set(self.walls)}

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        needed, optional = VALUES[self.kind]
        for name in _OF_SOME_KINDS:
            is_given = getattr(self, name) not in (None, [])
            if name in needed and not is_given:
                raise refuse("missing", _("This kind of measure needs this value."), name)
            if is_given and name not in (*needed, *optional):
                message = _("This kind of measure does not use this value. Leave it empty.")
                raise refuse("not_used", message, name)
        if self.start and self.end:
            check_length(self.start, self.end)
        return self
