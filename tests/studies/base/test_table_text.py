import io

import pytest
import xlsxwriter

from tests.support.pages import Page, errors, on_one_database, send, visit

pytestmark = on_one_database


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


@pytest.fixture
def form(owner, home):
    return visit(owner, f"{home}/studies/hundredths?example=yes").form(having="table")


def choose(owner, form, content, **typed):
    files = {"table_file": ("table", content)}
    page = Page(owner.browser.post(form.action, data=form.inputs | typed, files=files))
    return page, page.form(having="table").inputs


def test_a_workbook_fills_the_box_with_its_rows_in_place_and_nothing_is_saved(owner, home, form):
    _, inputs = choose(owner, form, workbook(One=[[], ["", "a;b", "c"], ["", 1.125, 2]]))
    assert (inputs["table"], inputs["unit"]) == (';\n;"a;b";c\n;1.1250;2\n', "")
    assert owner.api.get(f"{home}/studies").json() == []


def test_a_text_file_is_decoded(owner, form):
    _, inputs = choose(owner, form, "Stütze\tb\nS1\t2".encode("utf-16"))
    assert inputs["table"] == "Stütze\tb\nS1\t2"


def test_among_several_sheets_the_user_chooses(owner, form):
    content = workbook(X=[["a", "b"], [1, 2]], Y=[["a", "b"], [3, 4]])
    page, inputs = choose(owner, form, content)
    assert "X, Y" in page.errors["table"]
    assert (inputs["table"], inputs["table_sheet"]) == (form.inputs["table"], "X")
    assert choose(owner, form, content, table_sheet="Y")[1]["table"] == "a;b\n3;4\n"


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04broken", b"a;b\n" * 800_000], ids=range(3))
def test_a_file_that_does_not_fit_leaves_the_box_as_it_was(owner, form, content):
    page, inputs = choose(owner, form, content)
    assert (page.status, list(page.errors)) == (422, ["table"])
    assert inputs["table"] == form.inputs["table"]


def test_ten_thousand_long_rows_are_saved_and_an_empty_first_cell_keeps_its_place(owner, form):
    rows = "\n".join(["\t1234.5" * 35] * 10_000)
    saved = send(owner, form, {"table": rows})
    assert owner.api.get(saved.url.path).json()["inputs"]["table"] == f'""{rows}'


def test_a_control_character_is_refused_by_its_line(owner, home):
    body = {"name": "Odd", "inputs": {"start": 1, "table": "a\nb\x00"}}
    answer = owner.api.post(f"{home}/studies/hundredths", json=body)
    assert "line 2" in errors(answer)["inputs.table"]
