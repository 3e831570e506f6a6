from datetime import timedelta

import pytest

from app.core.language.figures import today
from app.portfolios.spreadsheets.reading.vocabulary import meaning_of
from benchmarks.inventory import fill
from tests.support.jobs import finished
from tests.support.pages import errors, on_one_database, pdf_text, send, visit
from tests.support.people import OFFICE, Person
from tests.support.transfers import HEADER, exported, imported, past_the_job, states, table

TODAY, YESTERDAY, AHEAD = str(today()), str(today() - timedelta(days=1)), "2199-12-31"
STREET = {
    "Late": {"responsible": "Owner@Example.org", "due_on": YESTERDAY},
    "Today": {"responsible": "Ärni", "due_on": TODAY},
    "Finished": {"responsible": "owner@example.org", "due_on": "2001-01-01"},
    "Forgotten": {"due_on": "2002-02-02"},
    "Bare": {},
}


@pytest.fixture
def home(owner):
    home = (
        f"/portfolios/{fill(owner.caller, [OFFICE | v | {'name': n} for n, v in STREET.items()])}"
    )
    done = owner.api.get(f"{home}/buildings?q=Finished").json()["items"][0]
    owner.api.put(f"/buildings/{done['id']}/stage", json={"stage": "done"})
    return home


@pytest.fixture
def path(building):
    return f"/buildings/{building['id']}"


def test_the_filters_find_what_is_mine_and_what_is_overdue(owner, home):
    for query, names in {
        "mine=true": "Late Finished",
        "mine=false": "Today Forgotten Bare",
        "overdue=true&sort=due_on": "Forgotten Late",
        "overdue=false": "Today Finished Bare",
        "mine=true&overdue=true": "Late",
        "responsible=ärni": "Today",
        "responsible=unknown": "Forgotten Bare",
    }.items():
        items = owner.api.get(f"{home}/buildings?{query}").json()["items"]
        assert [each["name"] for each in items] == names.split(), query
    summary = owner.api.get(f"{home}/summary").json()
    assert (summary["overdue"], summary["followed_up"]) == (2, 3)


def test_a_name_is_found_however_its_umlauts_are_encoded(owner):
    names = ("Ärni Müller", "A\u0308rni Mu\u0308ller")
    stock = [OFFICE | {"responsible": name} for name in (*names, "Arni Muller")]
    path = f"/portfolios/{fill(owner.caller, stock)}/buildings"
    for typed in (*names, *map(str.lower, names)):
        items = owner.api.get(path, params={"responsible": typed}).json()["items"]
        assert tuple(each["responsible"] for each in items) == names


@on_one_database
def test_the_list_and_the_report_show_what_is_overdue(owner, home):
    page = visit(owner, f"{home}?mine=true").text
    assert "For 2 buildings, the next step is overdue." in page
    assert f"@Example.org{today() - timedelta(days=1):%d.%m.%Y}Overdue" in page.replace(" ", "")
    section = pdf_text(owner.api.get(f"{home}/report.pdf")).partition("Follow-up")[2]
    assert section.index("02.02.2002 Overdue") < section.index("Late") < section.index("Ärni")
    assert (section.count("Overdue"), "01.01.2001" in section) == (2, False)


@on_one_database
def test_a_colleague_cannot_confirm_my_buildings_as_theirs(owner, colleague, home):
    form = visit(owner, f"{home}/bulk-edit?mine=true").form(having="due_on")
    preview = past_the_job(owner, send(owner, form, {"started_on": AHEAD, "stage": "planned"}))
    again = past_the_job(colleague, visit(colleague, colleague.submit(preview.url.path).url.path))
    assert "Nothing is saved yet" in again.text


@on_one_database
def test_the_stage_page_sets_and_empties_who_and_when(app, owner, colleague, path):
    def save(**typed):
        return send(owner, visit(owner, f"{path}/stage").form(action=f"{path}/stage"), typed).text

    assert "Responsible: Ada · Next step due on 01.02.2003 Overdue" in save(
        responsible="Ada", due_on="1.2.2003"
    )
    save(due_on="")
    kept = owner.api.put(f"{path}/stage", json={"stage": "planned"}).json()
    assert (kept["responsible"], kept["due_on"]) == ("Ada", None)
    guest = Person(app, "guest@example.org", "Agency", "guest")
    owner.create(f"{path}/grants", {"email": guest.email, "role": "editor"})
    for page in (path, f"{path}/stage"):
        assert "colleague@example.org" in owner.browser.get(page).text
        assert "colleague@example.org" not in guest.browser.get(page).raise_for_status().text


@on_one_database
def test_planned_dates_lie_ahead_until_the_work_overtakes_them(owner, portfolio, path):
    plans = dict.fromkeys(("planned_on", "started_on", "done_on"), AHEAD)
    home = f"/portfolios/{portfolio['id']}"
    before = owner.api.get(f"{home}/risk-over-time").json()
    edit = {"buildings": {}, "set": plans | {"stage": "planned"}}
    assert finished(owner, owner.api.post(f"{home}/bulk-edits", json=edit))["status"] == "done"
    assert owner.api.get(f"{home}/risk-over-time").json() == before
    early = {"stage": "in_work", "started_on": "2198-01-01"}
    assert list(errors(owner.api.put(f"{path}/stage", json=early))) == ["started_on"]
    begun = owner.api.put(f"{path}/stage", json=plans | {"stage": "in_work"}).json()
    assert [begun[name] for name in plans] == [None, TODAY, AHEAD]
    assert owner.api.post(f"{path}/built", json={"variant": "Retrofit"}).json()["done_on"] == TODAY


@on_one_database
def test_a_due_date_that_is_sent_with_the_first_factor_is_kept(owner, path):
    owner.api.put(path, json=OFFICE | {"alpha_eff": None, "due_on": AHEAD})
    assert owner.api.put(path, json=OFFICE | {"due_on": AHEAD}).json()["due_on"] == AHEAD


@on_one_database
def test_an_import_takes_planned_dates_and_a_year_as_a_due_date(owner, portfolio):
    header = f"{HEADER},alpha_eff,stage,Baubeginn,Projektleitung,Termin"
    imported(owner, portfolio, table("1,House,I,50,4,0.3,planned,1.3.2199,Ada,2199", header=header))
    [state] = states(owner, portfolio)
    assert [state[n] for n in ("started_on", "responsible", "due_on")] == [
        "2199-03-01",
        "Ada",
        AHEAD,
    ]
    assert b"House" not in exported(owner, portfolio, mine="true")


@pytest.mark.parametrize(
    ("name", "headers"),
    [("due_on", "Frist|Délai|Entro il"), ("responsible", "Verantwortliche/r|Chef de projet")],
)
def test_the_usual_headers_are_known(name, headers):
    assert {meaning_of(header).field for header in headers.split("|")} == {name}
