import pytest

from app.platform.jobs import service as jobs
from tests.support.pages import on_one_database, pdf_text, send, visit


def status_at_the_end(person, job_id):
    return jobs.wait(person.caller, job_id, seconds=60).status


@pytest.fixture
def running(owner, home, slow):
    """A study whose job stands at half way."""
    slow.gate.clear()
    study = owner.create(f"{home}/studies/long-sum", {"name": "Slowly"})
    assert slow.halfway.wait(60)
    return study | {"path": f"/studies/{study['id']}"}


@on_one_database
def test_it_runs_only_once_it_is_saved_and_renaming_keeps_its_result(owner, home, slow):
    example = visit(owner, f"{home}/studies/long-sum?example=yes")
    assert ("no result yet" in example.text, slow.runs) == (True, 0)
    send(owner, example.form(having="start"))
    [study] = owner.api.get(f"{home}/studies").json()
    if study["job_id"]:
        status_at_the_end(owner, study["job_id"])
    form = visit(owner, f"/studies/{study['id']}").form(having="start")
    assert "The sum is 42." in send(owner, form, {"name": "Renamed"}).text
    assert slow.runs == 1
    assert owner.api.get(f"/studies/{study['id']}/export.csv").status_code == 404


@on_one_database
def test_while_it_runs_there_is_progress_and_no_result(owner, home, running):
    assert owner.api.get(f"/jobs/{running['job_id']}").json()["progress"] == 0.5
    assert f"/jobs/{running['job_id']}" in visit(owner, running["path"]).links
    assert owner.api.get(f"{running['path']}/report.pdf").status_code == 409
    assert "no result yet" in visit(owner, home).text
    report = pdf_text(owner.api.get(f"{home}/report.pdf"))
    assert report.count("Slowly") == report.count("Left out of this report Study: Slowly") == 1


@on_one_database
def test_renaming_it_meanwhile_lets_the_job_go_on(owner, running, slow):
    renamed = owner.api.put(running["path"], json={"name": "Renamed"}).json()
    slow.gate.set()
    assert status_at_the_end(owner, running["job_id"]) == "done"
    assert (renamed["job_id"], slow.runs) == (running["job_id"], 1)
    assert owner.api.get(running["path"]).json()["result"] == {"total": 42}


def test_other_inputs_meanwhile_cancel_the_job_and_start_another(owner, running, slow):
    again = owner.api.put(running["path"], json={"name": "A", "inputs": {"start": 7}}).json()
    assert status_at_the_end(owner, running["job_id"]) == "cancelled"
    slow.gate.set()
    assert status_at_the_end(owner, again["job_id"]) == "done"
    assert owner.api.get(running["path"]).json()["result"] == {"total": 7}


@on_one_database
def test_a_cancelled_study_says_so_and_runs_when_saved_again(owner, running, slow):
    owner.submit(f"/jobs/{running['job_id']}/cancel")
    assert "was cancelled. Save the study" in visit(owner, running["path"]).text
    again = owner.api.put(running["path"], json={"name": "A"}).json()
    slow.gate.set()
    assert status_at_the_end(owner, again["job_id"]) == "done"


@on_one_database
def test_deleting_it_cancels_its_job(owner, running):
    owner.api.delete(running["path"])
    assert status_at_the_end(owner, running["job_id"]) == "cancelled"


@on_one_database
def test_a_failure_is_shown_on_the_studys_page(owner, home, slow):
    study = owner.create(f"{home}/studies/long-sum", {"name": "A", "inputs": {"start": 13}})
    assert status_at_the_end(owner, study["job_id"]) == "failed"
    assert "Thirteen is unlucky." in visit(owner, f"/studies/{study['id']}").text
