"""A database as an earlier revision had it."""

from contextlib import closing, contextmanager

from sqlalchemy import MetaData, Table, insert

from app.cli import migrate
from app.core.base_models import now
from app.core.database import Database


@contextmanager
def at_revision(url, revision):
    """A connection to a database with one portfolio, on which to migrate further."""
    with closing(Database(url)) as database, migrate.migrating(database) as connection:
        migrate.upgrade(connection, revision)
        for table in ("users", "organisations", "portfolios"):
            add_row(connection, table)
        yield connection


def add_row(connection, table, **values):
    """A row with blanks in the required columns that `values` leaves out."""
    table = Table(table, MetaData(), autoload_with=connection)
    blanks = {"JSON": [], "TEXT": "", "DATETIME": now(), "TIMESTAMP": now(), "BOOLEAN": False}
    required = {c.name: blanks.get(type(c.type).__name__, 1) for c in table.c if not c.nullable}
    connection.execute(insert(table), required | values)
