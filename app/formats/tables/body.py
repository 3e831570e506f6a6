"""The rows below the header, column by column, without totals and remarks."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress, islice
from operator import itemgetter

from app.core.language.catalog import _
from app.core.progress import NO_PROGRESS, Progress
from app.formats.tables.cells import Cell, Row, text_of
from app.formats.tables.delimited import count_separators
from app.formats.tables.errors import CellErrors
from app.formats.tables.grid import GridRows, Merge
from app.formats.tables.merged_amounts import report_merged_amounts
from app.formats.tables.table import Layout, listed
from app.formats.tables.totals import TotalFinder, is_only_total

_REMARK = re.compile(r"\s*([#*]+ |(sources?|quellen?|fonte|stand|notes?|nota|hinweis) ?:)", re.I)
_RULE = re.compile(r"\s*[-=_`~*:+]{3,}\s*")
_BATCH = 200
"""Rows that are turned into columns at a time: few enough to stay in the processor's cache."""


@dataclass
class BodyColumn:
    """The cells of one column. Equal cells are one object, so that each is kept and read once."""

    label: str
    header: str
    cells: list[Cell] = field(default_factory=list)
    distinct: dict[Cell, Cell] = field(default_factory=dict)


@dataclass(frozen=True)
class Body:
    rows: list[int]
    """The number of each row, in step with the cells of every column."""
    columns: dict[int, BodyColumn]
    notes: list[str]
    remarks: list[Row]
    """The skipped rows that hold a single text."""

    def keep(self, kept: Sequence[bool]) -> None:
        """Remove the rows whose flag is false."""
        self.rows[:] = compress(self.rows, kept)
        for column in self.columns.values():
            column.cells = list(compress(column.cells, kept))
            column.distinct = {cell: cell for cell in column.cells}


def read_body(
    layout: Layout,
    wanted: Sequence[int],
    errors: CellErrors,
    *,
    never_summed: Sequence[int] = (),
    carried: Sequence[int] = (),
    progress: Progress = NO_PROGRESS,
) -> Body:
    """Read the `wanted` columns below the header, leaving out totals and remarks.

    A row that fills one of the columns `never_summed` is not skipped as a total, whatever it is
    called. Where the layout has `roles`, subtotals are found too, and an amount that is merged over
    several buildings is an error. The columns `carried` are read too, but decide nothing.
    """
    row_filter = _RowFilter(layout, wanted, carried, never_summed, errors)
    rows = row_filter.records(progress)
    finder = TotalFinder(layout.roles, never_summed) if layout.roles else None
    if finder:
        rows = finder.watch(rows)
    numbers: list[int] = []
    columns = {at: BodyColumn(layout.label(at), layout.header(at)) for at in (*wanted, *carried)}
    while batch := list(islice(rows, _BATCH)):
        numbers += map(itemgetter(0), batch)
        records = list(map(itemgetter(1), batch))
        for at, column in columns.items():
            cells = list(map(itemgetter(at), records))
            column.cells += map(column.distinct.setdefault, cells, cells)
    body = Body(numbers, columns, [], row_filter.remarks)
    totals: set[int] = set()
    if finder:
        cells_of = {at: columns[at].cells for at in wanted}
        report_merged_amounts(layout, row_filter.merges, numbers, cells_of, errors)
        if totals := finder.settle(numbers, cells_of, errors):
            body.keep([number not in totals for number in numbers])
    body.notes.extend(row_filter.finish(totals))
    body.notes.extend(finder.notes() if finder else ())
    return body


def _is_rule(cells: Sequence[Cell]) -> bool:
    """Whether a row only draws a line, as `-----` does above a total."""
    return all(_RULE.fullmatch(text) for text in map(text_of, cells) if text)


class _RowFilter:
    """Separates a table's records from its totals, remarks and repeated headers."""

    def __init__(
        self,
        layout: Layout,
        wanted: Sequence[int],
        carried: Sequence[int],
        never_summed: Sequence[int],
        errors: CellErrors,
    ) -> None:
        self.layout, self.never_summed, self.errors = layout, never_summed, errors
        self.needed = max((*wanted, *carried), default=0) + 1
        self.has_remarks = len(wanted) > 2
        """Whether to look for remarks. In a narrower table, a row with one cell may be a record."""
        self.skipped: list[int] = []
        self.remarks: list[Row] = []
        self.short: list[int] = []
        self.long: list[int] = []
        self.overfull: list[int] = []
        self.joined: list[int] = []
        """The short rows that would be whole if their quotation marks were not there."""
        self.merges: Sequence[Merge] = ()
        self.has_full_width_row = False

    def records(self, progress: Progress) -> Iterator[Row]:
        """The rows that are records, each padded to reach the last wanted column."""
        layout, width = self.layout, len(self.layout.headers)
        header: Sequence[Cell] = ()
        footer: list[Row] = []
        previous = layout.first_row - 1
        rows = layout.sheet.rows(progress)
        self.merges = rows.merges if isinstance(rows, GridRows) else ()
        for number, cells in rows:
            if number < layout.first_row:
                header = cells if number == layout.header_row else header
                continue
            after_gap, previous = number > previous + 1, number
            first = cells[0] or next(filter(None, cells), "")
            if isinstance(first, str):
                if cells == header or (not layout.roles and self._is_total(first, cells)):
                    self.skipped.append(number)
                    continue
                if layout.roles and _RULE.fullmatch(first) and _is_rule(cells):
                    self.skipped.append(number)
                    continue
                if self.has_remarks and len(cells) - cells.count("") == 1:
                    if _REMARK.match(first):
                        self.remarks.append((number, cells))
                        continue
                    if " " in first.strip() and (after_gap or footer):
                        footer.append((number, cells))
                        continue
            if footer:
                yield from ((at, self._padded(at, lone)) for at, lone in footer)
                footer.clear()
            if len(cells) == width >= self.needed:
                self.has_full_width_row = True
                yield number, cells
            else:
                yield number, self._padded(number, cells)
        self.remarks += footer

    def _is_total(self, label: str, cells: Sequence[Cell]) -> bool:
        own = (text_of(cells[at]) for at in self.never_summed if at < len(cells))
        return is_only_total(label) and not any(own)

    def _padded(self, number: int, cells: Sequence[Cell]) -> Sequence[Cell]:
        """Pad a row. In a text file, note a wrong number of cells, which may shift values."""
        width, separator = len(self.layout.headers), self.layout.separator
        if separator and any(map(text_of, cells)):
            if any(map(text_of, cells[width:])):
                self.overfull.append(number)
            elif len(cells) > width and separator == ",":
                self.long.append(number)
            elif any(self.layout.headers[len(cells) :]):
                quoted = sum(count_separators(text_of(cell), separator) for cell in cells)
                (self.joined if len(cells) + quoted == width else self.short).append(number)
        return [*cells, *[""] * (self.needed - len(cells))]

    def finish(self, totals: set[int]) -> list[str]:
        """Report rows whose cells are shifted, and return notes on skipped and short rows.

        Extra empty cells are harmless where every row has them.
        """
        too_long = _(
            "This row has more cells than the header. Put quotation marks around a value that "
            "contains the separator."
        )
        for number in {*self.overfull, *(self.long if self.has_full_width_row else ())} - totals:
            self.errors.add(number, None, too_long)
        joined = _(
            "This row lacks cells, because quotation marks join several into one. Remove the "
            "marks, or add the missing separators."
        )
        for number in set(self.joined) - totals:
            self.errors.add(number, None, joined)
        notes = []
        if self.layout.roles and (rows := listed(self.layout.rows_above)):
            notes.append(_("Not read, being above the header: row %(rows)s.", rows=rows))
        if skipped := [*self.skipped, *totals, *(number for number, _cells in self.remarks)]:
            rows = listed(sorted(skipped))
            notes.append(_("Skipped as totals, remarks or headers: row %(rows)s.", rows=rows))
        if rows := listed([number for number in self.short if number not in totals]):
            notes.append(_("Rows that end early, and count as empty there: %(rows)s.", rows=rows))
        return notes
