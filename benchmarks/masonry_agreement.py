"""The product's pushes of seeded buildings beside those of a whole-building model in OpenSeesPy.

`python -m benchmarks.masonry_agreement` prints the greatest differences of each building. With
`--record`, it writes OpenSeesPy's values for a few to tests/cases/masonry-opensees.json.
"""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from app.core.input_checks import validate
from app.domain.arrays import Floats
from app.domain.masonry.building import ShearSpan
from app.studies.masonry.inputs import MasonryInput
from app.studies.masonry.modelling import model_of, spans_of
from app.studies.masonry.study import calculate
from benchmarks.masonry_buildings import Request, features, irregular
from benchmarks.response import OPENSEES, ROOT

PEER = Path(__file__).with_name("masonry_peer.py")
RECORDED = ROOT / "tests/cases/masonry-opensees.json"
COMPARED = ("peak_shear", "displacement_capacity", "period", "alpha", "storey")
SEEDS, RECORDED_SEEDS = range(32), (1, 5, 8, 13, 15)


def for_the_peer(given: MasonryInput, spans: Sequence[ShearSpan]) -> dict[str, Any]:
    """The walls with the applied measures, and their springs by shear span and load pattern."""
    model, spectrum = model_of(given, spans), given.spectrum
    storeys = calculate(given, with_search=False).storeys
    columns = np.flatnonzero(model.changes.active(model.applied[None])[0])
    springs, walls = model.springs, [model.changes.walls[at] for at in columns]
    tables = springs.table_of(np.arange(len(spans))[:, None], np.arange(2))
    values = np.array([springs.stiffness, springs.strength, springs.limit])
    ground = spectrum.ground_acceleration * spectrum.soil_factor
    return {
        "ends": np.array([(wall.start, wall.end) for wall in walls], dtype=float),
        "springs": values[:, tables][..., columns],
        "heights": [storey.height for storey in given.storeys],
        "masses": [storey.mass for storey in storeys],
        "centres": [storey.centre for storey in storeys],
        "spectrum": [ground, spectrum.tb, spectrum.tc, spectrum.td],
    }


def by_the_product(building: Request) -> Floats:
    """A row of COMPARED for each push."""
    pushes = calculate(validate(MasonryInput, building), with_search=False).pushes
    return np.array([[getattr(push, name) for name in COMPARED] for push in pushes])


def by_the_peer(building: Request) -> tuple[Floats, int]:
    """The same, and the number of springs that unloaded."""
    given = validate(MasonryInput, building)
    found = OPENSEES.run(PEER, **for_the_peer(given, spans_of(given)[:1]))["pushes"]
    if np.isnan(found).any():
        raise RuntimeError("OpenSees did not converge.")
    return found[:, :-1], int(found[:, -1].sum())


def record() -> None:
    lines = []
    for seed in RECORDED_SEEDS:
        found, unloaded = by_the_peer(irregular(seed))
        columns = ([float(f"{value:.6g}") for value in column] for column in found.T)
        expected = dict(zip(COMPARED, columns, strict=True))
        lines.append(json.dumps({"seed": seed, "unloaded": unloaded, "expected": expected}))
    RECORDED.write_text("[\n" + ",\n".join(lines) + "\n]\n", "utf-8")


def compare() -> None:
    print("seed", *COMPARED[:-1], "other_storeys", "unloaded_springs", "features", sep="\t")
    for seed in SEEDS:
        ours, (theirs, unloaded) = by_the_product(irregular(seed)), by_the_peer(irregular(seed))
        off = (f"{each:.4%}" for each in np.abs(ours / theirs - 1).max(axis=0)[:-1])
        others = (ours[:, -1] != theirs[:, -1]).sum()
        print(seed, *off, others, unloaded, " ".join(features(seed)), sep="\t", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.masonry_agreement")
    parser.add_argument("--record", action="store_true")
    (record if parser.parse_args().record else compare)()
