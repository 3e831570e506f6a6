"""A table of numbers: its columns' values, and an account of all that was not used."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from app.core.errors import InvalidTable
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import DecimalSign, Reading, Unit, Unreadable, read_number, shortened
from app.domain.arrays import Floats
from app.formats.number_tables.layout import MAX_TITLES, IsKnown, figures_in, find_layout, width_of
from app.formats.number_tables.lines import SPACES, Line, split_sheet, split_text, spread
from app.formats.tables import limits
from app.formats.tables.body import BodyColumn
from app.formats.tables.cells import letter
from app.formats.tables.encodings import as_utf8
from app.formats.tables.errors import CellErrors, refusal
from app.formats.tables.number_columns import NumberColumn, settle_decimal_sign
from app.formats.tables.table import is_workbook, listed, open_table

MAX_CELLS = 5_000_000

_PLAIN = re.compile(
    r"[-+]?+(?:0[.,][0-9]++|[0-9]*+[.,](?:[0-9]{4,}+|[0-9]{1,2}+)|[0-9]*+[.,][0-9]++(?=[eEdD]))"
    r"(?>(?:[eEdD][-+]?+[0-9]{1,2}+)?)"
)
"""Matches nearly every cell that a program has written, and none that has two readings."""
_FOR_FLOAT = str.maketrans(",dD", ".ee")
_QUOTED_LINES = 3


@dataclass(frozen=True, kw_only=True)
class TableKind:
    """What the caller expects of its tables."""

    is_known: IsKnown
    max_rows: int
    too_many: Callable[[], str]
    """Gives the message for a table with more rows."""
    lone_comma: DecimalSign | None = "."
    """The decimal sign if every line is like `0,25`: a point makes that two columns. None asks."""


@dataclass(frozen=True)
class CellFormat:
    """What may stand in a column besides bare numbers."""

    read: Callable[[str], Reading] = read_number
    in_percent: bool = False


@dataclass(frozen=True, kw_only=True)
class NumberTable:
    """Columns count from 0, and keep the places that they have in the file."""

    titles: list[Line]
    heading_lines: list[Line]
    headings: list[str]
    rows: list[Line]
    remarks: list[Line]
    separator: str | None
    """None in a workbook."""
    decimal_sign: DecimalSign | None
    reading_notes: list[str] = field(default_factory=list)

    @cached_property
    def width(self) -> int:
        """The number of cells in a whole row."""
        widths = Counter(width_of(row.cells) for row in spread(self.rows))
        usual = max(widths, key=lambda width: (widths[width], width), default=0)
        if self.separator in (SPACES, ","):
            return max(usual, len(self.headings))
        return max(len(self.headings), *(width_of(row.cells) for row in self.rows), 0)

    @cached_property
    def columns(self) -> list[int]:
        """The columns that have a heading or a value."""
        width = max(self.width, *(len(row.cells) for row in self.rows), 0)
        return [at for at in range(width) if self.heading(at) or any(self._cells(at))]

    @cached_property
    def number_columns(self) -> list[int]:
        """The columns with a number in any sampled row, so that one bad cell hides no column."""
        sample = [*self.rows[:5], *spread(self.rows)]
        return sorted({at for row in sample for at in figures_in(row) if at < self.width})

    @property
    def heading_row(self) -> int | None:
        return self.heading_lines[0].number if self.heading_lines else None

    def heading(self, column: int) -> str:
        return self.headings[column] if column < len(self.headings) else ""

    def label(self, column: int) -> str:
        """How a message names the column. An empty or repeated heading gets its letter."""
        heading = self.heading(column)
        if heading and self.headings.count(heading) == 1:
            return shortened(heading)
        return f"{shortened(heading)} ({letter(column)})" if heading else letter(column)

    def texts(self, column: int) -> list[str]:
        return list(self._cells(column))

    def with_rows(self, rows: list[Line]) -> Self:
        return replace(self, rows=rows)

    def with_first_row_as_headings(self) -> Self:
        first, *rows = self.rows
        titles = self.titles + self.heading_lines
        return replace(self, titles=titles, heading_lines=[first], headings=first.cells, rows=rows)

    def numbers(
        self,
        columns: Sequence[int],
        *,
        gaps: bool = False,
        formats: Mapping[int, CellFormat] | None = None,
    ) -> list[Floats]:
        """The values of these columns. With `gaps`, an empty cell is NaN; else it is refused."""
        self._check_widths(gaps)
        if not formats and (plain := self._plain_numbers(columns)):
            return plain
        lines, errors = [row.number for row in self.rows], CellErrors()
        read = [self._number_column(at, (formats or {}).get(at, CellFormat())) for at in columns]
        self.reading_notes.extend(settle_decimal_sign(read, lines, self.decimal_sign))
        arrays = []
        for each in read:
            values = list(map(each.values.__getitem__, each.column.cells))
            for index, value in enumerate(values):
                if not isinstance(value, float) and (value or not gaps):
                    cause = value or _no_number(str(each.column.cells[index]))
                    errors.add(lines[index], each.column.label, str(cause))
                    values[index] = None
            arrays.append(np.array(values, dtype=float))
        errors.refuse_if_any()
        return arrays

    def notes(self, used: Collection[int], *, used_lines: Collection[int] = ()) -> list[str]:
        """Sentences on how the table was read. They name each line and column that was not used."""
        notes = list(dict.fromkeys(self.reading_notes))
        if lines := [x for x in (*self.titles, *self.remarks) if x.number not in used_lines]:
            notes.append(_("Lines that were not read: %(lines)s.", lines=_named(lines)))
        if columns := [self.label(at) for at in self.columns if at not in used]:
            notes.append(_("Columns that were not read: %(names)s.", names=listed(columns, 200)))
        return notes

    def _cells(self, column: int) -> Iterator[str]:
        return (row.cells[column] if column < len(row.cells) else "" for row in self.rows)

    def _check_widths(self, gaps: bool) -> None:
        """Refuse a row in which a value may have slipped into another column."""
        if self.separator is None:
            return
        needed = max(self.number_columns, default=0) + 1
        whole = [at for at, row in enumerate(self.rows) if len(row.cells) >= needed]
        last_whole = len(self.rows) if self.separator == SPACES else max(whole, default=0)
        may_end_early = gaps and self.separator != SPACES
        for at, row in enumerate(self.rows):
            is_short = len(row.cells) < needed and at < last_whole and not may_end_early
            is_long = len(row.cells) > self.width and max(figures_in(row), default=0) >= self.width
            if (is_short and figures_in(row)) or is_long:
                message = _(
                    "The number of values is %(found)s here and %(width)s in most lines.",
                    found=width_of(row.cells),
                    width=self.width,
                )
                raise refusal(message, row.number)

    def _plain_numbers(self, columns: Sequence[int]) -> list[Floats] | None:
        """Read long columns at once, if their decimal sign is known and no cell needs care."""
        texts = ["\n".join(self._cells(at)) for at in columns]
        if not self.decimal_sign or any(
            re.search(f"[^-+0-9eEdD\n{self.decimal_sign}]", t) for t in texts
        ):
            return None
        try:
            arrays = [np.array(t.translate(_FOR_FLOAT).split("\n"), dtype=float) for t in texts]
        except ValueError:
            return None
        return arrays if np.isfinite(arrays).all() else None

    def _number_column(self, at: int, written: CellFormat) -> NumberColumn:
        def reading(text: str) -> Reading:
            if len(text) > 40 or not _PLAIN.fullmatch(text):
                return written.read(text)
            value = float(text.translate(_FOR_FLOAT)) + 0.0
            return Reading(text, None, value) if "," in text else Reading(text, value, None)

        column = BodyColumn(self.label(at), "%" if written.in_percent else "", [*self._cells(at)])
        column.distinct = {cell: cell for cell in column.cells}
        try:
            return NumberColumn(column, Unit.SHARE, reading)
        except Unreadable as error:
            raise refusal(str(error), column=column.label) from None


def open_numbers(
    source: bytes | str,
    kind: TableKind,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal_sign: DecimalSign | None = None,
) -> NumberTable:
    """Open a text or a workbook. Raises InvalidTable, or a Question that an option answers."""
    notes: list[str] = []
    separator: str | None = None
    if isinstance(source, bytes) and is_workbook(source):
        book = open_table(
            source, lambda row: sum(map(kind.is_known, filter(None, row))), sheet=sheet
        )
        book.insist_on_one_sheet()
        notes = book.notes()
        lines = split_sheet(book.layout.sheet.rows(limit=kind.max_rows + MAX_TITLES + 1))
    else:
        if isinstance(source, bytes):
            utf8, found = as_utf8(source, encoding)
            source, notes = utf8.decode(), found.notes()
        if max(map(source.rstrip("\r\n\t ;,").count, "\n\r")) > 4 * (kind.max_rows + MAX_TITLES):
            raise refusal(kind.too_many())
        separator, lines = split_text(source.rstrip("\r\n ;,"), decimal_sign or kind.lone_comma)
    layout = find_layout(list(_within_limits(lines, kind)), separator, kind.is_known)
    if len(layout.rows) > kind.max_rows:
        raise refusal(kind.too_many(), layout.rows[kind.max_rows].number)
    return NumberTable(
        **vars(layout), separator=separator, decimal_sign=decimal_sign, reading_notes=notes
    )


def by_line(invalid: InvalidTable) -> str:
    """The first error of a table, for a text in which people count lines and not rows."""
    first = invalid.cells[0]
    if first.row is None:
        return str(first)
    return _("Line %(number)s: %(message)s", number=first.row, message=first.message)


def _within_limits(lines: Iterable[Line], kind: TableKind) -> Iterator[Line]:
    cells = 0
    for count, line in enumerate(lines):
        if count >= kind.max_rows + MAX_TITLES:
            raise refusal(kind.too_many(), line.number)
        if len(line.cells) > limits.MAX_COLUMNS and len(figures_in(line)) > limits.MAX_COLUMNS:
            raise limits.too_many_columns(line.number, len(line.cells) - 1)
        if (cells := cells + len(line.cells)) > MAX_CELLS:
            limit = figures.number(MAX_CELLS)
            message = _("A table of numbers may have %(limit)s cells at most.", limit=limit)
            raise refusal(message, line.number)
        yield line


def _no_number(text: str) -> str:
    if not text:
        return _("A value is missing.")
    return _("“%(text)s” is not a number.", text=shortened(text))


def _named(lines: Sequence[Line]) -> str:
    """A few lines with their text, or many as ranges of numbers."""
    if len(lines) <= _QUOTED_LINES:
        return ", ".join(f"{x.number} (“{shortened(x.text.strip(',;'), 50)}”)" for x in lines)
    numbers = {line.number for line in lines}
    starts = sorted(number for number in numbers if number - 1 not in numbers)
    ends = sorted(number for number in numbers if number + 1 not in numbers)
    return listed([a if a == b else f"{a}–{b}" for a, b in zip(starts, ends, strict=True)])
