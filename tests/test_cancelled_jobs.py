"""A portfolio's job that is cancelled loses neither the former result nor what was typed."""

from datetime import timedelta

import pytest
from sqlalchemy import select, update

from app.cli import migrate
from app.core.base_models import now
from app.platform.jobs.models import Job
from app.portfolios.plans import pages as plan_pages
from app.studies.societal_risk.models import SocietalRun
from tests.support.earlier import add_row, at_revision
from tests.support.estate import Estate
from tests.support.pages import send, visit

TYPED = {
    "plans": {"budget": "777"},
    "settings": {"class_i_occupancy": "77"},
    "societal-risk": {"constant": "0.07"},
    "site-risk": {},
}


@pytest.fixture
def estate(owner, database, monkeypatch):
    """Its jobs are old enough to be cleared away, and no new one ever starts."""
    estate = Estate(owner)
    with database.writing() as session:
        session.execute(update(Job).values(finished_at=now() - timedelta(days=40)))
    monkeypatch.setattr(database.jobs, "dispatch", lambda _session, _job_id: None)
    monkeypatch.setattr("app.platform.jobs.service.wait", lambda *_args, seconds: None)
    monkeypatch.setattr(plan_pages, "JOB_FROM", 0)
    return estate


def test_the_results_stay_and_the_way_back_has_the_typed_values(owner, estate):
    def results():
        paths = ("", "/plans", "/site-risk", "/societal-risk")
        return [owner.api.get(f"{estate.home}{path}").json() for path in paths]

    before = results()
    for tab, typed in TYPED.items():
        path = f"{estate.home}/{tab}"
        waiting = send(owner, visit(owner, path).form(action=path), typed)
        cancelled = send(owner, waiting.form(action=f"{waiting.url.path}/cancel"))
        back = visit(owner, next(link for link in cancelled.links if link.startswith(path)))
        assert typed.items() <= back.form(action=path).inputs.items()
        assert ("These values are not in use" in back.text) == bool(typed)
    assert results() == before


def test_an_earlier_releases_societal_risk_is_taken_from_its_last_finished_job(empty_url):
    ended, risk = now() - timedelta(days=3), "societal_risk"
    stored = [(risk, "done"), (risk, "done"), (risk, "cancelled"), ("plan", "done")]
    with at_revision(empty_url, "0005") as connection:
        for key, (kind, status) in enumerate(stored, 1):
            job = {"kind": kind, "status": status, "result": {"known": key}, "finished_at": ended}
            add_row(connection, "jobs", id=key, portfolio_id=1, **job)
        migrate.upgrade(connection)
        kept = connection.execute(select(SocietalRun.result, SocietalRun.created_at))
        assert kept.all() == [({"known": 2}, ended)]
