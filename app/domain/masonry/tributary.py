"""Compiled loops that cut a floor into cells, and share the cells among the walls.

A cell on a border is split in proportion. So the shares do not jump as a wall moves, and do not
depend on the order of the walls.
"""

import math

import numpy as np

from app.domain.arrays import Flags, Floats, Indices
from app.domain.compiling import compiled
from app.domain.units import Metres

_TILE = 6
"""Cells come in square tiles with so many to a side. One search for near walls serves a tile."""
_STRIPS = 8
"""The strips into which a cell is cut along a floor's span."""


@compiled
def _towards(x: float, y: float, start: Metres, end: Metres, at: int) -> tuple[float, float]:
    """The vector from the nearest point of the segment `at` to x, y."""
    dx, dy = end[at, 0] - start[at, 0], end[at, 1] - start[at, 1]
    px, py = x - start[at, 0], y - start[at, 1]
    share = min(max((px * dx + py * dy) / (dx * dx + dy * dy + 1e-30), 0.0), 1.0)
    return px - share * dx, py - share * dy


@compiled
def cell_centres(low: Metres, step: Metres, columns: int, rows: int) -> Metres:
    centres, count = np.empty((columns * rows, 2)), 0
    for left in range(0, columns, _TILE):
        for bottom in range(0, rows, _TILE):
            for column in range(left, min(left + _TILE, columns)):
                for row in range(bottom, min(bottom + _TILE, rows)):
                    centres[count, 0] = low[0] + (column + 0.5) * step[0]
                    centres[count, 1] = low[1] + (row + 0.5) * step[1]
                    count += 1
    return centres


@compiled
def depths(points: Metres, start: Metres, end: Metres) -> Metres:
    """How far each point lies inside the polygon with these edges. It is negative outside."""
    found = np.empty(len(points))
    for at in range(len(points)):
        x, y, least, sign = points[at, 0], points[at, 1], np.inf, -1.0
        for edge in range(len(start)):
            dx, dy = _towards(x, y, start, end, edge)
            least = min(least, dx * dx + dy * dy)
            if (start[edge, 1] > y) != (end[edge, 1] > y):
                share = (y - start[edge, 1]) / (end[edge, 1] - start[edge, 1])
                if x < start[edge, 0] + share * (end[edge, 0] - start[edge, 0]):
                    sign = -sign
        found[at] = sign * math.sqrt(least)
    return found


@compiled
def far_from(points: Metres, limit: float, start: Metres, end: Metres) -> Flags:
    """Whether no wall is within `limit` of each point. The last one's wall is tried first."""
    found, wall = np.ones(len(points), np.bool_), 0
    for at in range(len(points)):
        for _ in range(len(start)):
            dx, dy = _towards(points[at, 0], points[at, 1], start, end, wall)
            if dx * dx + dy * dy <= limit * limit:
                found[at] = False
                break
            wall = wall + 1 if wall + 1 < len(start) else 0
    return found


@compiled
def share_by_distance(
    points: Metres, weights: Floats, size: float, start: Metres, end: Metres
) -> Floats:
    """The sum of the `weights` that are nearest to each wall. A point is a cell of this `size`."""
    walls = len(start)
    sums, near, rivals = np.zeros(walls), np.empty(walls, np.int64), np.empty(walls, np.int64)
    distance, dx, dy, part = np.empty(walls), np.empty(walls), np.empty(walls), np.empty(walls)
    for first in range(0, len(points), _TILE**2):
        stop = min(first + _TILE**2, len(points))
        count = _near_walls(points[first:stop], size, start, end, distance, near)
        for at in range(first, stop):
            least, close, whole = np.inf, 0, 0.0
            for k in range(count):
                dx[k], dy[k] = _towards(points[at, 0], points[at, 1], start, end, near[k])
                distance[k] = math.sqrt(dx[k] ** 2 + dy[k] ** 2)
                least = min(least, distance[k])
            for k in range(count):
                if distance[k] < least + size:
                    rivals[close] = k
                    close += 1
            for k in rivals[:close]:
                part[k] = 1.0
                for nearer in rivals[:close]:
                    if distance[nearer] < distance[k]:
                        border = _border(distance, dx, dy, k, nearer)
                        part[k] = min(part[k], _beyond(border, size))
                whole += part[k]
            for k in rivals[:close]:
                sums[near[k]] += weights[at] * part[k] / whole
    return sums


@compiled
def _near_walls(
    points: Metres, size: float, start: Metres, end: Metres, distance: Floats, near: Indices
) -> int:
    """Write into `near` the walls that can get a share of any of the points, and count them."""
    x, y = (points[0, 0] + points[-1, 0]) / 2, (points[0, 1] + points[-1, 1]) / 2
    radius, least, count = 0.0, np.inf, 0
    for at in range(len(points)):
        radius = max(radius, (points[at, 0] - x) ** 2 + (points[at, 1] - y) ** 2)
    for wall in range(len(start)):
        dx, dy = _towards(x, y, start, end, wall)
        distance[wall] = dx * dx + dy * dy
        least = min(least, distance[wall])
    farthest = (math.sqrt(least) + 2 * math.sqrt(radius) + size) ** 2
    for wall in range(len(start)):
        if distance[wall] <= farthest:
            near[count] = wall
            count += 1
    return count


@compiled
def _border(distance: Floats, dx: Floats, dy: Floats, one: int, other: int) -> float:
    """How far off the border between two walls lies: their difference over its gradient.

    The small terms keep rounding from deciding on a wall's axis, and where two walls end together.
    """
    own, others = distance[one] + 1e-4, distance[other] + 1e-4
    slope = (dx[one] / own - dx[other] / others) ** 2 + (dy[one] / own - dy[other] / others) ** 2
    return float((own - others) / math.sqrt(slope + 1e-4))


@compiled
def _beyond(border: float, size: float) -> float:
    """The part of a cell beyond a border at this distance from its centre, over the other part."""
    return max(size / 2 - border, 0.0) / (size / 2 + border)


@compiled
def share_along_x(
    points: Metres, weights: Floats, step: Metres, start: Metres, end: Metres
) -> tuple[Floats, Floats]:
    """The same, for the nearest wall in the direction of x. Also each weight that met no wall."""
    walls = len(start)
    sums, left_over = np.zeros(walls), np.zeros(len(points))
    near, met, part = np.empty(walls, np.int64), np.empty(walls, np.int64), np.empty(walls)
    for at in range(len(points)):
        x, middle, count = points[at, 0], points[at, 1], 0
        for wall in range(walls):
            low, high = min(start[wall, 1], end[wall, 1]), max(start[wall, 1], end[wall, 1])
            if low - step[1] < middle < high + step[1]:
                near[count] = wall
                count += 1
        for strip in range(_STRIPS):
            y, crossings, least = middle + ((strip + 0.5) / _STRIPS - 0.5) * step[1], 0, np.inf
            for wall in near[:count]:
                share = (y - start[wall, 1]) / (end[wall, 1] - start[wall, 1])
                if -1e-9 <= share <= 1 + 1e-9:
                    met[crossings] = wall
                    crossing = start[wall, 0] + share * (end[wall, 0] - start[wall, 0])
                    part[crossings] = abs(crossing - x)
                    least = min(least, part[crossings])
                    crossings += 1
            whole = 0.0
            for k in range(crossings):
                part[k] = _beyond((part[k] - least) / 2, step[0])
                whole += part[k]
            for k in range(crossings):
                sums[met[k]] += weights[at] / _STRIPS * part[k] / whole
            if crossings == 0:
                left_over[at] += weights[at] / _STRIPS
    return sums, left_over
