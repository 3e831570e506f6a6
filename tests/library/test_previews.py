"""What was read is shown before it is saved, and nothing else is saved."""

import math

import pytest

from app.library.fragilities.importing import EXAMPLE
from app.rendering.preview import MAX_CHARTS
from tests.support.nrml import IN_CM, SHARED, discrete
from tests.support.pages import Page, errors, on_one_database, send, visit
from tests.support.records import at2
from tests.support.sites import power_law
from tests.support.tables import xlsx

pytestmark = on_one_database

COLUMNS = b"0 0 0\n0.01 150 20\n0.02 -98.1 -40\n0.03 0 0\n"
READING = {"unit": "cm/s2", "column": "2", "time_column": "1"}
CURVES = (
    b"PGA [g];annual rate mean;annual rate 84 %\n0.05;4e-3;8e-3\n0.2;2.5e-4;5e-4\n1;1e-5;2e-5\n"
)
TABLE = "0.1; 0.3; 0.1; 0.02; 0; 0\n0.5; 0.95; 0.8; 0.5; 0.3; 0.1\n2; 1; 1; 0.98; 0.95; 0.8"


def upload(person, path, content, typed=None):
    return Page(person.submit(path, typed or {}, files={"file": ("file.txt", content)}))


def confirm(person, page, typed=None, **options):
    return send(person, page.form(having="seen"), typed, **options)


@pytest.fixture
def site(owner):
    return f"/sites/{owner.create('/sites', {'name': 'Sion'})['id']}"


@pytest.fixture(params=["record", "curves", "fragility"])
def kind_of_file(request, owner):
    """The page, a file, another file, and a function that gives what is stored."""
    if request.param == "curves":
        site = request.getfixturevalue("site")
        other = CURVES.replace(b"4e-3", b"5e-3")
        return f"{site}/curves", CURVES, other, lambda: owner.api.get(site).json()["curves"]
    if request.param == "record":
        other = at2("NPTS=   42, DT= .01000 SEC")
        return "/records/import", at2(), other, lambda: owner.api.get("/records").json()
    other = discrete(IN_CM).encode()
    return (
        "/fragilities/import",
        SHARED.encode(),
        other,
        lambda: owner.api.get("/fragilities").json(),
    )


def test_a_file_is_plotted_first_and_saved_on_the_second_click(owner, kind_of_file):
    path, content, _other, stored = kind_of_file
    shown = upload(owner, path, content)
    assert (shown.status, "svg" in shown.tags, stored()) == (200, True, [])
    assert "Nothing is saved yet" in shown.text
    again = confirm(owner, shown, {"action": "preview"})
    assert ("svg" in again.tags, stored()) == (True, [])
    assert confirm(owner, again).url.path != path
    assert stored()


def test_a_preview_does_not_vouch_for_another_file(owner, kind_of_file):
    path, content, other, stored = kind_of_file
    seen = upload(owner, path, content).form(having="seen").inputs["seen"]
    page = confirm(owner, upload(owner, path, other), {"seen": seen})
    assert ("Not saved yet" in page.text, stored()) == (True, [])
    page = confirm(owner, upload(owner, path, content), files={"file": ("other.txt", other)})
    assert (page.url.path, stored()) == (path, [])


def test_a_viewer_gets_no_preview(viewer, kind_of_file):
    path, content, _other, _stored = kind_of_file
    assert upload(viewer, path, content).status == 403


def test_a_record_is_shown_again_when_an_answer_changes_but_not_its_name(owner):
    shown = upload(owner, "/records/import", COLUMNS, READING)
    facts = "Number of values 4 Time step 0.01 s Duration 0.03 s Unit cm/s², shown in g PGA 0.153 g"
    assert facts in shown.text
    again = confirm(owner, shown, {"column": "3"})
    assert ("PGA 0.04079 g" in again.text, owner.api.get("/records").json()) == (True, [])
    confirm(owner, again, {"name": "North"})
    [record] = owner.api.get("/records").json()
    assert (record["name"], record["pga"]) == ("North", pytest.approx(0.4 / 9.80665))


def test_a_name_that_is_taken_loses_neither_the_file_nor_the_preview(owner):
    confirm(owner, upload(owner, "/records/import", at2()))
    refused = confirm(owner, upload(owner, "/records/import", at2()))
    assert "has this name" in refused.errors["name"]
    confirm(owner, refused, {"name": "Second"})
    assert len(owner.api.get("/records").json()) == 2


def test_a_workbooks_sheet_is_asked_for_and_can_be_answered(owner):
    rows = [["t [s]", "a [g]"], *([n / 100, math.sin(n) / 10] for n in range(20))]
    asked = upload(owner, "/records/import", xlsx(NS=rows, EW=rows[:11]))
    assert "begins like this" not in asked.text
    assert "Number of values 10" in send(owner, asked.form(having="sheet"), {"sheet": "EW"}).text


def test_curves_are_shown_with_their_count_statistic_and_peaks(owner, site):
    assert (
        "Intensity measure PGA Curves 2 Statistic Mean, 84 % fractile Points of a curve 3 Unit g "
        "Highest level 1 g Highest annual rate 8 × 10⁻³"
    ) in upload(owner, f"{site}/curves", CURVES).text


def test_curves_are_shown_again_when_an_answer_changes(owner, site):
    answers = {"measure": "PGA", "unit": "g", "quantity": "rate"}
    shown = upload(owner, f"{site}/curves", b"0.5;0.01\n0.980665;0.002\n", answers)
    again = confirm(owner, shown, {"unit": "m/s2"})
    assert "Unit m/s², shown in g Highest level 0.1 g" in again.text
    assert owner.api.get(site).json()["curves"] == []


def test_only_the_curves_that_were_shown_as_replaced_are_replaced(owner, colleague, site):
    shown = upload(owner, f"{site}/curves", CURVES, {"replace": "yes"})
    assert "would replace" not in shown.text
    colleague.api.post(f"{site}/curves", json={"curves": [power_law()]}).raise_for_status()
    again = confirm(owner, shown)
    assert "This would replace only these curves of the site: Mean." in again.text
    unwilling = confirm(owner, again, {"replace": "no"})
    assert owner.api.get(site).json()["version"] == 2
    confirm(owner, unwilling, {"replace": "yes"})
    assert owner.api.get(site).json()["curves"][0]["levels"] == [0.05, 0.2, 1]


def test_every_measure_has_its_facts_though_only_the_first_have_a_plot(owner, site):
    rows = "".join(f"SA({n / 10}),g,0.01,0.001\n" for n in range(1, MAX_CHARTS + 2))
    shown = upload(owner, f"{site}/curves", f"imt,unit,rate-0.1,rate-0.2\n{rows}".encode())
    assert shown.text.count("Highest level 0.2 g") == MAX_CHARTS + 1
    assert f"Only the first {MAX_CHARTS} entries have a plot" in shown.text


def test_a_fragility_is_shown_again_when_its_states_are_mapped_otherwise(owner):
    shown = upload(owner, "/fragilities/import", discrete(IN_CM).encode())
    assert (
        "Measure of shaking PGA Unit cm/s², shown in g Levels 3 Lowest level 0.1 g "
        "Highest level 2 g Highest probability of collapse 80 %"
    ) in shown.text
    again = confirm(owner, shown, {"grade_5": "d"})
    assert "Grade 4 very heavy d Grade 5 collapse d" in again.text
    assert "These limit states were ignored: e." in again.text
    assert owner.api.get("/fragilities").json() == []
    saved = owner.api.get(confirm(owner, again).url.path).json()
    assert saved["mechanical"]["tabulated"][0]["probabilities"][4] == [0, 0.3, 0.95]


def test_the_page_asks_for_a_measure_that_the_file_lacks(owner):
    asked = upload(owner, "/fragilities/import", SHARED.replace("PGA", "Sa(T1)").encode())
    assert "has no period" in asked.errors["measure"]
    shown = send(owner, asked.form(), {"measure": "SA(0,45)"})
    assert owner.api.get(confirm(owner, shown).url.path).json()["measure"] == "SA(0.45)"


def test_a_pasted_fragility_table_is_saved_only_as_it_was_plotted(owner):
    typed = {"name": "Walls", "kind": "tabulated", "tabulated": TABLE}
    shown = send(owner, visit(owner, "/fragilities/new").form(), typed)
    assert "SA(0.3 s) Unit g Levels 3 Lowest level 0.1 g Highest level 2 g" in shown.text
    again = confirm(owner, shown, {"measure": "PGA"})
    assert ("Not saved yet" in again.text, owner.api.get("/fragilities").json()) == (True, [])
    path = confirm(owner, again).url.path
    changed = confirm(
        owner, visit(owner, f"{path}/edit"), {"tabulated": TABLE.replace("\n2", "\n3")}
    )
    assert ("Highest level 3 g" in changed.text, owner.api.get(path).json()["version"]) == (True, 1)
    confirm(owner, changed)
    assert owner.api.get(path).json()["mechanical"]["tabulated"][0]["levels"] == [0.1, 0.5, 3]


def test_the_api_previews_a_record_without_saving_it(owner):
    files = {"file": ("North.txt", COLUMNS)}
    assert "unit" in errors(owner.api.post("/record-previews", files=files))
    read = owner.api.post("/record-previews", files=files, data=READING).json()
    assert (read["name"], read["samples"], read["unit"]) == ("North", 4, "cm/s2")
    assert (read["dt"], read["duration"], read["pga"]) == pytest.approx((0.01, 0.03, 1.5 / 9.80665))
    assert owner.api.get("/records").json() == []


def test_the_api_previews_curves_and_what_they_would_replace(owner, site):
    before = owner.api.post(f"{site}/curves", json={"curves": [power_law()]})
    answer = owner.api.post(f"{site}/import-previews", files={"file": ("a.csv", CURVES)})
    names = ("key", "points", "units", "highest_level", "highest_rate", "replaces")
    assert [[curve[name] for name in names] for curve in answer.json()] == [
        ["pga-mean", 3, ["g"], 1, 4e-3, True],
        ["pga-0.84", 3, ["g"], 1, 8e-3, False],
    ]
    assert answer.headers["ETag"] == before.headers["ETag"]
    assert owner.api.get(site).json() == before.json()


def test_the_api_previews_a_fragility_without_saving_it(owner):
    [read] = owner.api.post("/fragility-previews", json={"nrml": EXAMPLE}).json()
    assert (read["name"], read["measure"], read["unit"]) == ("Invented", "PGA", "g")
    assert read["grades"] == list("abcde")
    assert read["mechanical"]["lognormal"][0]["medians"][0] == pytest.approx(0.1 / math.sqrt(1.25))
    assert owner.api.get("/fragilities").json() == []
