"""A plan's programme of verifications, as it is answered."""

from typing import Literal

from pydantic import BaseModel, Field

from app.domain.screening.priority import Concern


class UnverifiedEntry(BaseModel):
    """An unverified building as it was when the plan was made."""

    building_id: int = Field(description="0 if it was deleted before the portfolio was copied.")
    reference: str
    name: str
    occupancy: float


class RankedEntry(UnverifiedEntry):
    rank: int = Field(description="Its place in the screening's order, from 1.")
    concern: Concern
    cost: float = Field(description="Of the verification.")
    cost_is_default: bool = Field(description="The building has no `verification_cost`.")


class PlannedVerification(RankedEntry):
    year: int = Field(description="From 1.")


class NotRanked(UnverifiedEntry):
    reason: Literal["needs_zone", "not_screened"] = Field(
        description="It has no seismic zone, or the screening has no model for it."
    )


class Year(BaseModel):
    year: int
    budget: float
    buildings: int
    cost: float
    carried_over: float


class VerificationGroup(BaseModel):
    count: int
    cost: float
    at_default_cost: int = Field(description="How many of them have no cost of their own.")
    high_concerns: int
    risk_share: float | None = Field(
        description="Their share of the screened risk (`casualty_risk` times `occupancy`) of all "
        "ranked buildings, if that is above 0. A verification removes none of it."
    )


class Programme(BaseModel):
    """Its money comes on top of the plan's `budget`, and is in none of the plan's other sums."""

    yearly_budget: float
    default_cost: float | None
    funded: VerificationGroup
    waiting: VerificationGroup = Field(description="Ranked, and left for later years.")
    too_costly: VerificationGroup = Field(description="Each costs more than `yearly_budget`.")
    first_too_costly_rank: int | None
    further_years: int = Field(description="How long `waiting` takes, after the last year.")
    needs_zone: int = Field(description="Not ranked, for want of a seismic zone.")
    not_screened: int = Field(description="Not ranked: bridges and other works.")
    not_worth_verifying: int
    with_estimates: int = Field(description="Ranked buildings with estimated values.")
    tables_changed: bool = Field(description="Whether the screening's tables were not the default.")
    years: list[Year]

    @property
    def not_ranked(self) -> int:
        return self.needs_zone + self.not_screened

    @property
    def high_concerns(self) -> int:
        return sum(group.high_concerns for group in (self.funded, self.waiting, self.too_costly))
