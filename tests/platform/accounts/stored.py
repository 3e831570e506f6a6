"""All that a database holds, and one organisation's part of it, whatever tables there are."""

import time

from sqlalchemy import select

from app.cli.migrate import METADATA
from app.platform.jobs.models import UNFINISHED, Job

_EVERYTHING = {
    table: select(table).order_by(*table.primary_key) for table in METADATA.sorted_tables
}


def contents(database):
    """The rows of each table, once no job is changing them."""
    while True:
        with database.reading() as session:
            if not session.scalar(select(Job.id).where(Job.status.in_(UNFINISHED))):
                rows = session.connection().execute
                return {t: [*map(dict, rows(query).mappings())] for t, query in _EVERYTHING.items()}
        time.sleep(0.01)


def put_back(database, saved):
    with database.writing() as session:
        for table in reversed(saved):
            session.execute(table.delete())
        for table, rows in saved.items():
            if rows:
                session.execute(table.insert(), rows)


def part_of(saved, organisation_id):
    """The organisation, its members, and each row that refers to a row of this part."""
    tables = METADATA.tables
    seats = saved[tables["memberships"]]
    roots = {
        tables["organisations"]: {organisation_id},
        tables["users"]: {s["user_id"] for s in seats if s["organisation_id"] == organisation_id},
    }
    part = {}

    def belongs(table, row):
        if table in roots:
            return row["id"] in roots[table]
        return any(
            row[key.parent.name] == other[key.column.name]
            for key in table.foreign_keys
            for other in part.get(key.column.table, ())
        )

    for table, rows in saved.items():  # those that are referred to come first
        part[table] = [row for row in rows if belongs(table, row)]
    return {table.name: rows for table, rows in part.items()}
