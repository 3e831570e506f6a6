"""Searching and interpolating in many tables at once, a table to a row."""

import numpy as np

from app.domain.arrays import Floats, Indices


def pick(table: Floats, columns: Indices) -> Floats:
    """Each row's values at its own columns. A single row on either side serves all."""
    starts = table.shape[1] * np.arange(len(table))[:, None]
    values: Floats = table.take(starts + columns)
    return values


def segment_of(knots: Floats, x: Floats, *, before: bool = False) -> Indices:
    """The last knot at or below each x (with `before`, strictly below), or else the first."""
    if len(knots) == 1:
        return np.maximum(np.searchsorted(knots[0], x, "left" if before else "right") - 1, 0)
    passed = np.less if before else np.less_equal
    found = np.zeros((len(knots), x.shape[1]), dtype=np.intp)
    remaining = knots.shape[1]
    while remaining > 1:
        half = remaining // 2
        found += half * passed(pick(knots, found + half), x)
        remaining -= half
    return found


def interpolate(x: Floats, knots: Floats, values: Floats, *, before: bool = False) -> Floats:
    """Linear, and flat beyond the ends. At a repeated knot: its last value, or the one `before`."""
    start = segment_of(knots, x, before=before)
    end = np.minimum(start + 1, knots.shape[1] - 1)
    left, first = pick(knots, start), pick(values, start)
    width = pick(knots, end) - left
    share = ratio(np.clip(x - left, 0, width), width)
    return first + share * (pick(values, end) - first)


def ratio(part: Floats, whole: Floats) -> Floats:
    """`part` over `whole`, and 0 where there is no whole."""
    shape = np.broadcast_shapes(np.shape(part), np.shape(whole))
    return np.divide(part, whole, out=np.zeros(shape), where=whole > 0)


def side_by_side(*tables: Floats) -> Floats:
    """The columns of all tables. A table of one row is repeated."""
    count = max(map(len, tables))
    return np.hstack([np.broadcast_to(table, (count, table.shape[1])) for table in tables])
