"""Reads the text of a table whose rows are members, walls or the like."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from app.core.errors import Invalid
from app.core.language.catalog import _
from app.core.number_parsing import DecimalSign
from app.formats.tables.body import Body, read_body
from app.formats.tables.cells import Row, means_nothing, text_of
from app.formats.tables.errors import CellErrors, refusal
from app.formats.tables.table import Layout, open_table
from app.studies.base.grid.cells import read_cells
from app.studies.base.grid.units import announces_unit, is_unit
from app.studies.base.grid.vocabulary import Vocabulary

_SPARE_ROWS = 1000
"""How many rows a table may have beyond its limit, for totals and repeated headers."""
_FIGURE = re.compile(r"[-+−]?[0-9][0-9.,'’ ]*")


@dataclass(frozen=True)
class Records:
    values: dict[int, dict[str, Any]]
    """Each row's values by the row's number. Empty cells are left out, and bad ones BAD_CELL."""
    body: Body
    skipped_rows: list[int]
    short_rows: list[int]
    borrowed_decimal_sign: bool


class Table:
    """Raises InvalidTable, or `too_many` if it is far longer than `most` rows."""

    def __init__(self, text: str, vocabulary: Vocabulary, most: int, too_many: Invalid) -> None:
        self.vocabulary = vocabulary
        layout = _without_false_header(open_table(text.encode(), vocabulary.count_known).layout)
        self.units_below = _row_of_units(layout)
        """The cells of the row beneath the header, if it holds only units."""
        self.layout = self._with_units(layout) if self.units_below else layout
        limit = self.layout.first_row + most + _SPARE_ROWS
        rows = list(layout.sheet.rows(limit=limit))
        if len(rows) == limit:
            raise too_many
        self.below = [row for row in rows if row[0] >= self.layout.first_row]
        self.filled = {at for _n, cells in self.below for at, c in enumerate(cells) if text_of(c)}
        """The positions of the columns that hold anything."""

    def _with_units(self, layout: Layout) -> Layout:
        number, headers = layout.sample[0][0], []
        for header, unit in zip_longest(layout.headers, self.units_below, fillvalue=""):
            meaning = self.vocabulary.meaning_of(header)
            if unit and meaning and meaning[1] not in ("", unit):
                raise refusal(_("The header gives another unit than this row."), number, header)
            headers.append(f"{header} [{unit}]" if unit and meaning and not meaning[1] else header)
        return replace(layout, headers=headers, first_row=number + 1, sample=layout.sample[1:])

    def speaking_of_units(self, remarks: Iterable[Row]) -> list[int]:
        """The numbers of the titles and `remarks` that say “in cm” or the like."""
        fields = self.vocabulary.fields.values()
        return [
            number
            for number, cells in (*self.layout.titles, *remarks)
            if any(announces_unit(text_of(cell), fields) for cell in cells)
        ]

    def read(
        self,
        places: Mapping[str, int],
        units: Mapping[str, str],
        decimal_sign: DecimalSign | None,
        *,
        row_errors: CellErrors,
        cell_errors: CellErrors,
        carried: Sequence[int] = (),
    ) -> Records:
        """Read each field from its place, in its unit. Raises a Question about the decimal sign."""
        layout = self.layout
        body = read_body(layout, list(places.values()), row_errors, carried=carried)
        columns = {name: body.columns[at] for name, at in places.items()}
        read, borrowed = read_cells(
            self.vocabulary, columns, units, body.rows, cell_errors, decimal_sign
        )
        records = {
            row: {name: value for name, value in zip(read, cells, strict=True) if value is not None}
            for row, *cells in zip(body.rows, *read.values(), strict=True)
        }
        values = {row: record for row, record in records.items() if record}
        skipped = [n for n, cells in self.below if n not in values and any(map(text_of, cells))]
        # Pasted text is trimmed, which removes the empty cells at the end of its last row.
        whole = self.below[:-1] if layout.separator == "\t" else self.below
        width = max(places.values()) + 1
        short = [n for n, cells in whole if n in values and len(cells) < width]
        return Records(values, body, [*layout.rows_above, *skipped], short, borrowed)


def _without_false_header(layout: Layout) -> Layout:
    """A first row of numbers is no header, and must not be lost as one."""
    if layout.known > 2 or not any(map(_FIGURE.fullmatch, layout.headers)):
        return layout
    sample = list(layout.sheet.rows(limit=50))
    headers = [""] * max(len(cells) for _number, cells in sample)
    return Layout(layout.sheet, (), 0, headers, 1, sample, 0)


def _row_of_units(layout: Layout) -> list[str]:
    texts = map(text_of, layout.sample[0][1] if layout.sample else ())
    units = ["" if means_nothing(text) else text.strip("[]()") for text in texts]
    return units if any(units) and all(is_unit(unit) for unit in units if unit) else []
