"""The overview's totals, ranking and risk over time."""

from dataclasses import dataclass

from pydantic import BaseModel, Field

from app.assessments.results import Premise, Screening, ZoneName
from app.domain.assessment.advice import Advice
from app.domain.assessment.inputs import ClassName
from app.domain.screening.priority import Concern
from app.portfolios.store.stages import Stage
from app.portfolios.store.verification_order import Order


class Totals(BaseModel):
    """Money is CHF. No total covers an unverified building."""

    people_below_minimum: float = Field(description="Mean occupancy of the zone `mandatory`.")
    mandatory_cost: float = Field(description="The cost of the known mandatory variants.")
    required_cost: float = Field(description="With the mandatory work included.")
    recommended_cost: float = Field(description="The cost of the recommended variants.")
    avoidable_risk: float | None = Field(
        description="A year, from α_eff (at least 0.25) to 1. Null if no building is verified."
    )
    risk_removed: float = Field(description="A year, by the measures that are marked as built.")


class Unknowns(BaseModel):
    """How many buildings leave the totals too low, or in doubt."""

    mandatory_cost: int = Field(description="Below α_min, and no variant reaches it.")
    measures: int = Field(description="Below α_adm, with no variant beyond their baseline.")
    not_worked_out: int = Field(description="These, and those whose variants stop short of α_adm.")
    below_curves: int = Field(description="Below α = 0.25; their risk counts as if at 0.25.")
    no_replacement_value: int = Field(description="Verified; their damage counts as zero.")
    curve_missing: int = Field(description="Verified; their damage has no curve.")
    with_estimates: int = Field(description="Verified; some of their values are estimates.")
    depends_on_curves: int = Field(description="The standard's own curves could alter the verdict.")


class Summary(BaseModel):
    buildings: int
    zones: dict[ZoneName, int]
    stages: dict[Stage, int]
    required_beyond_minimum: int = Field(
        description="Buildings of which the code requires more than reaching α_min."
    )
    objections: dict[Advice, int] = Field(
        description="Buildings with each warning that stands against leaving them as they are."
    )
    with_objection: int = Field(description="Buildings with any of these warnings.")
    below_minimum_by_study: int = Field(
        description="Buildings outside the zone `mandatory` that a study puts below α_min."
    )
    followed_up: int = Field(description="Not done, with a due date or somebody responsible.")
    overdue: int = Field(description="Not done, and due before today.")
    totals: Totals
    unknowns: Unknowns
    curve_set: str
    premises: list[Premise] = Field(description="The curves that these buildings rest on.")
    notices: list[str]

    @property
    def verified(self) -> int:
        return self.buildings - self.zones["unverified"]


class Candidate(BaseModel):
    """An unverified building."""

    rank: int
    id: int
    reference: str
    name: str
    importance_class: ClassName
    occupancy: float
    estimated: list[str] = Field(description="The building's fields that are estimates.")
    limit_cost: float = Field(description="What a retrofit from α_min to 1 would justify.")
    verification_cost: float | None
    no_replacement_value: bool = Field(description="If so, the limit cost is too low.")
    curve_missing: bool = Field(description="If so, the limit cost is too low.")
    screening: Screening | None


class Ranking(BaseModel):
    by: Order
    items: list[Candidate] = Field(description="The highest limit cost or priority first.")
    total: int
    understated: int = Field(description="How many of `total` have too low a limit cost.")
    with_estimates: int = Field(description="How many of `total` have estimated values.")
    concerns: dict[Concern, int] = Field(description="Those of `total` that are screened.")
    set_apart: int = Field(description="How many unverified buildings are not worth verifying.")
    needs_zone: int = Field(description="How many others have neither a zone nor a usable site.")
    not_screened: int = Field(description="How many others have few secondary elements.")
    tables_changed: bool = Field(description="Whether the screening departs from its defaults.")
    notices: list[str]


class RiskStep(BaseModel):
    """Avoidable risk, in CHF a year."""

    date: str | None = Field(description="Null for the start, which holds whatever has no date.")
    found: float = Field(description="What verifications made known on this day. It is not new.")
    removed: float = Field(description="What measures removed on this day.")
    remaining: float = Field(description="Known and not yet removed, at the end of the day.")


class RiskOverTime(BaseModel):
    steps: list[RiskStep] = Field(description="The start, then each day with a change.")
    undated: int = Field(description="Verified buildings that count from the start.")


@dataclass(frozen=True)
class Overview:
    """What the page and the PDF show above the buildings. Charts are SVG."""

    summary: Summary
    zone_charts: dict[str, str]
    """The charts, by the names of the classes that each shows."""
    over_time: RiskOverTime
    risk_chart: str | None
    to_verify: Ranking
