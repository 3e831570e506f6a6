"""An agency's list, with its own words and bad cells, on the pages and through the API."""

import csv
from pathlib import Path

import pytest

from tests.support.pages import on_one_database, send
from tests.support.transfers import CASES, checked, exported, imported, past_the_job, states

INVENTORY = (CASES / "inventory.csv").read_bytes()
RELEASED = Path(__file__).parents[2] / "releases/40c0079"


def press(person, page, ending, typed=None):
    [form] = [form for form in page.forms if form.action.endswith(ending)]
    return past_the_job(person, send(person, form, typed or {}))


@on_one_database
def test_without_options_the_api_lists_what_is_open(owner, portfolio):
    errors = imported(owner, portfolio, INVENTORY)["errors"]
    assert {error["message"].split("”")[0][1:] for error in errors} == {
        *("Mauerwerk", "Stahlbeton", "MW/Beton", "ca. 1961", "um 1900", "1905/1998", ">1.0")
    }


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_every_column_arrives_and_the_export_imports_again(owner, portfolio, extension):
    result = imported(owner, portfolio, INVENTORY, options={"accept_proposals": True})["result"]
    assert (result["ignored_columns"], result["own_columns"]) == ([], ["Kostenstelle"])
    assert result["estimated_fields"]["occupancy"] == 40
    found = states(owner, portfolio)
    rows = list(csv.reader(INVENTORY.decode("cp1252").splitlines()[3:], delimiter=";"))
    names = ("reference", "name", "address", "postcode", "municipality", "responsible")
    assert [[*map(s.get, names), s["extra"]["Kostenstelle"]] for s in found] == [
        [*row[:5], *row[14:]] for row in rows
    ]
    hospital = {"year_built": 1961, "storeys": 5, "use": "hospital", "seismic_zone": "Z3a"}
    hospital |= {"ground_class": "B", "floor_area": 800, "replacement_value": 2_880_000}
    hospital |= {"importance_class": "III", "notes": "Baujahr: ca. 1961\nBauweise: Stahlbeton"}
    assert found[2] == found[2] | hospital
    content, empty = (
        exported(owner, portfolio, extension),
        owner.create("/portfolios", {"name": "B"}),
    )
    assert imported(owner, portfolio, content)["result"]["change_id"] is None
    assert imported(owner, empty, content)["result"]["added"] == 40
    assert states(owner, empty) == found


@on_one_database
@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_an_export_of_the_first_release_leaves_the_facts_alone(owner, portfolio, extension):
    content = (RELEASED / f"export.{extension}").read_bytes()
    assert imported(owner, portfolio, content)["result"]["own_columns"] == []
    facts = b"reference;Erdbebenzone;Geschosse;Dach\nM-01;2;3;flach"
    assert imported(owner, portfolio, facts)["result"]["changed"] == 1
    assert imported(owner, portfolio, content)["result"]["change_id"] is None


def test_words_are_chosen_on_the_page_and_remembered(owner, colleague, stranger, portfolio):
    table = b"name;Nutzung;GF;Baujahr\nA;Zoo;90;alt\nB;Turnhalle;90;alt\nC;Heim;90;um 1900"
    page = checked(owner, portfolio, table)
    assert "alt 2 cells: rows 2, 3" in page.text
    typed = {"value_0": "other", "value_1": "school", "value_3": "0"}
    page = press(owner, page, "/values", typed)
    assert "This must be at least 100." in page.text
    preview = press(owner, page, "/values", {"value_3": "1850"})
    assert "These are estimates" in preview.text
    assert f"/portfolios/{portfolio['id']}/verify-next" in press(owner, preview, "/confirm").links
    found = [(s["use"], s["year_built"], "use" in s["estimated"]) for s in states(owner, portfolio)]
    assert found == [("other", 1850, False), ("school", 1850, False), ("care", 1900, True)]

    again = b"name;Affectation;GF\nD;ZOO;90\nE;Turnhalle;90"
    assert imported(colleague, portfolio, again)["errors"] == []
    assert [state["use"] for state in states(owner, portfolio)[3:]] == ["other", "school"]
    theirs = stranger.create("/portfolios", {"name": "Theirs"})
    assert imported(stranger, theirs, again)["status"] == "failed"


@on_one_database
def test_the_api_remembers_only_when_asked(owner, portfolio):
    table = b"name;Was;GF\nA;Zoo;90"
    options = {"mapping": {"Was": "use"}, "values": {"use": {"Zoo": "other"}}}
    for remember, status in (("false", "failed"), ("true", "done")):
        assert imported(owner, portfolio, table, options=options, remember=remember)["errors"] == []
        assert imported(owner, portfolio, table.replace(b"A", b"B"))["status"] == status


@on_one_database
def test_more_bad_cells_than_a_page_shows_are_settled_at_once(owner, portfolio):
    rows = "".join(f"\nB{n};office;90;ca. {1000 + n}" for n in range(450))
    page = checked(owner, portfolio, f"name;use;GF;Baujahr{rows}\nZ;office;90;alt".encode())
    assert "The first 400 of 451 are shown." in page.text
    assert "To be added 451" in press(owner, page, "/values", {"others": "yes"}).text


@on_one_database
def test_a_row_without_an_area_leads_to_the_defaults(owner, portfolio):
    page = checked(owner, portfolio, b"name;use;floor_area\nA;school;2000\nB;school;")
    assert "3 Mean occupancy “Mean occupancy” cannot be suggested" in page.text
    [address] = [link for link in page.links if link.endswith("#defaults")]
    assert 'id="defaults" open' in owner.browser.get(address).text
