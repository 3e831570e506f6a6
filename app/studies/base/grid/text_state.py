"""A grid whose input is the text of a table.

The page carries that text along. It stays as it is until a cell differs from what it gives.
"""

import csv
import io
import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from app.core.errors import FieldError, Invalid
from app.core.fields import Field, Number
from app.core.language.catalog import _
from app.core.number_parsing import Unreadable
from app.formats.tables.errors import refusal
from app.formats.tables.limits import MAX_COLUMNS
from app.studies.base.grid.cells import read_cell
from app.studies.base.grid.fields import TextGrid
from app.studies.base.grid.mapping import Cells, ColumnMapping, TakenRows
from app.studies.base.grid.state import Grid, unpacked
from app.studies.base.table_text import TableFault, anchored

MAX_CELLS = 12_000
"""A table that would give the grid more, with its empty columns, is shown as text."""


class GridOfText(Grid):
    field: TextGrid
    first_number = 2
    """As in its text, where the header is row 1."""

    def __init__(self, field: TextGrid, texts: Mapping[str, str]) -> None:
        super().__init__(field, texts)
        self.sign = texts.get(field.decimal_sign, "")
        rows, kept = self.rows, texts.get(f"{self.name}.kept")
        self._show(texts.get(self.name, ""))
        if kept is None:  # the page had a text box
            return
        headers = list(unpacked(kept)[0].values()) if kept.startswith("[{") else []
        typed = [{name: text for name, text in row.items() if text} for row in rows]
        if self.is_text or (typed, headers) != (self.rows, self.kept_headers):
            self._keep(headers[:MAX_COLUMNS])
            self.rows, self.is_text = typed, False
            self._edited()

    @property
    def most_rows(self) -> int:
        return MAX_CELLS // len(self.columns)

    @property
    def kept_headers(self) -> list[str]:
        return list(self.kept.values())

    @property
    def packed_headers(self) -> str:
        return json.dumps([self.kept], ensure_ascii=False)

    def fill(self, values: Mapping[str, Any]) -> None:
        self.sign = values.get(self.field.decimal_sign, "")
        self._show(values.get(self.name) or "")

    def _show(self, text: str) -> None:
        """As a grid, if it is small and leaves no doubt about its columns."""
        self.text, self.rows, self.numbers = anchored(text.replace("\r\n", "\n")), [], []
        self._keep([])
        self.is_text = bool(text.strip())
        if self.is_text and text.count("\n") < 2 * self.most_rows:
            with suppress(Invalid):
                self._open()
                self.is_text = len(self.rows) > self.most_rows

    def _open(self) -> None:
        mapping = ColumnMapping(self.field, self.text, {"sign": self.sign})
        if not mapping.is_clear:
            raise refusal(_("Assign the columns of the present table before you add to it."))
        self.rows = []
        self._keep([])
        self._add(mapping.taken)
        self.numbers = mapping.taken.numbers

    def _keep(self, headers: list[str]) -> None:
        self.kept = {f"kept_{at}": header for at, header in enumerate(headers)}
        others = {name: Field(name, header) for name, header in self.kept.items()}
        self.columns = {**self.field.vocabulary.fields, **others}

    def _add(self, taken: TakenRows) -> None:
        headers, rows, used = self.kept_headers, [dict(row) for row in taken.rows], set()
        for header, texts in taken.kept:
            same = (at for at, other in enumerate(headers) if other == header and at not in used)
            at = next(same, len(headers))
            headers[at : at + 1] = [header]
            used.add(at)
            for row, text in zip(rows, texts, strict=True):
                row |= {f"kept_{at}": text} if text else {}
        self._keep(headers)
        self.rows += rows

    def _take(self, taken: TakenRows, *, appending: bool) -> None:
        if appending and self.is_text:
            self._open()
        if not appending:
            self._keep([])
        self.rows = self._staying(taken, appending=appending)
        self._add(taken)
        self._edited()

    def _edited(self) -> None:
        self.numbers, self.text = [], self._written()
        self.is_text = len(self.rows) > self.most_rows

    def _written(self) -> str:
        """A table that can be read in one way only. Blank rows stay, so that rows keep numbers."""
        used = [c for name, c in self.columns.items() if any(name in row for row in self.rows)]
        text = io.StringIO()
        writer = csv.writer(text, delimiter=";", lineterminator="\n")
        writer.writerow(map(self._header, used))
        writer.writerows([self._plain(column, row) for column in used] for row in self.rows)
        return text.getvalue() if used else ""

    def _header(self, column: Field) -> str:
        unit = f" [{column.suffix}]" if isinstance(column, Number) and column.suffix else ""
        return self.kept.get(column.name, column.name + unit)

    def _plain(self, column: Field, row: Cells) -> str:
        text = row.get(column.name, "")
        if text and column.widget != "text":
            with suppress(Unreadable):
                value = read_cell(self.field.vocabulary, column, text)
                return "" if value is None else column.write(value)
        return text

    def own_table(self) -> tuple[str, str]:
        return self.text, self.sign

    def value(self, errors: dict[str, str]) -> Any:
        for at in () if self.is_text else self.filled():
            row = self._read(at, errors)
            for name in self.field.lacking(row):
                errors.setdefault(f"{self.name}.{at}.{name}", _("This is required."))
        return self.text.strip() or None

    def note(self, error: FieldError, errors: dict[str, str]) -> None:
        if self.is_text or not isinstance(error, TableFault):
            errors.setdefault(self.name, error.message)
            return
        positions = {self.number(at): at for at in range(len(self.rows))}
        for fault in error.cells:
            at = positions.get(fault.row or 0)
            meaning = self.field.vocabulary.meaning_of(fault.column or "")
            if at is None:
                errors[self.name] = f"{errors.get(self.name, '')}\n{fault}".strip()
            else:
                cell = f".{meaning[0]}" if meaning else ""
                errors.setdefault(f"{self.name}.{at}{cell}", fault.message)
