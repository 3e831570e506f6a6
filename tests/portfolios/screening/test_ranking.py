"""Verify next, by the screening's priority."""

import pytest

from benchmarks.inventory import fill
from tests.portfolios.overview.conftest import HOUSE, made
from tests.support.pages import on_one_database, pdf_text, visit
from tests.validation.test_screening import risk

PLACE = {"seismic_zone": "Z3b", "ground_class": "C", "storeys": 3, "count_building": True}
SCHOOL = {"structure_type": "masonry_concrete_floors", "year_built": 1957, "replacement_value": 4e6}
TOWER = {"structure_type": "concrete_walls", "year_built": 2003, "replacement_value": 9e7}
STOCK = [
    made("Tower", 120, None, **PLACE, **TOWER),
    made("School", 55, None, importance_class="II", **PLACE, **SCHOOL),
    made("Rubble hall", 8, None, **PLACE, structure_type="rubble_masonry"),
    made("Nowhere", 500, None),
    made("Bridge", 3, None, **PLACE, secondary_elements="low"),
    made("Cottage", 2, None, verification_cost=50_000, seismic_zone="Z2", **HOUSE),
    made("Checked", 900, 0.5, **PLACE),
]


@pytest.fixture
def home(owner):
    return f"/portfolios/{fill(owner.caller, STOCK)}"


def ranked(owner, home, **query):
    return owner.api.get(f"{home}/verify-next", params=query).raise_for_status().json()


def names(ranking):
    return [item["name"] for item in ranking["items"]]


def test_an_old_masonry_school_comes_before_a_costly_new_building_and_rises_with_its_class(
    owner, home
):
    by_cost = names(ranked(owner, home))
    assert by_cost.index("Tower") < by_cost.index("School")
    before = ranked(owner, home, by="priority")
    assert names(before) == ["Rubble hall", "School", "Tower"]
    path = f"/buildings/{before['items'][1]['id']}"
    school = owner.api.get(path).json() | {"importance_class": "II-s"}
    owner.api.put(path, json=school).raise_for_status()
    after = ranked(owner, home, by="priority")
    assert names(after) == ["School", "Rubble hall", "Tower"]
    expected = 3.6864 * 55 * risk(0.616 + 0.02, "Z3b", "C")
    assert after["items"][0]["screening"]["priority"] == pytest.approx(expected, rel=2e-4)


def test_every_unverified_building_is_in_exactly_one_list(owner, home):
    ranking = ranked(owner, home, by="priority", limit=1, offset=2)
    assert [(item["rank"], item["name"]) for item in ranking["items"]] == [(3, "Tower")]
    assert ranking["total"] == sum(ranking["concerns"].values()) == 3
    for apart, name in (
        ("needs_zone", "Nowhere"),
        ("not_screened", "Bridge"),
        ("set_apart", "Cottage"),
    ):
        listed = ranked(owner, home, by="priority", apart=apart)
        assert (names(listed), listed["by"], ranking[apart]) == ([name], "limit_cost", 1)
        assert (listed["items"][0]["screening"] is None) == (apart != "set_apart")
    assert ranked(owner, home)["total"] == 5


@on_one_database
def test_the_page_the_overview_and_the_pdf_give_one_order_and_no_verdict(owner, home):
    page = visit(owner, f"{home}/verify-next")
    report = pdf_text(owner.api.get(f"{home}/report.pdf")).partition("Verify next")[2]
    for text in (page.text, report):
        places = [
            text.index(name) for name in ("Rubble hall", "1957 · Masonry", "Tower", "Nowhere")
        ]
        assert places == sorted(places)
        for said in ("no verdict", "1 building has no seismic zone", "from 1 in ", "Year built"):
            assert said in text
    assert f"{home}?seismic_zone=unknown&zone=unverified#buildings" in page.links
    overview = visit(owner, home)
    assert "3 buildings to verify, by the screening's priority" in overview.text
    assert f"{home}?zone=unverified&sort=priority&descending=true#buildings" in overview.links
    assert "most at stake first" in visit(owner, f"{home}/verify-next?by=limit_cost").text


@on_one_database
def test_without_any_zone_the_page_ranks_by_limit_cost_and_asks_for_zones(owner):
    home = f"/portfolios/{fill(owner.caller, [made('Kiosk', 1, None), made('Hall', 200, None)])}"
    text = visit(owner, f"{home}/verify-next").text
    assert "2 buildings have no seismic zone" in text
    assert text.index("most at stake first") < text.index("Hall") < text.index("Kiosk")


@on_one_database
def test_totals_say_how_many_buildings_have_estimates(owner):
    guessed = {"estimated": ["occupancy"]}
    stock = [made("A", 9, 0.1, (0.5, 900), **guessed), made("B", 9, None, **guessed)]
    home = f"/portfolios/{fill(owner.caller, [*stock, made('C', 9, 0.5)])}"
    plan = owner.api.post(f"{home}/plans", json={"budget": 1000}).json()
    unknowns = owner.api.get(f"{home}/summary").json()["unknowns"]
    assert (plan["with_estimates"], unknowns["with_estimates"]) == (1, 1)
    said = "1 verified building has estimated values"
    for path in (home, f"{home}/plans", f"/plans/{plan['id']}"):
        assert said in visit(owner, path).text
    assert pdf_text(owner.api.get(f"{home}/report.pdf")).count(said) == 2
