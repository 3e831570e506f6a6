"""The stress-strain laws of a fibre analysis, in MPa, with compression positive."""

from dataclasses import dataclass

import numpy as np

from app.domain.arrays import Floats

POINTS = 400
"""At which a concrete's law is tabulated."""


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    """Each is this project's choice."""

    peak_strain: float = 0.002
    """Of unconfined concrete."""
    spalling_strain: float = 0.004
    core_strain: float = 0.004
    core_gain: float = 0.5
    """The core fails at `core_strain` + `core_gain` · α ρsx fyw/fcc."""
    steel_strain: float = 0.04
    hardening: float = 0.01
    """The steel's modulus after yield, as a share of Es."""
    moment_fall: float = 0.2
    concrete_yield: float = 1.8
    """The section also counts as yielded once its face reaches this multiple of fc/Ec."""


ASSUMED = Assumptions()


@dataclass(frozen=True, kw_only=True)
class Materials:
    fc: float
    fy: float
    confinement: float = 0.0
    """The hoops' effective lateral pressure α ρsx fyw."""
    steel_modulus: float = 200_000.0

    @property
    def concrete_modulus(self) -> float:
        return float(22_000 * (self.fc / 10) ** 0.3)

    @property
    def confined_strength(self) -> float:
        """fcc (Mander, Priestley and Park 1988), whose formula has its summit at 2.4 fc."""
        pressure = min(self.confinement / self.fc, 2.4)
        return self.fc * float(2.254 * np.sqrt(1 + 7.94 * pressure) - 2 * pressure - 1.254)

    def core_failure(self, assumed: Assumptions) -> float:
        return assumed.core_strain + assumed.core_gain * self.confinement / self.confined_strength

    def steel_stress(self, strains: Floats, assumed: Assumptions) -> Floats:
        elastic = self.steel_modulus * strains
        capped = np.minimum(np.maximum(elastic, -self.fy), self.fy)
        return capped + assumed.hardening * (elastic - capped)

    def concrete_stress(self, strains: Floats, strength: float, assumed: Assumptions) -> Floats:
        """Mander's law, for concrete that confinement has brought to `strength`.

        It needs a secant modulus below Ec, so above about 60 MPa the peak moves to 1.25 fc/Ec.
        """
        unconfined = max(assumed.peak_strain, 1.25 * self.fc / self.concrete_modulus)
        peak = unconfined * (1 + 5 * (strength / self.fc - 1))
        r = self.concrete_modulus / (self.concrete_modulus - strength / peak)
        x = strains / peak
        stresses: Floats = strength * x * r / (r - 1 + x**r)
        return stresses


class Concrete:
    """A law's integrals over strain, from which a strip's force and moment follow exactly.

    It carries no tension, and nothing past `limit`.
    """

    def __init__(
        self, materials: Materials, assumed: Assumptions, strength: float, limit: float, points: int
    ) -> None:
        self.strains = limit * np.linspace(0, 1, points) ** 2
        middles = (self.strains[1:] + self.strains[:-1]) / 2
        stresses = materials.concrete_stress(middles, strength, assumed)
        self._first = np.append(0, np.cumsum(stresses * np.diff(self.strains)))
        self._second = np.append(0, np.cumsum(stresses * np.diff(self.strains**2) / 2))

    def first(self, strains: Floats) -> Floats:
        """∫ σ dε."""
        found: Floats = np.interp(strains, self.strains, self._first)
        return found

    def second(self, strains: Floats) -> Floats:
        """∫ σ ε dε."""
        found: Floats = np.interp(np.maximum(strains, 0) ** 2, self.strains**2, self._second)
        return found
