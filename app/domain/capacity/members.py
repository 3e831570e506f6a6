"""Members as columns of numbers, in m, MPa, MN and rad. One member is a batch of one."""

from dataclasses import dataclass, fields, replace
from enum import IntEnum
from typing import Literal, Self

import numpy as np

from app.domain.arrays import Flags, Floats, Indices

Edition = Literal["2005", "2020-draft"]


class Shape(IntEnum):
    RECTANGULAR = 0
    CIRCULAR = 1
    HOLLOW = 2
    STEEL = 3


@dataclass(frozen=True, kw_only=True, eq=False)
class Members:
    """Strengths are means. What a shape does not have is 0."""

    shape: Indices
    is_wall: Flags
    secondary: Flags
    seismic_detailing: Flags
    width: Floats
    """b: a circle's diameter, a steel section's flange."""
    depth: Floats
    """h, in the direction of the load."""
    thickness: Floats
    """Of a hollow section's walls, or a steel section's web."""
    flange_thickness: Floats
    unbraced_length: Floats
    bar_offset: Floats
    """d′, from the face to the centre of the outer bars."""
    tension_area: Floats
    compression_area: Floats
    web_area: Floats
    """Between the two faces. All bars of a circular section are here."""
    bar_count: Indices
    """Round a circular section."""
    bar_diameter: Floats
    diagonal_ratio: Floats
    hoop_area: Floats
    """Asx: of all legs along the load, in one layer."""
    hoop_spacing: Floats
    cover: Floats
    """From the face to the centre of the hoops."""
    confinement_effectiveness: Floats
    fc: Floats
    fy: Floats
    fyw: Floats
    axial_force: Floats
    """Compression is positive."""
    shear_span: Floats
    tension_shift: Floats
    hinge_length: Floats
    """0 where the formula is to give it."""
    slip_rotation: Floats

    def __len__(self) -> int:
        return len(self.shape)

    def __getitem__(self, which: Flags) -> Self:
        return replace(self, **{f.name: getattr(self, f.name)[which] for f in fields(self)})

    def scaled(self, factor: float | Floats, *names: str) -> Self:
        return replace(self, **{name: getattr(self, name) * factor for name in names})

    def weakened(self, *, concrete: float | Floats, steel: float | Floats) -> Self:
        """With the strengths divided by these factors."""
        return self.scaled(1 / concrete, "fc").scaled(1 / steel, "fy", "fyw")

    @property
    def is_steel(self) -> Flags:
        return np.equal(self.shape, Shape.STEEL)

    @property
    def is_circular(self) -> Flags:
        return np.equal(self.shape, Shape.CIRCULAR)

    @property
    def is_rectangular(self) -> Flags:
        return np.equal(self.shape, Shape.RECTANGULAR)

    @property
    def effective_depth(self) -> Floats:
        """d."""
        return self.depth - self.bar_offset

    @property
    def lever_arm(self) -> Floats:
        """z = d − d′."""
        return self.depth - 2 * self.bar_offset

    @property
    def bar_area(self) -> Floats:
        return self.tension_area + self.compression_area + self.web_area

    @property
    def web_width(self) -> Floats:
        """bw."""
        return np.where(self.shape == Shape.HOLLOW, 2 * self.thickness, self.width)

    @property
    def area(self) -> Floats:
        """Of the whole section."""
        b, h, t = self.width, self.depth, self.thickness
        flanges = 2 * self.flange_thickness
        box = b * h - (b - 2 * t) * (h - 2 * t)
        areas = (b * h, np.pi / 4 * h**2, box, b * flanges + (h - flanges) * t)
        return np.asarray(np.choose(self.shape, areas))

    @property
    def axial_ratio(self) -> Floats:
        """ν = N/(A fc), and for steel N/(A fy)."""
        return self.axial_force / (self.area * np.where(self.is_steel, self.fy, self.fc))

    @property
    def carries_axial_force(self) -> Flags:
        """Whether the section is neither squashed nor torn."""
        steel = np.where(self.is_steel, self.area, self.bar_area) * self.fy
        return (-steel < self.axial_force) & (self.axial_force < steel + self.area * self.fc)


@dataclass(frozen=True, kw_only=True, eq=False)
class Bending:
    """What the sections give. NaN where one has no yield point under its axial force."""

    yield_curvature: Floats
    yield_moment: Floats
    peak_moment: Floats
    """The most that the section can bring, which bounds the member's shear."""
    compression_depth: Floats
    """x, at yield."""
    ultimate_curvature: Floats
    """NaN where the rotation does not rest on it."""
