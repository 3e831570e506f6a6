"""What supersedes an issued report, what does not, and how that is said."""

import pytest
from sqlalchemy import update

from app.portfolios.issued.models import IssuedReport
from tests.portfolios.issued.support import edit, issue, read, undo_latest
from tests.support.attachments import attach
from tests.support.jobs import finished
from tests.support.pages import on_one_database, send, visit
from tests.support.people import OFFICE
from tests.support.pictures import png
from tests.support.risk import add_site, assign, power_law

pytestmark = [on_one_database, pytest.mark.usefixtures("quickly")]


@pytest.fixture
def home(building):
    return f"/buildings/{building['id']}"


def rows(report):
    return {row["label"]: (row["before"], row["after"]) for row in report["differences"]}


def rewrite(owner, report, change):
    """Lets the kept inputs be as another release would have written them."""
    kept = owner.api.get(f"/issued-reports/{report['id']}/inputs").json()
    change(kept)
    with owner.caller.writing() as access:
        access.session.execute(update(IssuedReport).values(inputs=kept))


def test_an_edit_supersedes_it_until_it_is_undone(owner, portfolio, building, home):
    report = issue(owner, building)
    assert "is up to date" in visit(owner, home).text
    others = {"extra": {"Ward": "North"}, "responsible": "Beat"}
    edit(owner, building, OFFICE | others | {"alpha_eff": 0.2})
    now = read(owner, report)
    assert (now["current"], now["later_number"]) == (False, None)
    assert {("0.30", "0.20"), ("", "North")} < set(rows(now).values())
    assert "Beat" not in str(now["differences"])
    assert now["headline"] == report["headline"]
    assert now["headline_now"].startswith("Retrofit is mandatory.")
    assert "is superseded. See what differs" in visit(owner, home).text
    page = visit(owner, f"/issued-reports/{report['id']}").text
    assert "The verdict today Retrofit is mandatory." in page
    assert "0.30 0.20" in page

    undo_latest(owner, portfolio)
    issue(owner, building)
    assert read(owner, report) == report | {"later_number": 2}
    assert "A later report has been" in visit(owner, f"/issued-reports/{report['id']}").text


def test_saving_unchanged_a_stage_and_the_readers_language_do_not(owner, building, home):
    study = owner.create(f"{home}/studies/pushover", {"name": "Push"})
    report = issue(owner, building, lang="fr")
    assert send(owner, visit(owner, home).workbench).url.path == home
    same = {"name": "Push", "inputs": study["inputs"]}
    owner.api.put(f"/studies/{study['id']}", json=same).raise_for_status()
    owner.api.put(f"{home}/stage", json={"stage": "planned"}).raise_for_status()
    owner.api.put(f"{home}/report-details", json={"author": "Beat"}).raise_for_status()
    assert owner.api.get(home).json()["version"] == building["version"] + 2
    for language in ("de", "fr", "it", "en"):
        assert read(owner, report, headers={"Accept-Language": language})["current"]


def test_each_change_to_a_study_is_named(owner, building, home):
    first, second, third = (owner.create(f"{home}/studies/pushover", {"name": n}) for n in "ABC")
    report = issue(owner, building)

    def save(study, **changed):
        body = {"name": study["name"], "inputs": study["inputs"]} | changed
        owner.api.put(f"/studies/{study['id']}", json=body).raise_for_status()

    save(first, name="D", in_report=False, set_aside="Wrong masses")
    save(second, inputs=second["inputs"] | {"ground_class": "E"})
    owner.api.delete(f"/studies/{third['id']}").raise_for_status()
    owner.create(f"{home}/studies/pushover", {"name": "E"})
    assert read(owner, report)["changes"] == [
        "The study “A” is now called “D”.",
        "The study “D” has been set aside: Wrong masses",
        "The study “D” is now left out of the report.",
        "The study “B” has been changed.",
        "The study “C” has been deleted.",
        "The study “E” has been added.",
    ]


def test_an_adoption_that_is_undone_leaves_it_current(owner, portfolio, building, home):
    study = owner.create(f"{home}/studies/pushover", {"name": "Push"})
    report = issue(owner, building)
    agreed = dict.fromkeys(("confirmed", "example_confirmed"), True)
    versions = {"study_version": 1, "building_version": 1}
    owner.api.post(f"/studies/{study['id']}/adoption", json=agreed | versions).raise_for_status()
    assert "adopted from studies" in read(owner, report)["changes"][0]
    undo_latest(owner, portfolio)
    assert read(owner, report) == report


def test_settings_curves_a_site_and_the_texts_supersede_it(owner, portfolio, building, home):
    report = issue(owner, building)
    owner.api.put(f"{home}/report-details", json={"conclusion": "Safe"}).raise_for_status()
    own = owner.create("/curve-sets", {"name": "Own", "source": "SIA", "people": {"tolerance": 0}})
    basis = {"discount_rate": 0.03, "curve_set_id": own["id"]}
    finished(owner, owner.api.put(f"/portfolios/{portfolio['id']}/settings", json=basis))
    assign(owner, portfolio, site_id=add_site(owner, curves=[power_law("PGA")])).raise_for_status()
    now = read(owner, report)
    assert rows(now)["Discount rate"] == ("2 %", "3 %")
    assert now["changes"] == [
        "The portfolio now uses another curve set, “Own”.",
        "The building's site or its hazard has changed.",
        "The report's texts, pictures or chapters have been changed.",
    ]


def test_a_corrected_caption_supersedes_it(owner, building, home):
    photo = attach(owner, building["id"], "photo.png", png())["id"]
    owner.api.put(f"{home}/report-details", json={"photo_id": photo}).raise_for_status()
    report = issue(owner, building, form="full")
    corrected = {"kind": "photo", "description": "The cracked gable"}
    owner.api.put(f"/attachments/{photo}", json=corrected).raise_for_status()
    assert "texts, pictures or chapters" in read(owner, report)["changes"][0]


def test_fields_that_a_later_release_adds_do_not(owner, building, home):
    edit(owner, building, OFFICE | {"storeys": 3, "estimated": ["storeys"]})
    owner.create(f"{home}/studies/pushover", {"name": "Push"})
    report = issue(owner, building)

    def as_an_earlier_release(kept):
        [study], state = kept["studies"], kept["building"]
        state["estimated"] = []
        del state["storeys"], state["variants"][0]["cost"], kept["settings"]["value_of_life"]
        for part in (study["inputs"], study["result"], kept["details"]):
            part.popitem()
        kept["verdict"]["headline"] = "In other words."

    rewrite(owner, report, as_an_earlier_release)
    assert read(owner, report)["current"]


def test_a_corrected_rule_does_if_it_changes_the_verdict(owner, building):
    report = issue(owner, building)

    def under_earlier_rules(kept):
        kept["verdict"] |= {"required_variant": "Token", "efficiencies": {"Retrofit": 9.0}}

    rewrite(owner, report, under_earlier_rules)
    now = read(owner, report)
    assert not now["current"]
    assert {label: before for label, (before, _after) in rows(now).items()} == {
        "Required variant": "Token",
        "Efficiency of “Retrofit”": "9.00",
    }
