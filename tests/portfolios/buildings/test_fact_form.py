"""A building's facts and estimates on its page, without JavaScript."""

from tests.portfolios.buildings.test_facts import KNOWN, SCHOOL, facts_of
from tests.support.pages import on_one_database, pdf_text, send, visit
from tests.support.people import OFFICE

pytestmark = on_one_database


def opened(owner, portfolio, body):
    building = owner.create(f"/portfolios/{portfolio['id']}/buildings", body)
    return f"/buildings/{building['id']}", visit(owner, f"/buildings/{building['id']}")


def test_saving_the_page_as_it_is_keeps_every_fact_and_estimate(owner, portfolio):
    known = KNOWN | {
        "dwellings": 0,
        "extra": {"Note": "two\nlines", "B": "0327"},
        "estimated": ["occupancy", "ground_class", "weaknesses", "floors"],
    }
    url, page = opened(owner, portfolio, OFFICE | known)
    assert page.text.count("This is an estimate.") == 4
    send(owner, page.workbench)
    assert facts_of(owner.api.get(url).json()) == known


def test_emptied_fields_clear_their_facts_and_a_form_without_them_keeps_them(owner, portfolio):
    url, _page = opened(owner, portfolio, OFFICE | KNOWN | {"estimated": []})
    old_form = {"importance_class": "I", "remaining_life_years": "40", "occupancy": "9"}
    owner.submit(url, old_form | {"name": "Older", "version": "1"})
    stored = owner.api.get(url).json()
    assert (stored["name"], facts_of(stored)) == ("Older", KNOWN | {"estimated": []})
    emptied = {"seismic_zone": "", "soft_storey": "no", "extra.0.text": "", "works_planned": "no"}
    send(owner, visit(owner, url).workbench, emptied)
    stored = owner.api.get(url).json()
    assert (stored["seismic_zone"], stored["weaknesses"]) == (None, ["poor_condition"])
    assert (stored["extra"], stored["works_planned"]) == ({"Akte <b>": "=1+1"}, False)


def test_a_suggestion_follows_the_use_until_it_is_confirmed_or_typed(owner, portfolio):
    url, page = opened(owner, portfolio, SCHOOL | {"year_built": 1961, "estimated": ["year_built"]})
    assert page.workbench.inputs["occupancy"] == ""
    assert "Estimate: 30 persons" in page.text
    page = send(owner, page.workbench, {"action": "confirm:importance_class:II-s"})
    typed = {"use": "office", "floor_area": "1000", "remaining_life_years": "30"}
    send(owner, page.workbench, typed | {"year_built": "1963"})
    stored = owner.api.get(url).json()
    assert (stored["importance_class"], stored["occupancy"]) == ("II-s", 15)
    assert stored["estimated"] == ["occupancy", "replacement_value"]


def test_two_own_columns_cannot_have_one_heading(owner, portfolio):
    url, page = opened(owner, portfolio, OFFICE | KNOWN)
    page = send(owner, page.workbench, {"extra.1.heading": "Kostenstelle"})
    assert "Another column has this heading." in page.text
    assert owner.api.get(url).json()["extra"] == KNOWN["extra"]


def test_the_report_marks_estimates_and_sets_the_screening_apart(owner, portfolio):
    url, _page = opened(owner, portfolio, SCHOOL | {"extra": {"Kostenstelle": "0327"}})
    text = pdf_text(owner.api.get(f"{url}/report.pdf"))
    assert "This rests on estimates: Importance class" in text
    assert "Screening · High concern" in text
    assert "no compliance factor and no verdict" in text
    assert "Mean occupancy 30 persons estimate" in text
    assert "Kostenstelle 0327" in text
