"""A masonry wall in its plane: elastic, then plastic, up to its drift limit.

The formulas are those of NTC 2018 and its Circolare, from a secondary source. L is a wall's length,
t its thickness, H the storey's height, H0 the shear span, N the compression and σ = N/(L t).
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Literal, Self, get_args

import numpy as np

from app.domain.arrays import Flags, Floats, Indices
from app.domain.masonry.materials import Masonry
from app.domain.units import Kilonewtons, KilonewtonsPerMetre, Megapascals, Metres

Mode = Literal["flexure", "sliding", "stepped", "diagonal"]
MODES: tuple[Mode, ...] = get_args(Mode)

KILO = 1000
"""The number of kN/m² in a megapascal."""
TESTED_STRESS = (0.02, 0.41)
"""The range of σ/fc in the wall tests that the formulas were held against."""
CRUSHING = 0.85
"""The σ/fc at which nothing is left for a horizontal force."""
_FRICTION = 0.4
_STEPPED_FRICTION = 0.577


@dataclass(frozen=True, kw_only=True)
class DriftDivisors:
    """They divide the design drift. Assumed: Swiss hollow brick fails earlier than NTC says."""

    hollow: float = 2.0
    other: float = 1.3


@dataclass(frozen=True, kw_only=True, eq=False)
class Masonries:
    """The masonry of each wall. A strength that it does not have is NaN."""

    is_hollow: Flags
    fc: Megapascals
    tau0: Megapascals
    fv0: Megapascals
    fb: Megapascals
    phi: Floats
    e: Megapascals
    g: Megapascals

    @classmethod
    def of(cls, materials: Sequence[Masonry]) -> Self:
        names = [each.name for each in fields(cls)[1:]]
        table = np.array([[getattr(m, name) for m in materials] for name in names], dtype=float)
        is_hollow = np.array([m.units == "hollow" for m in materials], dtype=bool)
        return cls(is_hollow=is_hollow, **dict(zip(names, table, strict=True)))

    def scaled(self, *, strengths: float | Floats, moduli: float | Floats = 1) -> Self:
        factors = dict.fromkeys(("fc", "tau0", "fv0", "fb"), strengths) | {"e": moduli, "g": moduli}
        return replace(self, **{name: getattr(self, name) * by for name, by in factors.items()})


@dataclass(frozen=True, kw_only=True, eq=False)
class Piers:
    """Walls in one storey each. The arrays are broadcast against each other."""

    length: Metres
    thickness: Metres
    height: Metres
    shear_span: Metres
    axial_force: Kilonewtons
    masonry: Masonries
    """With its strengths already divided by the confidence factor."""

    @property
    def area(self) -> Floats:
        return self.length * self.thickness

    @property
    def stress(self) -> Megapascals:
        return self.axial_force / self.area / KILO

    @property
    def is_crushed(self) -> Flags:
        return self.stress >= CRUSHING * self.masonry.fc

    @property
    def shear_area(self) -> Floats:
        """L t/b, where b = H/L is kept within 1 and 1.5."""
        return self.area / np.minimum(np.maximum(self.height / self.length, 1), 1.5)


def flexural_strength(w: Piers) -> Kilonewtons:
    """Shear at which a wall's toe crushes: V = N L/(2 H0) · (1 − σ/(0.85 fc))."""
    remaining = 1 - w.stress / (CRUSHING * w.masonry.fc)
    return w.axial_force * w.length * remaining / (2 * w.shear_span)


def sliding_strength(w: Piers) -> Kilonewtons:
    """Shear at which a bed joint slides, or the units crack at f = 0.065 fb/0.7.

    Each holds on the whole length, or on the part that stays in compression:
    V = min(c L t + μ N, (1.5 c L t + μ N)/(1 + 3 c t H0/N)). The joint has c = fv0 and μ = 0.4;
    the units have c = f and μ = 0.
    """

    def on_compressed_length(cohesion: Megapascals, friction: float) -> Kilonewtons:
        bond, rubbing = KILO * cohesion * w.area, friction * w.axial_force
        uplift = 3 * bond / w.length / w.axial_force * w.shear_span
        return np.minimum(bond + rubbing, (1.5 * bond + rubbing) / (1 + uplift))

    joint = on_compressed_length(w.masonry.fv0, _FRICTION)
    return np.minimum(joint, on_compressed_length(0.065 * w.masonry.fb / 0.7, 0))


def stepped_strength(w: Piers) -> Kilonewtons:
    """Shear at which a crack steps through the joints, or runs through the units.

    V = L t/b · min((fv0 + 0.577 σ)/(1 + 0.577 φ), ft/2.3 · √(1 + σ/ft)), with ft = 0.1 fb.
    """
    m, stress, tensile = w.masonry, w.stress, 0.1 * w.masonry.fb
    joints = (m.fv0 + _STEPPED_FRICTION * stress) / (1 + _STEPPED_FRICTION * m.phi)
    units = tensile / 2.3 * np.sqrt(1 + stress / tensile)
    return KILO * w.shear_area * np.minimum(joints, units)


def diagonal_strength(w: Piers) -> Kilonewtons:
    """Shear at which irregular masonry cracks: V = L t/b · ft √(1 + σ/ft), with ft = 1.5 τ0."""
    tensile = 1.5 * w.masonry.tau0
    return KILO * w.shear_area * tensile * np.sqrt(1 + w.stress / tensile)


def stiffness(w: Piers) -> KilonewtonsPerMetre:
    """Half the uncracked stiffness, whose inverse is H² (3 H0 − H)/(6 E I) + 1.2 H/(G L t)."""
    inertia = w.area * w.length**2 / 12
    bending = w.height**2 * (3 * w.shear_span - w.height) / (6 * w.masonry.e * inertia)
    return KILO / 2 / (bending + 1.2 * w.height / (w.masonry.g * w.area))


@dataclass(frozen=True, kw_only=True, eq=False)
class Capacity:
    strengths: Kilonewtons
    """One array for each of MODES. NaN where the masonry has no such mode."""
    strength: Kilonewtons
    mode: Indices
    stiffness: KilonewtonsPerMetre
    collapse_drift: Floats
    design_drift: Floats


def capacity(w: Piers, divisors: DriftDivisors) -> Capacity:
    """The least strength governs. The walls must be in compression, and not crushed.

    A wall collapses at a drift of 1.0 % in flexure, and otherwise at 0.5 %, or 0.4 % with hollow
    units. The design drift is 3/4 of that, divided by its divisor.
    """
    modes = (flexural_strength, sliding_strength, stepped_strength, diagonal_strength)
    strengths = np.stack(np.broadcast_arrays(*(of(w) for of in modes)))
    strength, is_hollow = np.fmin.reduce(strengths), w.masonry.is_hollow
    mode = (strengths == strength).argmax(axis=0)
    collapse = np.where(mode == 0, 0.010, np.where(is_hollow, 0.004, 0.005))
    return Capacity(
        strengths=strengths,
        strength=strength,
        mode=mode,
        stiffness=stiffness(w),
        collapse_drift=collapse,
        design_drift=0.75 * collapse / np.where(is_hollow, divisors.hollow, divisors.other),
    )
