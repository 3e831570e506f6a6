from collections import Counter

import pytest

from benchmarks import inventory, plain_assessment
from tests.portfolios.overview.conftest import made
from tests.support.pages import on_one_database, visit
from tests.support.portfolios import change_settings


def prf(alpha):
    """The fit through the published values, which the built-in curve tabulates."""
    return 1.7724e-6 * alpha**-1.2886 - 0.578e-6


def test_the_summary_counts_and_sums_and_says_what_it_does_not_know(owner, town, stock):
    stock([made("Elsewhere", 999, 0.1)])
    summary = owner.api.get(f"{town}/summary").json()
    assert summary["buildings"] == 10
    assert summary["zones"] == {
        "unverified": 4,
        "mandatory": 3,
        "commensurability": 1,
        "acceptable": 1,
        "compliant": 1,
    }
    assert +Counter(summary["stages"]) == {"to_verify": 4, "verified": 6}
    deaths = sum(n * (prf(alpha) - prf(1)) for n, alpha in ((100, 0.3), (2.5, 0.25), (10, 0.4)))
    assert summary["totals"] == {
        "people_below_minimum": 102.5,
        "mandatory_cost": 207_000,
        "required_cost": 257_000,
        "recommended_cost": 257_000,
        "avoidable_risk": pytest.approx(deaths * 1e7, rel=1e-3),
        "risk_removed": 0,
    }
    unknowns = summary["unknowns"]
    assert (unknowns["mandatory_cost"], unknowns["below_curves"], unknowns["measures"]) == (1, 2, 2)
    assert summary["required_beyond_minimum"] == 1


def test_totals_agree_with_a_separate_calculation(owner, stock):
    buildings = inventory.buildings(120, seed=3)
    summary = owner.api.get(f"{stock(buildings)}/summary").json()
    results = [plain_assessment.assess(building) for building in buildings]
    assert summary["zones"] == Counter(result["zone"] for result in results)
    for role in ("mandatory", "required", "recommended"):
        chosen = [v for r in results for v in r["variants"] if v["name"] == r[f"{role}_variant"]]
        assert summary["totals"][f"{role}_cost"] == sum(variant["cost"] for variant in chosen)


def test_gaps_are_counted_where_the_assessment_warns_of_them(owner, stock):
    buildings = [
        made(f"{kind} {elements} {counts} {value} {contents}", 1, 0.5)
        | {"importance_class": kind, "secondary_elements": elements, "count_building": counts}
        | {"replacement_value": value, "contents_value": contents}
        for kind, value in (("I", 0), ("II-s", 1e6), ("III", 1e6))
        for elements in ("high", "low")
        for counts in (True, False)
        for contents in (0, 1e5)
    ]
    path = stock(buildings)
    items = owner.api.get(f"{path}/buildings").json()["items"]
    warned = Counter(w["code"] for item in items for w in item["assessment"]["warnings"])
    unknowns = owner.api.get(f"{path}/summary").json()["unknowns"]
    assert unknowns["curve_missing"] == warned["curve_missing"] == 5
    assert unknowns["no_replacement_value"] == warned["no_replacement_value"] == 4


def test_without_a_verified_building_the_risk_is_unknown_and_not_zero(owner, stock):
    for path in (stock([]), stock([made("Hall", 200, None)])):
        summary = owner.api.get(f"{path}/summary").json()
        assert (summary["totals"]["avoidable_risk"], len(summary["zones"])) == (None, 5)
    assert visit(owner, f"{path}/overview").text.count("Not known") == 3


@on_one_database
def test_the_page_never_shows_a_partial_sum_as_the_whole(owner, town, stock):
    text = visit(owner, town).text
    assert "3 buildings are below the minimum" in text
    assert "Mandatory cost At least CHF 207'000 For 1 building the cost is not known" in text
    assert "Avoidable risk a year At least" in text
    assert "4 buildings are not verified" in text
    assert "Mandatory cost Not known" in visit(owner, stock([made("Ruin", 2, 0.1)])).text
    assert "At least" not in visit(owner, stock([made("A", 2, 0.25)])).text


@on_one_database
def test_a_departure_from_the_code_is_said_wherever_figures_are(owner, town):
    assert "departs" not in visit(owner, town).text
    change_settings(owner, owner.api.get(town).json(), discount_rate=0.03)
    for path in (town, f"{town}/verify-next"):
        assert "departs from the code" in visit(owner, path).text
    assert len(owner.api.get(f"{town}/summary").json()["notices"]) == 2
