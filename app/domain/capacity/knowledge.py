"""How well a building is known, and how much of it must be surveyed (Franchin 2021)."""

import math
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from app.domain.arrays import Floats, Indices

Aspect = Literal["geometry", "details", "materials"]
Survey = Literal["limited", "extended", "comprehensive"]
Drawings = Literal["none", "incomplete", "complete"]

ASPECTS: tuple[Aspect, ...] = ("geometry", "details", "materials")
LEVELS = (1, 2, 3)
CONFIDENCE_FACTORS = np.array([1.35, 1.20, 1.00])
SURVEYS: dict[Survey, tuple[float, float]] = {
    "limited": (200, 0.8),
    "extended": (250, 0.6),
    "comprehensive": (300, 0.5),
}
"""p₁ and c of Table 5.2, which is for vertical members."""
_DRAWINGS: tuple[Drawings, ...] = ("none", "incomplete", "complete")


@dataclass(frozen=True, eq=False)
class Knowledge:
    """KLG, KLD and KLM of each member, from 1 to 3."""

    geometry: Indices
    details: Indices
    materials: Indices

    @classmethod
    def uniform(cls, level: int, count: int) -> Self:
        levels = np.full(count, level, dtype=np.intp)
        return cls(levels, levels, levels)

    @property
    def levels(self) -> Indices:
        """A row for each aspect."""
        return np.stack([self.geometry, self.details, self.materials])

    @property
    def lowest(self) -> Indices:
        """The one level of the 2005 edition."""
        return np.minimum(self.geometry, np.minimum(self.details, self.materials))

    @property
    def confidence_factor(self) -> Floats:
        return CONFIDENCE_FACTORS[self.lowest - 1]


def geometry_level(drawings: Drawings, survey: Survey) -> int:
    """KLG (Table 5.1)."""
    return min(3, 1 + _DRAWINGS.index(drawings) + list(SURVEYS).index(survey))


def survey_share(count: int, survey: Survey) -> float:
    """p = min(100, p₁ n^−c) % of the `count` members of one type (Formula 5.1), as a share."""
    first, exponent = SURVEYS[survey]
    return min(1, first / 100 * math.pow(count, -exponent))


def members_to_survey(count: int, survey: Survey) -> int:
    """Rounded up, but not for the noise of floating point."""
    return math.ceil(round(count * survey_share(count, survey), 9))
