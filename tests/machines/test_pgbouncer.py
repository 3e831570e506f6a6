"""The server and its worker behind PgBouncer."""

import psycopg
import pytest

from tests.support.jobs import finished
from tests.support.machines import own_postgresql, pgbouncer
from tests.support.people import Person
from tests.support.server import served
from tests.support.transfers import imported, many, post_file


@pytest.fixture(scope="module")
def direct():
    with own_postgresql() as url:
        yield url


def test_jobs_run_in_session_mode(direct):
    with pgbouncer(direct, "session") as url, served(url) as app:
        owner = Person(app, "owner@example.org", "Agency", "owner")
        portfolio = owner.create("/portfolios", {"name": "Houses"})
        assert imported(owner, portfolio, many(3))["result"]["added"] == 3
        assert owner.browser.get("/healthz?strict=true").json()["jobs"] == "ok"


def test_jobs_run_in_transaction_mode_and_leave_nothing_to_other_clients(direct):
    with pgbouncer(direct, "transaction") as url, served(url, built_in_worker=False) as app:
        owner = Person(app, "owner@example.org", "Agency", "owner")
        portfolio = owner.create("/portfolios", {"name": "Schools"})
        submitted = post_file(owner.api, portfolio, many(3))
        with served(url) as other:
            assert finished(owner, submitted)["result"]["added"] == 3
            # At its sixth use, the driver would prepare a statement on a shared connection.
            for person in (owner, Person(other, "other@example.org", "Agency", "owner")):
                assert all(person.api.get("/portfolios").is_success for _ in range(8))
        with psycopg.connect(url) as connection:
            assert connection.execute("SELECT current_schema()").fetchone() == ("public",)
