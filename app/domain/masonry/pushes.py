"""The pushes of a building: their loads, and what each of them reaches."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from app.domain.arrays import Flags, Floats, Indices
from app.domain.capacity.n2 import Oscillator
from app.domain.hazard.spectrum import CodeSpectrum
from app.domain.masonry import kernel
from app.domain.masonry.building import ECCENTRICITY, GREATEST_STRENGTH_RATIO
from app.domain.masonry.springs import Springs
from app.domain.units import KilonewtonMetres, Kilonewtons, Metres, Tonnes

_DIRECTION, _PATTERN, _SIDE = np.array(
    [(direction, pattern, side) for direction in (0, 1) for pattern in (0, 1) for side in (-1, 1)]
).T


def shapes(tops: Metres) -> Floats:
    """A row of the floors' displacements for each of PATTERNS. The roof's is 1."""
    return np.array([np.ones_like(tops), tops / tops[-1]])


def storey_shears(masses: Tonnes, shape: Floats, arms: Floats | float = 1) -> Floats:
    """Each storey's shear for a base shear of 1, or its moment if the forces have `arms`."""
    forces = masses * shape
    return np.asarray(
        np.cumsum((forces * arms)[..., ::-1], axis=-1)[..., ::-1] / forces.sum(-1, keepdims=True)
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class Pushes:
    """An entry for each push. A case is one set of measures under one shear span."""

    case: Indices
    direction: Indices
    pattern: Indices
    side: Indices
    """The sign of the shift along the other axis. It is 0 for a line of walls."""
    members: Flags
    """The walls that resist."""
    masses: Tonnes
    shape: Floats
    torques: Floats
    """Each storey's, about the origin, for a base shear of 1."""

    @classmethod
    def under_rigid_floors(
        cls,
        cases: Indices,
        members: Flags,
        masses: Tonnes,
        centres: Metres,
        extents: Metres,
        tops: Metres,
    ) -> Self:
        """Eight for each case: two directions, two patterns, and the shift to either side."""
        row = np.repeat(np.arange(len(cases)), len(_SIDE))
        kind = np.arange(len(row)) % len(_SIDE)
        direction, pattern, side = _DIRECTION[kind], _PATTERN[kind], _SIDE[kind]
        shift = side * ECCENTRICITY * extents[row, 1 - direction]
        arms = (centres[row, :, 1 - direction] + shift[:, None]) * (2 * direction - 1)[:, None]
        shape = shapes(tops)[pattern]
        return cls(
            case=cases[row],
            direction=direction,
            pattern=pattern,
            side=side,
            members=members[row],
            masses=masses[row],
            shape=shape,
            torques=storey_shears(masses[row], shape, arms),
        )

    @classmethod
    def of_lines(
        cls, cases: Indices, directions: Indices, members: Flags, masses: Tonnes, tops: Metres
    ) -> Self:
        """Two for each line of walls, which ends at its last floor that has a mass."""
        row, pattern = np.divmod(np.arange(2 * len(cases)), 2)
        shape = shapes(tops)[pattern] * (masses[row] > 0)
        return cls(
            case=cases[row],
            direction=directions[row],
            pattern=pattern,
            side=np.zeros_like(row),
            members=members[row],
            masses=masses[row],
            shape=shape / shape.max(axis=1, keepdims=True),
            torques=np.zeros_like(shape),
        )

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        if len(parts) == 1:
            return parts[0]
        return cls(
            **{f.name: np.concatenate([vars(p)[f.name] for p in parts]) for f in fields(cls)}
        )

    def __getitem__(self, which: slice) -> Self:
        return type(self)(**{f.name: getattr(self, f.name)[which] for f in fields(self)})

    @cached_property
    def loads(self) -> Floats:
        """Each storey's force in x and in y, and its torque, for a base shear of 1."""
        loads = np.zeros((*self.masses.shape, 3))
        loads[np.arange(len(loads)), :, self.direction] = storey_shears(self.masses, self.shape)
        loads[..., 2] = self.torques
        return loads

    def run(self, axes: Floats, springs: Springs, span: Indices) -> "Outcomes":
        """`span` is that of each case."""
        free = np.eye(3)[self.direction]
        free[self.side != 0] = 1
        table = Springs.table_of(span[self.case], self.pattern)
        paths = np.empty((self.masses.shape[1], kernel.path_length(len(axes)), 4))
        peaks, governing, ends = kernel.push_all(
            axes,
            springs.stiffness,
            springs.strength,
            springs.limit,
            table,
            self.members,
            self.loads,
            free,
            paths,
        )
        (shear, roof, area), (storey, wall) = peaks.T, governing.T
        return Outcomes(self, table, shear, roof, area, storey, wall, ends, paths)


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Each push at the point where its first wall reaches its design drift."""

    pushes: Pushes
    table: Indices
    """Its table of springs."""
    shear: Kilonewtons
    roof: Metres
    area: KilonewtonMetres
    storey: Indices
    wall: Indices
    ends: Floats
    """How far each storey has moved in x and in y, and turned."""
    last_paths: Floats

    @cached_property
    def oscillators(self) -> Oscillator[Floats]:
        pushes = self.pushes
        return Oscillator.of_peaks(self.shear, self.roof, self.area, pushes.masses, pushes.shape)

    def alpha(self, spectrum: CodeSpectrum) -> Floats:
        return self.oscillators.compliance(spectrum, self.roof, GREATEST_STRENGTH_RATIO)

    def last_curve(self) -> tuple[Metres, Kilonewtons]:
        """The last push's curve. Each storey's drift is taken on the line of its shear."""
        peak, curves = self.shear[-1] * (1 - kernel.SAME_SHEAR), []
        for load, path in zip(self.pushes.loads[-1], self.last_paths, strict=True):
            if share := load[0] + load[1]:
                path = path[: int((path[:, 0] >= peak).argmax()) + 1]
                curves.append((path[:, 0], path[:, 1:] @ load / share))
        shears = np.unique(np.minimum(np.concatenate([shears for shears, _ in curves]), peak))
        roof = np.sum([np.interp(shears, *curve) for curve in curves], axis=0)
        return np.append(roof, self.roof[-1]), np.append(shears, self.shear[-1])
