"""From the rates of reaching the damage grades to deaths and loss."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from app.domain.arrays import Flags, Floats, Indices
from app.domain.provenance import Provenance


@dataclass(frozen=True)
class Ratios:
    """What each damage grade costs."""

    values: tuple[float, ...]
    provenance: Provenance


CASUALTY_RATIOS = Ratios((0, 0, 0, 0.02, 0.10), Provenance.PUBLISHED)
"""Deaths for each occupant."""
SIA_RATIOS = Ratios((0.01, 0.40, 0.80, 1, 1), Provenance.PUBLISHED)
"""Loss for each franc, as the working group of SIA 269/8 set it (Jamali and Kölz 2012, Table 2)."""
TYAGUNOV_RATIOS = Ratios((0.005, 0.10, 0.40, 0.80, 1), Provenance.RECONSTRUCTED)
DAMAGE_RATIOS = {"sia": SIA_RATIOS, "tyagunov": TYAGUNOV_RATIOS}


@dataclass(frozen=True, kw_only=True, eq=False)
class Damage:
    """The rates of any number of pairs; the last axis is the grade."""

    exceedance_rates: Floats
    """Of reaching each grade or a higher one."""
    source: Indices
    """The grade whose integral each rate is: its own, unless fragilities cross."""
    crossed: Flags
    """The grades that were raised by more than rounding."""

    @classmethod
    def of(cls, reaching: Floats) -> Self:
        """Where fragilities cross, the lower grade's rate is raised to the higher one's."""
        rates = np.maximum.accumulate(reaching[..., ::-1], axis=-1)[..., ::-1]
        grades = reaching.shape[-1]
        own = np.where(rates == reaching, np.arange(grades), grades - 1)
        source = np.minimum.accumulate(own[..., ::-1], axis=-1)[..., ::-1]
        return cls(exceedance_rates=rates, source=source, crossed=rates > reaching * (1 + 1e-9))

    def part(self, reaching: Floats) -> Floats:
        """What a range of shaking adds to `exceedance_rates`, given its own integrals."""
        return np.take_along_axis(reaching, self.source, axis=-1)

    @property
    def grade_rates(self) -> Floats:
        return grade_rates(self.exceedance_rates)

    @property
    def casualty_risk(self) -> Floats:
        """Deaths a year for each occupant."""
        return risk_of(self.exceedance_rates, CASUALTY_RATIOS)

    def property_risk(self, ratios: Ratios = SIA_RATIOS) -> Floats:
        """Loss a year for each franc."""
        return risk_of(self.exceedance_rates, ratios)


def grade_rates(exceedance_rates: Floats) -> Floats:
    """The rate of each grade itself: the difference of neighbours."""
    return np.abs(np.diff(exceedance_rates, append=0))


def risk_of(exceedance_rates: Floats, ratios: Ratios) -> Floats:
    """Σ ratio · λ over the grades' own rates, summed as each step in ratio times its exceedance."""
    return np.maximum(exceedance_rates @ np.diff(ratios.values, prepend=0), 0)
