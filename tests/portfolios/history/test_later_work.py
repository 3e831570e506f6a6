"""Undoing an import after people have worked on its buildings."""

from types import SimpleNamespace

import pytest

from app.platform.jobs.kinds import KINDS
from app.portfolios.store import undo
from tests.support.jobs import finished
from tests.support.pages import on_one_database, send, visit
from tests.support.transfers import HEADER, imported, past_the_job, states, table

NAMES = ("Edited", "Planned", "Studied", "Assigned", "Untouched")


@pytest.fixture
def change(owner, portfolio):
    rows = (f"{number},{name},I,50,4,0.3" for number, name in enumerate(NAMES, 1))
    job = imported(owner, portfolio, table(*rows, header=f"{HEADER},alpha_eff"))
    return f"/changes/{job['result']['change_id']}"


@pytest.fixture
def paths(owner, portfolio, change):
    listed = owner.api.get(f"/portfolios/{portfolio['id']}/buildings").json()["items"]
    return {item["name"]: f"/buildings/{item['id']}" for item in listed}


def edit(person, path, **values):
    person.api.put(path, json=person.api.get(path).json() | values).raise_for_status()


def test_it_names_each_kind_of_later_work_and_removes_nothing_unconfirmed(
    owner, portfolio, change, paths
):
    edit(owner, paths["Edited"], occupancy=9)
    owner.api.put(f"{paths['Planned']}/stage", json={"stage": "planned"})
    owner.create(f"{paths['Studied']}/studies/risk-target", {"name": "Target"})
    site = owner.create("/sites", {"name": "Sion"})
    owner.api.post(
        f"/portfolios/{portfolio['id']}/site-risk/assignments",
        json={"buildings": {"q": "Assigned"}, "site_id": site["id"]},
    ).raise_for_status()
    refusal = owner.api.post(f"{change}/undo")
    assert (refusal.status_code, len(states(owner, portfolio))) == (409, 5)
    assert [error["message"] for error in refusal.json()["errors"]] == [
        "Edited (1): This building will be removed. Changed since: Mean occupancy.",
        "Planned (2): This building will be removed. Changed since: Stage, Planned on.",
        "Studied (3): This building will be removed. Its studies: Target.",
        "Assigned (4): This building will be removed. It has been assigned a site or a fragility.",
    ]
    finished(owner, owner.api.post(f"{change}/undo", params={"confirmed": True}))
    assert states(owner, portfolio) == []


@on_one_database
def test_an_edit_that_was_undone_or_changed_nothing_is_no_later_work(owner, change, paths):
    edit(owner, paths["Untouched"])
    edit(owner, paths["Edited"], occupancy=9)
    latest = owner.api.get(f"{paths['Edited']}/changes").json()[0]
    finished(owner, owner.api.post(f"/changes/{latest['id']}/undo"))
    assert finished(owner, owner.api.post(f"{change}/undo"))["status"] == "done"


@on_one_database
def test_undoing_the_addition_of_one_building_asks_people_but_not_programs(owner, building):
    path = f"/buildings/{building['id']}"
    undoing = f"/changes/{owner.api.get(f'{path}/changes').json()[0]['id']}/undo"
    edit(owner, path, occupancy=9)
    assert owner.submit(undoing).status_code == 409
    finished(owner, owner.api.post(undoing))
    assert owner.api.get(path).status_code == 404


@on_one_database
def test_the_page_asks_first_and_again_if_there_is_more(owner, portfolio, change, paths):
    edit(owner, paths["Edited"], occupancy=9)
    asked = send(owner, visit(owner, change).form(action=f"{change}/undo"))
    assert ("Changed since: Mean occupancy." in asked.text, "Untouched" in asked.text) == (
        True,
        False,
    )
    edit(owner, paths["Untouched"], notes="Seen")
    asked = send(owner, asked.form(having="confirmed"))
    assert ("Untouched" in asked.text, len(states(owner, portfolio))) == (True, 5)
    past_the_job(owner, send(owner, asked.form(having="confirmed")))
    assert states(owner, portfolio) == []


@on_one_database
def test_the_page_names_edited_buildings_that_are_only_changed_back(owner, portfolio, paths):
    job = imported(owner, portfolio, b"reference,occupancy\n1,7")
    change = f"/changes/{job['result']['change_id']}"
    edit(owner, paths["Edited"], year_built=1970)
    asked = send(owner, visit(owner, change).form(action=f"{change}/undo"))
    assert "Only the imported values will be changed back. Changed since: Year" in asked.text
    finished(owner, owner.api.post(f"{change}/undo"))
    state = states(owner, portfolio)[0]
    assert (state["occupancy"], state["year_built"]) == (4, 1970)


@on_one_database
def test_an_edit_made_while_the_undo_waits_stops_it(owner, portfolio, change, paths, monkeypatch):
    def after_an_edit(run):
        edit(owner, paths["Edited"], occupancy=9)
        undo.UNDO.work(run)

    waiting = SimpleNamespace(work=after_an_edit)
    monkeypatch.setitem(KINDS, undo.UNDO.name, waiting)
    [error] = finished(owner, owner.api.post(f"{change}/undo"))["errors"]
    assert ("Nothing was undone" in error["message"], len(states(owner, portfolio))) == (True, 5)
