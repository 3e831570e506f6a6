"""Masonry buildings for tests."""

import random

from app.core.input_checks import validate
from app.studies.masonry.inputs import MasonryInput
from app.studies.masonry.study import calculate

PLACE = {"seismic_zone": "Z3b", "ground_class": "C", "importance_factor": 1}


def wall(name, start, end, **values):
    ends = {"name": name, "start": list(start), "end": list(end)}
    return ends | {"thickness": 0.3, "material": "solid_brick"} | values


def box(storeys=2, **changes):
    """10 m by 6 m, with a wall of 0.3 m of solid brick along each side, and storeys of 3 m."""
    sides = {"S": ((0, 0), (10, 0)), "N": ((0, 6), (10, 6))}
    sides |= {"W": ((0, 0), (0, 6)), "E": ((10, 0), (10, 6))}
    walls = [wall(name, *ends) for name, ends in sides.items()]
    return PLACE | {"storeys": [{"height": 3, "load": 5}] * storeys, "walls": walls} | changes


def changed(building, name, **values):
    """The building with other values for one of its walls."""
    walls = [each | values if each["name"] == name else each for each in building["walls"]]
    return building | {"walls": walls}


def run(building, **options):
    return calculate(validate(MasonryInput, building), **options)


def random_building(seed):
    """Piers on a grid of lines, with a skew wall, a concrete one, a setback and a gable."""
    rng = random.Random(seed)
    count, walls = rng.randint(1, 4), []
    for axis, lines, length in (("x", (0, 5.1, 9.3), 14), ("y", (0, 6.2, 14), 9.3)):
        for line in lines:
            at = rng.uniform(0, 0.5)
            while at < length - 1:
                end = min(at + rng.uniform(1, 4), length)
                ends = [(at, line), (end, line)] if axis == "x" else [(line, at), (line, end)]
                values = {
                    "thickness": rng.choice((0.3, 0.38, 0.5)),
                    "material": rng.choice(("solid_brick", "perforated_brick", "split_stone")),
                }
                walls.append(wall(f"W{len(walls)}", *ends, **values))
                at = end + rng.uniform(0.8, 2)
    walls[0]["gable"] = 2.5
    walls.append(wall("Skew", (1.1, 1), (4, 1 + rng.uniform(0.6, 2))))
    walls.append(wall("Core", (9, 6), (9, 8.4), material="new_concrete"))
    walls.append(wall("Annex", (17, 1), (17, 7.7), last_storey=1))
    floor = {"load": rng.uniform(3, 7), "span": rng.choice(("both", "x", "y"))}
    return PLACE | {
        "floors": rng.choice(("concrete", "timber", "stiff_timber")),
        "storeys": [floor | {"height": rng.uniform(2.6, 3.4)} for _ in range(count)],
        "walls": walls,
    }
