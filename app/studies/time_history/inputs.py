"""The study's inputs, and the model that they describe."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from app.core.input_checks import WHOLE, Input, refuse
from app.core.language.catalog import _
from app.domain.arrays import Floats
from app.domain.life_cycle.damage import ENERGY_WEIGHT, ULTIMATE_DRIFT
from app.domain.response.building import ShearBuildings, rayleigh_damping
from app.domain.response.regular import RegularBuilding
from app.studies.base.fact_inputs import FactInput, RowCount, RowValues, Values
from app.studies.inputs.motion_scaling import Scaling
from app.studies.inputs.motions import MOTION_FACTS, MotionChoice

MAX_STOREYS = 30
EXAMPLE = {"storeys": 5, "floor_area": 312.5, "period": 0.65, "base_shear_coefficient": 0.12}
"""Invented values, unusual enough to be recognised as long as nobody has replaced them."""

_Storey = Annotated[int, Field(ge=1, le=MAX_STOREYS), WHOLE]
_Height = Annotated[float, Field(ge=1, le=30, description="In m.")]
_Degradation = Annotated[
    float, Field(ge=0, le=10, description="For each kNm of hysteretic energy.")
]


def _is_regular(values: Values) -> bool:
    """The example's storeys are no statement about the building."""
    is_example = all(values.get(name) == EXAMPLE[name] for name in ("storeys", "floor_area"))
    return values.get("model", "regular") == "regular" and not is_example


def _has_rows(values: Values) -> bool:
    return bool(values.get("model") == "storeys")


FACT_INPUTS = (
    *MOTION_FACTS,
    FactInput("floor_area", "storey_area", _is_regular),
    *(FactInput(name, name, _is_regular) for name in ("storeys", "storey_height", "mass_per_area")),
    RowValues("rows", "heights", _has_rows, column="height"),
    RowValues("rows", "masses", _has_rows, column="mass"),
    RowCount("rows", "storeys", _has_rows),
)


class StoreyInput(Input):
    height: _Height
    mass: float = Field(ge=0.1, le=1e6, description="In t.")
    stiffness: float = Field(ge=1, le=1e10, description="In kN/m.")
    yield_shear: float = Field(ge=0.1, le=1e8, description="In kN.")


class TimeHistoryInput(Scaling, MotionChoice):
    model: Literal["regular", "storeys"] = "regular"
    storeys: _Storey | None = Field(
        default=None, description="Used with `regular`, as are the next six fields."
    )
    floor_area: float | None = Field(
        default=None, ge=1, le=1e5, description="The area of one storey, in m²."
    )
    period: float | None = Field(
        default=None, ge=0.02, le=10, description="The fundamental period, in s."
    )
    base_shear_coefficient: float | None = Field(
        default=None, ge=0.005, le=5, description="If left out, the yield drift gives it."
    )
    storey_height: _Height = RegularBuilding.storey_height
    mass_per_area: float = Field(
        default=RegularBuilding.mass_per_area, ge=0.05, le=10, description="In t/m²."
    )
    yield_drift_ratio: float = Field(default=RegularBuilding.yield_drift_ratio, ge=1e-4, le=0.05)
    rows: list[StoreyInput] = Field(
        default=[], max_length=MAX_STOREYS, description="With `storeys`, lowest first."
    )
    hardening: float = Field(default=RegularBuilding.hardening, ge=0, le=0.9)
    damping_ratio: float = Field(default=RegularBuilding.damping_ratio, ge=0, le=0.3)
    strength_degradation: _Degradation = 0
    stiffness_degradation: _Degradation = 0
    ultimate_drift_ratio: float = Field(default=ULTIMATE_DRIFT, ge=0.001, le=0.2)
    energy_weight: float = Field(default=ENERGY_WEIGHT, ge=0, le=1, description="Park-Ang's β.")
    shown_storey: _Storey | None = Field(
        default=None,
        description="The storey whose drift and loops are drawn. By default the most damaged.",
    )

    @model_validator(mode="after")
    def _describes_one_model(self) -> Self:
        regular = ("storeys", "floor_area", "period")
        needed = regular if self.model == "regular" else ("rows",)
        unused = ("rows",) if self.model == "regular" else (*regular, "base_shear_coefficient")
        for name in needed:
            if not getattr(self, name):
                raise refuse("missing", _("This is required."), name)
        for name in unused:
            if getattr(self, name):
                message = _(
                    "This is not used while %(name)s is “%(value)s”.",
                    name="model",
                    value=self.model,
                )
                raise refuse("unused", message, name)
        if (self.shown_storey or 0) > (count := len(self.heights)):
            message = _("The highest storey is number %(count)s.", count=count)
            raise refuse("out_of_range", message, "shown_storey")
        return self

    @property
    def is_example(self) -> bool:
        return (self.storeys, self.floor_area) == (EXAMPLE["storeys"], EXAMPLE["floor_area"])

    @property
    def heights(self) -> Floats:
        return np.array(
            [row.height for row in self.rows] or [self.storey_height] * (self.storeys or 0)
        )

    def building(self) -> ShearBuildings:
        names = {"hardening", "strength_degradation", "stiffness_degradation"}
        springs = self.model_dump(include=names)
        if self.storeys and self.floor_area and self.period:
            return RegularBuilding(
                storeys=self.storeys,
                floor_area=self.floor_area,
                storey_height=self.storey_height,
                mass_per_area=self.mass_per_area,
                yield_drift_ratio=self.yield_drift_ratio,
                damping_ratio=self.damping_ratio,
                **springs,
            ).with_period(self.period, self.base_shear_coefficient)
        masses, stiffnesses, shears = np.transpose(
            [(row.mass, row.stiffness, row.yield_shear) for row in self.rows]
        )
        return ShearBuildings.of(
            masses=masses,
            stiffnesses=stiffnesses,
            yield_shears=shears,
            rayleigh=rayleigh_damping(masses, stiffnesses, ratio=self.damping_ratio),
            **springs,
        )
