"""Converts the cells of a member table to values in the units of the form."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from app.core.fields import Choice, Field, Flag, Number
from app.core.language.catalog import in_every_language
from app.core.number_parsing import DecimalSign, Unit, Unreadable, scaled
from app.formats.tables.body import BodyColumn
from app.formats.tables.cells import Cell, as_code, means_nothing, text_of
from app.formats.tables.errors import CellErrors
from app.formats.tables.number_columns import NumberColumn, settle_decimal_sign
from app.formats.tables.protection import unprotect
from app.portfolios.spreadsheets.reading.outcomes import BAD_CELL
from app.portfolios.spreadsheets.reading.vocabulary import FLAGS, compact
from app.studies.members.capacity.fields import MEMBER_FIELDS
from app.studies.members.columns import OPTIONS
from app.studies.members.units import Dimension, is_unit

_WITH_UNIT = re.compile(r"(.{0,40}[0-9])\s*([^\W\d_]\S{0,8}|[%‰°])")


def read_cells(
    columns: Mapping[str, BodyColumn],
    units: Mapping[str, str],
    rows: Sequence[int],
    errors: CellErrors,
    decimal_sign: DecimalSign | None,
) -> tuple[dict[str, list[Any]], bool]:
    """Each field's values in the order of `rows`, and whether a decimal sign was borrowed.

    A column borrows the decimal sign of the others when its own cells do not show one.
    """
    read: dict[str, Mapping[Cell, Any]] = {}
    quantities: dict[str, _Quantities] = {}
    for name, column in columns.items():
        field = MEMBER_FIELDS[name]
        if not isinstance(field, Number):
            read[name] = {cell: _word(field, text_of(cell)) for cell in column.distinct}
            continue
        try:
            quantities[name] = _Quantities(column, field, units[name])
        except Unreadable as error:
            errors.add(None, column.label, str(error))
            read[name] = dict.fromkeys(column.distinct, BAD_CELL)
    borrowed = settle_decimal_sign(
        [each.numbers for each in quantities.values()], rows, decimal_sign
    )
    read |= {name: each.values() for name, each in quantities.items()}
    values = {name: list(map(read[name].__getitem__, c.cells)) for name, c in columns.items()}
    for name, column in columns.items():
        for at, value in enumerate(values[name]):
            if isinstance(value, Unreadable):
                errors.add(rows[at], column.label, str(value))
                values[name][at] = BAD_CELL
    return values, bool(borrowed)


class _Quantities:
    """A column of numbers with units.

    A cell's own unit takes priority over the header's. Raises Unreadable if the header's unit does
    not fit the field.
    """

    def __init__(self, column: BodyColumn, field: Number, unit: str) -> None:
        self.power = cache(Dimension.of(field).power)
        self.power_of_header = self.power(unit) if unit else 0
        self.parts = {cell: _split_unit(text_of(cell)) for cell in column.distinct}
        bare = BodyColumn(column.label, "", [self.parts[cell][0] for cell in column.cells])
        bare.distinct = {digits: digits for digits, _unit in self.parts.values()}
        self.numbers = NumberColumn(bare, Unit.NONE, field.reading)

    def values(self) -> dict[Cell, float | Unreadable | None]:
        """Each cell's value in the field's unit. Call it after the decimal sign is settled."""
        return {cell: self._value(*parts) for cell, parts in self.parts.items()}

    def _value(self, digits: str, unit: str) -> float | Unreadable | None:
        number = self.numbers.values[digits]
        if not isinstance(number, float):
            return number
        try:
            return scaled(number, self.power(unit) if unit else self.power_of_header)
        except Unreadable as error:
            return error.with_traceback(None)


def _split_unit(text: str) -> tuple[str, str]:
    """Splits a cell into the number and the unit that is written beside it."""
    found = _WITH_UNIT.fullmatch(text)
    if found and is_unit(found[2]):
        return found[1], found[2]
    # A % or ‰ counts as the unit, or the number would be scaled again by the header's unit.
    return (text.replace("%", "").replace("‰", ""), "".join(re.findall("[%‰]", text)))


def _word(field: Field, text: str) -> Any:
    text = unprotect(text)
    if not isinstance(field, Flag | Choice):
        return text or None
    if means_nothing(text):
        return None
    if (meaning := _meanings(field).get(compact(as_code(text)))) is not None and text[0] != "-":
        return meaning
    try:
        return field.read(text)
    except Unreadable as error:
        return error.with_traceback(None)


@cache
def _meanings(field: Flag | Choice) -> dict[str, Any]:
    if isinstance(field, Flag):
        return {compact(word): value for value, words in FLAGS.items() for word in words.split("|")}
    return {
        compact(word): value
        for value, label in field.options.items()
        for word in (str(value), *in_every_language(label), *OPTIONS.get(value, "").split("|"))
        if word
    }
