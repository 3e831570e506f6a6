import pytest

from tests.support.pages import Page, on_one_database, send, visit
from tests.support.sites import CURVES_FILE, power_law

pytestmark = on_one_database

TWO_SITES = b"site,poe-0.1,poe-0.2,poe-0.4\nSion,0.1,0.02,0\nBern,0.01,0.002,0\n"


@pytest.fixture
def site(owner):
    return f"/sites/{owner.create('/sites', {'name': 'Sion', 'curves': [power_law()]})['id']}"


def upload(person, site, *contents):
    files = [("file", (f"{number}.csv", content)) for number, content in enumerate(contents)]
    return Page(person.submit(f"{site}/curves", files=files))


def test_a_zone_and_ground_class_make_a_site_that_is_labelled_an_approximation(owner):
    typed = {"name": "<i>Visp</i>", "seismic_zone": "Z3b", "ground_class": "C"}
    page = send(owner, visit(owner, "/sites/new").form(having="name"), typed)
    assert "Approximation from the code: zone Z3b, ground class C" in page.text
    assert f"475 {1.6 * 1.45 / 9.80665:.3f}" in page.text
    assert "i" not in page.tags
    assert "<i>Visp</i>" in visit(owner, "/sites").text


def test_a_site_without_a_zone_goes_on_to_its_curves_which_may_be_pasted(owner):
    page = send(owner, visit(owner, "/sites/new").form(having="name"), {"name": "Sion"})
    page = send(owner, page.form(having="text"), {"text": "0,1\t0,01\n0,2\t0,002"})
    answers = {"measure": "SA(0,3)", "unit": "g", "quantity": "rate"}
    page = send(owner, page.form(having="unit"), answers)
    page = send(owner, page.form(having="seen"))
    assert "Levels of the mean" in page.text
    assert "Hazard in SA(0.3 s)" in page.text
    assert "Pasted text" in page.text


def test_questions_are_answered_without_choosing_the_files_again(owner, site):
    page = upload(owner, site, TWO_SITES, CURVES_FILE)
    assert "Which site is meant?" in page.text
    answers = {"location": "Bern", "measure": "PGA", "unit": "g", "years": "50 years"}
    page = send(owner, page.form(having="kept"), answers)
    assert "The site has these curves already" in page.text
    page = send(owner, page.form(having="kept"), {"replace": "yes"})
    assert "0.csv · Bern" in page.text
    assert "1 zero at the end was left out" in page.text
    assert len(owner.api.get(site).json()["curves"]) == 2


def test_a_faulty_file_is_named_and_nothing_is_added(owner, site):
    page = upload(owner, site, CURVES_FILE, b"SA(2) g,rate\n0.1,0.01\n0.2,0.02\n")
    assert page.status == 422
    assert "1.csv: row 3, rate: The curve rises" in page.text
    assert owner.api.get(site).json()["version"] == 1


@pytest.mark.parametrize(
    ("sent", "words"), [({}, "Choose a file"), ({"kept": "YQ== YQ=="}, "damaged on the way")]
)
def test_a_form_without_usable_files_says_so(owner, site, sent, words):
    assert words in Page(owner.submit(f"{site}/curves", sent)).text


def test_an_edit_keeps_the_curves_and_does_not_overwrite_a_colleagues(owner, colleague, site):
    mine, theirs = (visit(p, f"{site}/edit").form(having="name") for p in (owner, colleague))
    page = send(colleague, theirs, {"action": "add:amplification_table"})
    row = {"amplification_table.0.level": "0,1", "amplification_table.0.factor": "1.500"}
    assert "amplified by 1.5" in send(colleague, page.form(having="name"), row).text
    late = send(owner, mine, {"name": "Sitten"})
    assert (late.status, late.form(having="name").inputs["name"]) == (412, "Sitten")
    assert "Hazard in PGA" in send(owner, late.form(having="name")).text


def test_a_curve_and_then_the_site_are_deleted_after_asking(owner, site):
    page = visit(owner, f"{site}/curves/pga-mean/delete")
    assert "has no hazard yet" in send(owner, page.form(having="version")).text
    page = send(owner, visit(owner, f"{site}/delete").form(having="version"))
    assert "There is no site yet" in page.text


def test_a_viewer_is_offered_no_change(viewer, site):
    assert not [link for link in visit(viewer, site).links if link.endswith(("edit", "delete"))]
