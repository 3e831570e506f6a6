"""Text tables whose cells are separated by commas, semicolons, tabs or bars."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, islice

from app.core.errors import InvalidTable
from app.core.language.catalog import _
from app.core.progress import NO_PROGRESS, Progress
from app.formats.tables import limits
from app.formats.tables.cells import Row
from app.formats.tables.errors import refusal

_SEPARATORS = "\t;,|"
_DECLARED = re.compile(rb'"?sep=([^\w"\r\n\x80-\xff])"?[;,\t ]*(?:\r\n?|\n)', re.IGNORECASE)
_MARKUP = re.compile(rb"\s*<(\?xml|!doctype|html|table|meta)", re.IGNORECASE)
_LINE_BREAKS = re.compile(r"[\r\n]+")
_SHARE_OF_A_ROW = 0.6
"""A line with this share of a row's separators is taken for a row that ends early."""
_MAX_ROW_LENGTH = 1_000_000
_MAX_WITH_EMPTY_ROWS = 2**21
"""The limit on rows including empty ones, which spreadsheets sometimes save to the last."""


@dataclass(frozen=True)
class Delimited:
    utf8: bytes
    separator: str
    name: str = ""
    hidden: bool = False

    def rows(self, progress: Progress = NO_PROGRESS, limit: int | None = None) -> Iterator[Row]:
        return islice(self._rows(progress), limit)

    def _rows(self, progress: Progress) -> Iterator[Row]:
        source = io.BytesIO(self.utf8)
        text = io.TextIOWrapper(source, "utf-8", newline="")
        lines: list[str] = []
        """The lines of the row that is being read."""
        length, line_above = 0, ""

        def feed() -> Iterator[str]:
            nonlocal length
            while line := text.readline(_MAX_ROW_LENGTH + 1):
                length += len(line)
                if length > _MAX_ROW_LENGTH:
                    raise refusal(_("This row is too long for a table."), number)
                lines.append(line)
                yield line

        reader = csv.reader(feed(), delimiter=self.separator, skipinitialspace=True, strict=True)
        for number in count(1):
            try:
                cells = next(reader, None)
            except csv.Error:
                cells = self._read_with_stray_quote(lines, number)
            if cells is None:
                return
            if length > limits.MAX_CELL_LENGTH or len(cells) > limits.MAX_COLUMNS:
                _check_size(number, cells)
            if len(lines) > 1 and self._swallows_rows(cells, line_above):
                message = _(
                    "A quotation mark in this row joins %(count)s lines into one cell, but they "
                    "look like rows of the table. Remove the quotation mark.",
                    count=len(lines),
                )
                raise refusal(message, number)
            line_above = lines[0] if cells else line_above
            lines.clear()
            length = 0
            filled = any(cells)
            if number > (limits.MAX_ROWS if filled else _MAX_WITH_EMPTY_ROWS):
                raise limits.too_many_rows(number)
            if filled:
                yield number, cells
            if not number % 10_000:
                progress(source.tell() / len(self.utf8))

    def _swallows_rows(self, cells: Sequence[str], line_above: str) -> bool:
        """Whether a cell of several lines is really the rows between two stray quotes.

        Such a cell holds about a row's separators for each line break, or its last line has just
        the cells that belong to the left of it.
        """
        sign, in_row = self.separator, max(len(cells) - 1, 1)
        least = max(min(in_row, 3), _SHARE_OF_A_ROW * in_row)
        is_spaced = 2 * line_above.count(f"{sign} ") > line_above.count(sign)
        for at, cell in enumerate(cells):
            first, *others = _LINE_BREAKS.split(cell)
            counts = [
                line.count(sign) if is_spaced else count_separators(line, sign)
                for line in (first, *others)
            ]
            if others and (sum(counts) >= least * len(others) or counts[-1] == at > 0):
                return True
        return False

    def _read_with_stray_quote(self, lines: Sequence[str], number: int) -> list[str]:
        """Read a row with text after a closing quote. Refuses a quote that is never closed."""
        if len(lines) == 1:
            line = lines[0].rstrip("\r\n") + "\n"
            try:
                cells = next(csv.reader([line], delimiter=self.separator, skipinitialspace=True))
            except csv.Error:
                raise limits.too_long(number) from None
            if not cells[-1].endswith("\n"):
                return cells
        raise refusal(_("A quotation mark opens a cell in this row, and none closes it."), number)


def count_separators(text: str, separator: str) -> int:
    """The separators in a cell's text. A sign with a space after it is punctuation."""
    return text.count(separator) - (0 if separator == "\t" else text.count(f"{separator} "))


def _check_size(number: int, cells: list[str]) -> None:
    if any(cells[limits.MAX_COLUMNS :]):
        raise limits.too_many_columns(number, max(at for at, cell in enumerate(cells) if cell))
    del cells[limits.MAX_COLUMNS :]
    for at, cell in enumerate(cells):
        if len(cell) > limits.MAX_CELL_LENGTH:
            raise limits.too_long(number, at)


def open_delimited(utf8: bytes, known: Callable[[Row], int]) -> Delimited:
    """Open a text table, and find its separator.

    It is the one that the file declares, or else the one that gives the most known headers, or else
    the one that gives rows of equal width.
    """
    if declared := _DECLARED.match(utf8):
        return Delimited(utf8[declared.end() :], declared[1].decode())
    if _MARKUP.match(utf8):
        raise refusal(_("This is HTML or XML. Open it in a spreadsheet, and save it as XLSX."))

    def score(sheet: Delimited) -> tuple[int, bool, int]:
        rows: list[Row] = []
        with suppress(InvalidTable):
            rows.extend(sheet.rows(limit=100))
        widths = Counter(len(cells) for _number, cells in rows if len(cells) > 1)
        even = max(widths.values(), default=0)
        return max(map(known, rows), default=0), even > len(rows) / 2, even

    sheets = [Delimited(utf8, separator) for separator in _SEPARATORS]
    # Where none can even split the first row, the commonest sign gives the most useful error.
    scores = [score(sheet) for sheet in sheets]
    if not any(map(any, scores)):
        return max(sheets, key=lambda sheet: utf8.count(sheet.separator.encode(), 0, 10_000))
    return sheets[scores.index(max(scores))]
