import threading

import pytest

from app.platform.geodata import fair_use
from app.portfolios.lookups import runs
from tests.support.geoportal import BERN_EGID, WABERN, Reply, changed
from tests.support.jobs import finished
from tests.support.pages import on_one_database, send, visit
from tests.support.people import OFFICE
from tests.support.server import until


@pytest.fixture
def path(portfolio):
    return f"/portfolios/{portfolio['id']}/lookup"


def counts(outcomes):
    return {name: count for name, count in outcomes.items() if count}


def test_a_run_states_its_duration_first_and_then_what_came_of_it(geoportal, owner, add, path):
    add(egid=BERN_EGID)
    add(egid=BERN_EGID, seismic_zone="Z2")
    add(**WABERN | {"postcode": "8000"})
    add(egid=7)
    add()
    page = visit(owner, path)
    assert "Looking up 4 buildings takes about 2 min." in page.text  # 13 requests, 12 a minute
    assert "1 building has no address" in page.text
    job = finished(owner, owner.api.post(path))
    outcomes = {"unclear": 1, "not_found": 1, "differs": 1, "filled": 1}
    report = owner.api.get(path).json()
    assert counts(job["result"]["outcomes"]) == counts(report["outcomes"]) == outcomes
    assert ([row["outcome"] for row in report["items"]], report["waiting"]) == ([*outcomes], 0)
    assert "yours is Z2, the geoportal's is Z1b" in visit(owner, f"/jobs/{job['id']}").text


def test_a_stopped_run_keeps_what_it_found_and_goes_on_from_there(geoportal, owner, add, path):
    first, second, stopped = add(egid=BERN_EGID), add(egid=2), threading.Event()

    def register(query):
        if query["searchText"] == "2":
            stopped.wait(30)
        return changed("find_register_bern.json", egid=query["searchText"])

    geoportal.replies["register"] = register
    job = owner.api.post(path).json()
    until(lambda: len(geoportal.asked) == 4)
    assert owner.api.post(path).status_code == 409
    page = send(owner, visit(owner, path).form(f"/jobs/{job['id']}/cancel"))
    stopped.set()
    assert [owner.api.get(each).json()["storeys"] for each in (first, second)] == [4, None]
    assert "Looking up 1 building takes" in page.text
    job = finished(owner, owner.api.post(path))
    assert counts(job["result"]["outcomes"]) == {"filled": 1}


@on_one_database
def test_a_run_gives_up_after_three_failures_and_tries_those_last(geoportal, owner, add, path):
    *_others, last = (add(egid=egid) for egid in (1, 2, 3, BERN_EGID))
    works = geoportal.replies["register"]
    geoportal.replies["register"] = lambda q: works if len(q["searchText"]) > 1 else Reply(b"", 500)
    job = finished(owner, owner.api.post(path))
    assert (job["status"], len(geoportal.asked)) == ("failed", 3)
    assert (
        "failures in a row. The geoportal answered with the status 500" in visit(owner, path).text
    )
    finished(owner, owner.api.post(path))
    assert owner.api.get(last).json()["storeys"] == 4


def test_waiting_runs_hold_up_neither_other_jobs_nor_a_single_look_up(
    geoportal, database, owner, add, path, monkeypatch
):
    monkeypatch.setattr(runs, "SPELL_SECONDS", 0.1)
    for _turn in range(fair_use.FOR_JOBS):
        fair_use.take_turn(database, fair_use.PER_MINUTE)
    single, other = add(**WABERN), f"/portfolios/{owner.create('/portfolios', {'name': 'B'})['id']}"
    owner.create(f"{other}/buildings", OFFICE | {"egid": BERN_EGID})
    waiting = owner.api.post(f"{other}/lookup")
    owner.api.post(path)
    empty = owner.create("/portfolios", {"name": "C"})
    assert finished(owner, owner.api.post(f"/portfolios/{empty['id']}/lookup"))["status"] == "done"
    assert geoportal.asked == []
    assert owner.api.post(f"{single}/lookup").json()["seismic_zone"] == "Z1b"
    monkeypatch.setattr(fair_use, "FOR_JOBS", fair_use.PER_MINUTE)
    assert counts(finished(owner, waiting)["result"]["outcomes"]) == {"filled": 1}
    until(lambda: owner.api.get(path).json()["job"]["status"] == "done")


@on_one_database
def test_a_large_stock_is_taken_in_parts_and_pointed_to_the_registers_files(
    geoportal, owner, add, path, monkeypatch
):
    monkeypatch.setattr(runs, "MAX_IN_A_RUN", 2)
    monkeypatch.setattr(fair_use, "FOR_JOBS", 0.1)
    for egid in (1, 2, 3):
        add(egid=egid)
    text = visit(owner, path).text
    assert "Looking up 2 buildings takes about 1 h 0 min." in text
    assert "3 buildings are waiting. For so many, it is much quicker to import" in text
