"""The shear that a concrete member resists under cycles, which falls as it yields further."""

from dataclasses import dataclass

import numpy as np

from app.domain.arrays import Floats
from app.domain.capacity.coefficients import Coefficients
from app.domain.capacity.concrete import hoop_ratio
from app.domain.capacity.members import Members

FULL_DECAY = 5
"""The plastic ductility μpl beyond which the resistance falls no further."""
_STRUT_SLOPES = np.linspace(1, 2.5, 16)
_HALVINGS = 30


@dataclass(frozen=True, kw_only=True, eq=False)
class Shear:
    """V_R = axial + (1 − decay · min(5, μpl)) (concrete + hoops), after the 2005 edition."""

    axial: Floats
    concrete: Floats
    hoops: Floats
    decay: float

    def at(self, ductility: float | Floats) -> Floats:
        """V_R at θ/θy."""
        kept = 1 - self.decay * np.clip(ductility - 1, 0, FULL_DECAY)
        return np.asarray(self.axial + kept * (self.concrete + self.hoops))

    @property
    def initial(self) -> Floats:
        return self.at(0)

    @property
    def residual(self) -> Floats:
        return self.at(1 + FULL_DECAY)

    def reached(self, *, force: Floats, ductility: Floats, ceiling: Floats) -> Floats:
        """The least λ at which min(λ force, ceiling) is V_R(λ ductility), or infinity.

        V_R only falls with λ, so that is the later of the points where it meets either term.
        """
        initial, residual = self.initial, self.residual
        fall = (initial - residual) / FULL_DECAY
        with np.errstate(divide="ignore", invalid="ignore"):
            on_slope = (initial + fall) / (force + fall * ductility)
            meets_force = np.clip(on_slope, residual / force, initial / force)
            meets_ceiling = (1 + (initial - ceiling) / fall) / ductility
        return np.select(
            [(force == 0) | (ceiling < residual), ceiling >= initial],
            [np.inf, meets_force],
            np.maximum(meets_force, meets_ceiling),
        )


def shear_area(m: Members) -> Floats:
    """Ac: bw d, or a circle's core."""
    core = np.pi / 4 * (m.depth - 2 * m.cover) ** 2
    return np.where(m.is_circular, core, m.web_width * m.effective_depth)


def cyclic_shear(
    m: Members, compression_depth: Floats, k: Coefficients, *, gamma: float = 1
) -> Shear:
    """Divided by `gamma`. The axial force earns nothing where x is not known."""
    area = shear_area(m)
    arch = np.fmax(0, m.depth - compression_depth) / (2 * m.shear_span)
    bars = np.maximum(0.5, 100 * m.bar_area / area)
    span = 1 - 0.16 * np.minimum(5, m.shear_span / m.depth)
    # A ring has two legs, so π/2 · Asw is π/4 · Asx.
    reach = np.where(m.is_circular, np.pi / 4 * (m.depth - 2 * m.cover), m.lever_arm)
    return Shear(
        axial=arch * np.clip(m.axial_force, 0, 0.55 * area * m.fc) / gamma,
        concrete=k.shear_concrete * bars * span * np.sqrt(m.fc) * area / gamma,
        hoops=m.hoop_area / m.hoop_spacing * reach * m.fyw / gamma,
        decay=k.shear_decay,
    )


def strut_limit(m: Members, *, moment: Floats, ductility: Floats, k: Coefficients) -> Floats:
    """The draft's V = bw z min(ρw fyw cot θ, ν fc/(cot θ + tan θ)), at its best cot θ.

    ν falls with the strain εx, and εx grows with V, so V is found by halving. NaN for a circular
    section, which has no As1.
    """
    cot = _STRUT_SLOPES[:, np.newaxis]
    web = m.web_width * m.lever_arm
    chord = ductility * moment / m.lever_arm - m.axial_force / 2
    stiffness = 2 * np.where(m.is_circular, np.nan, m.tension_area) * k.bar_modulus
    unsoftened = web * m.fc / (cot + 1 / cot)

    force = step = unsoftened / 2
    for _ in range(_HALVINGS):
        strain = (chord + force * cot / 2) / stiffness
        across = np.maximum(0, strain + (strain + 0.001) * cot**2)
        step = step / 2
        force = force + step * np.sign(unsoftened / (1 + k.strut_softening * across) - force)
    return np.asarray(np.minimum(force, web * hoop_ratio(m) * m.fyw * cot).max(axis=0))
