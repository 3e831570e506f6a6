"""The order in which to verify buildings, and how much concern each one gives."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from app.domain.arrays import NONE, Flags, Floats, Indices
from app.domain.assessment.inputs import CLASS_NAMES, Buildings
from app.domain.assessment.risk import is_infrastructure
from app.domain.screening.risk import GROUND_ROWS, Facts, RiskModel
from app.domain.screening.tables import HEIGHTS, PERIODS, ScreeningTables
from app.domain.units import PerYear

Concern = Literal["low", "medium", "high"]
CONCERNS: tuple[Concern, ...] = get_args(Concern)
Unknown = Literal["structure_type", "ground_class", "year_built", "storeys"]
UNKNOWNS: tuple[Unknown, ...] = get_args(Unknown)

_NOISE = 1 + 1e-9


def class_weights(tables: ScreeningTables) -> Floats:
    """w: how much less risk the code tolerates in each class than in class I."""
    return np.array([tables.number(f"weight.{name}") for name in CLASS_NAMES])


def concern_of(weighted_risk: PerYear, tables: ScreeningTables) -> Indices:
    """The position in CONCERNS that w · r reaches."""
    return np.digitize(weighted_risk, [tables.number(f"concern.{name}") for name in CONCERNS[1:]])


@dataclass(frozen=True)
class Screenings:
    """A row for each building. One that is not screened has NaN and NONE, never zero."""

    buildings: Buildings
    facts: Facts
    tables: ScreeningTables

    @cached_property
    def is_screened(self) -> Flags:
        """Bridges and other works with few secondary elements have no fragility here."""
        return self.facts.has_hazard & ~self.buildings.few_secondary_elements

    @cached_property
    def casualty_risk(self) -> PerYear:
        """r: deaths a year for each occupant."""
        if not self.is_screened.any():
            return np.full(len(self.buildings), np.nan)
        return self._if_screened(self._model.mean(self.facts))

    @cached_property
    def casualty_risk_range(self) -> tuple[PerYear, PerYear]:
        low, high = self._model.range(self.facts)
        return self._if_screened(low), self._if_screened(high)

    @cached_property
    def weight(self) -> Floats:
        return class_weights(self.tables)[self.buildings.importance_class]

    @cached_property
    def exposure(self) -> Floats:
        """w times the occupancy. Infrastructure has a least occupancy, for its function."""
        b = self.buildings
        least = is_infrastructure(b.importance_class) * self.tables.number("least_occupancy")
        exposure: Floats = self.weight * np.maximum(b.occupancy, least)
        return exposure

    @property
    def priority(self) -> Floats:
        """w · r · occupancy. It only orders buildings."""
        return self.exposure * self.casualty_risk

    @cached_property
    def concern(self) -> Indices:
        level = concern_of(self.weight * self.casualty_risk, self.tables)
        return np.where(self.is_screened, level, NONE)

    @cached_property
    def main_unknown(self) -> Indices:
        """The position in UNKNOWNS of the fact whose possible values move r by the largest factor.

        Where none moves r, it is the structure if that is not known, since a type without a share
        would. Otherwise it is NONE.
        """
        model, facts = self._model, self.facts
        possible: dict[str, list[float]] = {
            "ground_class": [GROUND_ROWS["A"], GROUND_ROWS["D"]],
            "year_built": [*PERIODS.values(), *model.code_starts],
            "storeys": list(HEIGHTS.values()),
        }
        low, high = model.extremes(facts)
        factors = [high / low]
        for name in UNKNOWNS[1:]:
            risks = np.array([model.mean(facts.supposing(name, v)) for v in possible[name]])
            factors.append(risks.max(axis=0) / risks.min(axis=0))
        table = np.nan_to_num(factors)
        cases = [~self.is_screened, table.max(axis=0) > _NOISE, facts.structure_type == NONE]
        structure = UNKNOWNS.index("structure_type")
        return np.select(cases, [NONE, table.argmax(axis=0), structure], NONE)

    @cached_property
    def _model(self) -> RiskModel:
        return RiskModel(self.tables)

    def _if_screened(self, risks: PerYear) -> PerYear:
        return np.where(self.is_screened, risks, np.nan)
