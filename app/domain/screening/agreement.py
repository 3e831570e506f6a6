"""How well the screening's order agrees with the compliance factors that were found."""

import math

import numpy as np

from app.domain.arrays import Floats

LEAST_TESTED = 10
"""With fewer verified buildings than this, nothing is concluded."""


def rank_correlation(first: Floats, second: Floats) -> float | None:
    """Spearman's ρ, with the mean rank for equal values. None if either side is constant."""
    ranks = np.array([_ranks(first), _ranks(second)])
    return float(np.corrcoef(ranks)[0, 1]) if np.ptp(ranks, axis=1).all() else None


def by_chance(count: int) -> float:
    """The size that ρ stays below in about 19 of 20 cases, if the two sides are not related.

    Over all orders of `count` pairs, ρ has the variance 1 / (count − 1), with ties or without.
    """
    return 1.96 / math.sqrt(count - 1)


def _ranks(values: Floats) -> Floats:
    """In single precision, so that the noise of floating point breaks no tie."""
    _values, group, size = np.unique(
        values.astype(np.float32), return_inverse=True, return_counts=True
    )
    ranks: Floats = (size.cumsum() - (size - 1) / 2)[group]
    return ranks
