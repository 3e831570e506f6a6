"""Design over a hazard that is not known exactly: on its mean, and curve by curve."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from app.domain.arrays import Floats
from app.domain.hazard.curves import SMALLEST, Curves
from app.domain.hazard.hazard import Hazard
from app.domain.risk.fragility import Lognormal
from app.domain.risk.integral import reaching_rates
from app.domain.targeting.design import Target, design_for, median_on_average, rates_of

MULTIPLES = (1.0, 1.5)
"""Of the target, for which the chance of a higher risk is stated."""


@dataclass(frozen=True, kw_only=True)
class MeanDesign:
    median: float
    intensity: float
    tail_share: float
    """Of the rate, from shaking beyond the curves' last levels."""
    start_share: float
    """The rate of the first level times the fragility there, over the target's rate."""


@dataclass(frozen=True, eq=False)
class MeanHazard:
    """The curves that count in a hazard's mean."""

    curves: Curves
    weights: Floats

    @classmethod
    def of(cls, hazard: Hazard) -> Self:
        rows = np.flatnonzero(hazard.weights)
        return cls(hazard.curves.take(rows), hazard.weights[rows])

    def design(self, target: Target) -> MeanDesign:
        """Raises Unreachable."""
        curves, weights = self.curves, self.weights
        median = median_on_average(curves, weights, rate=target.rate, beta=target.beta)
        fragility = Lognormal(
            medians=np.array([[median]]),
            betas=np.array([[target.beta]]),
            no_damage_limit=np.zeros(1),
        )
        tail = weights @ reaching_rates(curves, fragility, low=curves.known_to)[:, 0]
        start = weights @ (curves.rates[:, 0] * fragility(curves.levels[:, 0]).ravel())
        return MeanDesign(
            median=median,
            intensity=median / target.margin,
            tail_share=min(float(tail) / target.rate, 1),
            start_share=min(float(start) / target.rate, 1),
        )

    def rate(self, intensity: float, target: Target) -> float:
        """Of the limit state, for a building designed to `intensity`."""
        return float(self.weights @ rates_of(self.curves, intensity, target))

    def uniform_level(self, return_period: float) -> float | None:
        """Exceeded once in `return_period` years. None if the curves start at rarer shaking."""
        from scipy.optimize import brentq

        def excess(axis: float) -> float:
            rates = np.exp(self.curves.log_rate_along(np.array([[axis]])))[:, 0]
            return math.log(max(float(self.weights @ rates) * return_period, SMALLEST))

        own = self.curves.level_at(1 / return_period)[:, 0]
        if len(own) == 1:
            return None if np.isnan(own[0]) else float(own[0])
        first = self.curves.axis.min()
        if excess(first) <= 0:
            return None
        return math.exp(brentq(excess, first, math.log(np.nanmax(own)) + 1))


@dataclass(frozen=True, eq=False)
class Distribution:
    """The curves' own design intensities, rising, and the quantile that each stands at.

    A branch stands at its cumulative weight less half its weight, and a fractile at itself.
    Between them it is linear, and beyond them nothing is known: both readings stay flat.
    """

    intensities: Floats
    quantiles: Floats

    def at(self, quantiles: Floats | float) -> Floats:
        return np.asarray(np.interp(quantiles, self.quantiles, self.intensities))

    def share_above(self, intensities: Floats | float) -> Floats:
        return np.asarray(1 - np.interp(intensities, self.intensities, self.quantiles))


def has_spread(hazard: Hazard) -> bool:
    return not hazard.one_sided and len(np.flatnonzero(hazard.spread_weights)) > 1


def distribution(hazard: Hazard, target: Target, *, times: float = 1.0) -> Distribution:
    """Of the designs for `times` the target's rate. Raises Unreachable if one curve has none.

    The risk of a design exceeds that rate on just the curves that ask for more than the design,
    so `share_above` is the chance of missing the target by `times`.
    """
    rows = np.flatnonzero(hazard.spread_weights)
    found = design_for(hazard.curves.take(rows), replace(target, rate=times * target.rate))
    order = np.argsort(found.intensities, kind="stable")
    weights = hazard.spread_weights[rows][order]
    quantiles = np.sort(hazard.fractiles) if hazard.fractiles else np.cumsum(weights) - weights / 2
    return Distribution(found.intensities[order], quantiles)
