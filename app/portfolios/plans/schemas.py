"""A budget plan as it is asked for and as it is answered."""

import math
from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from app.core.input_checks import WHOLE, Input, Name, OptionalName, refuse
from app.core.language import figures
from app.core.language.catalog import _
from app.portfolios.plans.programme_schemas import (
    NotRanked,
    PlannedVerification,
    Programme,
    RankedEntry,
    Year,
)

MAX_YEARS = 50

Budget = Annotated[float, Field(ge=0, le=1e15)]
VerificationSum = Annotated[float, Field(ge=1, le=1e12)]
Objective = Literal["total", "required"]
Priority = Literal["required_first", "benefit"]


class PlanInput(Input):
    """Give `budget` or `yearly_budgets`, in CHF. A programme of verifications needs neither."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"budget": 2_000_000}]})

    budget: Budget | None = Field(default=None, description="For all years together.")
    years: Annotated[int, Field(ge=1, le=MAX_YEARS), WHOLE] | None = Field(
        default=None, description="Spreads the budget evenly."
    )
    yearly_budgets: Annotated[list[Budget], Field(min_length=1, max_length=MAX_YEARS)] | None = None
    objective: Objective = Field(
        default="total", description="`required` counts only the risk that the code always counts."
    )
    priority: Priority = Field(
        default="required_first",
        description="`benefit` lets optional work compete with required work, for comparison.",
    )
    yearly_verification_budget: VerificationSum | None = Field(
        default=None,
        description="Buys verifications in each of the plan's years, on top of the budget.",
    )
    default_verification_cost: VerificationSum | None = Field(
        default=None, description="Required if a ranked building has no `verification_cost`."
    )
    name: OptionalName = Field(default=None, description="A plan with a name is kept.")

    @model_validator(mode="after")
    def _one_budget(self) -> Self:
        if self.default_verification_cost and not self.yearly_verification_budget:
            message = _("Give a yearly sum, or leave the default cost empty.")
            raise refuse("missing", message, "yearly_verification_budget")
        if self.yearly_budgets is None:
            if self.budget is None and self.yearly_verification_budget is None:
                raise refuse("missing", _("This is required."), "budget")
            return self
        total, count = math.fsum(self.yearly_budgets), len(self.yearly_budgets)
        if self.budget is not None and not math.isclose(self.budget, total, rel_tol=1e-14):
            message = _(
                "The yearly budgets add up to %(total)s. Give that sum, or none.",
                total=figures.exact(round(total, 2)),
            )
            raise refuse("contradiction", message, "budget")
        if self.years not in (None, count):
            message = _("The yearly budgets make this %(count)s. Give that, or none.", count=count)
            raise refuse("contradiction", message, "years")
        return self


class PlanNaming(Input):
    name: Name = Field(examples=["Proposal to the council"])


class Entry(BaseModel):
    """A building as it was when the plan was made."""

    building_id: int = Field(description="0 if it was deleted before the portfolio was copied.")
    reference: str
    name: str
    alpha_eff: float
    occupancy: float


class Item(Entry):
    year: int = Field(description="From 1.")
    variant: str
    alpha_int: float
    cost: float
    mandatory_cost: float | None = Field(description="The part of `cost` that is mandatory.")
    benefit: float
    efficiency: float | None = Field(description="`benefit` over the rest of the cost, if any.")
    depends_on_curves: bool


class Unfunded(Entry):
    variant: str = Field(description="The required one.")
    cost: float
    below_minimum: bool = Field(description="Whether the building stays below α_min.")
    funded_variant: str | None = Field(description="A lesser one that the plan holds instead.")
    missing: float = Field(description="`cost` less that of the funded variant.")
    depends_on_curves: bool


class NotWorkedOut(Entry):
    limit_cost: float = Field(description="The most that further required work may cost.")


class FrontierPoint(BaseModel):
    budget: float
    benefit: float


class PlanOutcome(BaseModel):
    """Money is in CHF. Benefits and risks count the terms of the `objective`."""

    budget: float
    objective: Objective
    priority: Priority = "benefit"
    earlier_rules: bool = Field(
        default=False, description="Whether rules have been corrected since the plan was made."
    )
    cost: float
    benefit: float = Field(description="Present value of the risk removed beyond mandatory work.")
    gap: float = Field(
        description="Proven: no choice in the last tier that gets money is worth more than "
        "1 + `gap` times this one."
    )
    shortfall: float = Field(description="`mandatory_cost` less the budget, or 0.")
    item_count: int
    mandatory_count: int = Field(description="Buildings with a mandatory variant, funded or not.")
    mandatory_cost: float = Field(description="The cost of all mandatory variants.")
    mandatory_funded: int
    mandatory_benefit: float = Field(
        description="Present value of the risk that the funded mandatory work removes, at least: "
        "nothing is counted below α = 0.25, where the curves are not known."
    )
    mandatory_delayed: int = Field(
        description="Buildings that reach α_min in a later year than by mandatory variants alone. "
        "It is 0 unless the plan follows earlier rules."
    )
    optional_cost: float = Field(description="The part of `cost` beyond the required variants.")
    recommended_cost: float = Field(description="The budget beyond which nothing is gained.")
    unfunded_count: int
    unfunded_cost: float = Field(description="The full cost of the required variants left out.")
    unfunded_missing: float = Field(description="The same, less lesser variants that are funded.")
    cost_unknown_count: int
    unverified: int = Field(description="Buildings outside the plan for want of an α_eff.")
    without_variants: int = Field(
        description="Buildings that stay below α_adm, with no variant beyond their baseline."
    )
    not_worked_out_count: int = Field(
        default=0, description="These, and those whose variants stop short of α_adm."
    )
    not_worked_out_limit_cost: float | None = Field(
        default=None, description="The most that further work on them may need."
    )
    factors_in_question: int = Field(
        default=0, description="Buildings whose studies or class speak against their factors."
    )
    may_be_required: int = Field(
        default=0, description="Buildings with the warning `pays_although_acceptable`."
    )
    with_estimates: int = Field(default=0, description="Verified buildings with estimated values.")
    in_work: int = Field(description="Items whose building is at the stage `in_work` already.")
    depends_on_curves: int = Field(
        description="Buildings in `items` or `unfunded` whose verdict depends on the curves."
    )
    curve_set: str
    curves_reconstructed: bool
    years: list[Year]
    frontier: list[FrontierPoint] = Field(description="Budgets, each with its greatest benefit.")
    programme: Programme | None = Field(default=None, description="Of verifications, if asked for.")


class PlanSummary(PlanOutcome):
    id: int
    portfolio_id: int
    name: str | None
    created_by: str
    created_at: datetime
    outdated: bool = Field(description="Whether the portfolio has changed since.")
    notices: list[str]


class PlanRecord(PlanSummary):
    items: list[Item] = Field(description="In the order in which to carry them out.")
    unfunded: list[Unfunded] = Field(description="Required variants that the plan leaves out.")
    cost_unknown: list[Entry] = Field(description="Below α_min, with no variant that reaches it.")
    not_worked_out: list[NotWorkedOut] = Field(description="They may need further work.")
    verifications: list[PlannedVerification] = Field(description="Those that the programme funds.")
    too_costly: list[RankedEntry] = Field(description="Verifications dearer than the yearly sum.")
    not_ranked: list[NotRanked] = Field(description="Outside the programme: their risk is unknown.")
