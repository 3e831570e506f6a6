"""Known answers: the worked cases, and the four examples of Duvernay 2021."""

import json
from pathlib import Path

import pytest

from benchmarks import plain_assessment as plain
from tests.strategies import about, assessed, hospital, office

CASES = json.loads((Path(__file__).parents[1] / "cases/assessment.json").read_text("utf-8"))
OFFICE, SCHOOL, HOSPITAL, BRIDGE = (case["building"] for case in CASES[:4])


def leaves(value, place=()):
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(inner, (*place, key))
    else:
        yield place, value


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["building"]["name"])
@pytest.mark.parametrize(
    "calculation", [lambda b: assessed(b).model_dump(), plain.assess], ids=["product", "plain"]
)
def test_a_worked_case_gives_its_expected_results(case, calculation):
    found = dict(leaves(calculation(case["building"])))
    for place, expected in leaves(case["expected"]):
        assert found[place] == about(expected, rel=1e-6), place


@pytest.mark.parametrize(
    ("building", "people", "value_term", "annual_cost", "efficiency", "limit_cost"),
    [
        # Printed: a sum of 6'620 and a limit of 207'000, which belong to a target of 1.0.
        pytest.param(OFFICE, 1260, 4800, 4800, 1.3, 6060 / 0.032, id="Table 1"),
        # Printed: 1.7 and 127'000, but 3'800 / 1'920 is 1.98 and 3'800 / 0.032 is 118'750.
        pytest.param(SCHOOL, 2200, 1600, 1920, 2.0, 118_750, id="Table 2"),
        pytest.param(HOSPITAL, 4400, 380_000, 64_000, 6.0, 12e6, id="Table 3"),
        # Printed: 0 for people, and 20'000 for 0.1 % of 20.1 million.
        pytest.param(BRIDGE, 40, 20_100, 10_000, 2.0, 800_000, id="Table 4"),
    ],
)
def test_the_papers_tables_are_reproduced_with_their_misprints_corrected(
    building, people, value_term, annual_cost, efficiency, limit_cost
):
    [variant] = assessed(building).variants
    terms = variant.risk_reduction
    assert terms.people == pytest.approx(people)
    assert terms.building + terms.infrastructure == pytest.approx(value_term)
    assert round(variant.efficiency, 1) == efficiency
    # The paper rounds the discount factor to two digits.
    assert variant.annual_cost == pytest.approx(annual_cost, rel=0.007)
    assert variant.limit_cost == pytest.approx(limit_cost, rel=0.007)


def test_the_offices_printed_sum_and_limit_cost_fit_a_target_of_one():
    result = assessed(OFFICE)
    assert result.limit_risk_reduction == pytest.approx(6620, rel=0.01)
    assert result.limit_cost == pytest.approx(207_000, rel=0.011)


def test_on_people_alone_the_office_does_not_pay_and_the_school_does():
    assert assessed(OFFICE).variants[0].efficiency_required == pytest.approx(1260 / 4800, rel=0.007)
    assert assessed(SCHOOL).variants[0].efficiency_required == pytest.approx(2200 / 1920, rel=0.007)


def test_on_people_alone_the_hospital_justifies_the_printed_137_000():
    result = assessed(hospital(importance_class="II-s", count_building=False, count_contents=False))
    assert result.limit_cost == pytest.approx(137_000, rel=0.01)


def test_the_offices_hundred_employees_are_a_mean_of_21_and_a_half():
    staff = {"persons": 100, "hours_per_day": 8, "days_per_week": 5, "weeks_per_year": 47}
    [variant] = assessed(office(("A", 0.8, 1), occupancy=None, occupancy_groups=[staff])).variants
    assert variant.risk_reduction.people == pytest.approx(6e-6 * 1e7 * 188_000 / 8736)
