"""What holds for every building."""

import random
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.assessments.schemas import BuildingInput
from app.assessments.service import assess_all
from benchmarks import plain_assessment as plain
from tests.strategies import alphas, assessed, bases, buildings, office, sample, seeded

SAMPLE = sample(600, seed=8)


def all_assessed(many):
    return assess_all([BuildingInput(**building) for building in many])


@seeded
@given(buildings(), st.floats(0.4, 0.9), st.lists(alphas | st.floats(0.4, 1), min_size=2))
def test_a_higher_alpha_int_never_lowers_the_risk_reduction(building, start, targets):
    variants = office(*((str(i), a, 1) for i, a in enumerate(sorted(targets[:8]))))["variants"]
    result = assessed(building | {"alpha_eff": start, "variants": variants})
    totals = [v.risk_reduction.total if v.risk_reduction else 0 for v in result.variants]
    assert all(lower <= higher * (1 + 1e-12) for lower, higher in pairwise(totals))


def test_a_variant_priced_at_the_baselines_cost_plus_its_limit_cost_has_efficiency_one():
    repriced = []
    for building, result in zip(SAMPLE, all_assessed(SAMPLE), strict=True):
        mandatory = result.variant(result.mandatory_variant)
        base = mandatory.cost if mandatory else 0
        variants = [
            given | {"cost": base + judged.limit_cost} if judged.limit_cost else given
            for given, judged in zip(building["variants"], result.variants, strict=True)
        ]
        repriced.append(building | {"variants": variants})
    at_limit = [v for result in all_assessed(repriced) for v in result.variants if v.limit_cost]
    assert len(at_limit) > 300
    assert {(v.efficiency, v.status) for v in at_limit} == {(1, "commensurate")}


def test_the_order_of_variants_that_differ_changes_no_choice():
    def choices(result):
        return result.mandatory_variant, result.required_variant, result.recommended_variant

    rng, ordered, shuffled = random.Random(1), [], []
    for building in SAMPLE:
        distinct = list({(v["alpha_int"], v["cost"]): v for v in building["variants"]}.values())
        ordered.append(building | {"variants": distinct})
        shuffled.append(building | {"variants": rng.sample(distinct, len(distinct))})
    assert [*map(choices, all_assessed(ordered))] == [*map(choices, all_assessed(shuffled))]


@seeded
@given(st.lists(buildings(), max_size=4), bases)
def test_a_batch_equals_its_buildings_one_by_one(many, basis):
    together = assess_all([BuildingInput(**building) for building in many], basis)
    assert together == [assessed(building, basis) for building in many]


def test_the_recommendation_is_where_one_stops_when_stepping_on_while_a_step_pays():
    def paying_steps(building, alpha, cost):
        steps = [v | {"cost": v["cost"] - cost} for v in building["variants"]]
        judged = plain.assess(building | {"alpha_eff": alpha, "variants": steps})["variants"]
        return [step for step in judged if step["status"] == "commensurate"]

    for building, result in zip(SAMPLE, all_assessed(SAMPLE), strict=True):
        if result.recommended_variant is None:
            assert (
                not paying_steps(building, building["alpha_eff"], 0) or result.zone == "mandatory"
            )
            continue
        start = result.variant(result.mandatory_variant)
        alpha, cost = (start.alpha_int, start.cost) if start else (building["alpha_eff"], 0)
        while steps := paying_steps(building, alpha, cost):
            step = min(steps, key=lambda step: (min(step["alpha_int"], 1), step["cost"]))
            alpha, cost = step["alpha_int"], cost + step["cost"]
        chosen = result.variant(result.recommended_variant)
        assert (min(chosen.alpha_int, 1), chosen.cost) == pytest.approx((min(alpha, 1), cost))


def test_the_code_never_requires_more_than_is_recommended():
    for result in all_assessed(SAMPLE):
        if required := result.variant(result.required_variant):
            recommended = result.variant(result.recommended_variant)
            assert min(required.alpha_int, 1) <= recommended.alpha_int
            assert required.cost <= recommended.cost
