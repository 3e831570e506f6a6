"""What the study stores. Chances are within 50 years, drifts are ratios, and periods are in s."""

from typing import Literal

from pydantic import BaseModel, Field

from app.domain.serviceability.stiffness import StiffnessOutcome
from app.studies.base.known_facts import System
from app.studies.inputs.origins import HazardOrigin


class AtPeriod(BaseModel):
    period: float
    damage_rate: float = Field(description="The rate of damage per year.")
    chance: float
    drift_per_g: float = Field(
        description="The critical storey's drift for a spectral acceleration of 1 g."
    )
    drift: float | None = Field(
        description="The critical storey's drift that is exceeded with the target's chance. Null "
        "if the hazard curve starts at rarer shaking."
    )


class SystemResult(BaseModel):
    participation: float
    effective_height: float = Field(description="He, in m.")
    storey_factors: list[float] = Field(description="Drift over Sd/He, lowest storey first.")
    critical_storey: int = Field(description="The lowest is 1.")
    factor: float = Field(description="The critical storey's drift over Sd/He.")
    chances: list[float] = Field(description="At each of `periods`.")
    outcome: StiffnessOutcome = Field(description="Says nothing of periods outside `periods`.")
    limit: AtPeriod | None = Field(description="The longest period up to which the target holds.")
    own: AtPeriod | None = Field(description="The building's period, if it was given.")


class DriftHazard(BaseModel):
    """The annual rate of exceeding each drift in the critical storey of the building's system."""

    period: float
    chosen_as: Literal["own", "limit", "worst", "shortest"]
    drifts: list[float]
    annual_rates: list[float]
    known_to: float = Field(description="Beyond this drift the curve is extrapolated.")


class ServiceabilityResult(BaseModel):
    hazard: HazardOrigin
    hazard_period: float = Field(description="The period at which the hazard is described.")
    lacks_mean: bool = Field(description="Whether fractiles stand in for a mean hazard.")
    periods: list[float] = Field(
        description="The periods tried, from the shortest to the longest that the hazard covers."
    )
    systems: dict[System, SystemResult]
    drift_hazard: DriftHazard
    start_share: float = Field(
        description="The share of the rate of damage that is left out below a hazard curve's "
        "first level: the largest at the periods that the answer rests on."
    )
    tail_share: float = Field(
        description="The largest share of the rate of damage from beyond a curve's last level, at"
        " the periods that the answer quotes."
    )


class ServiceabilityConclusion(BaseModel):
    """Whether the building meets the target. Its verdict under the code is not affected."""

    meets_target: bool | None = Field(
        description="Whether the building meets the target at its own period. Null without a "
        "period, or if the hazard curve starts too high to tell."
    )
    stiffness_factor: float | None = Field(
        description="The factor by which the stiffness must grow, at the same mass. Null unless "
        "the building misses the target and a shorter period meets it."
    )
