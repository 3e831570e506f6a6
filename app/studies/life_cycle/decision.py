"""Compares the discounted costs with the building and its variants as they are now."""

import numpy as np
from pydantic import BaseModel, Field

from app.assessments.batch import Basis
from app.assessments.service import Case
from app.studies.base.fact_inputs import Facts, compare
from app.studies.life_cycle.example import COST_FACTS
from app.studies.life_cycle.inputs import LifeCycleInput
from app.studies.life_cycle.results import LifeCycleResult


class RetrofitOption(BaseModel):
    variant: str | None = Field(description="Null for leaving the building as it is.")
    alpha: float
    cost: float
    loss: float | None = Field(description="Expected and discounted. Null beyond the designs.")
    total: float | None
    reaches_minimum: bool


class LifeCycleDecision(BaseModel):
    alpha_min: float
    best_alpha: float | None = Field(
        description="The cheapest design from α_min up. Null if none reaches it."
    )
    options: list[RetrofitOption]
    cheapest: RetrofitOption | None = Field(
        description="The cheapest of the options that reach α_min."
    )
    recommended_variant: str | None = Field(description="The variant that the code recommends.")
    death_risk: float = Field(
        description="An occupant's risk of death per year, at the study's α_eff."
    )
    code_death_risk: float = Field(description="The same from the portfolio's curves.")
    differing_inputs: list[str] = Field(
        description="The inputs that differ from the building's own values."
    )


def decide(
    given: LifeCycleInput, result: LifeCycleResult, case: Case, basis: Basis, facts: Facts
) -> LifeCycleDecision:
    minimum, today = case.assessment.alpha_min, result.designs[0]
    alphas = [design.strength for design in result.designs]
    losses = [design.loss for design in result.designs]

    def option(name: str | None, alpha: float, cost: float) -> RetrofitOption:
        loss = float(np.interp(alpha, alphas, losses)) if alphas[0] <= alpha <= alphas[-1] else None
        return RetrofitOption(
            variant=name,
            alpha=alpha,
            cost=cost,
            loss=loss,
            total=None if loss is None else cost + loss,
            reaches_minimum=alpha >= minimum,
        )

    alpha_eff = case.building.alpha_eff
    options = [option(None, today.strength if alpha_eff is None else alpha_eff, 0)]
    options += [option(v.name, v.alpha_int, v.cost) for v in case.building.variants]
    allowed = (one for one in options if one.reaches_minimum and one.total is not None)
    designs = (design for design in result.designs if design.strength >= minimum)
    best = min(designs, key=lambda design: design.total.mean, default=None)
    compared = compare(COST_FACTS, given.model_dump(), facts, {})
    return LifeCycleDecision(
        alpha_min=minimum,
        best_alpha=best.strength if best else None,
        options=options,
        cheapest=min(allowed, key=lambda one: one.total or 0, default=None),
        recommended_variant=case.assessment.recommended_variant,
        death_risk=today.collapse_rate.mean * given.lethality,
        code_death_risk=float(basis.curves.people(np.array([min(today.strength, 1)]))[0]),
        differing_inputs=[one.input.name for one in compared if one.status == "out_of_date"],
    )
