"""How much can be asked for: the largest is done, and one more is refused."""

from unittest.mock import patch

import pytest

from app.portfolios.store.curve_set_schemas import CURVES
from app.portfolios.store.models import Portfolio
from tests.limits.capped import capped, refused
from tests.support.jobs import finished
from tests.support.masonry import PLACE, wall
from tests.support.people import OFFICE
from tests.support.transfers import many, post_file


def variants(count, **texts):
    return [
        {"name": f"{n}".ljust(200, "W"), "alpha_int": 0.5 + n / 100, "cost": 1000 * n, **texts}
        for n in range(count)
    ]


@capped(seconds=20, megabytes=400)
def test_a_building_has_at_most_50_variants_and_the_largest_has_a_report(site):
    largest = OFFICE | {"variants": variants(50, description="W" * 5000), "notes": "W\n" * 2500}
    assert site.owner.api.post("/reports", json=largest).status_code == 200
    refused(
        site.owner.api.post("/assess", json=OFFICE | {"variants": variants(51)}), 422, "at most 50"
    )


@pytest.mark.parametrize(
    ("field", "most", "more"),
    [
        ("name", "x" * 200, "x" * 201),
        ("reference", "x" * 64, "x" * 65),
        ("notes", "x" * 5000, "x" * 5001),
        ("occupancy", 100_000, 100_001),
        ("contents_value", 1e11, 1e11 + 1),
    ],
    ids=lambda value: str(value)[:14],
)
@capped()
def test_texts_and_amounts_have_an_end(site, field, most, more):
    path = f"{site.home}/buildings"
    assert site.owner.create(path, OFFICE | {field: most})[field] == most
    refused(site.owner.api.post(path, json=OFFICE | {field: more}), 422, "at most")


@capped()
def test_a_curve_has_at_most_200_points(site):
    def curve(count):
        return {"name": "Own", "people": {"points": [[n / 100, 1e-6] for n in range(count)]}}

    site.owner.create("/curve-sets", curve(200))
    for count in (201, 90_000):
        refused(site.owner.api.post("/curve-sets", json=curve(count)), 422, "at most 200")


@capped(seconds=10)
def test_curves_pasted_as_one_long_line_and_many_short_ones_are_no_burden(site):
    pasted = "1;" * 5000 + "\n1" * 4999
    typed = {"name": "Own"} | {f"{curve}_points": pasted for curve in CURVES}
    refused(site.owner.submit("/curve-sets/new", typed), 422, "Line 1")


@capped()
def test_a_plan_has_at_most_50_years(site):
    site.owner.create(f"{site.home}/buildings", OFFICE)

    def plan(**given):
        return site.owner.api.post(f"{site.home}/plans", json=given)

    assert len(plan(budget=1e15, years=50).json()["years"]) == 50
    refused(plan(budget=1, years=51), 422, "at most 50")
    refused(plan(yearly_budgets=[1] * 600_000), 422, "at most 50")
    typed = {"yearly_budgets": "1\n" * 240_000}
    refused(site.owner.submit(f"{site.home}/plans", typed), 422, "at most 50")


@capped(seconds=10)
def test_a_portfolio_keeps_at_most_100_saved_plans(site):
    path = f"{site.home}/plans"
    answers = [site.owner.api.post(path, json={"budget": 1, "name": "A"}) for _ in range(101)]
    assert all(answer.is_success for answer in answers[:100])
    refused(answers[100], 409, "at most 100")


@capped()
def test_a_portfolio_holds_at_most_250_000_buildings(site):
    with site.owner.caller.writing() as access:
        access.get(Portfolio, site.portfolio["id"]).building_count = 249_999
    job = finished(site.owner, post_file(site.owner.api, site.portfolio, many(2)))
    assert "250'000" in str(job["errors"]), job
    last = site.owner.create(f"{site.home}/buildings", OFFICE)
    refused(site.owner.api.post(f"{site.home}/buildings", json=OFFICE), 413, "250'000")
    refused(site.owner.api.post(f"/buildings/{last['id']}/copies"), 413, "250'000")


@capped()
def test_a_page_of_a_list_has_at_most_1000_entries(site):
    for path in ("buildings", "verify-next", "changes"):
        assert site.owner.api.get(f"{site.home}/{path}?limit=1000").status_code == 200
        refused(site.owner.api.get(f"{site.home}/{path}?limit=1001"), 422, "at most 1'000")


@capped()
def test_an_organisation_has_at_most_20_jobs_waiting(site):
    with patch.object(site.app.state.database.jobs, "dispatch"):
        answers = [post_file(site.owner.api, site.portfolio, many(1)) for _ in range(21)]
    assert [answer.status_code for answer in answers[:20]] == [202] * 20
    refused(answers[20], 429, "20 jobs")


@capped(seconds=60, megabytes=900)
def test_500_lines_of_masonry_walls_with_30_measures_on_each_fit_in_memory(site):
    """Most of the seconds are for compiling, where no other test has done that."""
    ends = [((n % 25 * 2, n * 0.4), (n % 25 * 2 + 1.5, n * 0.4)) for n in range(250)]
    ends += [(start[::-1], end[::-1]) for start, end in ends]
    walls = [wall(f"W{n}", *each, material="own") for n, each in enumerate(ends)]
    jacket = {"kind": "jacket", "cost": 1, "walls": [each["name"] for each in walls]}
    largest = PLACE | {
        "floors": "timber",
        "storeys": [{"height": 3, "load": 0.2}] * 10,
        "masonries": [{"name": "own", "based_on": "ashlar", "fc": 100}],
        "walls": walls,
        "measures": [jacket | {"name": f"M{n}", "applied": n == 0} for n in range(30)],
    }
    assert site.owner.api.post("/masonry", json=largest).json()["pushes"][999]["line"]
