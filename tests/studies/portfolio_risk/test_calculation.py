import csv
import io

import pytest
from python_calamine import CalamineWorkbook

from app.library.sites import service as sites
from app.library.sites.schemas import SiteChange
from app.studies.portfolio_risk import calculation
from tests.support.pages import on_one_database, send, visit
from tests.support.people import OFFICE
from tests.support.risk import (
    MASONRY,
    add_fragility,
    add_site,
    assign,
    calculated,
    closed_form,
    power_law,
)
from tests.support.transfers import past_the_job

CASUALTY, PROPERTY = closed_form()


@pytest.fixture
def ids(owner, portfolio, buildings):
    """All but U have the one site and the one fragility."""
    ids = {"site_id": add_site(owner), "fragility_id": add_fragility(owner)}
    assign(owner, portfolio, {"built_from": 1900}, **ids)
    return ids


def ranked(person, home, **query):
    items = person.api.get(f"{home}/buildings", params=query).json()["items"]
    return {item["reference"]: item for item in items}


def test_totals_follow_the_closed_form_and_leave_out_what_is_not_known(owner, portfolio, home, ids):
    result = calculated(owner, portfolio)
    assert result["deaths"] == pytest.approx((21 + 100 + 21) * CASUALTY, rel=1e-6)
    assert result["loss"] == pytest.approx(9e6 * PROPERTY, rel=1e-6)
    assert (result["deaths_known"], result["loss_known"], result["pairs"]) == (3, 2, 1)
    assert result["not_known"] == {"no_site": 1, "no_fragility": 1, "no_value": 1}
    rows = ranked(owner, home)
    assert (list(rows), list(ranked(owner, home, by="loss"))) == (list("SOVU"), list("OSVU"))
    assert (rows["V"]["loss"], rows["V"]["not_known"]) == (None, ["no_value"])
    assert (rows["U"]["deaths"], rows["U"]["not_known"]) == (None, ["no_site", "no_fragility"])
    first = owner.api.get(f"{home}/buildings?limit=3").json()
    rest = owner.api.get(first["next"].removeprefix("/api/v1")).json()
    assert (first["total"], len(rest["items"]), rest["next"]) == (4, 1, None)


def test_without_any_assignment_the_totals_are_not_known_rather_than_zero(owner, portfolio, home):
    assert owner.api.get(f"{home}/buildings").status_code == 409
    assert calculated(owner, portfolio)["buildings"] == 0
    owner.create(f"/portfolios/{portfolio['id']}/buildings", OFFICE)
    result = calculated(owner, portfolio)
    assert (result["deaths"], result["loss"]) == (None, None)


@on_one_database
def test_a_site_without_the_fragilitys_measure_gives_no_figure(owner, portfolio, home, ids):
    only_pga = add_site(owner, "PGA", curves=[power_law("PGA")])
    assign(owner, portfolio, {"reference": "S"}, site_id=only_pga)
    assert calculated(owner, portfolio)["deaths"] == pytest.approx(42 * CASUALTY, rel=1e-6)
    school = ranked(owner, home)["S"]
    assert (school["deaths"], school["loss"], school["not_known"]) == (None, None, ["no_measure"])


@on_one_database
def test_a_pair_is_calculated_once_for_all_its_buildings(owner, portfolio, ids, monkeypatch):
    asked, real = [], calculation.unit_risks

    def counting(hazard, fragilities):
        asked.extend(fragilities)
        return real(hazard, fragilities)

    monkeypatch.setattr(calculation, "unit_risks", counting)
    calculated(owner, portfolio)
    assert asked == [ids["fragility_id"]]


@on_one_database
def test_pairs_carry_their_warnings_and_the_result_its_premises(owner, portfolio, ids):
    zone = add_site(owner, "Zone", seismic_zone="Z3b", ground_class="C")
    stone = add_fragility(owner, "Stone", empirical={"building_type": "A"})
    assign(owner, portfolio, {"reference": "S"}, site_id=zone, fragility_id=stone)
    result = calculated(owner, portfolio)
    worst = result["warned"][0]
    assert (worst["site"], worst["fragility"]) == ("Zone", "Stone")
    assert {"approximation", "derived_intensity"} <= set(worst["warnings"])
    assert result["warnings"]["approximation"] == 1
    assert {"unverified", "assumed", "second-hand"} == {p["provenance"] for p in result["premises"]}


def test_the_result_says_what_has_changed_since(owner, portfolio, buildings, home, ids):
    def outdated():
        return owner.api.get(home).json()["result"]["outdated"]

    calculated(owner, portfolio)
    add_site(owner, "Unused")
    assign(owner, portfolio, {"reference": "O"}, **ids)
    assign(owner, portfolio, {"reference": "U"}, site_id=None)
    assert outdated() == []
    stronger = {"name": "Masonry", "mechanical": MASONRY | {"no_damage_limit": 0.05}}
    owner.api.put(f"/fragilities/{ids['fragility_id']}", json=stronger)
    assert outdated() == ["fragilities"]
    with owner.caller.writing() as access:
        sites.change(access, ids["site_id"], SiteChange(name="Visp", amplification=2))
    assign(owner, portfolio, {"reference": "U"}, **ids)
    owner.api.delete(f"/buildings/{buildings['S']['id']}")
    assert outdated() == ["portfolio", "assignments", "sites", "fragilities"]
    assert owner.api.get(f"{home}/buildings").json()["total"] == 3
    assert "This result is out of date." in visit(owner, home).text
    assert owner.api.get(f"{home}/export.csv").text.strip().endswith(";yes;;;")
    assert calculated(owner, portfolio)["outdated"] == []
    assert owner.api.delete(f"/portfolios/{portfolio['id']}").status_code == 204


@on_one_database
def test_the_tab_calculates_and_exports_with_the_unknown_left_empty(owner, viewer, home, ids):
    page = past_the_job(owner, send(owner, visit(owner, home).form(action=home)))
    assert "Known for 3 of 4 buildings. The rest comes on top." in page.text
    assert "a retrofitted building needs another" in page.text
    assert "b" not in page.tags
    assert visit(viewer, home).forms == []
    text = viewer.browser.get(f"{home}/export.csv").content.decode("utf-8-sig")
    school, *_others, unknown = csv.DictReader(io.StringIO(text), delimiter=";")
    assert float(school["deaths_per_year"]) == pytest.approx(100 * CASUALTY, rel=1e-6)
    assert not school["name"].startswith("=")
    assert (unknown["deaths_per_year"], unknown["not_known"]) == ("", "no_site no_fragility")
    book = CalamineWorkbook.from_filelike(io.BytesIO(viewer.api.get(f"{home}/export.xlsx").content))
    assert book.get_sheet_by_index(0).to_python()[1][5] == pytest.approx(1e6 * PROPERTY, rel=1e-6)
