"""What /healthz and a job's page say when jobs cannot run. tests/machines fills a real disk."""

from datetime import timedelta

import pytest
from sqlalchemy import event

from app import __version__
from app.core import storage
from app.platform.jobs import service, worker
from tests.support.jobs import finished
from tests.support.pages import Page, on_one_database, visit
from tests.support.people import Person
from tests.support.server import served
from tests.support.transfers import imported, many, post_file

on_postgresql = pytest.mark.parametrize("kind", ["postgresql"])


def test_all_is_well(visitor):
    well = {"status": "ok", "version": __version__, "storage": "ok", "jobs": "ok"}
    assert visitor.browser.get("/healthz?strict=true").json() == well


@on_postgresql
def test_without_a_worker_the_health_check_and_the_job_say_so(empty_url, monkeypatch):
    monkeypatch.setattr(service, "USUAL_WAIT", timedelta(0))
    with served(empty_url, built_in_worker=False) as app:
        owner = Person(app, "owner@example.org", "Agency", "owner")
        submitted = post_file(owner.api, owner.create("/portfolios", {"name": "A"}), many(3))
        job, health = f"/jobs/{submitted.json()['id']}", owner.browser.get("/healthz")
        assert health.status_code == 200
        assert (health.json()["status"], health.json()["jobs"]) == ("degraded", "no_worker")
        assert owner.browser.get("/healthz?strict=true").status_code == 503
        assert "No worker is running" in owner.api.get(job).json()["delay"]
        assert "No worker is running" in visit(owner, job).text
        with served(empty_url):
            assert finished(owner, submitted)["delay"] is None
            assert owner.browser.get("/healthz?strict=true").json()["jobs"] == "ok"


@on_postgresql
def test_a_built_in_worker_that_cannot_work_does_not_count(empty_url, monkeypatch):
    async def fail(self):
        raise ConnectionError

    monkeypatch.setattr(worker.Worker, "_work", fail)
    monkeypatch.setattr(worker, "_STARTING_SECONDS", 0)
    with served(empty_url) as app:
        assert Person(app).browser.get("/healthz").json()["jobs"] == "no_worker"


@on_one_database
@pytest.mark.parametrize(
    ("pragma", "problem", "words"),
    [
        ("max_page_count = 1", "full", "disk is full"),
        ("query_only = ON", "unwritable", "read-only"),
    ],
)
def test_a_database_that_takes_no_more_is_not_called_busy(
    owner, portfolio, database, monkeypatch, pragma, problem, words
):
    def limit(connection, *_):
        connection.execute(f"PRAGMA {pragma}")

    event.listen(database.engine, "checkout", limit)
    try:
        refused = post_file(owner.api, portfolio, many(100_000))
        assert (refused.status_code, words in refused.json()["detail"]) == (503, True)
        health = owner.browser.get("/healthz")
        assert (health.status_code, health.json()["storage"]) == (503, problem)
        if problem == "unwritable":
            form = Page(owner.submit("/portfolios", {"name": "As typed"}))
            assert words in form.text
            assert form.form(having="name").inputs["name"] == "As typed"
        with monkeypatch.context() as later:
            later.setattr(storage, "REMEMBERED_SECONDS", 0)
            assert owner.browser.get("/healthz").status_code == 200
    finally:
        event.remove(database.engine, "checkout", limit)
        database.engine.dispose()
    assert imported(owner, portfolio, many(3))["status"] == "done"
    assert owner.browser.get("/healthz").status_code == 200
