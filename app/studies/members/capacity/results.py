"""What a check of members gives: numbers and codes, so that it can be stored."""

from typing import Literal

from pydantic import BaseModel, Field

from app.domain.capacity.ranges import Remark

Mode = Literal["flexure", "shear"]

RULES_VERSION = 3
"""The version of the rules by which members are checked.

Version 1 had no gravity shear and no model factor on shear. It did not judge a section's
proportions, or the stiffness and the return period behind the demands. Version 2 did not warn of
values in another unit, and took a table's count `n` for the axial force.
"""


class DesignValues(BaseModel):
    """A member's design values, with rotations in rad and forces in kN. Shear is null for steel."""

    knowledge_level: int = Field(description="The lowest of the member's three.")
    confidence_factor: float
    yield_factor: float | None = Field(description="What θy is divided by.")
    ultimate_factor: float | None = Field(description="γel, or γRd in the draft and for steel.")
    yield_rotation: float
    ultimate_rotation: float
    rotation_capacity: float = Field(description="At the limit state.")
    shear_resistance: float | None = Field(description="Until the member yields.")
    residual_shear_resistance: float | None = Field(
        description="The shear resistance from 6 times `shear_yield_rotation` on."
    )
    shear_yield_rotation: float | None = Field(
        description="The rotation from which the shear resistance falls."
    )
    plastic_shear: float | None = Field(description="Mmax/L_V at the mean strengths × CF.")
    shear_failure_rotation: float | None = Field(
        description="The rotation at which the member's own curve meets its shear resistance, if "
        "it does."
    )
    shear_model_factor: float | None = Field(
        default=None, description="The divisor that the shear resistances hold besides γel."
    )


class MemberFigures(BaseModel):
    """A member's median values without safety factors, in rad and kN unless stated otherwise."""

    name: str | None
    yield_curvature: float = Field(description="In 1/m.")
    yield_moment: float = Field(description="In kNm.")
    yield_rotation: float
    ultimate_rotation: float
    ultimate_curvature: float | None = Field(
        description="In 1/m. Only a circular or hollow section has one."
    )
    compression_depth: float = Field(description="At yield, in mm.")
    axial_ratio: float
    confinement_effectiveness: float | None
    yield_shear: float = Field(description="My/L_V.")
    shear_resistance: float | None = Field(description="Until the member yields.")
    residual_shear_resistance: float | None = Field(
        description="The shear resistance from 6 θy on."
    )
    strut_limit: float | None = Field(
        description="The draft's strut limit at the demand. It is for information only."
    )
    design: DesignValues
    mode: Mode = Field(description="What ends the member's capacity at the limit state.")
    rotation_demand: float | None = Field(description="As given, or from the shear demand.")
    alpha: float | None = Field(
        description="Null without a demand, unless the gravity shear alone fails the member."
    )
    flexure_alpha: float | None
    shear_alpha: float | None = Field(description="Null where the shear never reaches V_R.")
    shear_at_failure: float | None = Field(description="The design V_R at `shear_alpha`.")


class MemberResult(MemberFigures):
    warnings: list[Remark]


class Governing(BaseModel):
    alpha: float
    member: int = Field(description="The member's place in the list, from 0.")
    name: str | None
    mode: Mode


class AtLevel(Governing):
    """The governing member if all knowledge were at this level, with the same mean values."""

    level: int


class CheckSummary(BaseModel):
    governing: Governing | None = Field(description="Null if no member has a demand.")
    by_level: list[AtLevel]
    without_demand: int = Field(description="How many members have no say in α.")


class CheckResult(CheckSummary):
    members: list[MemberResult]
