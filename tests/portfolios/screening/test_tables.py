"""The screening's tables as a portfolio's settings."""

import pytest

from app.domain.screening.tables import DEFAULTS
from app.portfolios.store.screening_fields import setting_labels
from tests.support.jobs import finished
from tests.support.pages import on_one_database, pdf_text, send, visit
from tests.support.portfolios import change_settings, change_settings_on_page
from tests.support.transfers import checked, exported
from tests.validation.test_screening import risk

OFFICES = {"name": "Offices", "use": "office", "floor_area": 2000, "seismic_zone": "Z2"}
PLACE = {"ground_class": "B", "east": 2_600_000, "north": 1_200_000}
TIMBER = OFFICES | PLACE | {"structure_type": "timber"}
CHANGED = "The screening's tables have been changed"


@pytest.fixture
def home(portfolio):
    return f"/portfolios/{portfolio['id']}"


def saved(owner, home, typed):
    path = f"{home}/screening-settings"
    page = send(owner, visit(owner, path).form(action=path), typed)
    if page.url.path.startswith("/jobs/"):
        finished(owner, owner.api.get(page.url.path))
    return page


def undo(owner, home):
    latest = owner.api.get(f"{home}/changes").json()[0]
    assert finished(owner, owner.api.post(f"/changes/{latest['id']}/undo"))["status"] == "done"


def test_every_setting_has_a_place_and_a_label_of_its_own():
    labels = setting_labels()
    assert (labels.keys(), len(set(labels.values()))) == (DEFAULTS.keys(), len(DEFAULTS))


@on_one_database
def test_the_page_changes_only_the_tables_and_no_other_form_resets_them(owner, portfolio, home):
    def settings():
        found = owner.api.get(home).json()
        return found["discount_rate"], found["screening"]

    change_settings(owner, portfolio, discount_rate=0.03)
    saved(owner, home, {})
    assert settings() == (0.03, {})
    typed = {"index.timber": "0,6", "concern.high": "2e-5", "class.care": "III", "weight.I": ""}
    saved(owner, home, typed)
    changed = {"index.timber": 0.6, "concern.high": 2e-5, "class.care": "III"}
    assert settings() == (0.03, changed)
    change_settings_on_page(owner, portfolio, discount_rate="4 %")
    assert settings() == (0.04, changed)
    assert owner.create(f"{home}/copies", None)["screening"] == changed
    listed = {row["key"]: row for row in owner.api.get(f"{home}/screening-settings").json()}
    assert listed["index.timber"] == {
        "key": "index.timber",
        "label": "Vulnerability index V · Timber",
        "value": 0.6,
        "default": 0.447,
        "provenance": "unverified",
        "range": [0, 1.1],
        "options": [],
    }
    saved(owner, home, {"action": "defaults"})
    assert settings() == (0.04, {})
    undo(owner, home)
    assert settings() == (0.04, changed)


@on_one_database
@pytest.mark.parametrize(
    ("key", "text", "said"),
    [
        ("index.steel", "36", "from 0 to 1.1"),
        ("index.steel", "much", "not a number"),
        ("weight.III", "2", "must not be less"),
        ("share.from_1971.low.masonry", "50", "add up to 100"),
        ("class.care", "IV", "Choose one"),
    ],
)
def test_a_wrong_value_is_named_at_its_cell(owner, home, key, text, said):
    page = saved(owner, home, {key: text, "index.timber": "0.5"})
    assert (page.status, said in page.errors[key.replace(".", "-")]) == (422, True)
    assert page.form(having=key).inputs["index.timber"] == "0.5"
    assert owner.api.get(home).json()["screening"] == {}


@on_one_database
def test_changed_tables_give_the_results_and_are_named_wherever_those_show(owner, portfolio, home):
    building = f"/buildings/{owner.create(f'{home}/buildings', TIMBER)['id']}"
    pages = (home, f"{home}/verify-next", f"{home}/map?colour=concern", building)
    assert not any(CHANGED in visit(owner, path).text for path in pages)
    change_settings(owner, portfolio, screening={"index.timber": 0.7})
    [item] = owner.api.get(f"{home}/verify-next?by=priority").json()["items"]
    assert item["screening"]["casualty_risk"] == pytest.approx(risk(0.7, "Z2", "B"), rel=2e-4)
    assert all(CHANGED in visit(owner, path).text for path in pages)
    assert CHANGED in pdf_text(owner.api.get(f"{building}/report.pdf"))
    assert "Timber 0.447 0.70" in pdf_text(owner.api.get(f"{home}/report.pdf"))
    assert owner.api.get(f"{home}/changes").json()[0]["settings"] == [
        {"label": "Vulnerability index V · Timber", "before": "0.447", "after": "0.70"}
    ]


def test_suggested_values_follow_the_tables_and_come_back_on_undo(owner, portfolio, home):
    suggested = owner.create(f"{home}/buildings", OFFICES | {"alpha_eff": 0.3})
    owner.create(f"{home}/buildings", OFFICES | {"occupancy": 30, "importance_class": "I"})

    def values():
        items = owner.api.get(f"{home}/buildings").json()["items"]
        return [(b["occupancy"], b["importance_class"], b["estimated"]) for b in items]

    first = values()
    change_settings(owner, portfolio, screening={"occupancy.office": 2, "class.office": "II-s"})
    assert values() == [(40, "II-s", first[0][2]), first[1]]
    assert owner.api.get(f"{home}/summary").json()["zones"]["mandatory"] == 1
    change = owner.api.get(f"/buildings/{suggested['id']}/changes").json()[0]
    assert change["source"] == "Suggested values changed in 1 building"
    after = {each["after"] for each in change["buildings"][0]["differences"]}
    assert {"40 persons", "Retrofit mandatory"} <= after
    assert owner.api.put(f"/buildings/{suggested['id']}", json=suggested).status_code == 412
    undo(owner, home)
    assert values() == first
    change_settings(owner, portfolio, class_i_occupancy=20)
    assert values() == [(30, "II", first[0][2]), first[1]]
    undo(owner, home)
    assert values() == first


@on_one_database
def test_an_import_notices_the_tables_of_an_export(owner, portfolio, home):
    owner.create(f"{home}/buildings", OFFICES)
    change_settings(owner, portfolio, screening={"remaining_life": 40})
    content, said = exported(owner, portfolio), "The screening's tables differ"
    saved(owner, home, {})
    assert said not in checked(owner, portfolio, content).text
    saved(owner, home, {"remaining_life": "45"})
    assert said in checked(owner, portfolio, content).text
