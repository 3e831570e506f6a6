import pytest

from tests.support.pages import Page, errors, on_one_database, send, visit
from tests.support.records import WAVE, add_record, at2
from tests.support.shared_data import shared_file

COLUMNS = b"x;y\n0;0\n0,01;150\n0,02;-98,1\n0,03;0\n"


def upload(person, content, filename="Wave.AT2", **options):
    return person.api.post("/record-imports", files={"file": (filename, content)}, data=options)


def upload_on_page(person, content):
    form = visit(person, "/records/import").form("/records/import")
    return Page(
        person.browser.post(form.action, data=form.inputs, files={"file": ("a.csv", content)})
    )


def test_a_record_is_imported_listed_renamed_and_deleted(owner, viewer, stranger):
    made = upload(owner, at2()).json()
    assert (made["name"], made["description"]) == ("Wave", "Invented, 090")
    assert (made["dt"], made["duration"], made["pga"]) == pytest.approx((0.02, 0.82, max(WAVE)))
    assert viewer.api.get("/records").json() == [made]
    assert stranger.api.get("/records").json() == []
    route = f"/records/{made['id']}"
    assert stranger.api.get(route).status_code == 404
    assert viewer.api.delete(route).status_code == 403
    assert owner.api.put(route, json={"name": "Other"}).json()["version"] == 2
    assert owner.api.delete(route, headers={"If-Match": '"1"'}).status_code == 412
    assert owner.api.get(route).json()["accelerations"] == pytest.approx(
        [9.80665 * v for v in WAVE]
    )
    assert owner.api.delete(route).status_code == 204
    assert owner.api.get("/records").json() == []


@on_one_database
def test_the_api_asks_what_columns_leave_open(owner):
    assert errors(upload(owner, COLUMNS)).keys() == {"unit", "column", "dt"}
    assert errors(upload(owner, COLUMNS, unit="furlongs")).keys() == {"unit"}
    made = upload(owner, COLUMNS, "..\\\t.csv", unit="cm/s2", column=2, time_column=1).json()
    assert (made["dt"], made["pga"]) == pytest.approx((0.01, 1.5 / 9.80665))


@on_one_database
def test_numbers_in_the_wrong_unit_or_step_are_refused(owner):
    body = {"name": "Wave", "dt": 0.01, "accelerations": [0, 1, 0]}
    for changed in ({"accelerations": [0, 300, 0]}, {"accelerations": []}, {"dt": 0}):
        assert errors(owner.api.post("/records", json=body | changed)).keys() == changed.keys()


@on_one_database
def test_the_file_waits_in_the_page_while_its_questions_are_answered(owner):
    asked = upload_on_page(owner, COLUMNS)
    assert "0,01;150" in asked.text
    assert asked.errors.keys() == {"unit", "column", "dt"}
    typed = {"unit": "g", "column": "2", "dt": "0,01", "name": "<b>Pulse</b>"}
    wrong = send(owner, asked.form("/records/import"), typed)
    assert "Check the unit" in wrong.errors["unit"]
    read = send(owner, wrong.form("/records/import"), {"unit": "cm/s2"})
    shown = send(owner, read.form("/records/import"))
    assert "PGA 0.153 g" in shown.text
    assert "<b>Pulse</b>" in shown.text
    assert "b" not in shown.tags


@on_one_database
def test_a_velocity_file_is_refused_on_the_page(owner):
    page = upload_on_page(owner, at2(series="VELOCITY TIME SERIES IN UNITS OF CM/S"))
    assert (page.status, "holds velocities" in page.text) == (422, True)
    assert "There is no record yet" in visit(owner, "/records").text


@on_one_database
def test_a_record_is_renamed_and_deleted_on_its_pages(owner):
    add_record(owner, "Taken")
    home = f"/records/{add_record(owner)}"
    form = visit(owner, f"{home}/edit").form(f"{home}/edit")
    assert "has this name" in send(owner, form, {"name": "Taken"}).errors["name"]
    assert "Renamed" in send(owner, form, {"name": "Renamed"}).text
    listed = send(owner, visit(owner, f"{home}/delete").form(f"{home}/delete"))
    assert ("Taken" in listed.text, "Renamed" in listed.text) == (True, False)
    assert {"/sites", "/fragilities", "/curve-sets"} <= set(listed.links)


@on_one_database
def test_the_spectrum_of_mexico_city_peaks_at_two_seconds(owner):
    content = shared_file("records/sct190985.txt").read_bytes()
    made = upload(owner, content, unit="g", column=3, time_column=1).json()
    spectrum = owner.api.get(f"/records/{made['id']}").json()["spectrum"]
    peak = max(zip(spectrum["accelerations"], spectrum["periods"], strict=True))
    assert peak == pytest.approx((0.999, 2.03), rel=0.015)
