"""A disk that really is full, under SQLite, PostgreSQL and the temporary files."""

import tempfile
import threading
from contextlib import nullcontext

import pytest

from app.core import storage
from app.platform.jobs import running
from app.portfolios.store import writer
from tests.support.jobs import finished
from tests.support.machines import filled, own_postgresql, small_disk
from tests.support.pages import Page, on_one_database
from tests.support.people import OFFICE, Person
from tests.support.server import served, until
from tests.support.transfers import imported, many, post_file

FULL = "disk is full"


@pytest.fixture
def disk(monkeypatch):
    monkeypatch.setattr(storage, "PROBE_SECONDS", 0)
    monkeypatch.setattr(running, "RETRY_SECONDS", 0.05)
    with small_disk() as folder:
        yield folder


@pytest.fixture
def user(kind, disk):
    """An owner on a server whose database lies on the small disk."""
    sqlite = nullcontext(f"sqlite:///{disk}/own.sqlite")
    with sqlite if kind == "sqlite" else own_postgresql(disk) as url, served(url) as app:
        yield Person(app, "owner@example.org", "Agency", "owner")


def _health(person):
    response = person.browser.get("/healthz")
    return response.status_code, response.json()["storage"]


def test_a_full_disk_is_named_and_all_works_again_once_there_is_room(user, disk, monkeypatch):
    portfolio = user.create("/portfolios", {"name": "Schools"})
    buildings = f"/portfolios/{portfolio['id']}/buildings"
    saving, is_full, apply = threading.Event(), threading.Event(), writer.apply

    def apply_when_full(*arguments):
        saving.set()
        is_full.wait(30)
        return apply(*arguments)

    monkeypatch.setattr(writer, "apply", apply_when_full)
    submitted = post_file(user.api, portfolio, many(3000))
    assert saving.wait(30)
    with filled(disk):
        assert _health(user) == (503, "full")  # before anything has failed
        is_full.set()

        def has_named_the_disk():
            job = user.api.get(f"/jobs/{submitted.json()['id']}").json()
            return job["status"] == "failed" or FULL in (job["delay"] or "")

        until(has_named_the_disk)
        refused = post_file(user.api, portfolio, many(20_000))
        assert (refused.status_code, FULL in refused.json()["detail"]) == (503, True)
        assert user.api.get(buildings).json()["items"] == []
        assert _health(user) == (503, "full")

    assert _health(user) == (200, "ok")
    job = finished(user, submitted)
    assert (job["status"], FULL in job["errors"][0]["message"]) == ("failed", True)
    assert imported(user, portfolio, many(300))["result"]["added"] == 300
    assert user.api.post(buildings, json=OFFICE).status_code == 201


@on_one_database
def test_a_full_folder_for_temporary_files_is_named(owner, portfolio, building, disk, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(disk))
    home, large = f"/portfolios/{portfolio['id']}", b"x" * 2_000_000
    with filled(disk):
        for answer in (
            post_file(owner.api, portfolio, large),
            owner.api.get(f"{home}/export.xlsx"),
        ):
            assert (answer.status_code, FULL in answer.json()["detail"]) == (503, True)
        page = Page(owner.submit(f"{home}/uploads", files={"file": ("a.csv", large)}))
        assert (page.status, FULL in page.text) == (503, True)
        assert _health(owner) == (503, "full")
    assert _health(owner) == (200, "ok")
    assert owner.api.get(f"{home}/export.xlsx").status_code == 200
