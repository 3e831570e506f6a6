"""From a pushover curve to a compliance factor by the N2 method, in t, kN, m and s.

The method's formulas are from a secondary source. A star marks the equivalent oscillator.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Generic, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from app.domain.arrays import Floats
from app.domain.hazard.intensity import GRAVITY
from app.domain.hazard.spectrum import CodeSpectrum
from app.domain.units import AccelerationInG, KilonewtonMetres, Kilonewtons, Metres, Seconds, Tonnes

Value = TypeVar("Value", float, Floats)

CAPACITY_FACTOR = 1.3
"""Partial factor that divides the displacement capacity. Unverified."""
STRENGTH_FALL = 0.2
"""The curve ends where its base shear has fallen by this share. Assumed."""

_UNLOADED_SHARE = 1e-3
"""A first point whose shear is below this share of the peak counts as unloaded."""
_NOISE_SHARE = 0.05
"""A shear below this share of the peak is too small for its fall or its sign to count."""
_SETBACK_SHARE = 0.1
"""A displacement that goes back by more than this share is an unloading."""


class PushProblem(StrEnum):
    NO_CURVE = "no_curve"
    TURNS_BACK = "turns_back"
    CYCLIC = "cyclic"
    STIFFENS = "stiffens"
    BEYOND_THE_CURVE = "beyond_the_curve"


class PushError(ValueError):
    """The curve cannot be used. `point` counts from 0 in the curve as it was given."""

    def __init__(self, problem: PushProblem, point: int | None = None) -> None:
        super().__init__(problem.value)
        self.problem, self.point = problem, point


class CapacityLimit(StrEnum):
    """What sets the displacement capacity."""

    GIVEN = "given"
    FALL = "fall"
    END = "end"


@dataclass(frozen=True)
class Push:
    """Base shear against roof displacement, from the origin to the displacement capacity."""

    displacements: Metres
    shears: Kilonewtons
    limit: CapacityLimit
    offset: Metres[float]
    """The displacement under gravity alone, which was subtracted from all displacements."""
    recovers: bool
    """Whether the curve as given rises above this peak again, after the fall that ends it."""

    @classmethod
    def of(
        cls,
        displacements: Metres,
        shears: Kilonewtons,
        *,
        capacity: Metres[float] | None = None,
        fall: float = STRENGTH_FALL,
    ) -> Self:
        """The curve from its origin to its displacement capacity. Raises PushError.

        That capacity is the least of `capacity`, the point where the shear has fallen by the share
        `fall` from its peak so far, and the curve's end (assumed). Either quantity may be negative,
        the origin missing, and the points listed backwards.
        """
        d, v = (x * np.sign(x[np.abs(x).argmax()]) for x in (displacements, shears))
        points = np.arange(len(d))
        if np.all(np.diff(d) <= 0):
            d, v, points = d[::-1], v[::-1], points[::-1]
        highest, offset = v.max(), 0.0
        start = _end_of_gravity_steps(d, v)
        d, v, points = d[start:], v[start:], points[start:]
        if abs(v[0]) <= _UNLOADED_SHARE * highest:
            offset, d, v = float(d[0]), d - d[0], np.append(0, v[1:])
        else:
            d, v, points = np.append(0, d), np.append(0, v), np.append(points[0], points)
        if highest <= 0 or d.max() <= 0:
            raise PushError(PushProblem.NO_CURVE)
        if (unloaded := _start_of_a_cycle(d, v)) is not None:
            raise PushError(PushProblem.CYCLIC, int(points[unloaded]))
        if capacity is not None and capacity > (d.max() + max(offset, 0)) * (1 + 1e-9):
            raise PushError(PushProblem.BEYOND_THE_CURVE)
        d, v, limit = _cut_at_strength_fall(d, v, fall)
        recovers = bool(v.max() < highest)
        if capacity is not None and capacity <= d.max():
            d, v = _cut(d, v, int((d >= capacity).argmax()), d, capacity)
            limit, recovers = CapacityLimit.GIVEN, False
        if (back := (np.diff(d) < 0) | (v[1:] < -_NOISE_SHARE * highest)).any():
            raise PushError(PushProblem.TURNS_BACK, int(points[back.argmax() + 1]))
        return cls(d, v, limit, offset, recovers)


def _end_of_gravity_steps(d: Floats, v: Floats) -> int:
    """The point at which the push begins. Those before it have no shear, and do not advance."""
    unloaded = int((np.abs(v) > _UNLOADED_SHARE * v.max()).argmax())
    idle = (np.diff(d[:unloaded]) <= 0) | (np.diff(np.abs(v[:unloaded])) <= 0)
    return int(np.flatnonzero(idle)[-1]) + 1 if idle.any() else 0


def _start_of_a_cycle(d: Floats, v: Floats) -> int | None:
    """The point of an unloading after which the building is loaded again, in either direction.

    A snap-back at failure is none: it goes back by less than half, and regains no strength.
    """
    reached, peak = np.maximum.accumulate(d), np.maximum.accumulate(v)
    unloaded = (d < (1 - _SETBACK_SHARE) * reached) & (peak > _NOISE_SHARE * peak[-1])
    if not unloaded.any():
        return None
    at = int(unloaded.argmax())
    later, lowest = d[at:], np.minimum.accumulate(d[at:])
    starts_anew = (lowest < reached[at] / 2) & (later - lowest > _SETBACK_SHARE * reached[at])
    goes_the_other_way = lowest[-1] < -_SETBACK_SHARE * reached[at]
    return at if starts_anew.any() or goes_the_other_way or peak[-1] > peak[at] else None


def _cut_at_strength_fall(
    d: Floats, v: Floats, fall: float
) -> tuple[Floats, Floats, CapacityLimit]:
    peak = np.maximum.accumulate(v)
    fallen = (v <= (1 - fall) * peak) & (peak > _NOISE_SHARE * peak[-1])
    if not fallen.any():
        return d, v, CapacityLimit.END
    at = int(fallen.argmax())
    if d[at] < d[at - 1]:  # it snaps back, or is unloaded
        return d[:at], v[:at], CapacityLimit.FALL
    return *_cut(d, v, at, v, (1 - fall) * peak[at]), CapacityLimit.FALL


def _cut(d: Floats, v: Floats, at: int, along: Floats, value: float) -> tuple[Floats, Floats]:
    """The curve up to where `along` reaches `value`, between the points `at` − 1 and `at`."""
    share = (value - along[at - 1]) / (along[at] - along[at - 1])
    d, v = (np.append(x[:at], x[at - 1] + share * (x[at] - x[at - 1])) for x in (d, v))
    return d, v


@dataclass(frozen=True, kw_only=True)
class Oscillator(Generic[Value]):
    """The equivalent oscillator with one mass, elastic and then perfectly plastic.

    Its values are numbers for one push, or arrays for many.
    """

    mass: Tonnes[Value]
    """Equivalent mass m* = Σ m φ."""
    participation: Value
    """Participation factor Γ = m*/Σ m φ²."""
    yield_force: Kilonewtons[Value]
    """Yield force Fy*: the peak base shear ÷ Γ."""
    peak_displacement: Metres[Value]
    """Displacement dm*: that of the roof at the peak base shear ÷ Γ."""
    energy: KilonewtonMetres[Value]
    """Deformation energy Em*: the area under the oscillator's curve up to its peak."""

    @staticmethod
    def of(push: Push, masses: Tonnes, shape: Floats) -> "Oscillator[float]":
        """The oscillator of a pushover curve. Raises PushError.

        `masses` and the displacement `shape` φ have a value for each storey. The last is the
        roof's, where φ is scaled to 1. That the mechanism forms at the peak is assumed.
        """
        end = int(push.shears.argmax()) + 1
        d, v = push.displacements[:end], push.shears[:end]
        if d[-1] <= 0 or v[-1] <= 0:
            raise PushError(PushProblem.NO_CURVE)
        area = np.diff(d) @ (v[1:] + v[:-1]) / 2
        one = Oscillator.of_peaks(v[-1], d[-1], area, masses, shape / shape[-1])
        found = Oscillator[float](**{name: float(value) for name, value in vars(one).items()})
        if found.yield_displacement <= 0:
            raise PushError(PushProblem.NO_CURVE)
        if found.yield_displacement > 1.05 * found.peak_displacement:
            raise PushError(PushProblem.STIFFENS)
        return found

    @staticmethod
    def of_peaks(
        shear: Kilonewtons, roof: Metres, area: KilonewtonMetres, masses: Tonnes, shape: Floats
    ) -> "Oscillator[Floats]":
        """From each curve's peak and the area up to it: F* = V/Γ and d* = d/Γ.

        `masses` and `shape` have a row for each curve, and φ is 1 at the roof.
        """
        mass = np.vecdot(masses, shape)
        participation = mass / np.vecdot(masses, shape**2)
        return Oscillator(
            mass=mass,
            participation=participation,
            yield_force=shear / participation,
            peak_displacement=roof / participation,
            energy=area / participation**2,
        )

    @property
    def yield_displacement(self) -> Metres[Value]:
        """Yield displacement of the bilinear curve of equal energy: dy* = 2 (dm* − Em*/Fy*)."""
        return 2 * (self.peak_displacement - self.energy / self.yield_force)

    @property
    def yield_acceleration(self) -> AccelerationInG[Value]:
        """Spectral acceleration at which the oscillator yields: Fy*/m*, in g."""
        return self.yield_force / self.mass / GRAVITY

    @property
    def period(self) -> Seconds[Value]:
        """Elastic period: T* = 2π √(m* dy*/Fy*)."""
        root = np.sqrt(self.mass * self.yield_displacement / self.yield_force)
        return self._as_own(2 * np.pi * root)

    def strength_ratio(self, spectrum: CodeSpectrum) -> Value:
        """Elastic demand over strength: qu = Se(T*) m*/Fy*, which is also det*/dy*."""
        return self._as_own(spectrum(self.period) / self.yield_acceleration)

    def target(self, spectrum: CodeSpectrum) -> Metres[Value]:
        """Target displacement dt* of the oscillator. That of the roof is Γ dt*.

        dt* = dy* (1 + (qu − 1) TC/T*) if T* < TC and qu > 1. Otherwise it is the elastic qu dy*.
        """
        ratio, period = self.strength_ratio(spectrum), self.period
        short = 1 + (ratio - 1) * spectrum.tc / period
        ductility = np.where((period < spectrum.tc) & (ratio > 1), short, ratio)
        return self._as_own(self.yield_displacement * ductility)

    def bearable_ratio(self, spectrum: CodeSpectrum, roof: Metres[Value]) -> Value:
        """The qu at which the roof's displacement is `roof`: the inverse of `target`."""
        ductility, period = roof / self.participation / self.yield_displacement, self.period
        short = 1 + (ductility - 1) * period / spectrum.tc
        return self._as_own(np.where((period < spectrum.tc) & (ductility > 1), short, ductility))

    def compliance(
        self, spectrum: CodeSpectrum, roof: Metres[Value], greatest_ratio: float = np.inf
    ) -> Value:
        """Compliance factor α: the multiplier on the spectrum at which the roof reaches `roof`.

        This definition is assumed. Where T* < TC it can differ from capacity ÷ demand. The
        strength ratio qu counts up to `greatest_ratio`.
        """
        bearable = np.minimum(self.bearable_ratio(spectrum, roof), greatest_ratio)
        return self._as_own(bearable / self.strength_ratio(spectrum))

    def _as_own(self, values: ArrayLike) -> Value:
        """A plain number where the oscillator is one."""
        own: Any = values if np.ndim(self.mass) else float(np.asarray(values))
        result: Value = own
        return result
