"""Connecting to PostgreSQL. Its driver is loaded only on demand, since SQLite must do without."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from sqlalchemy import URL

from app.core.errors import Refusal
from app.core.language.catalog import _

if TYPE_CHECKING:
    import psycopg

LOCK_TIMEOUT_SECONDS = 10
"""How long a transaction waits for a lock.

This is shorter than on SQLite, since a waiting transaction occupies one of few connections.
"""

# A machine that vanishes closes no connection. Each side gives the other up within half a minute,
# which frees the locks of a lost worker.
_CLIENT_SETTINGS = {
    "application_name": "commensura",
    "connect_timeout": 10,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 25_000,
}
_SERVER_SETTINGS = {
    "tcp_keepalives_idle": 10,
    "tcp_keepalives_interval": 5,
    "tcp_keepalives_count": 3,
    "tcp_user_timeout": 25_000,
}


def require_driver() -> None:
    try:
        import_module("psycopg")
    except ImportError:  # also if psycopg is there, but finds no libpq
        raise Refusal(
            _(
                "The driver for PostgreSQL is missing. Install it with: %(command)s\n"
                "If there is none for this computer, install PostgreSQL's library libpq.",
                command='pip install "psycopg[binary]"',
            )
        ) from None


def driver_errors(name: str, *others: type[Exception]) -> tuple[type[Exception], ...]:
    """Psycopg's exception of this name, and `others`. If it was never loaded, it raises none."""
    driver = sys.modules.get("psycopg")
    return (getattr(driver.errors, name), *others) if driver else others


def connection_arguments(url: URL) -> dict[str, Any]:
    """The arguments for psycopg to connect. The URL's own parameters override ours."""
    _positional, given = url.get_dialect()().create_connect_args(url)
    return {**_CLIENT_SETTINGS, **given, "client_encoding": "UTF8"}


def prepare(connection: "psycopg.Connection", _record: object) -> None:
    """Set up a new connection. Refuses a database that cannot hold all text."""
    encoding = connection.info.parameter_status("server_encoding")
    if encoding != "UTF8":
        name = connection.info.dbname
        connection.close()
        raise Refusal(
            _(
                "The PostgreSQL database “%(name)s” has the encoding %(encoding)s, but Commensura "
                "needs UTF-8. It was not changed. Make a new one with: %(command)s\n"
                "If the old one holds data, move it with pg_dump.",
                name=name,
                encoding=encoding,
                command="createdb --encoding UTF8 --locale C --template template0 NAME",
            )
        )
    # A pooler announces a process id of its own. It may hand each transaction to another
    # process, which does not know the statements that were prepared earlier.
    if connection.execute("SELECT pg_backend_pid()").fetchone() != (connection.info.backend_pid,):
        connection.prepare_threshold = None
    settings = {**_SERVER_SETTINGS, "lock_timeout": f"{LOCK_TIMEOUT_SECONDS}s"}
    connection.execute("; ".join(f"SET {name} = '{value}'" for name, value in settings.items()))
    connection.commit()
