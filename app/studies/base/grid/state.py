"""A grid's cells as they were typed.

A cell's input, and its error, is named `walls.3.length`, by the row's position from 0. With
JavaScript, all cells are posted as one list in JSON, `walls.rows`, which is much quicker to read.
"""

import re
from collections.abc import Mapping
from typing import Any, TypedDict

from app.core.errors import FieldError, Refusal, TooLarge
from app.core.fields import Choice, Field, Flag, by_name
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import Unreadable
from app.formats.json_text import read_json
from app.studies.base.grid.fields import RowGrid

Cells = dict[str, str]
"""A row's texts by column."""
_SPARE_ROWS = 100
"""So many rows too many are still shown, with an error."""


class GridError(TypedDict):
    row: int | None
    column: str | None
    message: str


class Grid:
    def __init__(self, field: RowGrid, texts: Mapping[str, str]) -> None:
        self.field, self.name = field, field.name
        self.columns = by_name(*field.columns)
        self.rows = _posted_rows(self.name, texts)
        if len(self.rows) > field.max_rows + _SPARE_ROWS:
            raise TooLarge(self.too_many())

    def too_many(self) -> str:
        limit = figures.number(self.field.max_rows)
        return _("This table may have %(limit)s rows at most.", limit=limit)

    def act(self, action: str | None) -> None:
        """Add or remove a row, as buttons do without JavaScript."""
        if action == f"add:{self.name}":
            self.rows = [*self.shown_rows(), {}]
        self.rows = [r for at, r in enumerate(self.rows) if action != f"remove:{self.name}.{at}"]

    def fill(self, entries: Any) -> None:
        self.rows = [
            {
                name: self.columns[name].write(value)
                for name, value in self.field.flatten(entry).items()
                if value is not None and name in self.columns
            }
            for entry in entries or ()
        ]

    def filled(self) -> list[int]:
        """The positions of the rows that are not blank."""
        return [at for at, row in enumerate(self.rows) if any(map(row.get, self.columns))]

    def value(self, errors: dict[str, str]) -> Any:
        """Cells that cannot be read are left out, and noted in `errors`."""
        filled = self.filled()
        if len(filled) > self.field.max_rows:
            errors[self.name] = self.too_many()
        return [self.field.nest(self._read(at, errors)) for at in filled]

    def _read(self, at: int, errors: dict[str, str]) -> dict[str, Any]:
        values = {}
        for name, column in self.columns.items():
            if text := self.rows[at].get(name):
                try:
                    values[name] = column.read(text)
                except Unreadable as error:
                    errors[f"{self.name}.{at}.{name}"] = str(error)
        return values

    def input_name(self, error: FieldError) -> str:
        """The name of the cell, the row or the grid that an error belongs to."""
        filled = self.filled()
        match error.place:
            case (_name, int(index), *rest) if index < len(filled):
                column = self.field.column_of(tuple(rest)) if rest else None
                row = f"{self.name}.{filled[index]}"
                return f"{row}.{column}" if column in self.columns else row
        return self.name

    def errors(self, errors: Mapping[str, str]) -> list[GridError]:
        """Its own among a form's errors, in the order of the rows."""
        pattern = re.compile(rf"{self.name}(?:\.([0-9]+)(?:\.(.+))?)?")
        own = [
            GridError(row=int(found[1]) if found[1] else None, column=found[2], message=message)
            for key, message in errors.items()
            if (found := pattern.fullmatch(key))
        ]
        return sorted(own, key=lambda error: -1 if error["row"] is None else error["row"])

    def shown_rows(self) -> list[Cells]:
        return self.rows or [{}]

    def folded(self, errors: Mapping[str, str]) -> set[str]:
        wrong = {error["column"] for error in self.errors(errors)}
        rare = (name for name in self.field.folded_columns if name not in wrong)
        return {name for name in rare if not any(row.get(name) for row in self.rows)}

    @staticmethod
    def options(column: Field) -> dict[str, str] | None:
        """The label of each text that a cell may hold, if it is chosen from a list."""
        if not isinstance(column, Choice | Flag):
            return None
        values = column.options if isinstance(column, Choice) else (True, False)
        return {"": ""} | {column.write(value): column.show(value) for value in values}


def _posted_rows(name: str, texts: Mapping[str, str]) -> list[Cells]:
    if (packed := texts.get(f"{name}.rows")) is not None:
        return _unpacked(packed)
    pattern = re.compile(rf"{name}\.([0-9]{{1,9}})\.(.+)")
    rows: dict[str, Cells] = {}
    for key, text in texts.items():
        if found := pattern.fullmatch(key):
            rows.setdefault(found[1], {})[found[2]] = text.strip()
    return list(rows.values())


def _unpacked(packed: str) -> list[Cells]:
    rows = read_json(packed.encode())
    if not isinstance(rows, list) or not all(
        isinstance(row, dict) and all(isinstance(text, str) for text in row.values())
        for row in rows
    ):
        raise Refusal(_("This value is not valid."))
    return [
        {name: text.encode(errors="replace").decode().strip() for name, text in row.items()}
        for row in rows
    ]
