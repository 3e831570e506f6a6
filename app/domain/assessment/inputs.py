"""What an assessment takes: buildings and their variants, a column for each quantity."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, get_args

import numpy as np

from app.domain.arrays import Flags, Floats, Indices
from app.domain.units import Francs, Persons, Years

MAX_ALPHA = 5
"""The highest compliance factor that a building or a variant may have."""


class ImportanceClass(IntEnum):
    I = 0  # noqa: E741
    II = 1
    II_S = 2
    II_I = 3
    III = 4


ClassName = Literal["I", "II", "II-s", "II-i", "III"]
CLASS_NAMES: tuple[ClassName, ...] = get_args(ClassName)
"""The name of each ImportanceClass."""


@dataclass(frozen=True, kw_only=True)
class Buildings:
    importance_class: Indices
    remaining_life_years: Years
    occupancy: Persons
    alpha_eff: Floats
    """NaN until the building is verified."""
    replacement_value: Francs
    contents_value: Francs
    interruption_cost: Francs
    contents_factor: Floats
    few_secondary_elements: Flags
    count_building: Flags
    count_contents: Flags
    count_interruption: Flags
    project_cost: Francs
    verification_cost: Francs
    stripped_to_structure: Flags
    small_house: Flags
    has_weakness: Flags
    has_works: Flags
    """Whether a renovation or a conversion is planned."""
    class_of_use: Indices
    """The class that its use suggests, or class I if the use is not known."""

    def __len__(self) -> int:
        return len(self.alpha_eff)


@dataclass(frozen=True, kw_only=True)
class Variants:
    """The variants of all buildings in one list. They are alternatives, each at its full cost."""

    building: Indices
    """The position of each variant's building."""
    alpha_int: Floats
    cost: Francs

    def __len__(self) -> int:
        return len(self.cost)

    @property
    def reach(self) -> Floats:
        """How far each goes: its α_int, of which nothing above 1 counts."""
        return np.minimum(self.alpha_int, 1)


@dataclass(frozen=True, kw_only=True)
class Parameters:
    discount_rate: float = 0.02
    value_of_life: float = 10_000_000.0
    negligible_cost_share: float = 0.01
    """Below this share of a project's cost, a measure is negligible (assumed)."""
    least_step_efficiency: float = 0.5
    """θ: the required variant takes no last step whose own efficiency is below this (assumed)."""
    class_i_occupancy: float = 50.0
    """The highest mean occupancy of class I (unverified)."""
    notable_limit_share: float = 0.01
    """Acceptable infrastructure whose limit cost exceeds this share of its replacement value
    should have measures worked out (assumed)."""

    @property
    def departs_from_code(self) -> bool:
        code = Parameters()
        return (self.discount_rate, self.value_of_life) != (code.discount_rate, code.value_of_life)
