"""The real server, stopped in the middle of an import."""

import sqlite3
import time
from contextlib import closing

import httpx2
import pytest

from app.cli.migrate import migrate
from app.core.database import Database
from app.platform.accounts import setup, tokens
from app.platform.accounts.schemas import NewUser, TokenInput
from tests.support.server import is_being_written, running_server
from tests.support.transfers import many, post_file

COUNT = 8_000


@pytest.fixture
def file(tmp_path):
    return tmp_path / "own.sqlite"


@pytest.fixture
def api(file):
    """Makes an owner's client for a server."""
    database = Database(f"sqlite:///{file}")
    migrate(database)
    setup.add_user(database, NewUser(email="me@example.org", organisation="Agency", role="owner"))
    with setup.act_as(database, "me@example.org").writing() as access:
        bearer = {"Authorization": f"Bearer {tokens.create(access, TokenInput(name='T')).token}"}
    database.close()
    return lambda server: httpx2.Client(
        base_url=f"{server.address}/api/v1", headers=bearer, trust_env=False, timeout=60
    )


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def saved(file):
    tables = ("buildings", "revisions", "changes", "uploads")
    with closing(sqlite3.connect(file)) as connection:
        return [connection.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for name in tables]


def test_a_cancelled_import_saves_nothing_and_a_killed_one_finishes_once_after_a_restart(file, api):
    def status(client, job):
        return client.get(f"/jobs/{job['id']}").json()["status"]

    with running_server(f"sqlite:///{file}") as server, api(server) as client:
        portfolio = client.post("/portfolios", json={"name": "Houses"}).json()
        cancelled = post_file(client, portfolio, many(COUNT)).json()
        assert client.post(f"/jobs/{cancelled['id']}/cancel").json()["status"] == "cancelled"

        job = post_file(client, portfolio, many(COUNT)).json()
        until(lambda: status(client, job) == "running")
        until(lambda: is_being_written(file))
        time.sleep(0.1)  # into the thick of it
        server.kill()
    assert saved(file) in ([0, 0, 0, 2], [COUNT, COUNT, 1, 1])

    with running_server(f"sqlite:///{file}") as server, api(server) as client:
        until(lambda: status(client, job) not in ("queued", "running"))
        assert client.get(f"/jobs/{job['id']}").json()["result"]["added"] == COUNT
        assert status(client, cancelled) == "cancelled"
    assert saved(file) == [COUNT, COUNT, 1, 1]
