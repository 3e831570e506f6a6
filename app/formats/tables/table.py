"""Opens a file as a table: finds the kind of file, the sheet and the header row."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from app.core.errors import CellError, InvalidTable, TooLarge
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.core.text_folding import folded
from app.formats.tables import compound, limits, ods, xlsx
from app.formats.tables.cells import Row, Sheet, letter, text_of
from app.formats.tables.delimited import Delimited, open_delimited
from app.formats.tables.encodings import Encoding, as_utf8
from app.formats.tables.errors import Question, refusal
from app.formats.tables.headers import is_unit, words_of
from app.formats.tables.package import Package
from app.formats.tables.xls import open_xls

Known = Callable[[Sequence[str]], int]
"""A function that counts the different columns that the caller recognises among some headers."""

_SEARCHED_ROWS = 100
_SAMPLED_ROWS = 50
_HEADER_LENGTH = 1000
_FIGURE = re.compile(r"[-0-9.,'’ %]*[0-9][ %]*")


@dataclass(frozen=True)
class ColumnRoles:
    """What the columns of a list of buildings say about a row, each by its position."""

    name: int | None = None
    reference: int | None = None
    register_number: int | None = None
    details: Sequence[int] = ()
    """What a building has and a total has not, such as an address."""
    amounts: Sequence[int] = ()
    """What can be added up."""
    parts: Sequence[int] = ()
    """The amounts that belong to a single row, where a building takes several."""


@dataclass(frozen=True)
class Layout:
    """The top of one sheet: its titles, its headers and a sample of the rows below them."""

    sheet: Sheet
    titles: Sequence[Row]
    """The rows above the header."""
    header_row: int
    headers: Sequence[str]
    """One text for each column. Two header rows, or a header and its unit below, are joined."""
    first_row: int
    """The number of the first row below the headers and their units."""
    sample: Sequence[Row]
    known: int
    """The number of columns that the caller recognises."""
    roles: ColumnRoles | None = None
    """Set by a caller whose table may hold subtotals and merged amounts."""
    rows_above: Sequence[int] = ()
    """The numbers of the titles that are no part of the headers."""

    @cached_property
    def width(self) -> int:
        return max([len(self.headers), *(len(cells) for _number, cells in self.sample)])

    def header(self, column: int) -> str:
        return self.headers[column] if column < len(self.headers) else ""

    def label(self, column: int) -> str:
        """How a message names the column. An empty or repeated header gets its letter."""
        header = self.header(column)
        if header and self.headers.count(header) == 1:
            return shortened(header)
        return f"{shortened(header)} ({letter(column)})" if header else letter(column)

    def samples(self, column: int, count: int = 3) -> list[str]:
        """The first different values in the column, shortened for display."""
        texts = (text_of(cells[column]) for _n, cells in self.sample if column < len(cells))
        return [shortened(text) for text in dict.fromkeys(texts) if text][:count]

    @property
    def separator(self) -> str | None:
        """The character between the cells of a text file, or None for a workbook."""
        return self.sheet.separator if isinstance(self.sheet, Delimited) else None


@dataclass(frozen=True)
class TableFile:
    """An opened file, with the layout of the sheet that will be read."""

    layout: Layout
    sheets: Sequence[str] = ()
    rivals: Sequence[str] = ()
    """The names of other sheets that could also hold the table."""
    encoding: Encoding | None = None

    def insist_on_one_sheet(self) -> None:
        """Ask the user to choose if several sheets could hold the table."""
        if self.rivals:
            names = [self.layout.sheet.name, *self.rivals]
            message = _(
                "Several sheets hold such a table: %(names)s. Choose one.", names=listed(names)
            )
            raise Question(CellError(None, None, message), "sheet", names)

    def notes(self) -> list[str]:
        """Sentences that tell the user which sheet was read and which encoding was assumed."""
        notes = []
        if len(self.sheets) > 1:
            name = shortened(self.layout.sheet.name)
            notes.append(_("Only the sheet “%(name)s” was read.", name=name))
        return notes + (self.encoding.notes() if self.encoding else [])


def listed(things: Sequence[object], limit: int = 20) -> str:
    """Join names for the end of a sentence. A last full stop is dropped, so it is not doubled."""
    names = ", ".join(shortened(str(thing)) for thing in things[:limit])
    return f"{names}, …" if len(things) > limit else names.removesuffix(".")


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", compound.SIGNATURE))


def open_table(
    content: bytes,
    known: Known,
    *,
    sheet: str | None = None,
    header_row: int | None = None,
    encoding: str | None = None,
) -> TableFile:
    """Open a file, and detect the sheet, header row and encoding unless they are given.

    Only the top of a text file or of an XLSX sheet is read here.
    """
    if len(content) > limits.MAX_BYTES:
        raise TooLarge(_("A file may have %(limit)s MB at most.", limit=limits.MAX_BYTES // 10**6))
    if not is_workbook(content):
        utf8, found = as_utf8(content, encoding)
        layout = _layout(open_delimited(utf8, lambda row: known(_texts(row))), known, header_row)
        if layout is None:
            raise _empty(header_row)
        return TableFile(layout, encoding=found)
    sheets = _sheets(content)
    names = [each.name for each in sheets]
    searched = [_named(sheets, sheet)] if sheet else [s for s in sheets if not s.hidden]
    layouts = _layouts(searched, known, header_row)
    layouts = [each for each in layouts if each.sample] or layouts
    best = max(layouts, key=lambda each: each.known)
    close = [each for each in layouts if 2 * each.known > best.known or not best.known]
    return TableFile(best, names, [each.sheet.name for each in close if each is not best])


def _sheets(content: bytes) -> Sequence[Sheet]:
    if content.startswith(compound.SIGNATURE):
        return open_xls(content)
    package = Package(content)
    if xlsx.workbook_part(package):
        sheets = xlsx.open_xlsx(package)
        if len(sheets) > limits.MAX_SHEETS:
            raise limits.too_many_cells()
        return sheets
    if ods.CONTENT in package:
        return ods.open_ods(package)
    raise refusal(_("This is not a table. Use CSV, TSV, XLSX, XLS or ODS."))


def _named(sheets: Sequence[Sheet], name: str) -> Sheet:
    """The sheet with this name. Case and accents matter only between otherwise equal names."""
    alike = [sheet for sheet in sheets if folded(sheet.name).strip() == folded(name).strip()]
    if alike:
        return max(alike, key=lambda sheet: sheet.name == name)
    names = [sheet.name for sheet in sheets]
    message = _(
        "There is no sheet “%(name)s”. Choose one of %(names)s.",
        name=shortened(name),
        names=listed(names),
    )
    raise Question(CellError(None, None, message), "sheet", names)


def _layouts(sheets: Sequence[Sheet], known: Known, header_row: int | None) -> list[Layout]:
    found = [layout for sheet in sheets if (layout := _layout(sheet, known, header_row))]
    if not found:
        raise _empty(header_row)
    return found


def _empty(header_row: int | None) -> InvalidTable:
    if header_row:
        return refusal(_("This row is empty, so it cannot be the header."), header_row)
    return refusal(_("The file holds no table."))


def _texts(row: Row) -> list[str]:
    return [" ".join(text_of(cell)[:_HEADER_LENGTH].split()) for cell in row[1]]


def _layout(sheet: Sheet, known: Known, header_row: int | None) -> Layout | None:
    """Find the headers of a sheet. Return None if it is empty, or if `header_row` is."""
    top = sheet.rows(limit=(header_row or _SEARCHED_ROWS) + _SAMPLED_ROWS)
    rows = [row for row in top if any(map(text_of, row[1]))]
    numbers = [number for number, _cells in rows]
    if not rows or (header_row and header_row not in numbers):
        return None
    at = numbers.index(header_row) if header_row else _header(rows[:_SEARCHED_ROWS], known)
    headers, titles, below = _texts(rows[at]), rows[:at], at + 1
    rows_above = numbers[:at]
    for upper in (at, at - 1):
        if upper >= 0 and numbers[upper] + 1 in numbers:
            above, under = _texts(rows[upper]), _texts(rows[upper + 1])
            if joined := _two_rows(above, under, known, to_beat=known(headers)):
                # A text that spans several columns may apply to all of them, as a title does.
                spanning = [text for text in above if not known([text])]
                titles = [*rows[:upper], (numbers[upper], spanning)]
                headers, below, rows_above = joined, upper + 2, numbers[:upper]
                break
    if below < len(rows) and _only_units(units := _texts(rows[below])):
        units += [""] * (len(headers) - len(units))
        headers = [
            f"{header} {unit}".strip() if unit != header else header
            for header, unit in zip(headers, units, strict=False)
        ]
        below += 1
    sample = rows[below : below + _SAMPLED_ROWS]
    first_row = numbers[below - 1] + 1
    return Layout(
        sheet,
        titles,
        numbers[at],
        headers,
        first_row,
        sample,
        known(headers),
        rows_above=rows_above,
    )


def _header(rows: Sequence[Row], known: Known) -> int:
    """The index of the row with the most known headers, or else of the first nearly full row."""
    texts = [_texts(row) for row in rows]
    counts = [known(cells) for cells in texts]
    widths = [sum(map(bool, cells)) for cells in texts]
    best = counts.index(max(counts))
    if counts[best] > 1 or (counts[best] and 2 * widths[best] >= max(widths)):
        return best
    return next(at for at, width in enumerate(widths) if 3 * width > 2 * max(widths))


def _two_rows(above: list[str], under: list[str], known: Known, to_beat: int) -> list[str] | None:
    """Join two rows into headers if they share merged cells or complete each other, else None."""
    if any(map(_FIGURE.fullmatch, under)):
        return None
    pairs = list(zip_longest(above, under, fillvalue=""))
    headers = []
    for top, bottom in pairs:
        both = top if top == bottom else f"{top} {bottom}".strip()
        headers.append(bottom if known([bottom]) and not known([both]) else both)
    merged = known([top for top, bottom in pairs if top == bottom])
    completed = any(known([f"{a} {b}"]) > known([a]) for a, b in pairs if a and b)
    return headers if merged > 1 or known(headers) + completed > max(to_beat, 1) else None


def _only_units(texts: Sequence[str]) -> bool:
    """Whether a row holds only units, such as `CHF` and `[%]`.

    A row of single letters does not count, because they could be references.
    """
    words = [word for text in texts for word in words_of(text)]
    are_units = all(is_unit(word) or word == "m2" for word in words)
    return are_units and any(len(word) > 1 or not word.isalpha() for word in words)
