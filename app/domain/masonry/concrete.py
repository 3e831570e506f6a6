"""A concrete wall among the masonry, as a cantilever after the member method."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.domain.arrays import Flags, Floats
from app.domain.capacity.coefficients import Coefficients
from app.domain.capacity.compliance import Demands, check
from app.domain.capacity.design import Batch
from app.domain.capacity.knowledge import CONFIDENCE_FACTORS, Knowledge
from app.domain.capacity.members import Members, Shape
from app.domain.capacity.resistance import bending
from app.domain.masonry.in_plane import KILO
from app.domain.masonry.materials import Concrete
from app.domain.units import Kilonewtons, Metres, Radians

END_ZONE = 0.05
"""The distance of the end bars' centre from the wall's end, as a share of its length. Assumed."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Cantilevers:
    """NaN or 0 where the axial force alone fails the wall."""

    strength: Kilonewtons
    """The base shear at yield, My/L_V, with the strengths divided by the confidence factor."""
    stiffness: Floats
    """The member method's secant My/(L_V θy), in kN for each radian of chord rotation."""
    design_rotation: Radians
    """At significant damage, or where the wall fails in shear before."""
    fails_in_shear: Flags


def cantilevers(
    concretes: Sequence[Concrete],
    *,
    length: Metres,
    thickness: Metres,
    axial_force: Kilonewtons,
    shear_span: Metres,
    confidence_factor: float,
) -> Cantilevers:
    """In the 2005 edition, without confinement.

    An existing wall has the best knowledge level whose factor is at least `confidence_factor`.
    """

    def column(name: str) -> Floats:
        return np.array([getattr(concrete, name) for concrete in concretes], dtype=float)

    zeros, area = np.zeros(len(concretes)), length * thickness
    yes, no = zeros == 0, zeros != 0
    members = Members(
        shape=np.full(len(concretes), Shape.RECTANGULAR),
        is_wall=yes,
        is_beam=no,
        kind_is_stated=yes,
        has_wall_proportions=yes,
        secondary=no,
        seismic_detailing=column("seismic_detailing") > 0,
        width=thickness,
        depth=length,
        thickness=zeros,
        flange_thickness=zeros,
        unbraced_length=zeros,
        bar_offset=END_ZONE * length,
        tension_area=column("end_ratio") * area,
        compression_area=column("end_ratio") * area,
        web_area=column("vertical_ratio") * area,
        bar_count=zeros.astype(np.intp),
        bar_diameter=column("bar_diameter"),
        diagonal_ratio=zeros,
        hoop_area=column("horizontal_ratio") * thickness,
        hoop_spacing=zeros + 1,
        cover=zeros,
        confinement_effectiveness=zeros,
        fc=column("fc"),
        fy=column("fy"),
        fyw=column("fy"),
        axial_force=axial_force / KILO,
        shear_span=shear_span,
        tension_shift=zeros,
        hinge_length=zeros,
        slip_rotation=zeros,
    )
    existing = max(int((confidence_factor <= CONFIDENCE_FACTORS).sum()), 1)
    levels = np.where(column("is_new") > 0, len(CONFIDENCE_FACTORS), existing)
    known, k = Knowledge(levels, levels, levels), Coefficients()
    unloaded = Demands(
        rotation=zeros, shear=zeros, gravity_shear=zeros, analysis="nonlinear", return_period=475
    )
    found = check(Batch(members=members, k=k), known, unloaded, "significant_damage")
    weakened = members.weakened(concrete=known.confidence_factor, steel=known.confidence_factor)
    return Cantilevers(
        strength=KILO * bending(weakened, k).yield_moment / shear_span,
        stiffness=KILO * found.stiffness,
        design_rotation=np.minimum(found.rotation_capacity, found.shear_failure_rotation),
        fails_in_shear=found.shear_governs,
    )
