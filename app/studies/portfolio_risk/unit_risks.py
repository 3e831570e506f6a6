"""Risk per occupant and per franc, for one hazard against many fragilities at once."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from app.core.bulk_rows import batches
from app.domain.arrays import Floats
from app.domain.hazard.curves import Curves
from app.domain.hazard.hazard import Hazard
from app.domain.risk.consequences import CASUALTY_RATIOS, SIA_RATIOS, Damage, risk_of
from app.domain.risk.fragility import GRADES, Fragility, stack
from app.domain.risk.site_risk import Pairs
from app.domain.risk.warning_rules import Doubt, risk_shares, warnings_by_result

Key = TypeVar("Key")

_ROWS_AT_ONCE = 1000
"""The most hazard curves times fragilities in one batch.

A large logic tree therefore takes one fragility at a time.
"""


@dataclass(frozen=True, slots=True)
class UnitRisk:
    casualty: float
    property: float
    doubts: list[Doubt]


def unit_risks(
    hazard: Hazard, fragilities: Mapping[Key, tuple[Fragility, Floats]]
) -> Iterator[tuple[Key, UnitRisk]]:
    """The risks and warnings that `site_risk` gives for each fragility, by the same keys."""

    def kind(key: Key) -> str:
        return type(fragilities[key][0]).__name__

    size = max(_ROWS_AT_ONCE // len(hazard.curves), 1)
    for _kind, alike in groupby(sorted(fragilities, key=kind), kind):
        for keys in batches(alike, size):
            yield from zip(keys, _batch(hazard, [fragilities[key] for key in keys]), strict=True)


def _batch(hazard: Hazard, fragilities: list[tuple[Fragility, Floats]]) -> Iterator[UnitRisk]:
    rows, own_weights = zip(*fragilities, strict=True)
    pairs, curves = Pairs(hazard, stack(rows), np.concatenate(own_weights)), hazard.curves
    starts = np.cumsum([0, *map(len, rows[:-1])])
    damage = Damage.of(pairs.reaching())

    def by_fragility(rates: Floats) -> Floats:
        by_row = rates.reshape(len(curves), -1, GRADES).sum(axis=0)
        return np.add.reduceat(by_row, starts)

    def partial_rates(changed: Curves, low: ArrayLike, high: ArrayLike) -> Floats:
        reaching = replace(pairs, hazard=hazard.with_curves(changed)).reaching(low=low, high=high)
        return by_fragility(pairs.weights[:, None] * damage.part(reaching))

    mean = by_fragility(pairs.weights[:, None] * damage.exceedance_rates)
    shares = risk_shares(curves, mean, partial_rates, SIA_RATIOS)
    crossed = by_fragility(damage.crossed.astype(float)).any(axis=1)
    return map(
        UnitRisk,
        risk_of(mean, CASUALTY_RATIOS).tolist(),
        risk_of(mean, SIA_RATIOS).tolist(),
        warnings_by_result(hazard, shares, crossed),
    )
