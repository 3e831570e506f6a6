"""One wall alone, in its plane or out of it."""

from typing import Literal, Self

import numpy as np
from pydantic import BaseModel, Field, model_validator

from app.core.errors import Invalid
from app.core.input_checks import Input, refuse
from app.core.language import figures
from app.core.language.catalog import _
from app.domain.masonry import blocks, in_plane
from app.domain.masonry.blocks import Weights
from app.domain.masonry.in_plane import MODES, TESTED_STRESS, DriftDivisors, Masonries, Mode, Piers
from app.studies.inputs.spectrum import SpectrumChoice
from app.studies.masonry import sizes
from app.studies.masonry.materials import MasonryMaterial
from app.studies.masonry.wording import outside_the_tests


class OneWallInput(Input):
    length: sizes.Length
    thickness: sizes.Thickness
    height: sizes.Height
    shear_span: sizes.Level = Field(description="H0 in m: at least half the height.")
    axial_force: sizes.Compression = Field(description="In kN.")
    material: MasonryMaterial
    confidence_factor: sizes.ConfidenceFactor = 1.35
    hollow_drift_divisor: sizes.DriftDivisor = DriftDivisors.hollow
    drift_divisor: sizes.DriftDivisor = DriftDivisors.other

    @model_validator(mode="after")
    def _has_its_span(self) -> Self:
        if self.shear_span < 0.49 * self.height:
            message = _("The shear span must be at least half the wall's height.")
            raise refuse("too_short", message, "shear_span")
        return self


class OneWallAnswer(BaseModel):
    strengths: dict[Mode, float] = Field(description="In kN, for each mode that applies.")
    strength: float
    mode: Mode
    stiffness: float = Field(description="In kN/m.")
    collapse_drift: float
    design_drift: float
    stress_ratio: float = Field(description="σ over the mean fc.")
    warnings: list[str]


def check_wall(given: OneWallInput) -> OneWallAnswer:
    masonry = given.material.masonry()
    sizes_and_load = ("length", "thickness", "height", "shear_span", "axial_force")
    pier = Piers(
        **{name: np.array([getattr(given, name)], dtype=float) for name in sizes_and_load},
        masonry=Masonries.of([masonry]).scaled(strengths=1 / given.confidence_factor),
    )
    if pier.is_crushed[0]:
        message = _(
            "The wall is crushed by its vertical load, at %(stress)s MPa. Check its thickness, its "
            "material and its load.",
            stress=figures.significant(pier.stress.item()),
        )
        raise Invalid.at("axial_force", message, "crushed")
    divisors = DriftDivisors(hollow=given.hollow_drift_divisor, other=given.drift_divisor)
    found, ratio = in_plane.capacity(pier, divisors), pier.stress.item() / masonry.fc
    strengths = zip(MODES, found.strengths[:, 0].tolist(), strict=True)
    return OneWallAnswer(
        strengths={mode: value for mode, value in strengths if not np.isnan(value)},
        strength=found.strength.item(),
        mode=MODES[found.mode.item()],
        stiffness=found.stiffness.item(),
        collapse_drift=found.collapse_drift.item(),
        design_drift=found.design_drift.item(),
        stress_ratio=ratio,
        warnings=[] if TESTED_STRESS[0] <= ratio <= TESTED_STRESS[1] else [outside_the_tests()],
    )


class OneBlockInput(SpectrumChoice):
    """A metre of wall."""

    support: Literal["held", "free", "gable"]
    thickness: sizes.Thickness
    height: sizes.Height
    unit_weight: float = Field(ge=3, le=30, description="In kN/m³.")
    top_load: float = Field(default=0, ge=0, le=10_000, description="In kN/m. None on a gable.")
    level: sizes.Level = Field(description="z in m: a free block's foot, or a held one's middle.")
    building_height: sizes.BuildingHeight
    storeys: sizes.StoreyNumber
    period: float = Field(ge=0.01, le=10, description="T1 in s: the building's across the wall.")
    confidence_factor: sizes.ConfidenceFactor = 1.35

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.support == "gable" and self.top_load:
            raise refuse("not_used", _("The method puts no load on a gable."), "top_load")
        if self.level > self.building_height + self.height:
            raise refuse("too_high", _("This lies above the building."), "level")
        return self


class OneBlockAnswer(BaseModel):
    activation: float = Field(description="α0.")
    floor_acceleration: float = Field(description="a_z in m/s².")
    alpha_linear: float
    alpha_nonlinear: float
    alpha: float = Field(description="The lesser.")


def check_block(given: OneBlockInput) -> OneBlockAnswer:
    thickness, height, top_load, level, period = np.array(
        [[given.thickness, given.height, given.top_load, given.level, given.period]], dtype=float
    ).T
    weight = given.unit_weight * thickness * height
    if given.support == "held":
        block = blocks.held_blocks(weight, top_load, thickness, height, level)
    else:
        shape = Weights.gable if given.support == "gable" else Weights.wall
        weights = shape(weight, thickness, height) + Weights.load(top_load, thickness, height)
        block = blocks.free_blocks(weights, level)
    found = blocks.check_blocks(
        block,
        given.spectrum,
        period=period,
        storeys=given.storeys,
        building_height=given.building_height,
        confidence_factor=given.confidence_factor,
    )
    return OneBlockAnswer(
        activation=block.activation.item(),
        floor_acceleration=found.floor_acceleration.item(),
        alpha_linear=found.linear.item(),
        alpha_nonlinear=found.nonlinear.item(),
        alpha=found.alpha("lesser").item(),
    )
