"""One component of a ground motion, and the measures of its strength."""

from dataclasses import dataclass

import numpy as np

from app.domain.arrays import Floats
from app.domain.hazard.intensity import GRAVITY

DAMPING = 0.05


@dataclass(frozen=True, eq=False)
class Motion:
    """Linear between its samples, of which the first is at t = 0."""

    dt: float
    accelerations: Floats
    """In m/s²."""

    @property
    def times(self) -> Floats:
        return np.arange(len(self.accelerations), dtype=np.float64) * self.dt

    @property
    def duration(self) -> float:
        return (len(self.accelerations) - 1) * self.dt

    @property
    def pga(self) -> float:
        """In g."""
        return float(np.abs(self.accelerations).max()) / GRAVITY

    @property
    def velocities(self) -> Floats:
        """In m/s, from rest and without a correction of the baseline."""
        return self._integral(self.accelerations)

    @property
    def arias_intensity(self) -> float:
        """π/(2g) ∫ a² dt, in m/s (Arias 1970)."""
        return float(np.pi / (2 * GRAVITY) * self._integral(self.accelerations**2)[-1])

    @property
    def significant_duration(self) -> float:
        """From 5 to 95 % of the Arias intensity, in s (Trifunac and Brady 1975)."""
        energy = self._integral(self.accelerations**2)
        start, end = np.interp(np.array([0.05, 0.95]) * energy[-1], energy, self.times)
        return float(end - start)

    def scaled(self, factor: float) -> "Motion":
        return Motion(self.dt, self.accelerations * factor)

    def _integral(self, values: Floats) -> Floats:
        return np.append(0.0, np.cumsum(values[1:] + values[:-1]) * self.dt / 2)
