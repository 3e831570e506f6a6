"""The risk to a person in a building that is known only by its type, age, height and place."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Self

import numpy as np

from app.domain.arrays import NONE, Flags, Floats, Indices
from app.domain.hazard.curves import SMALLEST
from app.domain.hazard.hazard import Hazard
from app.domain.hazard.intensity import to_intensity
from app.domain.hazard.spectrum import GROUNDS, ZONES, CodeSpectrum, anchored_curves
from app.domain.risk.consequences import Damage
from app.domain.risk.fragility import Empirical
from app.domain.risk.site_risk import Pairs
from app.domain.risk.vulnerability import HIGHEST_INDEX, LOWEST_INDEX
from app.domain.screening.tables import (
    CODES,
    HEIGHTS,
    PERIODS,
    SHARED_TYPES,
    STRUCTURE_TYPES,
    WEAKNESSES,
    ScreeningTables,
    material_of,
)
from app.domain.units import PerYear

INDICES = np.linspace(LOWEST_INDEX, HIGHEST_INDEX, 401)
"""The vulnerability indices at which a hazard is integrated. Between them, ln r is interpolated,
which is good to 0.02 %."""

GROUND_ROWS = {name: row for row, name in enumerate(GROUNDS)} | {"F": list(GROUNDS).index("D")}
"""Class F needs a site study. Here it counts as D."""
ZONE_ROWS = {name: row for row, name in enumerate(ZONES)}
TYPE_ROWS = {name: row for row, name in enumerate(STRUCTURE_TYPES)}

_UNKNOWN_YEAR, _UNKNOWN_STOREYS = 1900, HEIGHTS["middle"]


@dataclass(frozen=True, kw_only=True)
class Facts:
    """A row for each building. Where a fact is not known, an index is NONE and a number NaN."""

    seismic_zone: Indices
    ground_class: Indices
    structure_type: Indices
    year_built: Floats
    storeys: Floats
    weaknesses: Flags
    """A column for each of WEAKNESSES."""
    site: Indices
    """The row of `site_risks` that takes the place of the zone and the ground class."""
    site_risks: PerYear
    """A row of `risks_by_index` for each site."""

    @property
    def has_hazard(self) -> Flags:
        found: Flags = (self.seismic_zone != NONE) | (self.site != NONE)
        return found

    def supposing(self, name: str, value: float) -> Self:
        """The same buildings, with `value` wherever the fact `name` is not known."""
        given = getattr(self, name)
        unknown = np.isnan(given) if given.dtype.kind == "f" else given == NONE
        return replace(self, **{name: np.where(unknown, value, given)})


def risks_by_index(hazard: Hazard) -> PerYear:
    """The casualty risk at each of INDICES, under a hazard in intensity."""
    rates = Damage.of(Pairs.of(hazard, Empirical.of(INDICES)).reaching())
    return hazard.weights @ rates.casualty_risk.reshape(-1, len(INDICES))


@cache
def _code_risks(row: int) -> PerYear:
    """`risks_by_index` on the PGA curve that is anchored to one zone and ground class."""
    zone, ground = divmod(row, len(GROUNDS))
    spectrum = CodeSpectrum.of(list(ZONES)[zone], list(GROUNDS)[ground])
    return risks_by_index(Hazard.of_mean(to_intensity(anchored_curves(spectrum, 0.0), period=0.0)))


class RiskModel:
    """The empirical fragility (Risk-UE) under each building's hazard, with a portfolio's tables."""

    def __init__(self, tables: ScreeningTables) -> None:
        number, materials = tables.number, [material_of(name) for name in STRUCTURE_TYPES]
        self.ground = GROUND_ROWS[tables.option("ground_class")]
        self.spread = number("index_spread")
        self.code_starts = [number(f"code_from.{code}") for code in CODES[1:]]
        self._of_type = np.array([number(f"index.{name}") for name in STRUCTURE_TYPES])
        self._of_height = np.array(
            [[number(f"storeys.{m}.{h}") for m in materials] for h in HEIGHTS]
        )
        self._of_code = np.array([[number(f"code.{m}.{c}") for m in materials] for c in CODES])
        self._of_weakness = np.array([number(f"weakness.{name}") for name in WEAKNESSES])
        self._shares = np.array([[_shares(tables, p, h) for h in HEIGHTS] for p in PERIODS])

    def types(self, facts: Facts) -> tuple[Floats, Floats]:
        """The index V and the share of each structure type, with a row for each building.

        V is the type's index, plus the modifiers for storeys, year and weaknesses. A type that is
        known has the whole share.
        """
        year = np.nan_to_num(facts.year_built, nan=_UNKNOWN_YEAR)
        storeys = np.nan_to_num(facts.storeys, nan=_UNKNOWN_STOREYS)
        height = np.digitize(storeys, list(HEIGHTS.values())[1:])
        period = np.digitize(year, list(PERIODS.values())[1:])
        index = self._of_type + self._of_height[height]
        index += self._of_code[np.digitize(year, self.code_starts)]
        index += (facts.weaknesses @ self._of_weakness)[:, None]
        given = facts.structure_type[:, None]
        own = given == np.arange(len(STRUCTURE_TYPES))
        return index, np.where(given == NONE, self._shares[period, height], own)

    def mean(self, facts: Facts) -> PerYear:
        """The casualty risk r of each building, as the mean over its types. NaN with no hazard."""
        index, shares = self.types(facts)
        mean: PerYear = (shares * self._risks(facts, index)).sum(axis=1)
        return mean

    def extremes(self, facts: Facts, spread: float = 0) -> tuple[PerYear, PerYear]:
        """r of the least and the most vulnerable type that has a share, at V ∓ `spread`."""
        index, shares = self.types(facts)
        least = np.where(shares > 0, index, np.inf).min(axis=1) - spread
        most = np.where(shares > 0, index, -np.inf).max(axis=1) + spread
        low, high = self._risks(facts, np.column_stack([least, most])).T
        return low, high

    def range(self, facts: Facts) -> tuple[PerYear, PerYear]:
        """The extremes with the spread of V, on ground A and D where the class is not known."""
        firm, soft = (facts.supposing("ground_class", GROUND_ROWS[name]) for name in "AD")
        return self.extremes(firm, self.spread)[0], self.extremes(soft, self.spread)[1]

    def _risks(self, facts: Facts, index: Floats) -> PerYear:
        ground = np.where(facts.ground_class == NONE, self.ground, facts.ground_class)
        of_code = np.maximum(facts.seismic_zone, 0) * len(GROUNDS) + ground
        keys = np.where(facts.site == NONE, of_code, -1 - facts.site)
        used, row = np.unique(keys, return_inverse=True)
        rows = [_code_risks(k) if k >= 0 else facts.site_risks[-1 - k] for k in used.tolist()]
        table = np.log(np.maximum(np.reshape(rows, (-1, len(INDICES))), SMALLEST))
        position = np.interp(index, INDICES, np.arange(len(INDICES)))
        left = np.minimum(position.astype(np.intp), len(INDICES) - 2)
        below, above = table[row[:, None], left], table[row[:, None], left + 1]
        risks = np.exp(below + (position - left) * (above - below))
        return np.where(facts.has_hazard[:, None], risks, np.nan)


def _shares(tables: ScreeningTables, period: str, height: str) -> Floats:
    """The share of each structure type. They add up to 1."""
    masonry = "masonry_timber_floors" if period == "before_1946" else "masonry_concrete_floors"
    shares = np.zeros(len(STRUCTURE_TYPES))
    for name in SHARED_TYPES:
        row = STRUCTURE_TYPES.index(masonry if name == "masonry" else name)
        shares[row] = tables.number(f"share.{period}.{height}.{name}")
    normal: Floats = shares / shares.sum()
    return normal
