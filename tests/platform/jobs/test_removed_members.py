"""Nothing is saved for a member who was removed or made a viewer while their job was under way."""

import threading

import pytest

from app.platform.jobs import service
from app.portfolios.spreadsheets import importing
from app.portfolios.store import writer
from tests.support.jobs import finished
from tests.support.transfers import many, post_file, states


@pytest.fixture(autouse=True)
def _as_served(kind, request):
    if kind == "postgresql":
        request.getfixturevalue("start_worker")()


def _member(owner, colleague):
    return f"/organisations/{owner.organisation_id}/members/{colleague.caller.user_id}"


def remove(owner, colleague):
    return owner.api.delete(_member(owner, colleague))


def make_viewer(owner, colleague):
    return owner.submit(_member(owner, colleague), {"role": "viewer"})


def leave(owner, colleague):
    return colleague.api.post(f"/organisations/{owner.organisation_id}/leave")


def _hold(monkeypatch, module, name, *, reporting):
    """Make a step of the import wait at its end. Its last argument reports the progress."""
    reached, released, step = threading.Event(), threading.Event(), getattr(module, name)

    def held(*arguments):
        result = step(*arguments)
        reached.set()
        while not released.wait(0.01):
            if reporting:
                arguments[-1](0.5)
        return result

    monkeypatch.setattr(module, name, held)
    return reached, released


@pytest.mark.parametrize(
    ("take_rights", "moment"),
    [(remove, "reading"), (remove, "saving"), (make_viewer, "saving"), (leave, "saving")],
)
def test_a_running_import_saves_nothing(
    owner, colleague, portfolio, kind, monkeypatch, take_rights, moment
):
    # On SQLite, a job that is saving must report, or nobody else could write.
    step = (importing, "_compare") if moment == "reading" else (writer, "apply")
    reached, released = _hold(monkeypatch, *step, reporting=(kind, moment) == ("sqlite", "saving"))
    submitted = post_file(colleague.api, portfolio, many(3))
    try:
        assert reached.wait(30)
        assert take_rights(owner, colleague).is_success
    finally:
        released.set()
    job = finished(owner, submitted)
    assert (job["status"], states(owner, portfolio)) == ("failed", [])
    assert "has been removed" in job["errors"][0]["message"]


def test_a_queued_import_saves_nothing(owner, colleague, portfolio, database, monkeypatch):
    with monkeypatch.context() as busy:
        busy.setattr(database.jobs, "dispatch", lambda session, job_id: None)
        submitted = post_file(colleague.api, portfolio, many(3))
    remove(owner, colleague)
    with database.writing() as session:
        database.jobs.dispatch(session, submitted.json()["id"])
    job = finished(owner, submitted)
    assert (job["status"], states(owner, portfolio)) == ("failed", [])
    assert "has been removed" in job["errors"][0]["message"]


def test_an_import_goes_on_if_the_removal_is_refused(owner, portfolio, monkeypatch):
    reached, released = _hold(monkeypatch, writer, "apply", reporting=True)
    submitted = post_file(owner.api, portfolio, many(3))
    try:
        assert reached.wait(30)
        assert leave(owner, owner).status_code == 409  # the last owner
    finally:
        released.set()
    assert service.wait(owner.caller, submitted.json()["id"], seconds=30).status == "done"
    assert len(states(owner, portfolio)) == 3
