"""Tables as CSV and XLSX. Text never becomes a formula, and a number keeps all its digits."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from functools import lru_cache
from itertools import chain, islice
from typing import Any

from app.errors import TooLarge
from app.formats.numbers import write_number
from app.formats.tables.protection import protect
from app.language import figures
from app.language.catalog import _

Cell = str | int | float | bool | date | None
"""A number is finite. None leaves the cell empty."""
Rows = Iterable[Sequence[Cell]]
Sheet = tuple[Sequence[str], Rows]

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
MAX_SHEET_ROWS = 1_048_575
"""Below the header."""
_SAMPLED_ROWS = 200
_WIDEST = 60
_MISTAKEN = re.compile("^<r>.*</r>$|_x[0-9A-Fa-f]{4}_x", re.DOTALL)
"""What XlsxWriter takes for its own markup, or escapes only in part. It is safe in pieces."""


def write_csv(header: Sequence[str], rows: Rows) -> bytes:
    """As Swiss Excel expects it: UTF-8 with a byte order mark, semicolons and decimal points."""
    file = io.BytesIO()
    with io.TextIOWrapper(file, encoding="utf-8-sig", newline="") as text:
        written = lru_cache(maxsize=4096, typed=True)(_as_text)
        csv.writer(text, delimiter=";").writerows(
            map(written, row) for row in chain([header], rows)
        )
        text.flush()
        return file.getvalue()


def _as_text(cell: Cell) -> str:
    match cell:
        case None:
            return ""
        case str():
            return protect(cell)
        case bool():
            return "yes" if cell else "no"
        case date():
            return cell.isoformat()
        case int():
            return str(cell)
    return write_number(cell, grouped=False)


def write_xlsx(sheets: Mapping[str, Sheet]) -> bytes:
    """Rows pass through a temporary file one at a time, so they may be many."""
    from xlsxwriter import Workbook

    file = io.BytesIO()
    with Workbook(file, {"constant_memory": True}) as book:
        for name, (header, rows) in sheets.items():
            _fill(book, book.add_worksheet(name), header, iter(rows))
    return file.getvalue()


class _Exact(float):
    """XlsxWriter formats a number to 16 digits, and some need 17."""

    def __format__(self, _specification: str) -> str:
        return repr(self)


def _fill(book: Any, sheet: Any, header: Sequence[str], rows: Rows) -> None:
    bold = book.add_format({"bold": True, "bottom": 1})
    day = book.add_format({"num_format": "dd.mm.yyyy"})
    as_typed = book.add_format({"num_format": "@"})

    def write_text(row: int, column: int, text: str, style: Any = as_typed) -> None:
        if _MISTAKEN.search(text):
            runs = filter(None, re.split("([<_])", text))
            sheet.write_rich_string(row, column, *runs, style)
        elif text:
            sheet.write_string(row, column, text, style)

    def write_figure(row: int, column: int, value: float) -> None:
        sheet.write_number(row, column, _Exact(value))

    writers: dict[type, Callable[[int, int, Any], None]] = {
        str: write_text,
        bool: sheet.write_boolean,
        date: lambda row, column, value: sheet.write_datetime(row, column, value, day),
    }
    first = list(islice(rows, _SAMPLED_ROWS))
    for column, cells in enumerate(zip(header, *first, strict=True)):
        width = min(max(len(_as_text(cell)) for cell in cells), _WIDEST) + 3
        # Text stays text in rows that are typed in later, too: 007 keeps its zeros.
        is_text = {type(cell) for cell in cells[1:] if cell is not None} == {str}
        sheet.set_column(column, column, width, as_typed if is_text else None)
        write_text(0, column, header[column], bold)
    row = 0
    for row, values in enumerate(chain(first, rows), 1):
        if row > MAX_SHEET_ROWS:
            limit = figures.number(MAX_SHEET_ROWS)
            raise TooLarge(_("A sheet holds at most %(limit)s rows. Choose CSV.", limit=limit))
        for column, value in enumerate(values):
            if value is not None:
                writers.get(type(value), write_figure)(row, column, value)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, row, len(header) - 1)
