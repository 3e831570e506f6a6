"""Restoring into an empty database: migrate to the backup's revision, load, then migrate on."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import Connection, Table, exists, func, select
from sqlalchemy.exc import IntegrityError

from app.cli import migrate
from app.cli.backup.archive import Archive, TableHeader
from app.cli.backup.cells import kinds_of
from app.cli.backup.contents import other_tables, summary
from app.cli.backup.rows import deferred_foreign_keys, write_rows
from app.core.database import Database
from app.core.errors import Refusal
from app.core.language.catalog import _
from app.core.language.figures import moment
from app.core.postgresql import driver_errors


def restore(database: Database, file: Path) -> str:
    """Fill the database from `file`, all or nothing, and say what it held."""
    with file.open("rb") as source:
        archive = Archive(file, source)
        header = archive.header
        if header.revision not in migrate.known_revisions():
            raise archive.too_new(header.commensura)
        with database.reading() as session:  # a database in use is refused without a lock
            _empty_tables(session.connection())
        with migrate.migrating(database) as connection:
            _drop_empty_tables(connection)
            migrate.upgrade(connection, header.revision)
            counts = _load(connection, archive, migrate.tables_at(header.revision))
            migrate.upgrade(connection)
    migrate.rebuild_results(database)
    done = _("Restored the backup of %(time)s.", time=moment(header.created_at))
    return f"{done} {summary(counts)}"


def _empty_tables(connection: Connection) -> dict[str, Table]:
    """The tables that an earlier start has made. Refuses a database that holds anything more."""
    revision = migrate.revision_of(connection)
    ours = migrate.tables_at(revision) if revision else {}
    in_use = other_tables(connection, ours) or [
        name for name, table in ours.items() if connection.scalar(select(exists(table.select())))
    ]
    if in_use:
        raise Refusal(
            _(
                "The database is not empty (%(tables)s). Nothing was restored. "
                "Set COMMENSURA_DATABASE_URL to a new SQLite file or an empty PostgreSQL "
                "database, and restore before the first start.",
                tables=", ".join(in_use),
            )
        )
    return ours


def _drop_empty_tables(connection: Connection) -> None:
    quote = connection.dialect.identifier_preparer.quote
    names = list(map(quote, _empty_tables(connection)))
    if not names:
        return
    names.append(migrate.VERSION_TABLE)
    if connection.dialect.name == "sqlite":
        for name in names:
            connection.exec_driver_sql(f"DROP TABLE {name}")
        return
    connection.exec_driver_sql(f"LOCK TABLE {', '.join(names)}")
    _empty_tables(connection)  # a server may have written before the lock
    connection.exec_driver_sql(f"DROP TABLE {', '.join(names)}")


def _load(connection: Connection, archive: Archive, tables: Mapping[str, Table]) -> dict[str, int]:
    """Insert the backup's rows, and return the number of rows in each table."""
    headings: dict[str, TableHeader] = {}
    counts = dict.fromkeys(tables, 0)
    with _refusing_bad_rows(archive.file), deferred_foreign_keys(connection, tables):
        for entry in archive.contents():
            if isinstance(entry, TableHeader):
                table = tables.get(entry.table)
                if table is None or table.name in headings or entry.columns != kinds_of(table):
                    raise archive.damaged()
                headings[table.name] = heading = entry
                connection.execute(table.delete())  # rows that a migration put in
            elif headings and all(len(row) == len(heading.columns) for row in entry):
                with _refusing_bad_rows(f"{archive.file}, {heading.table}"):
                    write_rows(connection, tables[heading.table], list(heading.columns), entry)
                counts[heading.table] += len(entry)
            else:
                raise archive.damaged()
        if headings.keys() != tables.keys():
            raise archive.damaged()
    issued = {
        name: max(headings[name].last_id or 0, connection.scalar(select(func.max(key))) or 0)
        for name, table in tables.items()
        if (key := table.autoincrement_column) is not None
    }
    migrate.continue_ids(connection, issued)
    return counts


@contextmanager
def _refusing_bad_rows(place: object) -> Iterator[None]:
    """Turn the database's rejection of a value into a refusal that names `place`.

    PostgreSQL is stricter than SQLite: for example, it accepts no NUL in text.
    """
    try:
        yield
    except driver_errors("Error", IntegrityError, TypeError, ValueError) as error:
        cause = str(getattr(error, "orig", error)).partition("\n")[0]  # the rest quotes the data
        raise Refusal(
            _(
                "Nothing was restored. The database does not take what is in %(place)s: %(cause)s",
                place=place,
                cause=cause,
            )
        ) from None
