"""Curves typed or pasted into a form: a point on each line, or two rows from a spreadsheet."""

import re
from dataclasses import dataclass

import numpy as np

from app.core.errors import InvalidTable
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import Reading, Unit, Unreadable, read_number, shortened, write_number
from app.formats.number_tables.headings import simplified
from app.formats.number_tables.layout import is_figure
from app.formats.number_tables.lines import Line
from app.formats.number_tables.table import (
    CellFormat,
    NumberTable,
    TableKind,
    by_line,
    open_numbers,
)

MAX_LENGTH = 20_000

_A_YEAR = re.compile(r"\b1 ?/ ?(?:a|an|anno|j|jahr|y|yr|year)\b", re.IGNORECASE)
_SCALE = re.compile(
    r"[%‰0-9]|prozent|p(?:er|our)[ -]?cent|mill|mil[ai]|\bmio|thousand|tausend|ppm|mi[ck]ro"
    r"|\b(?:log|ln)\b|month|monat|\bmois\b|\bmes[ei]\b",
    re.IGNORECASE,
)
_ALPHA = re.compile(
    r"(?:α|alpha)(?: ?(?:eff|adm|int))?|compliance factor|erfullungsfaktor"
    r"|facteur de conformite|fattore di conformita"
)


def small_number(text: str) -> Reading:
    """A number in which a point or a comma is always the decimal sign, as in 1,125."""
    value = read_number(text, Unit.SHARE).value("," if "," in text else ".")
    return Reading(text, value, value)


def _too_long() -> str:
    return _("Use at most %(max_length)s characters.", max_length=figures.number(MAX_LENGTH))


def _is_alpha(heading: str) -> bool:
    return _ALPHA.fullmatch(re.sub(r" ?[(\[].*", "", simplified(heading))) is not None


_KIND = TableKind(is_known=_is_alpha, max_rows=MAX_LENGTH, too_many=_too_long, lone_comma=",")


@dataclass(frozen=True)
class Points:
    points: list[list[float]]
    notes: list[str]
    """Sentences on the lines that were not used."""


def read_points(text: str, *, alpha_at: int | None = None) -> Points:
    """Read (x, y) points. `alpha_at` is 0 if x is a compliance factor, and 1 if y is."""
    if len(text) > MAX_LENGTH:
        raise Unreadable(_too_long())
    try:
        table = open_numbers(text, _KIND)
        for line in (*table.titles, *table.heading_lines):
            _check_scale(line.number, line.text)
        if not table.rows:
            if table.titles:
                raise _not_two_numbers(table.titles[0])
            return Points([], [])
        names, points = _from_two_rows(table) if _is_two_rows(table) else _from_columns(table)
    except InvalidTable as invalid:
        raise Unreadable(by_line(invalid)) from None
    if alpha_at is not None and _is_alpha(names[1 - alpha_at]):
        message = _("The headings “%(names)s” are the other way round.", names="; ".join(names))
        raise Unreadable(message)
    return Points(points, table.notes(table.columns))


def write_points(points: list[list[float]]) -> str:
    return "\n".join(f"{write_number(x)}; {y!r}" for x, y in points)


def _is_two_rows(table: NumberTable) -> bool:
    """Whether one line holds every x and the other every y, each perhaps after its name."""
    return len(table.rows) == 2 and all(sum(map(bool, row.cells)) > 2 for row in table.rows)


def _from_two_rows(table: NumberTable) -> tuple[list[str], list[list[float]]]:
    first = table.number_columns[0]
    names = [" ".join(row.cells[:first]).strip() for row in table.rows]
    for row, name in zip(table.rows, names, strict=True):
        _check_scale(row.number, name)
    return names, [
        list(point) for point in _numbers(table, [c for c in table.columns if c >= first])
    ]


def _from_columns(table: NumberTable) -> tuple[list[str], list[list[float]]]:
    columns = [at for at in table.columns if any(table.texts(at))]
    for row in table.rows:
        filled = [at for at, cell in enumerate(row.cells) if cell]
        if len(filled) != 2 or filled != columns[:2]:
            raise _not_two_numbers(row)
    for line in table.remarks:
        if any(map(is_figure, line.cells)):
            raise _not_two_numbers(line)
    return list(map(table.heading, columns)), np.transpose(_numbers(table, columns)).tolist()


def _numbers(table: NumberTable, columns: list[int]) -> list[list[float]]:
    formats = dict.fromkeys(columns, CellFormat(small_number))
    return [values.tolist() for values in table.numbers(columns, formats=formats)]


def _not_two_numbers(line: Line) -> Unreadable:
    return Unreadable(
        _(
            "Line %(line)s (“%(text)s”) should hold two numbers, with a space or a "
            "semicolon between them.",
            line=line.number,
            text=shortened(line.text),
        )
    )


def _check_scale(line: int, heading: str) -> None:
    """Refuse a heading that changes what the numbers mean."""
    if _SCALE.search(_A_YEAR.sub("", heading)):
        raise Unreadable(
            _(
                "Line %(line)s looks like a heading with a unit. Remove it, and write the unit "
                "into each value, as in 5e-6 or 0.2 %%.",
                line=line,
            )
        )
