"""Converts the cells of a table to values in the units of their fields."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any

from app.core.fields import Choice, Factor, Field, Flag, Number, Percentage
from app.core.number_parsing import DecimalSign, Reading, Unit, Unreadable, read_number, scaled
from app.formats.tables.body import BodyColumn
from app.formats.tables.cells import Cell, as_code, means_nothing, text_of
from app.formats.tables.errors import CellErrors
from app.formats.tables.number_columns import NumberColumn, settle_decimal_sign
from app.formats.tables.protection import unprotect
from app.portfolios.spreadsheets.reading.outcomes import BAD_CELL
from app.studies.base.grid.units import is_unit, power_of, spelled, units_of
from app.studies.base.grid.vocabulary import Vocabulary

_WITH_UNIT = re.compile(r"(.{0,40}[0-9])\s*([^\W\d_]\S{0,8}|[%‰°])")
_OWN_SCALE = re.compile(r"[a-df-wyz]", re.IGNORECASE)
"""As in “1.2 Mio.”, which a header in thousands must not multiply again."""


def read_cell(vocabulary: Vocabulary, field: Field, text: str) -> Any:
    """The value of one cell of a grid, which may have its own unit. Raises Unreadable."""
    if isinstance(field, Flag | Choice):
        value = _word(vocabulary, field, text)
        if isinstance(value, Unreadable):
            raise value
        return value
    try:
        return field.read(text)
    except Unreadable:
        digits, unit = _split_unit(text)
        if isinstance(field, Number) and unit:
            power = power_of(unit, field)
            return scaled(_reading(field, power)(digits).value(), power)
        if isinstance(field, Number) and means_nothing(text):
            return None
        raise


def with_unit(text: str, unit: str, field: Field) -> str:
    """A cell's text with its column's unit, unless it has its own or that is the field's."""
    differs = unit and isinstance(field, Number) and power_of(unit, field)
    return f"{text} {unit}" if differs and not _split_unit(text)[1] else text


def read_cells(
    vocabulary: Vocabulary,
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
        field = vocabulary.fields[name]
        if not isinstance(field, Number):
            read[name] = {c: _word(vocabulary, field, text_of(c)) for c in column.distinct}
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
        self.field = field
        self.power = cache(partial(power_of, field=field))
        self.power_of_header = self.power(unit) if unit else 0
        self.parts = {cell: _split_unit(text_of(cell)) for cell in column.distinct}
        bare = BodyColumn(column.label, "", [self.parts[cell][0] for cell in column.cells])
        bare.distinct = {digits: digits for digits, _unit in self.parts.values()}
        own = {spelled(unit) for _digits, unit in self.parts.values()}
        least = min([self.power_of_header, *(units_of(field).get(unit, 0) for unit in own)])
        self.numbers = NumberColumn(bare, Unit.NONE, _reading(field, least))

    def values(self) -> dict[Cell, float | Unreadable | None]:
        """Each cell's value in the field's unit. Call it after the decimal sign is settled."""
        return {cell: self._value(*parts) for cell, parts in self.parts.items()}

    def _value(self, digits: str, unit: str) -> float | Unreadable | None:
        number = self.numbers.values[digits]
        if not isinstance(number, float):
            return number
        try:
            if isinstance(self.field, Percentage) and not unit and not self.power_of_header:
                self.field.reading(digits)
            if not unit and self.power_of_header and _OWN_SCALE.search(digits):
                self.power(digits)
            return scaled(number, self.power(unit) if unit else self.power_of_header)
        except Unreadable as error:
            return error.with_traceback(None)


def _reading(field: Number, power: int) -> Callable[[str], Reading]:
    """How a number is read once its unit, of this power of ten, is split off."""
    if isinstance(field, Percentage):
        return partial(Factor.reading, field)
    # 12,500 m is surely no thousands, but 12,500 mm may well be.
    if isinstance(field, Factor) and field.unit is Unit.NONE and power < 0:
        return read_number
    return field.reading


def _split_unit(text: str) -> tuple[str, str]:
    """Splits a cell into the number and the unit that is written beside it."""
    found = _WITH_UNIT.fullmatch(text)
    if found and is_unit(found[2]):
        return found[1], found[2]
    # A % or ‰ counts as the unit, or the number would be scaled again by the header's unit.
    return (text.replace("%", "").replace("‰", ""), "".join(re.findall("[%‰]", text)))


def _word(vocabulary: Vocabulary, field: Field, text: str) -> Any:
    text = unprotect(text)
    if not text or not isinstance(field, Flag | Choice):
        return text or None
    try:
        return field.read(text)
    except Unreadable as error:
        meaning = None if text[0] == "-" else vocabulary.chosen(field.name, as_code(text))
        if meaning is None and not means_nothing(text):
            return error.with_traceback(None)
        return meaning
