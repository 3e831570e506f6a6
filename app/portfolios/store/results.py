"""The result columns of buildings, which serve sorting, filters and totals."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from app.assessments.batch import Basis, calculate_values, objections_by_row, screen
from app.assessments.results import ZONES
from app.core.text_folding import sort_key
from app.domain.arrays import NONE, Flags, Floats, Indices
from app.domain.assessment.advice import (
    OBJECTIONS,
    Advice,
    all_advice,
    depends_on_curves,
)
from app.domain.assessment.assess import Assessments
from app.domain.assessment.choice import value_of
from app.domain.assessment.evidence import Evidence
from app.domain.assessment.objections import with_objections
from app.domain.assessment.zones import Zone
from app.domain.screening.priority import CONCERNS
from app.portfolios.store.models import SORT_KEYS
from app.portfolios.store.states import State


def result_rows(
    states: Sequence[State], basis: Basis, evidence: Sequence[Evidence] = ()
) -> list[dict[str, Any]]:
    """The results of each state, without the sort keys, which no recalculation changes."""
    columns = _results(states, basis, evidence)
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def result_columns(
    states: Sequence[State], basis: Basis, evidence: Sequence[Evidence] = ()
) -> dict[str, Sequence[Any]]:
    """Stored buildings come with the `evidence` of their studies, one for each."""
    keys = {
        column: [state[name] and sort_key(state[name]) for state in states]
        for name, column in SORT_KEYS.items()
    }
    return {**_results(states, basis, evidence), **keys}


def _results(
    states: Sequence[State], basis: Basis, evidence: Sequence[Evidence]
) -> dict[str, Sequence[Any]]:
    result = calculate_values(states, basis)
    objections = objections_by_row(states, evidence, result)
    advice = with_objections(all_advice(result), objections, len(states))
    below_by_study = np.zeros(len(states), dtype=bool)
    below_by_study[
        [row for row, found in objections.items() if any(o.puts_below_minimum for o in found)]
    ] = True
    names = [variant["name"] for state in states for variant in state["variants"]]
    avoidable = result.avoidable_risk(result.buildings.alpha_eff)
    before = result.avoidable_risk(np.array([s["alpha_before"] for s in states], dtype=float))

    def name(chosen: Indices) -> list[str | None]:
        return [None if index == NONE else names[index] for index in chosen.tolist()]

    def cost(chosen: Indices) -> list[float | None]:
        return _optional(value_of(chosen, result.variants.cost))

    return {
        "zone": [ZONES[zone] for zone in result.zone.tolist()],
        "limit_cost": result.limit_cost.tolist(),
        "avoidable_risk": _optional(avoidable),
        "risk_removed": _optional(before - avoidable),
        "mandatory_cost": cost(result.baseline.variant),
        "required_variant": name(result.required),
        "required_cost": cost(result.required),
        "recommended_variant": name(result.recommended),
        "recommended_cost": cost(result.recommended),
        "depends_on_curves": depends_on_curves(advice).tolist(),
        "not_worth_verifying": advice[Advice.VERIFICATION_NOT_WORTHWHILE].tolist(),
        "not_worked_out": result.not_worked_out.tolist(),
        "without_variants": result.without_variants.tolist(),
        "urgency": result.urgency.tolist(),
        "objections": codes({code: advice[code] for code in OBJECTIONS}),
        "below_minimum_by_study": (below_by_study & (result.zone != Zone.MANDATORY)).tolist(),
        "has_estimates": [bool(state["estimated"]) for state in states],
        **screening_columns(states, evidence, result, basis),
    }


def screening_columns(
    states: Sequence[State], evidence: Sequence[Evidence], result: Assessments, basis: Basis
) -> dict[str, Sequence[Any]]:
    screenings, is_open = screen(states, evidence, result, basis), result.zone == Zone.UNVERIFIED
    concern = np.where(is_open, screenings.concern, NONE)
    return {
        "casualty_risk": _optional(screenings.casualty_risk),
        "priority": _optional(np.where(is_open, screenings.priority, np.nan)),
        "concern": [None if level == NONE else CONCERNS[level] for level in concern.tolist()],
    }


def codes(advice: Mapping[Advice, Flags]) -> list[str | None]:
    """For each row, the codes that apply to it, with spaces between them; or None."""
    masks = sum(applies.astype(np.int64) << bit for bit, applies in enumerate(advice.values()))
    texts = {
        mask: " ".join(code for bit, code in enumerate(advice) if mask >> bit & 1) or None
        for mask in np.unique(masks).tolist()
    }
    return [texts[mask] for mask in np.asarray(masks).tolist()]


def _optional(values: Floats) -> list[float | None]:
    return [None if value != value else value for value in values.tolist()]
