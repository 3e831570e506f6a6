import pytest
from sqlalchemy import select

from app.portfolios.store.models import Portfolio


@pytest.fixture
def impatient(database, monkeypatch):
    monkeypatch.setattr("app.core.postgresql.LOCK_TIMEOUT_SECONDS", 0.1)
    monkeypatch.setattr("app.core.database.WRITE_TIMEOUT_SECONDS", 0.1)
    database.engine.dispose()
    yield database
    database.engine.dispose()


def test_a_request_that_waits_for_a_lock_gives_up_and_says_why(owner, portfolio, impatient):
    path = f"/portfolios/{portfolio['id']}"
    with impatient.writing() as session:
        session.execute(select(Portfolio).with_for_update())
        refused = owner.api.put(path, json={"name": "Later"})
        assert owner.api.get(path).json()["name"] == "Schools"
    assert (refused.status_code, refused.headers["Retry-After"]) == (503, "5")
    assert refused.json()["detail"] == "A long change is being saved. Try again in a moment."
    assert owner.api.put(path, json={"name": "Later"}).status_code == 200
