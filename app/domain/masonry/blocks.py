"""A metre of wall out of its plane, as rigid blocks that rock.

The formulas are those of the Circolare of 2019, from a secondary source. No published example was
at hand to check them.
"""

from dataclasses import dataclass, fields
from typing import Literal, Self

import numpy as np

from app.domain.arrays import Flags, Floats
from app.domain.hazard.intensity import GRAVITY
from app.domain.hazard.spectrum import CodeSpectrum
from app.domain.units import KilonewtonsPerMetre, Metres, MetresPerSecondSquared, Seconds

Check = Literal["lesser", "linear", "nonlinear"]

BEHAVIOUR_FACTOR = 2
ETA = (10 / 13) ** 0.5
"""The correction of a spectrum for a damping of 8 %."""
_AMPLIFICATION = 1.1 * ETA / 0.05**0.5
"""B: the peak of the floor's spectrum over the floor's acceleration."""


@dataclass(frozen=True, eq=False)
class Weights:
    """Sums over weights P at heights y, each in the middle of a wall of thickness t."""

    total: KilonewtonsPerMetre
    """ΣP."""
    first: Floats
    """ΣP y."""
    second: Floats
    """ΣP y²."""
    restoring: Floats
    """ΣP t/2, the moment about the outer face."""

    @classmethod
    def load(
        cls, weight: Floats, thickness: Metres, at: Metres, variance: Floats | float = 0
    ) -> Self:
        """A weight whose centre is `at` that height. `variance` is its spread about it, in m²."""
        return cls(weight, weight * at, weight * (at**2 + variance), weight * thickness / 2)

    @classmethod
    def wall(
        cls, weight: Floats, thickness: Metres, height: Metres, foot: Floats | float = 0
    ) -> Self:
        return cls.load(weight, thickness, height / 2 + foot, height**2 / 12)

    @classmethod
    def gable(
        cls, weight: Floats, thickness: Metres, height: Metres, foot: Floats | float = 0
    ) -> Self:
        """A triangle, with half the `weight` of a wall of its height."""
        return cls.load(weight / 2, thickness, height / 3 + foot, height**2 / 18)

    def __add__(self, other: Self) -> Self:
        return type(self)(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))

    def above(self, feet: Metres) -> Self:
        """For each storey, the weights from its foot up, with heights measured from that foot."""
        total, first, second, restoring = (
            np.cumsum(getattr(self, f.name)[::-1], axis=0)[::-1] for f in fields(self)
        )
        shifted = second - 2 * feet * first + feet**2 * total
        return type(self)(total, first - feet * total, shifted, restoring)

    def __getitem__(self, which: Flags) -> Self:
        return type(self)(*(getattr(self, f.name)[which] for f in fields(self)))


@dataclass(frozen=True, kw_only=True, eq=False)
class Blocks:
    activation: Floats
    """α0: the multiple of its weights, acting sideways, at which a block starts to rock."""
    mass_share: Floats
    """e*: the share of its mass that takes part."""
    overturning: Metres
    """d0: the equivalent oscillator's displacement at which it overturns."""
    level: Metres
    """z: the height in the building at which it is shaken."""


def free_blocks(weights: Weights, foot: Metres) -> Blocks:
    """Blocks that rock about their foot.

    α0 = ΣP t/(2 ΣP y), e* = (ΣP y)²/(ΣP · ΣP y²) and d0 = α0 ΣP y²/ΣP y.
    """
    activation = weights.restoring / weights.first
    return Blocks(
        activation=activation,
        mass_share=weights.first**2 / (weights.total * weights.second),
        overturning=activation * weights.second / weights.first,
        level=foot,
    )


def held_blocks(
    weight: KilonewtonsPerMetre, top_load: Floats, thickness: Metres, height: Metres, middle: Metres
) -> Blocks:
    """Walls that are held at top and bottom, and break at the height h1.

    α0 = 2 A/W with A = (W + O) t/h1 + O t/(2 (h − h1)), which is least at
    h1 = h/(1 + √(O/(2 (W + O)))), and at most 0.9 h. d0 = (2/3) A/((W + O)/h1 + O/(h − h1)).
    """
    whole = weight + top_load
    lower = height * np.minimum(1 / (1 + np.sqrt(top_load / (2 * whole))), 0.9)
    below, above = whole / lower, top_load / (height - lower)
    work = thickness * (below + above / 2)
    return Blocks(
        activation=2 * work / weight,
        mass_share=np.full_like(work, 0.75),
        overturning=2 / 3 * work / (below + above),
        level=middle,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class BlockCheck:
    floor_acceleration: MetresPerSecondSquared
    linear: Floats
    nonlinear: Floats

    def alpha(self, check: Check) -> Floats:
        """Neither check is always the safer one."""
        if check == "lesser":
            return np.minimum(self.linear, self.nonlinear)
        return self.linear if check == "linear" else self.nonlinear


def check_blocks(
    blocks: Blocks,
    spectrum: CodeSpectrum,
    *,
    period: Seconds,
    storeys: int,
    building_height: Metres[float],
    confidence_factor: float,
) -> BlockCheck:
    """The blocks' compliance factors, in a building with this `period` across them.

    A block rocks from a* = α0 g/(e* CF). Its floor has a_z = Se(T1) · 3n/(2n + 1) · z/H · √1.01.

    - Linear: α = 2 a*/max(a_z, Se(0)).
    - Nonlinear: α = 0.4 d0 ÷ the demand at the secant period, and at least half the linear α.
    """
    onset = blocks.activation * GRAVITY / (blocks.mass_share * confidence_factor)
    at_roof = GRAVITY * spectrum(period) * (3 * storeys / (2 * storeys + 1) * 1.01**0.5)
    floor = at_roof * (blocks.level / building_height)
    ground = spectrum.ground_acceleration * spectrum.soil_factor
    linear = BEHAVIOUR_FACTOR * onset / np.maximum(floor, ground)

    limit = 0.4 * blocks.overturning
    secant = 1.68 * np.pi * np.sqrt(limit / (0.6 * onset))
    demand = _displacement(secant, period, floor, GRAVITY * spectrum(secant, ETA))
    return BlockCheck(
        floor_acceleration=floor, linear=linear, nonlinear=np.maximum(limit / demand, linear / 2)
    )


def _displacement(own: Seconds, building: Seconds, floor: Floats, ground: Floats) -> Metres:
    """The demand on a block of the period `own`, from the floor's spectrum or the ground's.

    The floor's has the plateau B a_z from 0.8 T1 to 1.1 T1. Beyond it, the displacement does not
    fall below that at the plateau's end.
    """
    before = np.maximum(1 - own / (0.8 * building), 0) ** 1.6
    beyond = np.maximum(own / (1.1 * building) - 1, 0) ** 1.2
    peak = _AMPLIFICATION * floor
    acceleration = np.maximum(peak / (1 + (_AMPLIFICATION - 1) * (before + beyond)), ground)
    least = np.where(beyond > 0, peak * (1.1 * building) ** 2, 0)
    return np.asarray(np.maximum(acceleration * own**2, least) / (4 * np.pi**2))
