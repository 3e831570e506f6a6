"""From a sum paid once to a sum paid each year."""

import numpy as np

from app.domain.arrays import Floats


def discount_factor(*, rate: float, years: Floats) -> Floats:
    """Share of an investment to be paid each year over `years` (Eq. 10)."""
    if rate < 1e-15:  # the limit at no interest; the general form underflows on the way there
        return 1 / years
    factor: Floats = rate / -np.expm1(-years * np.log1p(rate))
    return factor
