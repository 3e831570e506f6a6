"""Walls as lines in plan: which stand on each other, which form a line, which face outside."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from app.domain.arrays import NONE, Flags, Floats, Indices
from app.domain.masonry.building import Point, Wall
from app.domain.masonry.frame import Frame
from app.domain.units import Metres

PARALLEL = np.sin(np.radians(5))
"""Walls at a smaller angle to each other count as parallel."""
SLACK = 0.1001
"""In m: by so much, a wall may overlap its neighbour or overhang the wall beneath it."""
LINE_WIDTH = 0.3001
"""In m: parallel walls whose axes are nearer than this form one line."""
LONGEST_LINTEL = 4.001
"""In m: a wider gap in a line of walls is no opening, and carries no floor."""
_DIAGONAL = 0.5**0.5 - 1e-6


@dataclass(frozen=True, kw_only=True, eq=False)
class Pairs:
    """Where each wall (a column) lies, as seen from each other wall (a row) and its start."""

    sine: Floats
    """Of the angle between them, without its sign."""
    offset: Metres
    """From the row's axis to the column's middle. Infinite unless they are parallel."""
    begins: Metres
    ends: Metres
    """Along the row's axis."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan:
    start: Metres
    end: Metres
    """A row of x and y for each wall."""
    thickness: Metres
    first: Indices
    stop: Indices
    """A wall stands in the storeys from `first` up to, but not in, `stop`."""

    @classmethod
    def of(cls, walls: Sequence[Wall], frame: Frame) -> Self:
        return cls(
            start=frame.inward([wall.start for wall in walls]),
            end=frame.inward([wall.end for wall in walls]),
            thickness=np.array([wall.thickness for wall in walls], dtype=float),
            first=np.array([wall.storeys.start for wall in walls]),
            stop=np.array([wall.storeys.stop for wall in walls]),
        )

    def __len__(self) -> int:
        return len(self.thickness)

    def __getitem__(self, which: Flags | Indices) -> Self:
        return type(self)(**{f.name: getattr(self, f.name)[which] for f in fields(self)})

    @cached_property
    def length(self) -> Metres:
        return np.asarray(np.hypot(*(self.end - self.start).T))

    @cached_property
    def direction(self) -> Floats:
        return (self.end - self.start) / self.length[:, None]

    @cached_property
    def normal(self) -> Floats:
        return self.direction[:, ::-1] * (-1, 1)

    @cached_property
    def middle(self) -> Metres:
        return (self.start + self.end) / 2

    @cached_property
    def corners(self) -> Metres:
        return np.concatenate([self.start, self.end])

    @cached_property
    def axes(self) -> Floats:
        """How far each wall is moved along itself by a floor's x, y and rotation about 0."""
        return np.column_stack([self.direction, -np.vecdot(self.middle, self.normal)])

    def stiffness_centres(self, stiffnesses: Floats) -> Metres:
        """For each row of the walls' stiffnesses, the point at which a force turns no floor."""
        matrices = self.axes.T @ (stiffnesses[..., None] * self.axes)
        poles = np.linalg.solve(matrices[:, :2, :2], matrices[:, :2, 2:])
        return np.asarray(poles[:, ::-1, 0] * (1, -1))

    def standing(self, storeys: int) -> Flags:
        """A table of where each wall stands."""
        storey = np.arange(storeys)[:, None]
        return (self.first <= storey) & (storey < self.stop)

    def runs_along(self, direction: int) -> Flags:
        """Whether a wall is within 45° of x (0) or of y (1)."""
        return np.abs(self.direction[:, direction]) >= _DIAGONAL

    @cached_property
    def pairs(self) -> Pairs:
        along = self.direction @ self.middle.T - np.vecdot(self.direction, self.start)[:, None]
        across = self.normal @ self.middle.T - np.vecdot(self.normal, self.start)[:, None]
        sine = np.abs(self.normal @ self.direction.T)
        offset = np.where(sine < PARALLEL, np.abs(across), np.inf)
        np.fill_diagonal(offset, np.inf)
        half = self.length / 2
        return Pairs(sine=sine, offset=offset, begins=along - half, ends=along + half)

    @cached_property
    def overlaps(self) -> Flags:
        """For each pair of walls, whether they take the same place in some storey."""
        p = self.pairs
        shared = np.minimum(p.ends, self.length[:, None]) - np.maximum(p.begins, 0)
        touching = (self.thickness[:, None] + self.thickness) / 2 - 0.0201
        is_lower = self.stop[:, None] <= self.first
        found = (p.offset < touching) & (shared > SLACK) & ~(is_lower | is_lower.T)
        return np.asarray(found | found.T)

    @cached_property
    def supports(self) -> Indices:
        """The wall on which each one stands with its whole length, or NONE."""
        if not self.first.any():
            return np.full(len(self), NONE)
        p = self.pairs
        carries = (
            (self.stop[:, None] == self.first)
            & (p.offset <= self.thickness[:, None] / 2 + 1e-4)
            & (p.begins >= -SLACK)
            & (p.ends <= self.length[:, None] + SLACK)
        )
        return np.where(carries.any(axis=0), carries.argmax(axis=0), NONE)

    @cached_property
    def bases(self) -> Indices:
        """The wall on the ground that carries each one, which may be itself."""
        found = np.arange(len(self))
        while (above := self.supports[found] != NONE).any():
            found[above] = self.supports[found[above]]
        return found

    @cached_property
    def lines(self) -> Indices:
        """For each wall, the first wall of its line. A wall is in the line of the one beneath."""
        joined = (self.pairs.offset < LINE_WIDTH) | (self.bases[:, None] == self.bases)
        joined |= joined.T
        line = np.arange(len(self))
        while ((lowest := np.where(joined, line, len(self)).min(axis=1)) != line).any():
            line = lowest
        return line

    @cached_property
    def reach(self) -> tuple[Metres, Metres]:
        """Start and end of each wall with half the lintel over the opening at either end."""
        p, length = self.pairs, self.length[:, None]
        in_line = p.offset < LINE_WIDTH

        def half_opening(gaps: Floats) -> Floats:
            gap = np.where(in_line & (gaps > -SLACK), gaps, np.inf).min(axis=1)
            return np.where(gap < LONGEST_LINTEL, gap / 2, 0)[:, None] * self.direction

        return self.start - half_opening(-p.ends), self.end + half_opening(p.begins - length)

    @cached_property
    def looks_outside(self) -> Flags:
        """Whether no wall or lintel is met on one side, looking straight out from the middle."""
        own = np.vecdot(self.direction, self.middle)[:, None]
        first, last = (self.direction @ ends.T - own for ends in self.reach)
        is_met = (first * last <= 1e-9) & (self.pairs.sine < _DIAGONAL)
        away = self.normal @ self.middle.T - np.vecdot(self.normal, self.middle)[:, None]
        on_sides = ((is_met & (side * away > 2 * LINE_WIDTH)).any(axis=1) for side in (1, -1))
        return np.asarray(~np.logical_and(*on_sides))


def convex_hull(points: Metres) -> Metres:
    """The corners of the smallest convex polygon around `points`, by Andrew's monotone chain."""
    ordered = sorted(points.round(7).tolist())
    corners: list[list[float]] = []
    for side in (ordered, ordered[::-1]):
        chain: list[list[float]] = []
        for x, y in side:
            while len(chain) > 1:
                (x0, y0), (x1, y1) = chain[-2:]
                if (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) > 0:
                    break
                chain.pop()
            chain.append([x, y])
        corners += chain[:-1]
    return np.array(corners)


def area_of(polygon: Metres) -> float:
    x, y = polygon.T
    return abs(float(x[:-1] @ y[1:] - x[1:] @ y[:-1] + x[-1] * y[0] - x[0] * y[-1])) / 2


def is_an_outline(corners: Sequence[Point]) -> bool:
    """Whether they enclose 1 m² and no edges cross. Two may touch, to reach a courtyard."""
    start = np.array(corners, dtype=float) - corners[0]
    end = np.roll(start, -1, axis=0)
    normal = (end - start)[:, ::-1] * (-1, 1)
    own = np.vecdot(normal, start)[:, None]
    separates = (normal @ start.T - own) * (normal @ end.T - own) < -1e-9
    return area_of(start) >= 1 and not (separates & separates.T).any()
