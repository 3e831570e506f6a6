"""From 0.4 to 1.0 every drop is published: PRF 4e-6, BRF 4e-4, IS 0.2 % and 0.1 %."""

import pytest

from tests.strategies import assessed, school

AT_STAKE = {"contents_value": 1e6, "interruption_cost": 2e6}
ORDINARY = {"people": 2200, "building": 1600, "contents": 20, "interruption": 400}


def terms(**changes):
    [variant] = assessed(school(("A", 1.0, 60_000), **AT_STAKE | changes)).variants
    found = variant.risk_reduction.model_dump()
    assert found.pop("total") == pytest.approx(sum(found.values()))
    return {name: value for name, value in found.items() if value}


@pytest.mark.parametrize("kind", ["I", "II", "II-s"])
def test_ordinary_classes_count_people_damage_and_interruption(kind):
    assert terms(importance_class=kind) == pytest.approx(ORDINARY)


@pytest.mark.parametrize(("kind", "willingness"), [("II-i", 5000), ("III", 10_000)])
def test_infrastructure_counts_people_and_its_function_whatever_the_owner_chooses(
    kind, willingness
):
    expected = pytest.approx({"people": 2200, "infrastructure": willingness})
    assert terms(importance_class=kind) == expected
    assert terms(importance_class=kind, count_building=False, count_contents=False) == expected


@pytest.mark.parametrize("term", ["building", "contents", "interruption"])
def test_the_owner_may_leave_out_each_optional_term(term):
    others = {name: value for name, value in ORDINARY.items() if name != term}
    assert terms(**{f"count_{term}": False}) == pytest.approx(others)


def test_the_higher_contents_factor_counts_four_times_as_much():
    assert terms(contents_factor=0.2)["contents"] == pytest.approx(80)


def test_terms_that_need_the_missing_lower_curve_count_as_zero():
    assert terms(secondary_elements="low") == pytest.approx({"people": 2200})


def test_the_range_moves_each_term_by_the_tolerance_of_its_own_curve():
    [variant] = assessed(school(("A", 1.0, 60_000), importance_class="III")).variants
    low, high = 2200 * 0.65 + 8000 * 0.5, 2200 * 1.35 + 8000 * 1.5
    annual = 60_000 * 0.03182321
    assert variant.efficiency_range == pytest.approx((low / annual, high / annual))


@pytest.mark.parametrize("alpha_eff", [None, 0, 0.39, 0.4])
def test_the_buildings_limit_cost_starts_no_lower_than_the_minimum(alpha_eff):
    assert assessed(school(alpha_eff=alpha_eff)).limit_cost == pytest.approx(3800 / 0.03182321)


def test_a_compliant_building_justifies_nothing():
    assert assessed(school(alpha_eff=1.3)).limit_cost == 0
