"""Lines in plan, in metres: which run together, which side by side, and which form rectangles."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.formats.drawings.found import Lines

TOUCHING = 0.002
"""Twice the millimetre to which a drawing may be rounded."""
_STRAIGHT = 0.01
"""How far a joined piece may lie from its wall. The facets of a curve lie farther."""
_PARALLEL = np.sin(np.radians(3))
_SIDE_BY_SIDE = 0.1
"""The least stretch over which two lines count as running beside each other."""

Values = NDArray[np.float64]


class Pair(NamedTuple):
    """Two parallel lines, by their rows. The second is not the longer."""

    first: int
    second: int
    distance: float
    stretch: float


def lengths(lines: Lines) -> Values:
    return np.hypot(lines[:, 2] - lines[:, 0], lines[:, 3] - lines[:, 1])


def _seen_from(line: Values, lines: Lines) -> tuple[Values, Values]:
    """Where the starts (row 0) and the ends (row 1) of `lines` lie: along `line`, and beside it."""
    dx, dy = (line[2:4] - line[:2]) / np.hypot(*(line[2:4] - line[:2]))
    x, y = lines.T[[0, 2]] - line[0], lines.T[[1, 3]] - line[1]
    return x * dx + y * dy, y * dx - x * dy


def without_duplicates(lines: Lines) -> Lines:
    """In their order. A line that is drawn both with a width and without one keeps it."""
    kept: dict[frozenset[tuple[float, ...]], dict[float, int]] = {}
    for row, (*ends, width) in enumerate(lines.round(3).tolist()):
        widths = kept.setdefault(frozenset((tuple(ends[:2]), tuple(ends[2:]))), {})
        widths.setdefault(width, row)
        if len(widths) > 1:
            widths.pop(0.0, None)
    return lines[sorted(row for widths in kept.values() for row in widths.values())]


def joined(lines: Lines) -> Lines:
    """Pieces of one width that lie on one line and touch or overlap become one, in their order."""
    length, groups = lengths(lines), np.arange(len(lines))
    for row, line in enumerate(lines):
        along, beside = _seen_from(line, lines)
        linked = (
            (np.abs(beside).max(axis=0) <= TOUCHING)
            & (along.max(axis=0) >= -TOUCHING)
            & (along.min(axis=0) <= length[row] + TOUCHING)
            & (np.abs(lines[:, 4] - line[4]) < TOUCHING)
            & (length <= length[row] + TOUCHING)
        )
        if linked.sum() > 1:
            groups[np.isin(groups, groups[linked])] = groups[linked].min()
    return np.vstack([_as_one(lines[groups == group]) for group in np.unique(groups)])


def _as_one(pieces: Lines) -> Lines:
    longest = pieces[lengths(pieces).argmax()]
    along = _seen_from(longest, pieces)[0].T.ravel()
    points = pieces[:, :4].reshape(-1, 2)
    whole = np.array([*points[along.argmin()], *points[along.argmax()], longest[4]])
    return whole[None] if np.abs(_seen_from(whole, pieces)[1]).max() <= _STRAIGHT else pieces


def pairs(lines: Lines, within: float) -> Iterator[Pair]:
    """Each line with the nearest on either side of it, of those that are not shorter."""
    length = lengths(lines)
    rank = np.argsort(np.argsort(-length, kind="stable"))
    for row, line in enumerate(lines):
        along, beside = _seen_from(line, lines)
        low, high = np.clip(np.sort(along, axis=0), 0, length[row])
        parallel = np.abs(beside[1] - beside[0]) <= _PARALLEL * length
        others = np.flatnonzero(parallel & (rank < rank[row]) & (high - low >= _SIDE_BY_SIDE))
        share = ((low + high)[others] / 2 - along[0, others]) / np.diff(along[:, others], axis=0)[0]
        offset = beside[0, others] + share * np.diff(beside[:, others], axis=0)[0]
        for side in (offset >= 0, offset < 0):
            if side.any() and (distance := np.abs(offset[side])).min() <= within:
                other = int(others[side][distance.argmin()])
                yield Pair(other, row, float(distance.min()), float((high - low)[other]))


def rectangles(lines: Lines) -> Lines:
    """For each four lines in a row that close a rectangle: its long axis, and its width."""
    found, row = [], 0
    while row + 4 <= len(lines):
        starts, ends = lines[row : row + 4, :2], lines[row : row + 4, 2:4]
        a, b, c, d = starts
        if (
            np.abs(ends - starts[[1, 2, 3, 0]]).max() <= TOUCHING
            and np.abs(a + c - b - d).max() <= 2 * TOUCHING
            and abs(np.hypot(*(c - a)) - np.hypot(*(d - b))) <= 2 * TOUCHING
        ):
            if np.hypot(*(b - a)) < np.hypot(*(c - b)):
                a, b, c, d = b, c, d, a
            found.append([*(a + d) / 2, *(b + c) / 2, np.hypot(*(c - b))])
            row += 3
        row += 1
    return np.array(found).reshape(-1, 5)
