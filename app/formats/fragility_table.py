"""A fragility typed or pasted as a table: levels, and the probability of reaching each grade."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from app.core.errors import InvalidTable
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import Unreadable, shortened
from app.domain.arrays import Floats
from app.domain.risk.fragility import GRADES
from app.formats.fragility import DiscreteCurves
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
from app.formats.tables.table import listed

MAX_LINES = 4000

_GRADE = re.compile(
    r"(?:p ?\(? ?(?:d[gs]?)? ?(?:≥|>=)? ?)?"
    r"(?:d[gs]?|sg|ls|(?:damage )?(?:grade|state)|(?:schaden)?grad|schadensgrad|degre|grado)? ?"
    r"(?P<grade>[1-5])\)?(?: ?[(\[]?(?:(?P<percent>%)|-)[)\]]?)?"
)
_STATES = (
    r"none|no|kein\w*|ohne|aucun\w*|sans|nessun\w*|null[oe]",
    r"slight|light|minor|negligible|leicht\w*|gering\w*|leger\w*|faibles?|liev[ei]|legger[oi]",
    r"moderate?|medium|massig\w*|mittel|mittler\w*|moderes?|moyens?|moderat[oi]|medio?",
    r"extensive|substantial|heavy|severe|major|schwer\w*|stark\w*|erheblich\w*|umfangreich\w*"
    r"|importants?|etendus?|graves?|severes|gravi|estes[oi]|sever[oi]",
    r"(?:very|sehr|tres|molto) (?:heavy|severe|schwer\w*|stark\w*|importants?|grav[ei]s?)"
    r"|gravissim[oi]|near collapse",
    r"complete?s?|total\w*|vollstandig\w*|complet[oi]|collapse|destruction|destroyed|einsturz"
    r"|zerstorung|effondrement|ruine|collasso|crollo|distruzione",
)
"""The names of limit states, from no damage up. Other languages' terms are model-translated."""
_BESIDE_A_STATE = re.compile(r"\b(?:damage|schaden|degats?|dommages?|dann[oi]|p)\b|[-%()\[\]≥>=]")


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
    has_states = _has_five_states(table)
    _check_counts(table)
    *fractile, level = table.columns[:-GRADES]
    stated = [table.heading(level), *(line.text for line in table.titles)]
    unit = next(
        filter(None, (parse_title(text).unit_among(ACCELERATIONS) for text in stated)), None
    )
    _check_level_heading(table, level, fractile)
    formats = dict.fromkeys(table.columns, CellFormat(small_number))
    last = table.columns[-GRADES:]
    grades = last if has_states else _in_order_of_grades(table, last)
    for at in grades:
        formats[at] = CellFormat(small_number, in_percent="%" in table.heading(at))
    *fractiles, levels = table.numbers([*fractile, level], formats=formats)
    probabilities = np.array(table.numbers(grades, formats=formats))
    if has_states:
        _take_states_as_grades(
            table, dict(zip(map(table.label, grades), probabilities.tolist(), strict=True))
        )
    return FragilityRows(
        fractiles[0].tolist() if fractiles else [None] * len(levels),
        levels / per_g(unit or "g"),
        probabilities,
        next(filter(None, map(words.measure_in, stated)), None),
        unit,
        table.notes(table.columns),
    )


def _severity(heading: str) -> int | None:
    """The place of a limit state's name in `_STATES`."""
    name = " ".join(_BESIDE_A_STATE.sub(" ", simplified(heading)).split())
    return next((at for at, names in enumerate(_STATES) if re.fullmatch(names, name)), None)


def _has_five_states(table: NumberTable) -> bool:
    """Whether five limit states of rising damage head the grades. Others are refused."""
    above = table.heading_lines or table.titles[-1:]
    cells = table.headings or [cell for line in above for cell in line.cells]
    named = [cell for cell in cells if _severity(cell) is not None]
    if len(named) < 3:
        return False
    ranks = [_severity(table.heading(at)) or 0 for at in table.columns[-GRADES:]]
    if len(named) == len(ranks) == GRADES and ranks[0] and ranks == sorted(ranks):
        return True
    raise _name_the_grades(named, above[0].number)


def _take_states_as_grades(table: NumberTable, curves: dict[str, list[float]]) -> None:
    """As in NRML, they are grades 1 to 5 unless a later one is the more likely."""
    discrete = DiscreteCurves(levels=[], probabilities=curves)
    if any(discrete.is_more_likely(later, earlier) for earlier, later in combinations(curves, 2)):
        raise _name_the_grades(list(curves), table.heading_row)
    table.reading_notes.append(
        _("The limit states %(states)s were taken as grades 1 to 5.", states=listed(list(curves)))
    )


def _name_the_grades(states: list[str], row: int | None) -> InvalidTable:
    message = _(
        "It is not clear which damage grades the limit states %(states)s stand for. Give five "
        "columns headed DG1 to DG5, each with the probability of reaching or exceeding that grade. "
        "If one state stands for two grades, such as 4 and 5, copy its column. Leave out a column "
        "for no damage.",
        states=listed(states),
    )
    return refusal(message, row)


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
    is_grade = _GRADE.fullmatch(simplified(heading)) or _severity(heading) is not None
    return bool(is_grade or words.read_heading(heading).names_level)


def _too_many() -> str:
    return _("Use at most %(limit)s lines.", limit=figures.number(MAX_LINES))
