"""Chooses a pushover curve's load case and its two columns, or asks for them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.core.errors import Invalid, InvalidTable
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import DecimalSign, shortened
from app.domain.arrays import Floats
from app.formats.number_tables.headings import parse_heading
from app.formats.number_tables.table import NumberTable, TableKind, open_numbers
from app.formats.pushover import headings, load_cases
from app.formats.pushover.headings import DISPLACEMENT, QUANTITIES, SHEAR, Quantity
from app.formats.tables.errors import Question, refusal
from app.formats.tables.table import listed

MAX_POINTS = 10_000
METRES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0}
KILONEWTONS = {"N": 1e-3, "daN": 1e-2, "kN": 1.0, "MN": 1e3}

_LARGEST = 1e12


def _too_many() -> str:
    return _("A curve may have %(limit)s points at most.", limit=figures.number(MAX_POINTS))


_KIND = TableKind(is_known=headings.is_known, max_rows=MAX_POINTS, too_many=_too_many)


@dataclass(frozen=True)
class PushoverPoints:
    displacements: Floats
    """The displacements in m."""
    shears: Floats
    """The base shears in kN."""
    lines: list[int]
    columns: tuple[int, int]
    """The columns of the displacements and of the shears, counted from 1."""
    notes: list[str]
    """Sentences on the lines, columns and load cases that were not used."""


def read_curve(
    text: str,
    *,
    displacement_unit: str,
    shear_unit: str,
    displacement_column: int | None = None,
    shear_column: int | None = None,
    decimal_sign: DecimalSign | None = None,
    load_case: str | None = None,
) -> PushoverPoints:
    """Read a pushover curve from text. Raises Invalid at the input that the user must correct."""
    try:
        table = open_numbers(text, _KIND, decimal_sign=decimal_sign)
        named = []
        if block := load_cases.one_block(table, load_case):
            table, named, load_case = block[0], [block[1]], None
        if len(table.number_columns) < 2:
            raise refusal(_("Give a displacement and a base shear on each line."))
        columns = _columns(table, (displacement_column, shear_column))
        titles = [
            line.text for line in (*named, *table.titles, *table.heading_lines, *table.remarks)
        ]
        for quantity, at, unit in zip(
            QUANTITIES, columns, (displacement_unit, shear_unit), strict=True
        ):
            headings.check_heading(quantity, parse_heading(table.heading(at)), unit, titles)
        table = _without_empty_end(table, columns)
        table, case_column = load_cases.one_by_column(table, columns, load_case)
        displacements, shears = _values(table, columns)
    except Question as question:
        raise Invalid.at("decimal_sign", str(question), "question") from None
    except InvalidTable as invalid:
        raise Invalid.at("curve", str(invalid.cells[0])) from None
    is_by_position = not (displacement_column or shear_column or _is_named(table, columns))
    if is_by_position and _only_rises(shears) and not _only_rises(displacements):
        message = _(
            "The second column only rises, and the first does not. They may be the other way "
            "round, as in a recorder of OpenSees. Say which column holds the displacements."
        )
        raise Invalid.at("displacement_column", message, "question")
    return PushoverPoints(
        displacements * METRES[displacement_unit],
        shears * KILONEWTONS[shear_unit],
        [row.number for row in table.rows],
        (columns[0] + 1, columns[1] + 1),
        table.notes({*columns, *case_column}),
    )


def _columns(table: NumberTable, chosen: tuple[int | None, int | None]) -> tuple[int, int]:
    numeric = table.number_columns
    parsed = {at: parse_heading(table.heading(at)) for at in numeric}
    found: list[int | None] = []
    for quantity, number in zip(QUANTITIES, chosen, strict=True):
        if number and number - 1 not in numeric:
            raise Invalid.at(f"{quantity.name}_column", _("This column holds no numbers."))
        whole = [at for at in numeric if quantity.is_all_of(parsed[at])]
        rivals = {at for at in numeric if quantity.is_named_by(parsed[at])}
        rivals -= {at for at in numeric if headings.is_counter(parsed[at])}
        found.append(number - 1 if number else whole[0] if len(whole) == len(rivals) == 1 else None)
    is_in_doubt = found == [None, None] and any(
        headings.names_shear_first(line.text) for line in table.titles[-1:]
    )
    if len(numeric) == 2 and not is_in_doubt:
        spare = (at for at in numeric if at not in found)
        found = [next(spare) if at is None else at for at in found]
        for index, (quantity, number) in enumerate(zip(QUANTITIES, chosen, strict=True)):
            heading = parsed[found[index] or 0]
            if not (number or quantity.is_all_of(heading) or headings.says_nothing(heading)):
                found[index] = None
    displacement, shear = found
    if displacement is None or shear is None or displacement == shear:
        raise _which_column(table, DISPLACEMENT if displacement is None else SHEAR)
    for quantity, other, at in ((DISPLACEMENT, SHEAR, displacement), (SHEAR, DISPLACEMENT, shear)):
        if other.is_all_of(parsed[at]) and not quantity.is_all_of(parsed[at]):
            message = _("This column's heading is “%(text)s”.", text=table.label(at))
            raise Invalid.at(f"{quantity.name}_column", message, "conflict")
    return displacement, shear


def _which_column(table: NumberTable, quantity: Quantity) -> Invalid:
    names = [
        f"{at + 1} ({shortened(table.heading(at), 30)})" if table.heading(at) else str(at + 1)
        for at in table.number_columns
    ]
    message = _(
        "Say which column this is. There are numbers in columns %(columns)s.", columns=listed(names)
    )
    return Invalid.at(f"{quantity.name}_column", message, "question")


def _is_named(table: NumberTable, columns: Sequence[int]) -> bool:
    return not all(headings.says_nothing(parse_heading(table.heading(at))) for at in columns)


def _only_rises(values: Floats) -> bool:
    """Whether the values move one way, apart from the noise of gravity steps."""
    sizes = np.abs(values)
    return bool((np.diff(sizes) >= -1e-3 * sizes.max()).all())


def _without_empty_end(table: NumberTable, columns: Sequence[int]) -> NumberTable:
    """The table down to the curve's last point. A curve beside it may be longer."""
    filled = [any(cells) for cells in zip(*map(table.texts, columns), strict=True)]
    return table.with_rows(table.rows[: len(filled) - filled[::-1].index(True)])


def _values(table: NumberTable, columns: tuple[int, int]) -> list[Floats]:
    if len(table.rows) < 2:
        raise refusal(_("A curve needs two points or more."))
    values = table.numbers(columns)
    for at, column in zip(columns, values, strict=True):
        if (large := np.abs(column) > _LARGEST).any():
            row = table.rows[int(large.argmax())].number
            raise refusal(_("This number is too large."), row, table.label(at))
    if all(np.count_nonzero(x) > 3 and np.isclose(x[-1], x[:-1].sum(), 1e-3) for x in values):
        raise refusal(_("This row is the sum of those above it. Remove it."), table.rows[-1].number)
    return values
