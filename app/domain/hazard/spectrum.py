"""The elastic spectrum of SIA 261:2020, from a secondary source, and a hazard anchored to it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from app.domain.arrays import Floats
from app.domain.hazard.curves import PAPER_RETURN_PERIOD, Curves
from app.domain.hazard.errors import CurveError, CurveProblem
from app.domain.hazard.intensity import GRAVITY
from app.domain.provenance import Provenance
from app.domain.units import AccelerationInG, MetresPerSecondSquared, Seconds

SeismicZone = Literal["Z1a", "Z1b", "Z2", "Z3a", "Z3b"]
GroundClass = Literal["A", "B", "C", "D", "E", "F"]

ZONES = {"Z1a": 0.6, "Z1b": 0.8, "Z2": 1.0, "Z3a": 1.3, "Z3b": 1.6}
"""Design ground acceleration a_gd in m/s², by seismic zone."""
GROUNDS = {
    "A": (1.00, 0.07, 0.25),
    "B": (1.20, 0.08, 0.35),
    "C": (1.45, 0.10, 0.40),
    "D": (1.70, 0.10, 0.50),
    "E": (1.70, 0.09, 0.25),
}
"""Soil factor S and corner periods T_B and T_C in s, by ground class. F needs a site study."""
IMPORTANCE_FACTORS = {"I": 1.0, "II": 1.2, "III": 1.5}
"""Factors on the design action, by importance class. The anchored hazard curve has none."""
SPECTRUM_PROVENANCE = Provenance.SECOND_HAND

CODE_RETURN_PERIOD = 475.0
SLOPE = 2.0
"""The exponent k of the anchored curve."""
SLOPE_PROVENANCE = Provenance.ASSUMED
START = 0.1
"""The anchored curve's first level, as a share of Se. Assumed."""


def importance_factor(importance_class: str) -> float:
    """γf for a class. Classes II-s and II-i are parts of class II."""
    return IMPORTANCE_FACTORS[importance_class.partition("-")[0]]


@dataclass(frozen=True, kw_only=True)
class CodeSpectrum:
    """The elastic response spectrum of a site. Change a value with `dataclasses.replace`."""

    ground_acceleration: MetresPerSecondSquared[float]
    """Design ground acceleration a_gd. It is in m/s², although the spectrum is returned in g."""
    soil_factor: float
    tb: Seconds[float]
    tc: Seconds[float]
    td: Seconds[float] = 2.0

    @classmethod
    def of(cls, zone: str, ground: str) -> Self:
        if ground == "F":
            raise CurveError(CurveProblem.NEEDS_SITE_STUDY)
        soil_factor, tb, tc = GROUNDS[ground]
        return cls(ground_acceleration=ZONES[zone], soil_factor=soil_factor, tb=tb, tc=tc)

    def __call__(self, periods: Seconds[ArrayLike], eta: float = 1) -> AccelerationInG:
        """Spectral acceleration Se at 5 % damping, without an importance factor.

        Se = a_gd S (1 + 1.5 T/T_B) up to T_B, and 2.5 a_gd S up to T_C. That is multiplied by T_C/T
        up to T_D, and by T_C T_D/T² beyond. SIA 261:2020, from a secondary source.

        For another damping, its correction `eta` multiplies the 2.5.
        """
        t = np.asarray(periods, dtype=float)
        rise = 1 + (2.5 * eta - 1) * np.minimum(t / self.tb, 1)
        decay = self.tc / np.maximum(t, self.tc) * self.td / np.maximum(t, self.td)
        shape: Floats = rise * decay
        return self.ground_acceleration * self.soil_factor * shape / GRAVITY


def compliance_scales(
    used: CodeSpectrum, acceleration: float, ratio: Callable[[CodeSpectrum], float]
) -> dict[str, float]:
    """What a compliance factor is multiplied by in each zone, and on each ground class.

    It was found with the spectrum `used`, whose zone has this `acceleration`. `ratio` gives the
    factor under another spectrum as a share of it.
    """
    scales = {zone: acceleration / other for zone, other in ZONES.items()}
    for ground, (soil_factor, tb, tc) in GROUNDS.items():
        scales[ground] = ratio(
            replace(used, soil_factor=soil_factor, tb=tb, tc=tc, td=CodeSpectrum.td)
        )
    return {name: round(scale, 12) for name, scale in scales.items()}


def anchored_curves(
    spectrum: CodeSpectrum,
    periods: Seconds[ArrayLike],
    *,
    slope: float = SLOPE,
    start: float = START,
) -> Curves:
    """Approximate hazard curves in g, one for each period: H = (Sa/Se)^−slope / 475.

    They begin at `start` · Se. The slope and the start are assumed. Their points end at a return
    period of 10,000 years, so their tail is the shaking that is rarer than that.
    """
    end = (PAPER_RETURN_PERIOD / CODE_RETURN_PERIOD) ** (1 / slope)
    multiples = np.unique([start, max(start, 1), max(end, 2 * start)])
    levels = np.atleast_1d(spectrum(periods))[:, None] * multiples
    return Curves.of(levels, multiples**-slope / CODE_RETURN_PERIOD)
