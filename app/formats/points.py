"""A curve typed or pasted as text: a point on each line, or two rows from a spreadsheet."""

import re

from app.formats.numbers import Unit, Unreadable, read_number, shortened, write_number
from app.language.catalog import _

_SEPARATORS = (r"\t", ";", r"\|", r",\s", r"(?<![·×x*])\s+(?![\s%‰·×x*])", ",")


def read_points(text: str) -> list[list[float]]:
    """Values are small, so a point or a comma in one is always the decimal sign."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    if lines and not re.match(r"[\s\"'(\[]*[-+−.,]?[0-9]", lines[0][1]):
        _check_heading(*lines.pop(0))
    rows = [(number, _cells(line)) for number, line in lines]
    if len(rows) == 2 and len(rows[0][1]) == len(rows[1][1]) > 2:
        columns = [[_value(number, cell) for cell in cells] for number, cells in rows]
        return [list(point) for point in zip(*columns, strict=True)]
    for (number, cells), (_number, line) in zip(rows, lines, strict=True):
        if len(cells) != 2:
            raise Unreadable(
                _(
                    "Line %(line)s (“%(text)s”) should hold two numbers, with a space or a "
                    "semicolon between them.",
                    line=number,
                    text=shortened(line.strip()),
                )
            )
    return [[_value(number, cell) for cell in cells] for number, cells in rows]


def write_points(points: list[list[float]]) -> str:
    return "\n".join(f"{write_number(x)}; {y!r}" for x, y in points)


def _check_heading(number: int, line: str) -> None:
    """A heading is passed over, unless it changes what the numbers mean."""
    if re.search(r"[%‰0-9]", line):
        raise Unreadable(
            _(
                "Line %(line)s looks like a heading with a unit. Remove it, and write the unit "
                "into each value, as in 5e-6 or 0.2 %%.",
                line=number,
            )
        )


def _cells(line: str) -> list[str]:
    line = line.strip().strip("\ufeff()[],;")
    for separator in _SEPARATORS:
        cells = [cell.strip(' "') for cell in re.split(separator, line) if cell.strip()]
        # A lone "0,25" is one number, not the point (0, 25).
        if len(cells) > 1 and (separator != "," or "." in line):
            return cells
    return [line]


def _value(line: int, cell: str) -> float:
    try:
        return read_number(cell, Unit.SHARE).value("," if "," in cell else ".")
    except Unreadable as error:
        raise Unreadable(_("Line %(line)s: %(cause)s", line=line, cause=error)) from None
