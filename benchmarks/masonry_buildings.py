"""Seeded masonry buildings, as requests to `POST /masonry`."""

import random
from itertools import product
from typing import Any

Request = dict[str, Any]
_MASONRIES = ("solid_brick", "perforated_brick", "split_stone")
_BAY = 4.0


def _wall(
    name: str, start: tuple[float, float], end: tuple[float, float], **values: Any
) -> Request:
    ends = {"start": [round(at, 2) for at in start], "end": [round(at, 2) for at in end]}
    return {"name": name, **ends, "thickness": 0.38, "material": "solid_brick"} | values


def grid(rng: random.Random, bays_x: int, bays_y: int, storeys: int) -> Request:
    """A pier on each side of each bay."""
    walls = []
    for axis, lines, bays in (("X", bays_y, bays_x), ("Y", bays_x, bays_y)):
        for line, bay in product(range(lines + 1), range(bays)):
            along = _BAY * bay + rng.uniform(0.1, 1.2), _BAY * (bay + 1) - rng.uniform(0.1, 1.2)
            start, end = ((at, _BAY * line) if axis == "X" else (_BAY * line, at) for at in along)
            values = {"thickness": rng.choice((0.3, 0.38, 0.5)), "material": rng.choice(_MASONRIES)}
            walls.append(_wall(f"{axis}{line}.{bay}", start, end, **values))
    return {
        "seismic_zone": rng.choice(("Z2", "Z3a", "Z3b")),
        "ground_class": rng.choice("ABCDE"),
        "importance_factor": rng.choice((1, 1.2)),
        "storeys": [
            {"height": round(rng.uniform(2.6, 3.4), 2), "load": round(rng.uniform(4, 7), 1)}
            for _ in range(storeys)
        ],
        "walls": walls,
    }


def regular(bays_x: int, bays_y: int) -> Request:
    """Five storeys. 4 by 4 bays have 40 walls, and 4 by 44 have 400."""
    return grid(random.Random(16), bays_x, bays_y, 5)


def with_candidates(building: Request, count: int) -> Request:
    """With compatible measures: a third are concrete walls, the others jackets."""
    measures: list[Request] = []
    for n in range(count):
        if n % 3:
            what = {"kind": "jacket", "walls": [building["walls"][3 * n]["name"]]}
        else:
            ends = [[1 + n, 2], [3.5 + n, 2]] if n % 2 else [[2 + n, 4.5], [2 + n, 7.5]]
            what = {"kind": "concrete_wall", "start": ends[0], "end": ends[1], "thickness": 0.25}
        measures.append({"name": f"M{n}", "cost": 20_000 + 3_100 * n, **what})
    return building | {"measures": measures}


def irregular(seed: int) -> Request:
    """Each has a skew wall. The seed's digits in base 2 add what `features` names."""
    rng, has = random.Random(seed), features(seed)
    count = rng.randint(2, 5)
    building = grid(rng, 3, 2, count)
    walls = building["walls"]
    if "torsion" in has:  # one long wall at one end, little at the other, and little across
        walls[:] = [wall for wall in walls if wall["name"][:2] in ("X1", "Y2", "Y3")]
        walls.append(_wall("Long", (0, 0), (0, 8), thickness=0.5))
        for storey in building["storeys"]:
            storey |= {"load": 3, "centre": [round(rng.uniform(2, 8), 1), 4.5]}
    if "stacked" in has:
        for wall in walls[::3]:
            wall["last_storey"] = rng.randint(1, count - 1)
            above = {"name": f"On {wall['name']}", "first_storey": wall["last_storey"] + 1}
            walls.append(wall | above | {"last_storey": count, "thickness": 0.25})
    walls.append(_wall("Skew", (4.8, 0.9), (7.2, rng.uniform(1.6, 3.4))))
    if "setback" in has:
        last = rng.randint(1, count - 1)
        walls.append(_wall("Annex", (16, 1), (rng.uniform(15, 17), 7), last_storey=last))
        walls.append(_wall("Link", (12.5, 0), (15.5, 0), last_storey=last))
    if "concrete" in has:
        walls.append(_wall("Core", (10, 4.7), (10, 7.3), thickness=0.2, material="new_concrete"))
        new = {"kind": "concrete_wall", "start": [1, 6], "end": [3.5, 6.5], "thickness": 0.25}
        replacing = {"kind": "replace", "walls": ["Y2.0"]}
        building["measures"] = [
            {"name": what["kind"], "cost": 1, "applied": True, **what} for what in (new, replacing)
        ]
    return building | {"shear_span": ("slabs", "cantilever", "strong_spandrels")[seed % 3]}


def features(seed: int) -> list[str]:
    names = ("torsion", "setback", "concrete", "stacked")
    return [name for digit, name in enumerate(names) if seed >> digit & 1]
