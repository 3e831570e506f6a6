"""Whether a row's amounts are the sums of the rows before it."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence, Set
from contextlib import suppress
from enum import IntEnum

from app.core.number_parsing import Unit, Unreadable, read_number
from app.formats.tables.cells import Cell, FormattedNumber, means_nothing, text_of

_ROUNDING = 0.001
_NEAR = 0.2
"""By this share a total may be off, if it was typed before the last change to its rows."""


class Fit(IntEnum):
    NONE = 0
    DOUBTFUL = 1
    """Near the sums, equal to only some of them, or equal in a way that chance could explain."""
    ONE_ROW = 2
    """The amounts of a group that has a single row."""
    SUMS = 3


def amount_of(cell: Cell) -> float | None:
    """A cell's number, whatever its column's unit: 0 if it is empty, and None if it is no number.

    A sign that could mark decimals or thousands is taken for thousands.
    """
    if isinstance(cell, float | FormattedNumber):
        value = cell if isinstance(cell, float) else cell.value
        return abs(value) if math.isfinite(value) else None
    text = text_of(cell)
    if len(text) < 16 and text.isdecimal():
        return float(text)
    for unit in (Unit.MONEY, Unit.PERSONS):
        with suppress(Unreadable):
            reading = read_number(text, unit)
            return max(abs(reading.value(".")), abs(reading.value(",")))
    return 0 if means_nothing(text) else None


def rows_of_sums(
    amounts: Sequence[Sequence[float]], candidates: Set[int], totals: Set[int]
) -> set[int]:
    """The candidates that are exactly the sums of their group or of all rows, above or below them.

    `totals` are the rows that are known to end a group.
    """
    found: set[int] = set()
    for order in (range(len(amounts)), range(len(amounts) - 1, -1, -1)):
        sums, ends = (
            RunningSums(len(amounts[0]) if amounts else 0, has_totals=False),
            totals | found,
        )
        for at in order:
            if at in candidates and sums.is_whole(amounts[at]):
                found.add(at)
            if at in ends or at in found:
                sums.end_group()
            else:
                sums.add(amounts[at])
    return found


class RunningSums:
    """Takes a table's rows one by one, and compares a row with every run that ends before it."""

    def __init__(self, width: int, *, has_totals: bool) -> None:
        self._sums = [[0.0] for _column in range(width)]
        """For each column, the sum of its first 0, 1, 2, … rows. They never fall."""
        self._count = 0
        self._starts = [0]
        """The number of rows before each group."""
        self._has_totals = has_totals
        """Whether the table has other totals, so that even a single row may have one."""

    def add(self, amounts: Sequence[float]) -> None:
        self._count += 1
        for sums, amount in zip(self._sums, amounts, strict=True):
            sums.append(sums[-1] + amount)

    def end_group(self, *, with_total: bool = False) -> None:
        self._has_totals |= with_total
        if self._starts[-1] < self._count:
            self._starts.append(self._count)

    def is_whole(self, amounts: Sequence[float]) -> bool:
        """Whether these are the sums of all rows, or of the open group, and of two at least."""
        return any(amounts) and any(
            all(
                math.isclose(sums[-1] - sums[start], amount)
                for sums, amount in zip(self._sums, amounts, strict=True)
            )
            for start in (0, self._starts[-1])
            if start < self._count - 1
        )

    def fit(self, amounts: Sequence[float]) -> Fit:
        given = [(sums, each) for sums, each in zip(self._sums, amounts, strict=True) if each]
        if not (given and self._count):
            return Fit.NONE
        # The runs that give every amount begin after `low` to `high` rows.
        low = max(bisect_left(sums, sums[-1] - a * (1 + _ROUNDING)) for sums, a in given)
        high = min(bisect_right(sums, sums[-1] - a * (1 - _ROUNDING)) for sums, a in given) - 1
        high = min(high, self._count - 1)
        if low <= high:
            is_group = bisect_left(self._starts, low) < bisect_right(self._starts, high)
            if low < self._count - 1:
                return Fit.SUMS if is_group or len(given) > 1 else Fit.DOUBTFUL
            if is_group:
                return Fit.ONE_ROW if len(given) > 1 or self._has_totals else Fit.DOUBTFUL
        for start in {0, self._starts[bisect_left(self._starts, self._count) - 1]}:
            errors = [abs(sums[-1] - sums[start] - amount) / amount for sums, amount in given]
            if start < self._count - 1 and (min(errors) <= _ROUNDING or max(errors) <= _NEAR):
                return Fit.DOUBTFUL
        return Fit.NONE
