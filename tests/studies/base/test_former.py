"""A long study keeps its former inputs and result until a job brings a new result."""

import pytest

from app.cli.upgrade import rebuild_portfolio
from app.platform.jobs import service as jobs
from app.portfolios.store.models import Portfolio
from app.studies.base.models import Study
from tests.support.pages import on_one_database, send, visit


def saved(person, path, start):
    """The id of the job that saving starts."""
    return person.api.put(path, json={"name": "A", "inputs": {"start": start}}).json()["job_id"]


def state(person, path):
    """The inputs and the result, and then the former ones."""
    study = person.api.get(path).json()
    pairs = (study, study["former"])
    return [pair and (pair["inputs"]["start"], pair["result"]) for pair in pairs]


@pytest.fixture
def path(owner, home):
    """Of a study whose `start` of 5 has given 5."""
    study = owner.create(f"{home}/studies/long-sum", {"name": "A", "inputs": {"start": 5}})
    if study["job_id"]:
        jobs.wait(owner.caller, study["job_id"], seconds=60)
    return f"/studies/{study['id']}"


def test_a_cancel_loses_neither_the_former_result_nor_the_new_inputs(owner, home, path, slow):
    slow.gate.clear()
    for start in (6, 7):
        owner.api.post(f"/jobs/{saved(owner, path, start)}/cancel").raise_for_status()
    assert state(owner, path) == [(7, None), (5, {"total": 5})]
    page = visit(owner, path)
    assert "belongs to the former inputs, not to those in the form. The sum is 5." in page.text
    assert page.form(having="start").inputs["start"] == "7"
    assert "no result for its present inputs" in visit(owner, home).text
    assert owner.api.get(f"{path}/report.pdf").status_code == 409

    page = send(owner, page.form(action=f"{path}/former"))
    assert (page.form(having="start").inputs["start"], "Former result" in page.text) == ("5", False)
    assert state(owner, path) == [(5, {"total": 5}), None]
    assert owner.api.post(f"{path}/former").status_code == 409


def test_a_failure_keeps_it_too_and_a_new_result_replaces_it(owner, path):
    failed = saved(owner, path, 13)
    assert jobs.wait(owner.caller, failed, seconds=60).status == "failed"
    assert state(owner, path) == [(13, None), (5, {"total": 5})]
    if job_id := saved(owner, path, 8):
        jobs.wait(owner.caller, job_id, seconds=60)
    assert state(owner, path) == [(8, {"total": 8}), None]


def test_going_back_cancels_the_job_and_a_copy_has_the_former_result(owner, home, path, slow):
    slow.gate.clear()
    job_id = saved(owner, path, 6)
    assert "1 calculation or import that has not finished" in visit(owner, f"{home}/copy").text
    copy = owner.create(f"{home}/copies", None)
    assert owner.api.post(f"{path}/former", headers={"If-Match": '"1"'}).status_code == 412
    assert owner.api.post(f"{path}/former").json()["result"] == {"total": 5}
    assert jobs.wait(owner.caller, job_id, seconds=60).status == "cancelled"
    [twin] = owner.api.get(f"/buildings/{copy['id']}/studies").json()
    assert state(owner, f"/studies/{twin['id']}") == [(6, None), (5, {"total": 5})]


@on_one_database
def test_corrected_rules_mark_a_former_result_too(database, owner, portfolio, path, slow):
    jobs.wait(owner.caller, saved(owner, path, 13), seconds=60)
    slow.rules_version = 2
    with owner.caller.writing() as access:
        access.get(Portfolio, portfolio["id"]).rules_version -= 1
        study = access.get(Study, int(path.rpartition("/")[2]))
        study.former = study.former | {"result": {"total": 4}}
    rebuild_portfolio(database, owner.organisation_id, portfolio["id"])
    assert "Out of date: The sum is 4." in visit(owner, path).text
    assert owner.api.post(f"{path}/former").json()["result_differs"]
