"""The axes in which a plan is calculated: those of its main walls."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from app.domain.arrays import Floats
from app.domain.masonry.building import Wall
from app.domain.units import Metres, Radians

_ALIGNED = math.cos(4 * math.radians(2.001))
"""Walls within 2° of each other, or of a right angle, share their axes."""


@dataclass(frozen=True, eq=False)
class Frame:
    origin: Metres
    """A point of the plan. National coordinates would cost digits in every product."""
    rotation: Radians[float]
    """Anticlockwise from the plan's x, and within ± 45°."""

    @classmethod
    def of(cls, walls: Sequence[Wall]) -> Self:
        """Turned, if more than half of the walls' length shares axes other than the plan's.

        Pushed at an angle to its walls, a building would seem stronger than it is.
        """
        ends = np.array([(*wall.start, *wall.end) for wall in walls], dtype=float)
        spans = (ends[:, 2:] - ends[:, :2]) @ (1, 1j)
        lengths = np.abs(spans)
        # Four times its angle is the same for a wall and for one at a right angle to it.
        axes, half = (spans / lengths) ** 4, lengths.sum() / 2
        if lengths @ (axes.real > _ALIGNED) < half:
            is_alike = np.outer(axes, axes.conj()).real > _ALIGNED
            main = lengths * is_alike[(is_alike @ lengths).argmax()]
            if main.sum() > half:
                return cls(ends[0, :2], float(np.angle(main @ axes)) / 4)
        return cls(ends[0, :2], 0.0)

    @property
    def _turn(self) -> Floats:
        cosine, sine = math.cos(self.rotation), math.sin(self.rotation)
        return np.array([[cosine, -sine], [sine, cosine]])

    def inward(self, points: ArrayLike) -> Metres:
        """From the plan's coordinates, with x and y on the last axis."""
        return np.asarray((np.asarray(points, dtype=float) - self.origin) @ self._turn)

    def outward(self, points: Metres) -> Metres:
        return points @ self._turn.T + self.origin
