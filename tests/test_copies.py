"""A copy has everything, or says beforehand what it leaves behind."""

import pytest
from sqlalchemy import func, select

from app.cli.migrate import METADATA
from app.portfolios.store.contents import PARTS
from tests.support.estate import Estate, everything, texts, without_ids
from tests.support.pages import on_one_database, send, visit
from tests.support.people import OFFICE
from tests.support.risk import assign


@pytest.fixture
def estate(owner):
    return Estate(owner)


def hanging_on(parent, column=""):
    """The tables that lead to `parent` by foreign keys, or by a column that has no such key."""
    found = set()
    for name, table in METADATA.tables.items():
        if column in table.c or any(key.column.table.name == parent for key in table.foreign_keys):
            found |= {name, *hanging_on(name)}
    return found


def row_counts(database):
    with database.reading() as session:
        return {
            name: session.scalar(select(func.count()).select_from(METADATA.tables[name]))
            for name in hanging_on("portfolios", "portfolio_id")
        }


def test_every_table_that_hangs_on_a_portfolio_or_a_building_is_a_declared_part():
    advice = "Declare a Part for it: see app/portfolios/store/contents.py."
    declared = {table for part in PARTS.values() for table in part.tables}
    assert hanging_on("portfolios", "portfolio_id") == declared, advice
    of_buildings = {t for part in PARTS.values() if part.of_buildings for t in part.tables}
    # A calculated risk is the portfolio's: it says that it is out of date once a building is added.
    assert hanging_on("buildings", "building_id") - of_buildings == {"building_risks"}, advice


def test_a_copy_fills_every_table_but_those_named_as_left_behind(database, owner, estate):
    before = row_counts(database)
    assert all(before.values()), "Fill the new table in tests/support/estate.py."
    owner.create(f"{estate.home}/copies", None)
    untouched = {name for name, count in row_counts(database).items() if count == before[name]}
    assert untouched == {t for part in PARTS.values() if part.is_left_behind for t in part.tables}


def test_a_copy_answers_like_its_original_even_when_that_is_gone(owner, estate):
    original = everything(owner.api, estate.home)
    home = f"/portfolios/{owner.create(f'{estate.home}/copies', None)['id']}"
    owner.api.delete(estate.home).raise_for_status()
    copy = everything(owner.api, home)
    assert without_ids(copy) == without_ids(original)

    [plan], names = copy["lists"], {b["id"]: b["name"] for b in copy["buildings"]["items"]}
    assert plan["items"]
    for item in (*plan["items"], *copy["site-risk/buildings"]["items"]):
        assert names[item["building_id"]] == item["name"]
    risks = (copy[name]["result"]["outdated"] for name in ("site-risk", "societal-risk"))
    assert (plan["outdated"], *risks) == (False, [], [])


def test_what_was_out_of_date_is_so_in_the_copy_and_links_to_no_original(owner, estate):
    assign(owner, estate.portfolio, site_id=None)
    owner.api.delete(estate.hall).raise_for_status()
    copy = everything(owner.api, f"/portfolios/{owner.create(f'{estate.home}/copies', None)['id']}")
    for name in ("site-risk", "societal-risk"):
        assert copy[name]["result"]["outdated"] == ["portfolio", "assignments"]
    [plan] = copy["lists"]
    assert plan["outdated"]
    assert [item["building_id"] for item in plan["items"] if item["name"] == "Hall"] == [0]
    page = visit(owner, f"/plans/{plan['id']}")
    assert "Hall" in page.text
    assert not {estate.hall, estate.school, "/buildings/0"} & set(page.links)


def test_the_page_and_the_api_say_beforehand_what_is_copied_and_what_is_not(owner, estate):
    preview = owner.api.get(f"{estate.home}/copy-preview").json()
    assert texts(preview["copied"]) == [
        *("2 buildings", "2 variants", "1 study", "1 factor adopted from a study"),
        *("1 attachment", "The texts and choices of 1 report"),
        *("2 assignments of sites and fragilities", "1 budget plan"),
        *("The calculated site risk", "The calculated societal risk"),
    ]
    assert texts(preview["left_behind"]) == [
        "1 issued report",
        f"{len(owner.api.get(f'{estate.home}/changes').json())} entries in the history",
        "1 deleted building that the history can bring back",
        "The access of 1 guest",
        "1 file that waits to be imported",
    ]
    assert f"{estate.home}/copy" in visit(owner, f"{estate.home}/settings").links
    page = visit(owner, f"{estate.home}/copy")
    assert " ".join(["Not copied", *texts(preview["left_behind"])]) in page.text
    assert "Estate (copy)" in send(owner, page.form()).text


def test_a_buildings_copy_has_its_study_and_site_and_says_that_it_has_no_stage(owner, estate):
    preview = owner.api.get(f"{estate.school}/copy-preview").json()
    assert [part["kind"] for part in preview["copied"]] == [
        *("variants", "studies", "adoptions", "assignments")
    ]
    assert f"{estate.school}/copy" in visit(owner, estate.school).links
    page = visit(owner, f"{estate.school}/copy")
    assert "Not copied 3 entries in the history The stage “Planned” and its dates" in page.text
    copy = send(owner, page.form()).url.path
    assert [study["name"] for study in owner.api.get(f"{copy}/studies").json()] == ["Push"]
    *_others, last = owner.api.get(f"{estate.home}/site-risk/assignments").json()["items"]
    assert (last["name"], last["site"], last["fragility"]) == ("School (copy)", "Visp", "Masonry")


@on_one_database
def test_a_retrofitted_building_says_that_its_copy_has_no_record_of_that(owner, building):
    home = f"/buildings/{building['id']}"
    owner.api.post(f"{home}/built", json={"variant": OFFICE["variants"][0]["name"]})
    assert "The record that “Retrofit” was built" in visit(owner, f"{home}/copy").text


def test_further_copies_are_numbered(owner, portfolio, building):
    for kind, original in (("portfolios", portfolio), ("buildings", building)):
        path, name = f"/{kind}/{original['id']}/copies", original["name"]
        names = [owner.api.post(path).json()["name"] for _ in range(3)]
        assert names == [f"{name} (copy)", f"{name} (copy) 2", f"{name} (copy) 3"]
