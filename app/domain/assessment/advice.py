"""Warnings beside the verdict: where it is uncertain, and the advice of the paper's section 5."""

from collections.abc import Mapping
from enum import StrEnum

import numpy as np

from app.domain.arrays import NONE, Flags
from app.domain.assessment.assess import Assessments
from app.domain.assessment.choice import value_of
from app.domain.assessment.efficiency import Efficiency
from app.domain.assessment.inputs import ImportanceClass
from app.domain.assessment.recommendation import (
    most_profitable_variant,
    recommended_variant,
    required_variant,
)
from app.domain.assessment.risk import is_infrastructure
from app.domain.assessment.zones import ALPHA_NOISE, Zone, admissible_curve


class Advice(StrEnum):
    NO_SUFFICIENT_VARIANT = "no_sufficient_variant"
    CLOSE_CALL = "close_call"
    CLOSE_CHOICE = "close_choice"
    CURVE_MISSING = "curve_missing"
    NO_REPLACEMENT_VALUE = "no_replacement_value"
    AS_NEW = "as_new"
    VERIFICATION_NOT_WORTHWHILE = "verification_not_worthwhile"
    LAST_STEP_DOES_NOT_PAY = "last_step_does_not_pay"
    NEGLIGIBLE_COST = "negligible_cost"
    PAYS_ALTHOUGH_ACCEPTABLE = "pays_although_acceptable"
    CLASS_TOO_LOW = "class_too_low"
    RESTS_ON_ESTIMATES = "rests_on_estimates"
    # These come from a stored building's studies.
    STUDY_GIVES_LESS = "study_gives_less"
    FACTOR_OUT_OF_DATE = "factor_out_of_date"
    STUDY_ACTION_TOO_LOW = "study_action_too_low"
    FACTOR_MAY_BE_TOO_HIGH = "factor_may_be_too_high"
    STUDY_NOT_ADOPTED = "study_not_adopted"


ABOUT_CURVES = frozenset(
    {Advice.CLOSE_CALL, Advice.CLOSE_CHOICE, Advice.CURVE_MISSING, Advice.PAYS_ALTHOUGH_ACCEPTABLE}
)
"""With any of these, the standard's own curves could give another verdict."""

ABOUT_EVIDENCE = (
    Advice.STUDY_GIVES_LESS,
    Advice.FACTOR_OUT_OF_DATE,
    Advice.STUDY_ACTION_TOO_LOW,
    Advice.FACTOR_MAY_BE_TOO_HIGH,
    Advice.STUDY_NOT_ADOPTED,
)
"""With any of these, the building's studies do not support the factors in use."""

OBJECTIONS = (
    *ABOUT_EVIDENCE,
    Advice.CLASS_TOO_LOW,
    Advice.PAYS_ALTHOUGH_ACCEPTABLE,
    Advice.AS_NEW,
    Advice.NEGLIGIBLE_COST,
)
"""With any of these, no verdict may leave the building as it is. The weightiest comes first."""


def building_advice(result: Assessments) -> dict[Advice, Flags]:
    b, zone = result.buildings, result.zone
    by_class = [admissible_curve(result.curves, kind).tolerance for kind in ImportanceClass]
    tolerance = np.array(by_class)[b.importance_class]
    class_too_low = is_too_crowded(result) | (b.importance_class < b.class_of_use)
    return {
        Advice.NO_SUFFICIENT_VARIANT: (zone == Zone.MANDATORY) & (result.baseline.variant == NONE),
        # Only these two zones meet at the dashed curve.
        Advice.CLOSE_CALL: ((zone == Zone.COMMENSURABILITY) | (zone == Zone.ACCEPTABLE))
        & (tolerance > 0)
        & (np.abs(b.alpha_eff - result.alpha_adm) <= tolerance + ALPHA_NOISE),
        Advice.CURVE_MISSING: result.risk.curve_missing,
        Advice.NO_REPLACEMENT_VALUE: (b.replacement_value == 0)
        & b.count_building
        & ~is_infrastructure(b.importance_class)
        & (zone != Zone.COMPLIANT),
        Advice.AS_NEW: b.stripped_to_structure & (zone != Zone.COMPLIANT),
        Advice.VERIFICATION_NOT_WORTHWHILE: (zone == Zone.UNVERIFIED)
        & (b.importance_class == ImportanceClass.I)
        & b.small_house
        & (b.replacement_value > 0)
        & ~(result.risk.curve_missing | class_too_low | b.stripped_to_structure | b.has_weakness)
        & (result.limit_cost < b.verification_cost),
        Advice.PAYS_ALTHOUGH_ACCEPTABLE: (zone == Zone.ACCEPTABLE)
        & ((result.paying != NONE) | _may_pay(result)),
        Advice.CLASS_TOO_LOW: class_too_low,
    }


def is_too_crowded(result: Assessments) -> Flags:
    """Whether a building of class I has more people than that class is for."""
    b = result.buildings
    crowded: Flags = b.occupancy > result.parameters.class_i_occupancy
    return crowded & np.equal(b.importance_class, ImportanceClass.I)


def _may_pay(result: Assessments) -> Flags:
    """Infrastructure with no variant to judge, where a notable sum would be justified."""
    b = result.buildings
    notable = result.limit_cost > result.parameters.notable_limit_share * b.replacement_value
    return is_infrastructure(b.importance_class) & notable & ~result.has_judged_variant


def variant_advice(result: Assessments) -> dict[Advice, Flags]:
    variants, judgement = result.variants, result.judgement
    profitable = most_profitable_variant(variants, result.baseline, judgement)
    negligible = result.parameters.negligible_cost_share * result.buildings.project_cost
    close_call = straddles_one(judgement.total) | straddles_one(judgement.required)
    return {
        Advice.CLOSE_CALL: close_call,
        Advice.CLOSE_CHOICE: _rivals(result) & ~close_call,
        Advice.LAST_STEP_DOES_NOT_PAY: judgement.total.commensurate
        & (variants.reach > value_of(profitable, variants.reach)[variants.building]),
        Advice.NEGLIGIBLE_COST: judgement.judged & (variants.cost < negligible[variants.building]),
    }


def all_advice(result: Assessments) -> dict[Advice, Flags]:
    """For each building, whether it or one of its variants has each warning."""
    return merged(result, building_advice(result), variant_advice(result))


def merged(
    result: Assessments, of_buildings: Mapping[Advice, Flags], of_variants: Mapping[Advice, Flags]
) -> dict[Advice, Flags]:
    """`all_advice`, from its two parts where they are at hand."""
    found = dict(of_buildings)
    for advice, applies in of_variants.items():
        found[advice] = result.any_variant(applies) | found.get(advice, False)
    return found


def depends_on_curves(advice: Mapping[Advice, Flags]) -> Flags:
    """Whether the standard's own curves could give another verdict, from `all_advice`."""
    found: Flags = np.logical_or.reduce([advice[code] for code in ABOUT_CURVES])
    return found


def straddles_one(worth: Efficiency) -> Flags:
    """Whether the curves' tolerances leave it open on which side of 1 the efficiency lies."""
    low, high = worth.efficiency_low, worth.efficiency_high
    return (low <= 1) & (high >= 1) & (low < high)


def _rivals(result: Assessments) -> Flags:
    """Variants that pay, and would be recommended or required at an end of the tolerances."""
    variants, baseline, judgement = result.variants, result.baseline, result.judgement
    discount, reduction = result.discount_factor[variants.building], judgement.reduction
    rivals = np.zeros(len(variants), dtype=bool)
    for sign in (-1, 1):
        required = required_variant(
            variants,
            baseline,
            judgement,
            least_step_efficiency=result.parameters.least_step_efficiency,
            shift=sign * reduction.required_tolerance / discount,
        )
        required[result.required == NONE] = NONE
        shift = sign * reduction.total_tolerance / discount
        recommended = recommended_variant(
            variants, baseline, judgement, required=required, shift=shift
        )
        rivals[required[required != result.required]] = True
        rivals[recommended[recommended != result.recommended]] = True
    return rivals
