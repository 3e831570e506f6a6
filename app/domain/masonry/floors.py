"""A floor's shape, and the part of it that each wall carries."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from app.domain.arrays import Flags, Floats, Indices
from app.domain.masonry import tributary
from app.domain.masonry.building import Span
from app.domain.masonry.plan import Plan
from app.domain.units import Metres, SquareMetres

CELL = 0.2
"""In m: the size of a floor's cells, as long as its longer side has from 48 to 300 of them."""
_CELLS = (48, 300)
_EDGE_ZONE = 0.5001
"""In m: a wall with no floor this far from one of its faces is a façade."""
_STRIDE = 0.5
_OPEN_EDGE, _OPEN_FIELD = 2.1, 5.1
"""In m: a floor's edge, or any point of it, is seldom further from a wall or a lintel."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Floor:
    polygons: Sequence[Metres]
    """The floor is what lies within all of them."""
    centres: Metres
    areas: SquareMetres
    """Of its cells."""
    step: Metres
    """The size of a cell, in x and in y."""

    @classmethod
    def within(cls, polygons: Sequence[Metres]) -> Self:
        low = np.max([polygon.min(axis=0) for polygon in polygons], axis=0)
        high = np.min([polygon.max(axis=0) for polygon in polygons], axis=0)
        extent = np.maximum(high - low, CELL)
        longer = float(extent.max())
        size = min(max(CELL, longer / _CELLS[1]), longer / _CELLS[0])
        columns, rows = cell_counts(extent, size).tolist()
        step = extent / (columns, rows)
        centres = tributary.cell_centres(low, step, columns, rows)
        inside = np.clip(0.5 + _depths(centres, polygons) / step.min(), 0, 1)
        return cls(polygons=polygons, centres=centres, areas=step.prod() * inside, step=step)

    @cached_property
    def moment(self) -> Floats:
        """Its area times the x and the y of its centroid."""
        return self.areas @ self.centres

    def depths(self, points: Metres) -> Metres:
        """How far each point lies inside the floor. It is negative outside."""
        return _depths(points, self.polygons)

    def depths_along(self, start: Metres, end: Metres) -> tuple[Metres, Metres]:
        """The least and the greatest depth on each straight way."""
        owner, points = pieces(start, end, _STRIDE)
        depths, firsts = self.depths(points), np.searchsorted(owner, np.arange(len(start)))
        return np.minimum.reduceat(depths, firsts), np.maximum.reduceat(depths, firsts)

    def nearest(self, walls: Plan, areas: SquareMetres | None = None) -> SquareMetres:
        """The floor's area that is nearest to each wall."""
        weights = self.areas if areas is None else areas
        size = float(self.step.min())
        return tributary.share_by_distance(self.centres, weights, size, walls.start, walls.end)

    def carried(self, walls: Plan, span: Span) -> SquareMetres:
        """The area that bears on each wall: the nearest one, or the nearest along the span.

        A span that ends over an opening bears on the lintel, and so on the piers beside it. One
        that meets no wall bears on the nearest wall across it. There must be such a wall.
        """
        if span == "both":
            return self.nearest(walls)
        order = [0, 1] if span == "x" else [1, 0]
        across = walls.runs_along(order[1])
        bearing = walls[across]
        centres, step, start, end = (
            np.ascontiguousarray(each[..., order])
            for each in (self.centres, self.step, *bearing.reach)
        )
        along, left_over = tributary.share_along_x(centres, self.areas, step, start, end)
        areas = np.zeros(len(walls))
        areas[across] = along + self.nearest(bearing, left_over)
        return areas

    def facades(self, walls: Plan) -> Flags:
        """The walls at the floor's edge, and those from which no floor leads to another wall."""
        aside = (walls.thickness / 2 + _EDGE_ZONE)[:, None] * walls.normal
        least = np.minimum(self.depths(walls.middle + aside), self.depths(walls.middle - aside))
        found = (least < 0) | np.isinf(walls.views).any(axis=0)
        inner = np.flatnonzero(~found)
        for view in walls.views[:, inner] * [[1], [-1]]:
            start = walls.middle[inner]
            least, _ = self.depths_along(start, start + view[:, None] * walls.normal[inner])
            found[inner] |= least < -_EDGE_ZONE
        return np.asarray(found)

    def is_open(self, walls: Plan) -> bool:
        """Whether it lies so far from all walls that it may be spanning a recess or a courtyard."""
        start, end = walls.reach
        is_far = tributary.far_from(self.centres, _OPEN_EDGE, start, end)
        points = self.centres[is_far & (self.areas > 0.4 * self.step.prod())]
        is_at_edge = self.depths(points) < self.step.max()
        return bool((is_at_edge | tributary.far_from(points, _OPEN_FIELD, start, end)).any())


def pieces(start: Metres, end: Metres, size: float) -> tuple[Indices, Metres]:
    """Straight lines cut into pieces of about this size: each piece's line, and its middle."""
    counts = cell_counts(np.hypot(*(end - start).T), size)
    owner = np.repeat(np.arange(len(start)), counts)
    along = (np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner] + 0.5) / counts[owner]
    return owner, start[owner] + along[:, None] * (end - start)[owner]


def cell_counts(lengths: Metres, size: float) -> Indices:
    """Plain rounding would leave it to noise how many cells a round length gets."""
    return np.maximum((lengths / size + 0.618).astype(np.intp), 1)


def _depths(points: Metres, polygons: Sequence[Metres]) -> Floats:
    each = [tributary.depths(points, p, np.concatenate([p[1:], p[:1]])) for p in polygons]
    return np.asarray(np.minimum.reduce(each))
