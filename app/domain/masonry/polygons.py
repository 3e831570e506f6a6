"""Outlines of floors. A polygon is a row of x and y for each corner."""

from collections.abc import Sequence

import numpy as np

from app.domain.masonry.building import Point
from app.domain.units import Metres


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


def set_back(outline: Metres, ground: Metres, hull: Metres) -> list[Metres]:
    """The polygons around a storey's floor, from the hulls of its walls and the ground storey's.

    On a side where the walls step back, the floor ends at them. It keeps as much of the outline's
    overhang as exceeds that step, so a small step changes little.
    """
    edges = np.roll(hull, -1, axis=0) - hull
    outward = edges[:, ::-1] * (1, -1) / np.hypot(*edges.T)[:, None]
    of_outline, of_ground, own = (
        (outward @ each.T).max(axis=1) for each in (outline, ground, hull)
    )
    step = of_ground - own
    if not (is_set_back := step > 1e-4).any():
        return [outline]
    limits = own + np.maximum(of_outline - of_ground - step, 0)
    kept = convex_hull(outline)
    for normal, limit in zip(outward[is_set_back], limits[is_set_back], strict=True):
        beyond = kept @ normal - limit
        if beyond.min() < 0:
            crosses = beyond * np.roll(beyond, -1) < 0
            share = beyond / np.where(crosses, beyond - np.roll(beyond, -1), 1)
            cuts = kept + share[:, None] * (np.roll(kept, -1, axis=0) - kept)
            kept = np.stack([kept, cuts], axis=1)[np.column_stack([beyond <= 0, crosses])]
        else:
            return [outline, hull]
    return [outline, kept]
