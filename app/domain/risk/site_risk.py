"""One building on one site: every hazard curve against every fragility."""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from app.domain.arrays import Floats
from app.domain.hazard.curves import HIGHEST_INTENSITY, Curves, Scale
from app.domain.hazard.faults import CurveFault, Problem
from app.domain.hazard.hazard import Hazard
from app.domain.hazard.rows import ratio
from app.domain.hazard.weights import weighted_quantiles
from app.domain.risk.consequences import (
    CASUALTY_RATIOS,
    SIA_RATIOS,
    Damage,
    Ratios,
    grade_rates,
    risk_of,
)
from app.domain.risk.fragility import Fragility
from app.domain.risk.integral import reaching_rates

SPREAD = (0.16, 0.5, 0.84)
FREQUENT_RETURN_PERIOD = 50
TAIL_LIMIT = 0.2
FREQUENT_LIMIT = 0.5
START_LIMIT = 0.05
"""Above these three shares, a result comes with a warning."""

_STEP_BACK = {Scale.G: float(np.log(2)), Scale.EMS: 1.0}
"""How far a curve's start is moved along its axis, to see what hangs on it."""
_STEEPEST_START = 5.0


class Doubt(StrEnum):
    LONG_TAIL = "long_tail"
    FREQUENT_SHAKING = "frequent_shaking"
    CURVE_START = "curve_start"
    CROSSING_FRAGILITIES = "crossing_fragilities"
    CUT = "curve_cut"
    NO_MEAN = "no_mean_hazard"


@dataclass(frozen=True, eq=False)
class Pairs:
    """Every curve of a hazard against every row of a fragility, the fragility running fastest."""

    hazard: Hazard
    fragility: Fragility
    fragility_weights: Floats

    @classmethod
    def of(cls, hazard: Hazard, fragility: Fragility, weights: ArrayLike | None = None) -> "Pairs":
        """`weights` are the fragilities', as from `fractile_weights`; by default they are equal."""
        given = np.ones(len(fragility)) if weights is None else np.asarray(weights, dtype=float)
        if len(given) != len(fragility):
            raise CurveFault(Problem.UNEQUAL_LENGTHS)
        return cls(hazard, fragility, given / given.sum())

    @property
    def weights(self) -> Floats:
        return np.outer(self.hazard.weights, self.fragility_weights).ravel()

    @property
    def spread_weights(self) -> Floats:
        return np.outer(self.hazard.spread_weights, self.fragility_weights).ravel()

    def reaching(
        self, *, strength: ArrayLike = 1.0, low: ArrayLike = 0.0, high: ArrayLike = np.inf
    ) -> Floats:
        """By pair and grade, after any axes that the arguments have before their last.

        That last axis has one entry, or one for each hazard curve.
        """
        curves, rows = np.arange(len(self.hazard.curves)), np.arange(len(self.fragility))
        by_curve = (np.asarray(a)[..., None] for a in (curves, strength, low, high))
        grid = np.broadcast_arrays(rows, *by_curve)
        row, curve, factor, start, end = (a.ravel() for a in grid)
        rates = reaching_rates(
            self.hazard.curves,
            self.fragility,
            pairs=(curve, row),
            strength=factor,
            low=start,
            high=end,
        )
        return rates.reshape(*grid[0].shape[:-2], len(curves) * len(rows), -1)

    def quantiles(self, values: Floats) -> Floats | None:
        """The SPREAD of values by pair, or None where there is only one pair to go by."""
        weights = self.spread_weights
        return weighted_quantiles(values, weights, SPREAD) if (weights > 0).sum() > 1 else None


@dataclass(frozen=True, kw_only=True, eq=False)
class Spread:
    """The first axis runs over SPREAD: low, median and high."""

    exceedance_rates: Floats
    grade_rates: Floats
    casualty_risk: Floats
    property_risk: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class SiteRisk:
    """The figures are weighted means over the pairs."""

    pairs: Pairs
    damage: Damage
    """A row for each pair."""
    ratios: Ratios
    exceedance_rates: Floats
    grade_rates: Floats
    casualty_risk: float
    property_risk: float
    spread: Spread | None
    tail_share: float
    """Of the collapse rate, from shaking beyond the last level."""
    frequent_share: float
    """Of the property risk, from shaking more frequent than once in 50 years."""
    start_share: float
    """Of the property risk from half the first level up (or a degree lower), left out."""
    cut_share: float
    """Of the uncut collapse rate, lost by the cut."""

    @property
    def doubts(self) -> list[Doubt]:
        found = {
            Doubt.LONG_TAIL: self.tail_share > TAIL_LIMIT,
            Doubt.FREQUENT_SHAKING: self.frequent_share > FREQUENT_LIMIT,
            Doubt.CURVE_START: self.start_share > START_LIMIT,
            Doubt.CROSSING_FRAGILITIES: self.damage.crossed.any(),
            Doubt.CUT: self.pairs.hazard.curves.rarest > 0,
            Doubt.NO_MEAN: self.pairs.hazard.lacks_mean,
        }
        return [doubt for doubt, applies in found.items() if applies]

    def property_risk_with(self, ratios: Ratios) -> float:
        return float(risk_of(self.exceedance_rates, ratios))


def site_risk(
    hazard: Hazard,
    fragility: Fragility,
    *,
    fragility_weights: ArrayLike | None = None,
    ratios: Ratios = SIA_RATIOS,
) -> SiteRisk:
    pairs, curves = Pairs.of(hazard, fragility, fragility_weights), hazard.curves
    damage = Damage.of(pairs.reaching())
    mean = pairs.weights @ damage.exceedance_rates
    loss = risk_of(mean, ratios)

    def mean_of(changed: Curves, *, low: ArrayLike = 0.0, high: ArrayLike = np.inf) -> Floats:
        reaching = replace(pairs, hazard=hazard.with_curves(changed)).reaching(low=low, high=high)
        return pairs.weights @ damage.part(reaching)

    ended = (curves.scale is Scale.EMS) & (curves.known_to >= HIGHEST_INTENSITY)
    tail = mean_of(curves, low=curves.known_to + ended)
    once = np.nan_to_num(curves.level_at(1 / FREQUENT_RETURN_PERIOD)[:, 0])
    frequent = risk_of(mean_of(curves, high=once), ratios)
    weaker = risk_of(mean_of(_begun_earlier(curves), high=curves.levels[:, 0]), ratios)
    uncut = mean_of(replace(curves, rarest=0)) if curves.rarest else mean
    return SiteRisk(
        pairs=pairs,
        damage=damage,
        ratios=ratios,
        exceedance_rates=mean,
        grade_rates=grade_rates(mean),
        casualty_risk=float(risk_of(mean, CASUALTY_RATIOS)),
        property_risk=float(loss),
        spread=_spread(pairs, damage, ratios),
        tail_share=_share(tail[-1], mean[-1]),
        frequent_share=_share(frequent, loss),
        start_share=_share(weaker, loss + weaker),
        cut_share=_share(uncut[-1] - mean[-1], uncut[-1]),
    )


def _share(part: Floats, whole: Floats) -> float:
    return float(ratio(np.clip(part, 0, whole), whole))


def _spread(pairs: Pairs, damage: Damage, ratios: Ratios) -> Spread | None:
    risks = damage.casualty_risk, damage.property_risk(ratios)
    found = pairs.quantiles(np.column_stack([damage.exceedance_rates, damage.grade_rates, *risks]))
    if found is None:
        return None
    exceedance, own = np.hsplit(found[:, :-2], 2)
    return Spread(
        exceedance_rates=exceedance,
        grade_rates=own,
        casualty_risk=found[:, -2],
        property_risk=found[:, -1],
    )


def _begun_earlier(curves: Curves) -> Curves:
    """The curves with one more point in front, as far above the first as the curve falls after."""
    step, first = _STEP_BACK[curves.scale], curves.axis[:, :1]
    fall = np.minimum(
        curves.log_rates[:, :1] - curves.log_rate_along(first + step), _STEEPEST_START
    )
    return replace(
        curves,
        levels=np.hstack([curves.scale.level(first - step), curves.levels]),
        rates=np.hstack([curves.rates[:, :1] * np.exp(fall), curves.rates]),
    )
