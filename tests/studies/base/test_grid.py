import json

import pytest

from tests.support.pages import Page, on_one_database, send, visit

pytestmark = on_one_database


@pytest.fixture
def form(owner, home):
    return visit(owner, f"{home}/studies/lengths?example=yes").form(having="beams.0.name")


def test_rows_are_added_removed_and_saved_without_javascript(owner, form):
    for _ in range(2):
        form = send(owner, form, {"action": "add:beams"}).form(having="beams.0.name")
    typed = {"beams.2.name": "B", "beams.2.length": "2,5", "beams.2.is_old": "yes"}
    assert "They are 3.625 m long." in send(owner, form, typed | {"action": "run"}).text

    form = send(owner, form, typed | {"action": "remove:beams.0"}).form(having="beams.0.name")
    saved = send(owner, form)
    [beam] = owner.api.get(saved.url.path).json()["inputs"]["beams"]
    assert (beam["name"], beam["size"], beam["is_old"]) == ("B", {"length": 2.5}, True)


def test_errors_name_their_cells_and_rows_as_the_page_counts_them(owner, form):
    rows = [
        {},
        {"name": "A", "length": "-1"},
        {"name": "B", "length": "1,250"},
        {"name": "C", "length": "1", "load": "200"},
    ]
    page = send(owner, form, {"beams.rows": json.dumps(rows)})
    assert page.status == 422
    assert "Length, row 2 : This must be more than 0." in page.text
    assert "Length, row 3 : “1,250” can be read in two ways." in page.text
    assert "row 4 : This beam breaks." in page.text
    assert "Nothing has been saved." in page.text
    assert page.form(having="beams.0.name").inputs["beams.2.length"] == "1,250"


@pytest.mark.parametrize(("count", "status"), [(6, 422), (200, 413)])
def test_too_many_rows_are_refused(owner, form, count, status):
    page = send(owner, form, {"beams.rows": json.dumps([{"name": "A", "length": "1"}] * count)})
    assert (page.status, "5 rows at most" in page.text) == (status, True)


@pytest.mark.parametrize("packed", ["", "{}", "[1]", '[{"name": 1}]', '[{"name": "\\ud800"}]'])
def test_broken_rows_are_refused(owner, form, packed):
    assert send(owner, form, {"beams.rows": packed}).status in (400, 422)


def test_a_pasted_table_is_saved_only_once_its_columns_are_confirmed(owner, home, form):
    page = send(owner, form, {"beams.paste": "Nr\tL [cm]\nB\t200"})
    assert "No column was found for: Name" in page.text
    assert owner.api.get(f"{home}/studies").json() == []

    form, named = page.form(having="beams.paste"), {"beams.map.means.0": "name"}
    for action, total in (("replace", 2), ("append", 3.125), ("cancel", 1.125)):
        assert (
            f"are {total} m long" in send(owner, form, named | {"action": f"{action}:beams"}).text
        )


def test_a_file_leads_to_its_columns_or_to_its_fault(owner, form):
    def chosen(content):
        files = {"beams_file": ("beams.csv", content)}
        return Page(owner.browser.post(form.action, data=form.inputs, files=files))

    inputs = chosen("Name\tL [cm]\nTräger\t200".encode("utf-16")).form(having="beams.paste").inputs
    assert (inputs["beams.map.means.1"], inputs["beams.map.unit.1"]) == ("length", "cm")
    page = chosen(b"<html><table>")
    assert (page.status, "This is HTML or XML." in page.text) == (422, True)
