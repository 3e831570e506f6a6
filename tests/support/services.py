"""PostgreSQL and Chromium: a test that needs one is skipped where it is absent."""

import os
import shutil
import uuid
from contextlib import contextmanager

import psycopg
import pytest
from sqlalchemy import make_url

POSTGRESQL = os.environ.get("COMMENSURA_TEST_POSTGRESQL_URL", "postgresql:///postgres")


@contextmanager
def empty_database(kind, folder, encoding="UTF8"):
    """The URL of a new database, "sqlite" or "postgresql", which is dropped afterwards."""
    name = f"commensura_test_{uuid.uuid4().hex[:12]}"
    if kind == "sqlite":
        yield f"sqlite:///{folder / name}.sqlite"
        return
    try:
        admin = psycopg.connect(POSTGRESQL, autocommit=True, connect_timeout=5)
    except psycopg.OperationalError:
        pytest.skip("No PostgreSQL: set COMMENSURA_TEST_POSTGRESQL_URL")
    locale = "" if encoding == "UTF8" else " LOCALE 'C'"
    with admin:
        admin.execute(f"CREATE DATABASE {name} TEMPLATE template0 ENCODING '{encoding}'{locale}")
        admin.execute(f"ALTER DATABASE {name} SET synchronous_commit = off")
        try:
            yield make_url(POSTGRESQL).set(database=name).render_as_string(hide_password=False)
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def chromium():
    """The headless shell comes first: it opens a window three times as fast."""
    chosen = os.environ.get("COMMENSURA_TEST_BROWSER", "chromium-headless-shell")
    for name in (chosen, "chromium", "chromium-browser", "chrome", "google-chrome"):
        if path := shutil.which(name):
            return path
    return pytest.skip("No Chromium: install it, or set COMMENSURA_TEST_BROWSER")
