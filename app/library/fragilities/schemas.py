"""The schemas of a fragility: its inputs with their checks, and the API's answers."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from app.assessments.results import Premise
from app.core.input_checks import WHOLE, Id, Input, Name, OptionalName, Paragraphs, refuse
from app.core.language import figures
from app.core.language.catalog import _
from app.domain.arrays import Floats
from app.domain.hazard.cleaning import HIGHEST_G
from app.domain.hazard.curves import ShakingScale
from app.domain.hazard.errors import CurveError
from app.domain.hazard.weights import fractile_weights
from app.domain.risk import vulnerability
from app.domain.risk.fragility import GRADES, Fragility, Lognormal, Tabulated, stack
from app.domain.screening.tables import StructureType
from app.library.fragilities.measures import Measure
from app.library.schemas import ListedEntry
from app.library.sites.curve_messages import error_message
from app.library.sites.measures import scale_of

MAX_FRACTILES = 20
MAX_LEVELS = 200
MAX_MODIFIERS = 20
_MEDIANS = {ShakingScale.G: (0.0001, HIGHEST_G), ShakingScale.EMS: (1, 30)}
"""The allowed range of a median, in g or in degrees of intensity.

The median intensity at which a strong building collapses lies beyond the end of the scale.
"""

BuildingType = Literal["A", "B", "C", "D", "E", "F", StructureType]
Medians = Annotated[list[float], Field(min_length=GRADES, max_length=GRADES)]
Betas = Annotated[list[float], Field(min_length=1, max_length=GRADES)]
Storeys = Annotated[int, Field(ge=1, le=200), WHOLE]
Index = Annotated[float, Field(ge=vulnerability.LOWEST_INDEX, le=vulnerability.HIGHEST_INDEX)]
_Row = Annotated[list[float], Field(min_length=2, max_length=MAX_LEVELS)]


@contextmanager
def _refusing(*place: str | int) -> Iterator[None]:
    try:
        yield
    except CurveError as error:
        raise refuse(error.code.value, error_message(error), *place) from None


def check_lognormal(medians: list[float], betas: list[float], measure: str, *at: str | int) -> None:
    lowest, highest = _MEDIANS[scale_of(measure)]
    for median in medians:
        if not lowest <= median <= highest:
            message = _(
                "A median of %(value)s is not between %(lowest)s and %(highest)s. Check the unit.",
                value=figures.significant(median, 6),
                lowest=figures.exact(lowest),
                highest=figures.exact(highest),
            )
            raise refuse("wrong_unit", message, *at, "medians")
    with _refusing(*at, "betas"):
        Lognormal.of(medians, betas)


class _Curves(Input):
    fractile: float | None = Field(default=None, description="Needed where there are several.")


class LognormalInput(_Curves):
    medians: Medians = Field(description="The medians of damage grades 1 to 5, in g or in degrees.")
    betas: Betas = Field(description="One for each grade, or one for all.")


class TableInput(_Curves):
    levels: _Row = Field(description="Rising, in g or in degrees.")
    probabilities: list[_Row] = Field(
        min_length=GRADES,
        max_length=GRADES,
        description="For each grade, the probability of reaching it at each level.",
    )


class MechanicalInput(Input):
    """A mechanical fragility: either `lognormal` or `tabulated`.

    The list has one entry, or one for each fractile.
    """

    measure: Measure = Field(description="`PGA`, `SA(0.3)` and the like, or `intensity`.")
    no_damage_limit: float | None = Field(default=None, ge=0, le=HIGHEST_G)
    lognormal: list[LognormalInput] = Field(default=[], max_length=MAX_FRACTILES)
    tabulated: list[TableInput] = Field(default=[], max_length=MAX_FRACTILES)

    @model_validator(mode="after")
    def _is_sound(self) -> Self:
        if bool(self.lognormal) == bool(self.tabulated):
            raise refuse("missing", _("Give either medians and dispersions, or a table."))
        for at, given in enumerate(self.lognormal):
            check_lognormal(given.medians, given.betas, self.measure, "lognormal", at)
        for at, table in enumerate(self.tabulated):
            if any(len(row) != len(table.levels) for row in table.probabilities):
                message = _("Give each grade one probability for each level.")
                raise refuse("unequal_lengths", message, "tabulated", at, "probabilities")
            with _refusing("tabulated", at):
                self._tabulated(table)
            if not any(map(any, table.probabilities)):
                raise refuse("all_zero", _("Every probability is 0."), "tabulated", at)
        self._check_limit()
        self._check_fractiles("lognormal" if self.lognormal else "tabulated")
        return self

    def _check_limit(self) -> None:
        """Refuses too high a no-damage limit: in the wrong unit, it would remove all risk."""
        ends = [max(c.medians) for c in self.lognormal] + [t.levels[-1] for t in self.tabulated]
        if (self.no_damage_limit or 0) >= min(ends):
            message = _(
                "The limit must lie below %(level)s. Check its unit.",
                level=figures.significant(min(ends)),
            )
            raise refuse("wrong_unit", message, "no_damage_limit")

    def _check_fractiles(self, name: str) -> None:
        fractiles = self.fractiles()
        if len(fractiles) < len(self.curves) > 1:
            raise refuse("missing", _("Where there are several, give each its fractile."), name)
        if fractiles:
            with _refusing(name):
                fractile_weights(fractiles)

    @property
    def curves(self) -> list[LognormalInput] | list[TableInput]:
        return self.lognormal or self.tabulated

    def fractiles(self) -> list[float]:
        return [curves.fractile for curves in self.curves if curves.fractile is not None]

    def weights(self) -> Floats:
        return fractile_weights(self.fractiles()) if len(self.curves) > 1 else np.ones(1)

    def fragility(self) -> Fragility:
        if self.tabulated:
            return stack([self._tabulated(table) for table in self.tabulated])
        return Lognormal.of(
            [given.medians for given in self.lognormal],
            [np.broadcast_to(given.betas, GRADES) for given in self.lognormal],
            no_damage_limit=self.no_damage_limit or 0,
            scale=scale_of(self.measure),
        )

    def _tabulated(self, table: TableInput) -> Tabulated:
        return Tabulated.of(
            table.levels,
            table.probabilities,
            no_damage_limit=self.no_damage_limit,
            scale=scale_of(self.measure),
        )


class Modifier(Input):
    name: OptionalName = None
    value: float = Field(ge=-0.5, le=0.5, description="Added to the vulnerability index.")


Modifiers = Annotated[list[Modifier], Field(max_length=MAX_MODIFIERS)]


class EmpiricalInput(Input):
    """An empirical fragility: either a `building_type` or a `vulnerability_index`.

    The types A to F are the vulnerability classes of EMS-98.
    """

    building_type: BuildingType | None = None
    vulnerability_index: Index | None = None
    storeys: Storeys | None = Field(default=None, description="Used for masonry only.")
    modifiers: Modifiers = Field(default=[])

    @model_validator(mode="after")
    def _is_sound(self) -> Self:
        if (self.building_type is None) == (self.vulnerability_index is None):
            message = _("Give either a type of building or a vulnerability index.")
            raise refuse("missing", message, "building_type")
        if not vulnerability.LOWEST_INDEX <= self.index() <= vulnerability.HIGHEST_INDEX:
            message = _(
                "With these the index is %(index)s, which no building has.",
                index=figures.significant(self.index()),
            )
            raise refuse("out_of_range", message, "modifiers")
        return self

    def index(self) -> float:
        """The vulnerability index, including the storeys' modifier and the user's modifiers."""
        added = [modifier.value for modifier in self.modifiers]
        if self.building_type is None:
            return round(sum(added, self.vulnerability_index or 0), 12)
        return vulnerability.vulnerability_index(
            self.building_type, storeys=self.storeys, modifiers=added
        )


class FragilityDefinition(Input):
    """What `StoredFragility.data` holds: either a mechanical or an empirical model."""

    mechanical: MechanicalInput | None = None
    empirical: EmpiricalInput | None = None

    @model_validator(mode="after")
    def _is_one(self) -> Self:
        if (self.mechanical is None) == (self.empirical is None):
            raise refuse("missing", _("Give either a mechanical or an empirical model."))
        return self

    @property
    def given(self) -> MechanicalInput | EmpiricalInput:
        given = self.mechanical or self.empirical
        assert given is not None
        return given

    def data(self) -> dict[str, Any]:
        return self.model_dump(include=set(FragilityDefinition.model_fields), exclude_defaults=True)


class FragilityUpdate(FragilityDefinition):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "name": "Invented values, as an example",
                    "mechanical": {
                        "measure": "SA(0.3)",
                        "lognormal": [{"medians": [0.1, 0.2, 0.35, 0.5, 0.8], "betas": [0.5]}],
                    },
                }
            ]
        }
    )

    name: Name
    description: Paragraphs = None


class FragilityInput(FragilityUpdate):
    organisation_id: Id | None = None


class FragilityEntry(ListedEntry):
    pass


class FragilityRecord(FragilityEntry):
    mechanical: MechanicalInput | None
    empirical: EmpiricalInput | None
    measure: str
    vulnerability_index: float | None = Field(description="With storeys and modifiers.")
    premises: list[Premise]
    warnings: list[str]
