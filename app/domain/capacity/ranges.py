"""Warnings for members outside the range of the formulas. Strengths are in MPa."""

from enum import StrEnum

import numpy as np

from app.domain.arrays import Flags, Floats
from app.domain.capacity import steel
from app.domain.capacity.compliance import Demands, MemberCheck
from app.domain.capacity.concrete import LONGEST_SPAN_RATIO
from app.domain.capacity.design import (
    UNLOADED_AXIAL_RATIO,
    Batch,
    LimitState,
    action_is_too_frequent,
)
from app.domain.capacity.members import Members

STRONGEST_CONCRETE = 50
WEAKEST_CONCRETE = 12
STRONGEST_STEEL = 700
LOWEST_AXIAL_RATIO, HIGHEST_AXIAL_RATIO = 0.001, 0.6
SQUAT = 2
"""Up to this L_V/h the web may crush, which is not checked."""
LEAST_BARS, MOST_BARS = 0.002, 0.06
"""Range of the area of all longitudinal bars, as a share of the gross area."""
SLENDEREST_WEB, SLENDEREST_MEMBER = 60, 120
"""The largest h/tw and Lb/iy of a steel member that give no warning."""
TESTED_SHEAR, TESTED_CIRCULAR_ROTATION = 0.87, 0.83
"""Median test ÷ prediction of the NEES ACI 369 columns, where a formula is on the unsafe side."""
UNSAFE_IN_SHEAR = (0.14, 0.26)
"""Share of those columns that failed in shear below the design resistance without a model factor.

The first is of all that are weak in shear, and the second of those that failed before yield.
"""
CLOSEST_HOOPS, SMALLEST_SECTION, SHORTEST_LENGTH = 0.05, 0.1, 0.5
"""In m. Buildings hardly have less, but a usual value in cm that is taken for mm gives less."""
_THINNEST_BAR, _THINNEST_FLANGE, _THINNEST_WEB = 0.005, 0.005, 0.0035
_THINNEST_BOX, _LEAST_OFFSET, _SHORTEST_HINGE = 0.06, 0.02, 0.1
_LEAST_HOOP_AREA = 24e-6
"""In m²: just under two legs of 4 mm."""
_LEAST_SHEAR_STRESS = 0.005
"""In MPa, over the whole section. A force in MN that is taken for kN gives less."""


class Remark(StrEnum):
    EXHAUSTED = "exhausted"
    WEB_CRUSHING = "web_crushing"
    STRONG_CONCRETE = "strong_concrete"
    WEAK_CONCRETE = "weak_concrete"
    STRONG_STEEL = "strong_steel"
    HIGH_AXIAL_FORCE = "high_axial_force"
    SLIGHT_AXIAL_FORCE = "slight_axial_force"
    AXIAL_TENSION = "axial_tension"
    LONG_SPAN = "long_span"
    BAR_RATIO = "bar_ratio"
    SPARSE_HOOPS = "sparse_hoops"
    NO_DUCTILITY = "no_ductility"
    WALL_IN_DRAFT = "wall_in_draft"
    HINGE_ASSUMED = "hinge_assumed"
    DETAILING_IGNORED = "detailing_ignored"
    STEEL_BY_DRAFT = "steel_by_draft"
    SLENDER_STEEL = "slender_steel"
    ROTATION_INFERRED = "rotation_inferred"
    TAKEN_AS_WALL = "taken_as_wall"
    COLUMN_LIKE_WALL = "column_like_wall"
    WALL_WITHOUT_SHEAR = "wall_without_shear"
    NO_GRAVITY_SHEAR = "no_gravity_shear"
    FAILS_UNDER_GRAVITY = "fails_under_gravity"
    STIFF_MODEL = "stiff_model"
    LOW_SHEAR_DEMAND = "low_shear_demand"
    ACTION_TOO_FREQUENT = "action_too_frequent"
    CLOSE_HOOPS = "close_hoops"
    SMALL_SECTION = "small_section"
    SHORT_LENGTH = "short_length"
    SLIGHT_SHEAR = "slight_shear"


def remarks(
    batch: Batch, demands: Demands, checked: MemberCheck, state: LimitState
) -> dict[Remark, Flags]:
    """Every remark, each with a flag for the members that it applies to."""
    m, is_steel = batch.members, batch.members.is_steel
    concrete, by_fibres = ~is_steel, ~is_steel & ~m.is_rectangular
    span_ratio, bar_ratio = m.shear_span / m.depth, m.bar_area / m.area
    slender, steel_members = np.zeros(len(m), dtype=bool), m[is_steel]
    slender[is_steel] = (steel_members.depth > SLENDEREST_WEB * steel_members.thickness) | (
        steel_members.unbraced_length > SLENDEREST_MEMBER * steel.radius_of_gyration(steel_members)
    )
    is_column = ~m.is_wall & ~m.is_beam
    is_unloaded = np.abs(m.axial_ratio) < UNLOADED_AXIAL_RATIO
    may_be_beam = m.is_beam | (is_column & ~m.kind_is_stated & is_unloaded)
    has_demand = concrete & (checked.rotation_demand > 0)
    has_both = (demands.analysis == "linear") & (demands.rotation > 0) & (demands.shear > 0)
    secant_shear, ratio = checked.stiffness * demands.rotation, batch.k.stiffness_ratio
    too_frequent = action_is_too_frequent(state, demands.return_period)
    return {
        Remark.EXHAUSTED: checked.rotation_capacity == 0,
        Remark.WEB_CRUSHING: concrete & (m.is_wall | (span_ratio <= SQUAT)),
        Remark.STRONG_CONCRETE: m.fc > STRONGEST_CONCRETE,
        Remark.WEAK_CONCRETE: concrete & (m.fc < WEAKEST_CONCRETE),
        Remark.STRONG_STEEL: np.maximum(m.fy, m.fyw) > STRONGEST_STEEL,
        Remark.HIGH_AXIAL_FORCE: m.axial_ratio > HIGHEST_AXIAL_RATIO,
        Remark.SLIGHT_AXIAL_FORCE: (m.axial_force > 0) & (m.axial_ratio < LOWEST_AXIAL_RATIO),
        Remark.AXIAL_TENSION: m.axial_force < 0,
        Remark.LONG_SPAN: concrete & (span_ratio > LONGEST_SPAN_RATIO),
        Remark.BAR_RATIO: concrete & ((bar_ratio < LEAST_BARS) | (bar_ratio > MOST_BARS)),
        Remark.SPARSE_HOOPS: concrete & ((m.hoop_area == 0) | (m.hoop_spacing > m.lever_arm)),
        Remark.NO_DUCTILITY: batch.medians.ultimate_rotation <= batch.medians.yield_rotation,
        Remark.WALL_IN_DRAFT: m.is_wall & m.is_rectangular & batch.follows_draft,
        Remark.HINGE_ASSUMED: by_fibres & (m.hinge_length == 0),
        Remark.DETAILING_IGNORED: by_fibres & ~m.seismic_detailing,
        Remark.STEEL_BY_DRAFT: is_steel,
        Remark.SLENDER_STEEL: slender,
        Remark.ROTATION_INFERRED: (demands.rotation == 0) & (demands.shear > 0),
        Remark.TAKEN_AS_WALL: m.is_wall & ~m.kind_is_stated,
        Remark.COLUMN_LIKE_WALL: is_column & m.has_wall_proportions,
        Remark.WALL_WITHOUT_SHEAR: m.is_wall & has_demand & (demands.shear == 0),
        Remark.NO_GRAVITY_SHEAR: may_be_beam & has_demand & np.isnan(demands.gravity_shear),
        Remark.FAILS_UNDER_GRAVITY: checked.shear_alpha == 0,
        Remark.STIFF_MODEL: has_both & (demands.shear > ratio * secant_shear),
        Remark.LOW_SHEAR_DEMAND: concrete & has_both & (ratio * demands.shear < secant_shear),
        Remark.ACTION_TOO_FREQUENT: np.full(len(m), too_frequent),
        **_unit_slips(m, demands),
    }


def _unit_slips(m: Members, demands: Demands) -> dict[Remark, Flags]:
    """The remarks on values that are possible, but far more likely to be in another unit."""

    def below(values: Floats, least: float | Floats) -> Flags:
        return (values > 0) & (values < least)

    one_bar = 0.9 * np.pi / 4 * m.bar_diameter**2
    least_shear = _LEAST_SHEAR_STRESS * m.area
    small = [
        below(m.depth, SMALLEST_SECTION),
        below(m.width, SMALLEST_SECTION) & ~m.is_steel,
        below(m.thickness, np.where(m.is_steel, _THINNEST_WEB, _THINNEST_BOX)),
        below(m.flange_thickness, _THINNEST_FLANGE),
        below(m.bar_offset, np.maximum(_LEAST_OFFSET, m.bar_diameter)),
        below(m.bar_diameter, _THINNEST_BAR),
        below(m.tension_area, one_bar),
        below(m.hoop_area, _LEAST_HOOP_AREA),
    ]
    short = [
        below(m.shear_span, np.maximum(SHORTEST_LENGTH, m.depth / 2)),
        below(m.unbraced_length, SHORTEST_LENGTH),
        below(m.hinge_length, _SHORTEST_HINGE),
    ]
    return {
        Remark.CLOSE_HOOPS: below(m.hoop_spacing, CLOSEST_HOOPS) & (m.hoop_area > 0),
        Remark.SMALL_SECTION: np.any(small, axis=0),
        Remark.SHORT_LENGTH: np.any(short, axis=0),
        Remark.SLIGHT_SHEAR: below(demands.shear, least_shear)
        | below(demands.gravity_shear, least_shear),
    }
