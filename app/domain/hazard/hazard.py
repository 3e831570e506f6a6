"""A site's hazard in one intensity measure: a mean, fractiles or weighted branches."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from app.domain.arrays import Floats
from app.domain.hazard.curves import Curves, Scale
from app.domain.hazard.faults import CurveFault, Problem
from app.domain.hazard.weights import branch_weights, fractile_weights


class Kind(StrEnum):
    MEAN = "mean"
    FRACTILES = "fractiles"
    BRANCHES = "branches"


@dataclass(frozen=True, kw_only=True, eq=False)
class Hazard:
    kind: Kind
    curves: Curves
    weights: Floats
    """Of each curve in the mean."""
    spread_weights: Floats
    """Of each curve in the spread. They differ where a mean comes with fractiles."""
    fractiles: tuple[float, ...] = ()
    """Those of the first rows. A mean that comes with them is the last row."""

    @classmethod
    def of_mean(cls, curve: Curves) -> Self:
        return cls._weighted(Kind.MEAN, curve, np.ones(1))

    @classmethod
    def of_branches(cls, curves: Curves, weights: ArrayLike) -> Self:
        return cls._weighted(Kind.BRANCHES, curves, branch_weights(weights))

    @classmethod
    def of_fractiles(
        cls, curves: Curves, fractiles: ArrayLike, *, mean: Curves | None = None
    ) -> Self:
        """With a `mean` the result rests on that, and the fractiles give only the spread.

        Fractiles on one side of the median, such as 0.9 alone, give no spread.
        """
        given = np.asarray(fractiles, dtype=float)
        hazard = cls._weighted(Kind.FRACTILES, curves, fractile_weights(given))
        hazard = replace(hazard, fractiles=tuple(given.tolist()))
        if mean is None:
            return hazard
        only_mean = np.append(np.zeros(len(curves)), 1)
        return replace(
            hazard,
            curves=Curves.stack([curves, mean]),
            weights=only_mean,
            spread_weights=only_mean if hazard.one_sided else np.append(hazard.weights, 0),
        )

    @classmethod
    def _weighted(cls, kind: Kind, curves: Curves, weights: Floats) -> Self:
        if len(weights) != len(curves):
            raise CurveFault(Problem.UNEQUAL_LENGTHS)
        return cls(kind=kind, curves=curves, weights=weights, spread_weights=weights)

    @property
    def scale(self) -> Scale:
        return self.curves.scale

    @property
    def one_sided(self) -> bool:
        return bool(self.fractiles) and not min(self.fractiles) < 0.5 < max(self.fractiles)

    @property
    def lacks_mean(self) -> bool:
        return len(self.fractiles) == len(self.curves)

    def with_curves(self, curves: Curves) -> Self:
        """The same weights on the curves as amplified, converted or cut."""
        return replace(self, curves=curves)

    def mean_rate_at(self, levels: ArrayLike) -> Floats:
        return self.weights @ self.curves.rate_at(levels)
