"""Many rows at once. The driver's own bulk paths are several times faster than the ORM's."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from operator import itemgetter
from typing import Any, TypeVar, cast

from sqlalchemy import JSON, Connection, FromClause, Table
from sqlalchemy.orm import Session

Item = TypeVar("Item")
Values = Mapping[str, Any]


def batches(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def insert_rows(session: Session, into: FromClause, rows: Sequence[Values]) -> None:
    """Every row has the same keys. Column defaults do not apply."""
    if not rows:
        return
    table, connection = cast(Table, into), session.connection()
    names = list(rows[0])
    target = f"{_quoted(connection, [table.name])} ({_quoted(connection, names)})"
    values = _stored(connection, table, names, rows)
    if connection.dialect.name == "sqlite":
        marks = ", ".join("?" * len(names))
        connection.exec_driver_sql(f"INSERT INTO {target} VALUES ({marks})", values)
        return
    driver: Any = connection.connection.driver_connection
    with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
        for row in values:
            copy.write_row(row)


def update_rows(session: Session, within: FromClause, rows: Sequence[Values]) -> None:
    """Every row has the same keys, `id` among them."""
    if not rows:
        return
    table, connection = cast(Table, within), session.connection()
    names = [name for name in rows[0] if name != "id"]
    mark = "?" if connection.dialect.name == "sqlite" else "%s"
    settings = ", ".join(f"{_quoted(connection, [name])} = {mark}" for name in names)
    connection.exec_driver_sql(
        f"UPDATE {_quoted(connection, [table.name])} SET {settings} WHERE id = {mark}",
        _stored(connection, table, [*names, "id"], rows),
    )


def _quoted(connection: Connection, names: Iterable[str]) -> str:
    return ", ".join(map(connection.dialect.identifier_preparer.quote, names))


def _stored(
    connection: Connection, table: Table, names: Sequence[str], rows: Sequence[Values]
) -> list[tuple[Any, ...]]:
    """The rows' values as the driver takes them, converted a column at a time."""
    dialect = connection.dialect
    columns: list[Iterable[Any]] = []
    for name in names:
        kind = table.c[name].type
        column = map(itemgetter(name), rows)
        plain = kind.python_type in (str, int, float, bool) and not isinstance(kind, JSON)
        convert = None if plain else kind.dialect_impl(dialect).bind_processor(dialect)
        columns.append(map(convert, column) if convert else column)
    return list(zip(*columns, strict=True))
