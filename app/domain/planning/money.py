"""From francs to whole cents. Fractions of a cent count against a plan, so it never overspends."""

import numpy as np
from numpy.typing import NDArray

from app.domain.arrays import Floats

Cents = NDArray[np.int64]

_NOISE = 1e-14
"""What floating point leaves behind in a sum such as 0.1 + 0.2, relative to it."""


def cents_up(francs: Floats) -> Cents:
    nearest = np.rint(francs * 100)
    cents: Cents = nearest.astype(np.int64) + (francs - nearest / 100 > _NOISE * np.abs(francs))
    return cents


def cents_down(francs: Floats) -> Cents:
    return -cents_up(-francs)


def spread_evenly(total: int, years: int) -> Cents:
    """The odd cents come in the last years."""
    each, odd = divmod(total, years)
    return each + (np.arange(years) >= years - odd).astype(np.int64)
