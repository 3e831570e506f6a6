"""What walls are made of. Strengths and moduli are mean values."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from app.domain.units import KilonewtonsPerCubicMetre, Megapascals, Metres

Units = Literal["stone", "solid", "hollow"]
MasonryName = Literal[
    "rubble", "rough_hewn_stone", "split_stone", "ashlar", "solid_brick", "perforated_brick"
]

UNIT_STRENGTH = 15.0
"""The strength fb of a brick or a block in MPa. Assumed."""
UNIT_WEIGHTS: dict[Units, float] = {"stone": 21, "solid": 18, "hollow": 15}
"""In kN/m³, for a masonry that states none."""


@dataclass(frozen=True, kw_only=True)
class Masonry:
    units: Units
    fc: Megapascals[float]
    tau0: Megapascals[float] | None = None
    """Shear strength in diagonal cracking, for irregular masonry."""
    fv0: Megapascals[float] | None = None
    """Shear strength of a joint without compression, for regular masonry."""
    fb: Megapascals[float] = UNIT_STRENGTH
    phi: float = 1
    """A unit's height over its overlap."""
    e: Megapascals[float]
    g: Megapascals[float]
    unit_weight: KilonewtonsPerCubicMetre[float]
    jacketed: float | None = None
    grouted: float | None = None
    """The factors of these two measures on strengths and moduli."""


def _stone(
    fc: float, tau0: float, e: float, weight: float, jacketed: float, grouted: float
) -> Masonry:
    return Masonry(
        units="stone",
        fc=fc,
        tau0=tau0,
        e=e,
        g=e / 3,
        unit_weight=weight,
        jacketed=jacketed,
        grouted=grouted,
    )


MASONRIES: dict[MasonryName, Masonry] = {
    "rubble": _stone(1.5, 0.025, 870, 19, 2.5, 2.0),
    "rough_hewn_stone": _stone(2.0, 0.043, 1230, 20, 2.0, 1.7),
    "split_stone": _stone(3.2, 0.065, 1740, 21, 1.5, 1.5),
    "ashlar": _stone(7.0, 0.105, 2850, 22, 1.2, 1.2),
    "solid_brick": Masonry(
        units="solid",
        fc=3.4,
        fv0=0.20,
        phi=0.5,
        e=1500,
        g=500,
        unit_weight=18,
        jacketed=1.5,
        grouted=1.2,
    ),
    "perforated_brick": Masonry(
        units="hollow", fc=6.5, fv0=0.28, phi=1.5, e=4550, g=1140, unit_weight=15, jacketed=1.3
    ),
}
"""The middle of the Circolare's table C8.5.I, from a secondary source."""


@dataclass(frozen=True, kw_only=True)
class Concrete:
    """A wall's concrete and its bars. The ratios are shares of the wall's section."""

    fc: Megapascals[float]
    fy: Megapascals[float]
    end_ratio: float
    """The vertical bars at each end."""
    vertical_ratio: float
    """The vertical bars between the ends."""
    horizontal_ratio: float
    bar_diameter: Metres[float]
    seismic_detailing: bool
    is_new: bool
    """A new wall is fully known, so no confidence factor divides its strengths."""
    unit_weight: ClassVar[KilonewtonsPerCubicMetre[float]] = 25


NEW_CONCRETE = Concrete(
    fc=38,
    fy=550,
    end_ratio=0.002,
    vertical_ratio=0.003,
    horizontal_ratio=0.005,
    bar_diameter=0.016,
    seismic_detailing=True,
    is_new=True,
)
"""Assumed: the least that a new wall must have if the engineer states nothing else."""
