"""Columns that hold two fields, or half of one. They become one column for each field."""

import re
from collections.abc import Callable, Iterable

from app.formats.tables.body import BodyColumn
from app.formats.tables.cells import Cell, ErrorCell, as_code, means_nothing, text_of

_BETWEEN_COORDINATES = (r"[/;|]", r", ", r"(?<=[NEO°]) +(?=[NEO]? ?[0-9]+[°.,])", r" +", ",")
_AROUND_COORDINATES = re.compile(r"^(POINT)? ?\(|\)$", re.IGNORECASE)
_POSTCODE = re.compile(r"(?:CH-? ?)?([0-9]{4})\b[ ,]*(.*)", re.DOTALL)


def _coordinates(text: str) -> tuple[str, str]:
    for between in _BETWEEN_COORDINATES:
        if len(parts := re.split(between, _AROUND_COORDINATES.sub("", text).strip())) == 2:
            return parts[0], parts[1]
    return text, ""


def _postcode_and_place(text: str) -> tuple[str, str]:
    found = _POSTCODE.fullmatch(text)
    return (found[1], found[2]) if found else ("", text)


PAIRS: dict[str, tuple[tuple[str, str], Callable[[str], tuple[str, str]]]] = {
    "coordinates": (("east", "north"), _coordinates),
    "postcode_and_place": (("postcode", "municipality"), _postcode_and_place),
}
"""The fields in each column of two, and how its text is split."""


def regroup(columns: dict[str, BodyColumn]) -> None:
    """In place. A field that has a column of its own takes that one."""
    for name, (fields, split) in PAIRS.items():
        if both := columns.pop(name, None):
            halves = {
                cell: (cell, "") if isinstance(cell, ErrorCell) else split(text_of(cell))
                for cell in both.distinct
            }
            for at, field in enumerate(fields):
                columns.setdefault(field, _like(both, (halves[cell][at] for cell in both.cells)))
    if numbers := columns.pop("house_number", None):
        streets = columns["address"]
        columns["address"] = _like(streets, map(_address, streets.cells, numbers.cells))


def _address(street: Cell, number_cell: Cell) -> Cell:
    if errors := [cell for cell in (street, number_cell) if isinstance(cell, ErrorCell)]:
        return errors[0]
    text, number = text_of(street), as_code(text_of(number_cell))
    if not text or means_nothing(number) or text.endswith(f" {number}"):
        return text
    return f"{text} {number}"


def _like(column: BodyColumn, cells: Iterable[Cell]) -> BodyColumn:
    filled = list(cells)
    return BodyColumn(column.label, column.header, filled, {cell: cell for cell in filled})
