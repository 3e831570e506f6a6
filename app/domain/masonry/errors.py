"""The buildings and measures that the method does not cover."""

from enum import StrEnum
from typing import Literal, SupportsInt


class Problem(StrEnum):
    STANDS_ON_NOTHING = "stands_on_nothing"
    CONCRETE_ABOVE_GROUND = "concrete_above_ground"
    OVERLAP = "overlap"
    GABLE_BENEATH_A_WALL = "gable_beneath_a_wall"
    NO_WALLS = "no_walls"
    ONE_DIRECTION = "one_direction"
    NO_TORSIONAL_STIFFNESS = "no_torsional_stiffness"
    OUTSIDE_THE_FLOOR = "outside_the_floor"
    MISSES_THE_FLOOR = "misses_the_floor"
    MASS_TOO_SMALL = "mass_too_small"
    CRUSHED = "crushed"
    NOT_MASONRY = "not_masonry"
    NO_FACTOR = "no_factor"
    EXCLUDED = "excluded"
    NO_EQUILIBRIUM = "no_equilibrium"


class NotCovered(ValueError):
    """`index` is that of the entry of `part` that is to be corrected.

    The other values, where they are known, help to word the message.
    """

    def __init__(
        self,
        problem: Problem,
        part: Literal["walls", "storeys", "measures"],
        index: SupportsInt,
        *,
        other: SupportsInt | None = None,
        storey: int = 0,
        value: float = 0,
    ) -> None:
        super().__init__(problem.value)
        self.problem, self.part, self.index = problem, part, int(index)
        self.other = None if other is None else int(other)
        """A wall that is concerned too. For EXCLUDED it is the other measure."""
        self.storey, self.value = int(storey), float(value)
