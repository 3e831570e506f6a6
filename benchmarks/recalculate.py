"""The calculation alone, for 100,000 buildings with three variants each.

The product takes the domain's arrays and gives arrays; the peer is the plain Python loop of
`plain_assessment`, which takes and gives dictionaries. Neither time includes making its input. The
two take turns, and the best time of each counts. The collector of cycles is off for both, which
favours the peer. Every verdict and every figure of the peer's is then compared with the product's.

Stored buildings are dictionaries too, so the time to convert them is given beside the ratio.
"""

import gc
import time
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from app.assessments.batch import Basis, calculate_values
from app.assessments.results import STATUSES, ZONES
from app.assessments.schemas import BuildingInput
from app.domain.arrays import NONE
from app.domain.assessment.assess import Assessments, assess
from benchmarks import inventory, plain_assessment
from benchmarks.plain_assessment import Record

T = TypeVar("T")


def run(count: int = 100_000, rounds: int = 3) -> dict[str, Any]:
    buildings, basis = inventory.buildings(count), Basis()
    stored = [BuildingInput.model_validate(building).model_dump() for building in buildings]
    given = calculate_values(stored, basis)

    def product() -> Assessments:
        result = assess(
            given.buildings, given.variants, curves=basis.curves, parameters=basis.parameters
        )
        _ = result.limit_cost  # worked out on first use
        return result

    own, peer, converted = [], [], []
    for _round in range(rounds):
        result = _timed(product, own)
        expected = _timed(lambda: [plain_assessment.assess(b) for b in buildings], peer)
        _timed(lambda: calculate_values(stored, basis).limit_cost, converted)
    compare(result, expected)
    return {
        "ratio": min(peer) / min(own),
        "buildings": count,
        "variants": len(given.variants),
        "product_seconds": min(own),
        "peer_seconds": min(peer),
        "same_results": True,
        "conversion_seconds": min(converted) - min(own),
        "ratio_with_conversion": min(peer) / min(converted),
    }


def _timed(work: Callable[[], T], seconds: list[float]) -> T:
    """Adds the processor time to `seconds`. Both sides use one thread and wait for nothing."""
    gc.disable()
    try:
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    finally:
        gc.enable()
    return result


def compare(result: Assessments, expected: list[Record]) -> None:
    """Raises AssertionError, naming the field, unless both say the same."""
    variants = [variant for building in expected for variant in building["variants"]]
    judgement = result.judgement
    verdicts = {
        "zone": [ZONES[zone] for zone in result.zone],
        **{
            f"{role}_variant": [None if i == NONE else variants[i]["name"] for i in chosen]
            for role, chosen in (
                ("mandatory", result.baseline.variant),
                ("required", result.required),
                ("recommended", result.recommended),
            )
        },
    }
    for name, values in verdicts.items():
        assert values == [building[name] for building in expected], name
    assert [STATUSES[s] for s in judgement.status] == [v["status"] for v in variants], "status"
    for name in ("alpha_min", "alpha_adm", "discount_factor", "limit_cost"):
        _same(name, getattr(result, name), [building[name] for building in expected])

    judged = [variant for variant in variants if "risk_reduction" in variant]
    figures = {"extra_cost": judgement.extra_cost, "annual_cost": judgement.annual_cost}
    for suffix, worth in (("", judgement.total), ("_required", judgement.required)):
        figures[f"limit_cost{suffix}"] = worth.limit_cost
        figures[f"efficiency{suffix}"] = worth.efficiency
        ends = (worth.efficiency_low, worth.efficiency_high)
        ranges = [variant[f"efficiency{suffix}_range"] or (None, None) for variant in judged]
        _same(f"efficiency{suffix}_range", np.column_stack(ends)[judgement.judged], ranges)
    for name, column in figures.items():
        _same(name, column[judgement.judged], [variant[name] for variant in judged])
    for term in (*plain_assessment.TERMS, "total"):
        column = getattr(judgement.reduction, term)[judgement.judged]
        _same(term, column, [variant["risk_reduction"][term] for variant in judged])


def _same(name: str, own: Any, expected: list[Any]) -> None:
    np.testing.assert_allclose(own, np.array(expected, float), 1e-9, 1e-9, err_msg=name)
