"""Writing many rows at once through the driver, which is several times faster than the ORM."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import islice
from operator import itemgetter
from types import NoneType
from typing import Any, TypeVar, cast

from sqlalchemy import JSON, Connection, Dialect, FromClause, Table
from sqlalchemy.orm import Session
from sqlalchemy.types import TypeEngine

Item = TypeVar("Item")
Values = Mapping[str, Any]
Columns = Mapping[str, Sequence[Any]]
"""The cells of each column by its name. All columns have the same length, which is not 0."""


def batches(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def columns_of(rows: Sequence[Values]) -> dict[str, Sequence[Any]]:
    """Turn rows, which must all have the same keys, into columns."""
    return {name: list(map(itemgetter(name), rows)) for name in rows[0]}


def insert_rows(session: Session, into: FromClause, rows: Sequence[Values]) -> None:
    """Insert rows, which must all have the same keys. Column defaults do not apply."""
    if rows:
        insert_columns(session, into, columns_of(rows))


def update_rows(session: Session, within: FromClause, rows: Sequence[Values]) -> None:
    """Update rows by their `id`. They must all have the same keys."""
    if rows:
        update_columns(session, within, columns_of(rows))


def insert_columns(session: Session, into: FromClause, columns: Columns) -> None:
    table, connection = cast(Table, into), session.connection()
    # Empty columns are left out: SQLite's driver is slowest at binding None.
    names = [name for name, cells in columns.items() if any(cell is not None for cell in cells)]
    target = f"{_quoted(connection, [table.name])} ({_quoted(connection, names)})"
    values = _stored(connection, table, names, columns)
    if connection.dialect.name == "sqlite":
        marks = ", ".join("?" * len(names))
        connection.exec_driver_sql(f"INSERT INTO {target} VALUES ({marks})", values)
        return
    driver: Any = connection.connection.driver_connection
    with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
        for row in values:
            copy.write_row(row)


def update_columns(session: Session, within: FromClause, columns: Columns) -> None:
    """Update rows by their `id`, which must be one of the columns."""
    table, connection = cast(Table, within), session.connection()
    names = [name for name in columns if name != "id"]
    mark = "?" if connection.dialect.name == "sqlite" else "%s"
    settings = ", ".join(f"{_quoted(connection, [name])} = {mark}" for name in names)
    connection.exec_driver_sql(
        f"UPDATE {_quoted(connection, [table.name])} SET {settings} WHERE id = {mark}",
        _stored(connection, table, [*names, "id"], columns),
    )


def _quoted(connection: Connection, names: Iterable[str]) -> str:
    return ", ".join(map(connection.dialect.identifier_preparer.quote, names))


def _stored(
    connection: Connection, table: Table, names: Sequence[str], columns: Columns
) -> list[tuple[Any, ...]]:
    """The rows as the driver takes them."""
    converted = (_converted(connection.dialect, table.c[n].type, columns[n]) for n in names)
    return list(zip(*converted, strict=True))


def _converted(dialect: Dialect, kind: TypeEngine[Any], cells: Sequence[Any]) -> Iterable[Any]:
    is_json = isinstance(kind, JSON)
    if not is_json and kind.python_type in (str, int, float):
        return cells
    convert = kind.dialect_impl(dialect).bind_processor(dialect)
    if convert is None:
        return cells
    if is_json:  # most lists and mappings are empty
        empty = {list: convert([]), dict: convert({}), NoneType: convert(None)}
        return (convert(cell) if cell else empty[type(cell)] for cell in cells)
    return map(cache(convert), cells)  # flags and times repeat
