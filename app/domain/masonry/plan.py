"""Walls as lines in plan: which stand on each other, which form a line, which face outside."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse.csgraph import connected_components

from app.domain.arrays import NONE, Flags, Floats, Indices
from app.domain.masonry.building import Wall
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
        """For each wall, the number of its line. A wall is in the line of the one beneath.

        A short pier that is drawn askew points at walls of other lines. So two of three axes must
        put a pair in line: the one wall's, the other's, and the plan's.
        """
        across = np.where(self.runs_along(0), self.middle[:, 1], self.middle[:, 0])
        by_plan = np.abs(across[:, None] - across) < LINE_WIDTH
        by_wall = self.pairs.offset < LINE_WIDTH
        joined = (by_wall & (by_wall.T | by_plan)) | (self.bases[:, None] == self.bases)
        return np.asarray(connected_components(joined, directed=False)[1])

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
    def views(self) -> Metres:
        """Looking straight out from each middle: how far the next wall or lintel is, if any.

        The first row looks along the normals, and the second against them.
        """
        own = np.vecdot(self.direction, self.middle)[:, None]
        first, last = (self.direction @ ends.T - own for ends in self.reach)
        is_met = (first * last <= 1e-9) & (self.pairs.sine < _DIAGONAL)
        away = self.normal @ self.middle.T - np.vecdot(self.normal, self.middle)[:, None]
        sides = np.array([away, -away])
        return np.asarray(np.where(is_met & (sides > 2 * LINE_WIDTH), sides, np.inf).min(axis=2))
