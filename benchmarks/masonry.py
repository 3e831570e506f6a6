"""Pushes of a masonry building a second against OpenSeesPy, each on one core.

The building is seeded, with five storeys of 40 walls. One request makes 24 pushes: eight for each
of the three shear spans. The product's time runs from the request's JSON to the answer's, without
HTTP: checking the inputs, the loads from the plan, the pushes, the walls out of plane, the
warnings. It has no search.

The peer is given its springs, and makes the same 24 pushes of the whole building. It tries several
solvers and tolerances, each at the coarsest step that keeps every peak shear, displacement
capacity, period and α within 0.5 % of the product's, and the fastest counts. It is told how many
steps each push needs, and only its one call of `analyze` is timed, without building the model.

The peer has two models. `elements` is the usual one, with an element for each spring and nodes
that are tied to rigid floors. `fibres` folds each storey's parallel walls into one fibre section,
which gives the same results much sooner.

Times are processor time, and the best round counts.
"""

import json
import time
from typing import Any

import numpy as np

from app.core.input_checks import validate
from app.studies.masonry.api import check_masonry
from app.studies.masonry.inputs import MasonryInput
from app.studies.masonry.modelling import SHEAR_SPANS
from benchmarks.masonry_agreement import PEER, by_the_product, for_the_peer
from benchmarks.masonry_buildings import Request, regular, with_candidates
from benchmarks.response import ACCURACY, OPENSEES

PUSHES = 8 * len(SHEAR_SPANS)


def run(rounds: int = 3) -> dict[str, Any]:
    building = regular(4, 4)
    elements, fibres = (peer(building, model, rounds) for model in ("elements", "fibres"))
    own, large = seconds(building, 100 * rounds), seconds(regular(4, 44), 5 * rounds)
    candidates = with_candidates(building, 12)
    sets = json.loads(answer(json.dumps(candidates)))["search"]["sets_tried"]
    search = seconds(candidates, rounds)
    return {
        "ratio": PUSHES / own / elements["pushes_a_second"],
        "ratio_to_fibres": PUSHES / own / fibres["pushes_a_second"],
        "product": {"milliseconds": 1000 * own, "pushes_a_second": PUSHES / own},
        "peer_with_elements": elements,
        "peer_with_fibres": fibres,
        "search": {"sets": sets, "seconds": search, "pushes_a_second": 8 * sets / search},
        "400_walls": {"milliseconds": 1000 * large, "times_40_walls": large / own},
    }


def answer(body: str) -> str:
    return check_masonry(validate(MasonryInput, json.loads(body)), None).model_dump_json()


def seconds(building: Request, rounds: int) -> float:
    body, times = json.dumps(building), []
    answer(body)  # loads the compiled loops
    for _ in range(rounds):
        start = time.process_time()
        answer(body)
        times.append(time.process_time() - start)
    return min(times)


def peer(building: Request, model: str, rounds: int) -> dict[str, Any]:
    found = OPENSEES.run(
        PEER,
        **for_the_peer(validate(MasonryInput, building), list(SHEAR_SPANS.values())),
        expected=np.vstack([by_the_product(building | {"shear_span": s}) for s in SHEAR_SPANS]),
        model=model,
        accuracy=ACCURACY,
        rounds=rounds,
    )
    return {
        "pushes_a_second": 1 / float(found["seconds"]),
        "with_building_its_model": 1 / float(found["seconds_with_model"]),
        "steps_a_push": float(found["steps"]),
        "error": float(found["error"]),
        "scheme": str(found["scheme"]),
        "version": str(found["version"]),
    }
