"""A fragility typed or pasted as a table: levels, and the probability of reaching each grade."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.core.errors import InvalidTable
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import Unreadable, shortened
from app.domain.arrays import Floats
from app.domain.risk.fragility import GRADES
from app.formats.hazard import words
from app.formats.hazard.headers import is_scaled, key_of
from app.formats.number_tables.headings import ACCELERATIONS, parse_title, per_g, simplified
from app.formats.number_tables.table import (
    CellFormat,
    NumberTable,
    TableKind,
    by_line,
    open_numbers,
)
from app.formats.points import small_number
from app.formats.tables.errors import refusal

MAX_LINES = 4000

_GRADE = re.compile(
    r"(?:p ?\(? ?(?:d[gs]?)? ?(?:≥|>=)? ?)?"
    r"(?:d[gs]?|sg|ls|(?:damage )?(?:grade|state)|(?:schaden)?grad|schadensgrad|degre|grado)? ?"
    r"(?P<grade>[1-5])\)?(?: ?[(\[]?(?:(?P<percent>%)|-)[)\]]?)?"
)


@dataclass(frozen=True)
class FragilityRows:
    fractiles: list[float | None]
    levels: Floats
    """The level of each row, in g or in degrees."""
    probabilities: Floats
    """One row for each grade, with a probability for each level."""
    measure: str | None
    """The measure that a heading or a title names."""
    unit: str | None
    """The unit of acceleration that a heading or a title names."""
    notes: list[str]


def read_fragility_table(text: str) -> FragilityRows:
    """Read a line for each level, which starts with its fractile if there are several."""
    kind = TableKind(is_known=_is_known, max_rows=MAX_LINES, too_many=_too_many, lone_comma=",")
    try:
        return _rows(open_numbers(text, kind))
    except InvalidTable as invalid:
        raise Unreadable(by_line(invalid)) from None


def _rows(table: NumberTable) -> FragilityRows:
    _check_counts(table)
    *fractile, level = table.columns[:-GRADES]
    stated = [table.heading(level), *(line.text for line in table.titles)]
    unit = next(
        filter(None, (parse_title(text).unit_among(ACCELERATIONS) for text in stated)), None
    )
    _check_level_heading(table, level, fractile)
    formats = dict.fromkeys(table.columns, CellFormat(small_number))
    grades = _in_order_of_grades(table, table.columns[-GRADES:])
    for at in grades:
        formats[at] = CellFormat(small_number, in_percent="%" in table.heading(at))
    *fractiles, levels = table.numbers([*fractile, level], formats=formats)
    return FragilityRows(
        fractiles[0].tolist() if fractiles else [None] * len(levels),
        levels / per_g(unit or "g"),
        np.array(table.numbers(grades, formats=formats)),
        next(filter(None, map(words.measure_in, stated)), None),
        unit,
        table.notes(table.columns),
    )


def _check_counts(table: NumberTable) -> None:
    lines = table.rows or table.titles
    if not lines:
        raise refusal(_("The file holds no table."))
    width = GRADES + 2 if sum(map(bool, lines[0].cells)) == GRADES + 2 else GRADES + 1
    places = [[at for at, cell in enumerate(line.cells) if cell] for line in lines]
    for line, filled in zip(lines, places, strict=True):
        if len(filled) != width or filled != places[0] or not table.rows:
            raise Unreadable(
                _(
                    "Line %(line)s (“%(text)s”) should hold %(count)s numbers.",
                    line=line.number,
                    text=shortened(line.text),
                    count=width,
                )
            )
    if len(table.columns) > width:
        raise _not_understood(table, next(at for at in table.columns if at not in places[0]))


def _check_level_heading(table: NumberTable, level: int, fractile: Sequence[int]) -> None:
    said = words.read_heading(table.heading(level))
    if (
        said.unread
        or said.traits.quantity
        or said.traits.statistic
        or is_scaled(table.heading(level))
    ):
        raise _not_understood(table, level)
    for at in fractile:
        if table.heading(at) and key_of(table.heading(at)) != "statistic":
            raise _not_understood(table, at)


def _in_order_of_grades(table: NumberTable, columns: list[int]) -> list[int]:
    if not any(map(table.heading, columns)):
        return columns
    by_grade = {}
    for at in columns:
        found = _GRADE.fullmatch(simplified(table.heading(at)))
        if not found or found["grade"] in by_grade:
            raise _not_understood(table, at)
        by_grade[found["grade"]] = at
    return [by_grade[grade] for grade in sorted(by_grade)]


def _not_understood(table: NumberTable, at: int) -> InvalidTable:
    message = _(
        "The heading “%(text)s” was not understood. Write headings like “PGA [g]; DG1; DG2; …”, or "
        "remove them.",
        text=table.label(at),
    )
    return refusal(message, table.heading_row)


def _is_known(heading: str) -> bool:
    return bool(_GRADE.fullmatch(simplified(heading)) or words.read_heading(heading).names_level)


def _too_many() -> str:
    return _("Use at most %(limit)s lines.", limit=figures.number(MAX_LINES))
