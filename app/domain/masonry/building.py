"""A masonry building as the engineer describes it, and the measures that might be built."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args

from app.domain.masonry.blocks import Check
from app.domain.masonry.in_plane import DriftDivisors, Mode
from app.domain.masonry.materials import NEW_CONCRETE, Concrete, Masonry
from app.domain.units import Francs, Kilonewtons, KilonewtonsPerSquareMetre, Metres, Tonnes

Point = Sequence[float]
Floors = Literal["concrete", "timber", "stiff_timber"]
"""Concrete slabs are rigid and hold the walls. Timber floors are flexible unless they are stiff."""
Span = Literal["both", "x", "y"]
ShearSpan = float | Literal["cantilever"]
"""H0/H, or the shear span of a cantilever under the floors' forces."""
Direction = Literal["x", "y"]
Pattern = Literal["uniform", "triangular"]
SpringMode = Literal[Mode, "strips", "concrete_flexure", "concrete_shear"]
"""What limits a wall's strength in its plane."""
Support = Literal["held", "free", "held_gable", "gable"]
"""How a block is supported out of its plane."""
DIRECTIONS: tuple[Direction, ...] = get_args(Direction)
PATTERNS: tuple[Pattern, ...] = get_args(Pattern)
SPRING_MODES: tuple[SpringMode, ...] = get_args(SpringMode)
SUPPORTS: tuple[Support, ...] = get_args(Support)

ECCENTRICITY = 0.05
"""The shift of the floors' forces across a push, as a share of the walls' extent."""
GREATEST_STRENGTH_RATIO = 3.0
"""The strength ratio qu of N2 counts up to this."""

MeasureKind = Literal[
    "concrete_wall",
    "replace",
    "jacket",
    "grout",
    "strips",
    "post_tension",
    "anchor",
    "anchor_gable",
    "stiffen_floors",
]


@dataclass(frozen=True, kw_only=True)
class Storey:
    """A storey, and the floor above it. It needs a `load` or a `mass`."""

    height: Metres[float]
    load: KilonewtonsPerSquareMetre[float] | None = None
    span: Span = "both"
    mass: Tonnes[float] | None = None
    centre: Point | None = None


@dataclass(frozen=True, kw_only=True)
class Wall:
    """A pier between openings."""

    start: Point
    end: Point
    thickness: Metres[float]
    material: Masonry | Concrete
    storeys: range
    axial_forces: Sequence[Kilonewtons[float] | None] = ()
    """At its foot in each of its storeys, in place of those that follow from the plan."""
    is_held: bool | None = None
    """Whether the floors hold it out of its plane. None: timber floors do not hold a façade."""
    gable: Metres[float] = 0
    """The height of a gable on top of it."""
    is_gable_held: bool = False


@dataclass(frozen=True, kw_only=True)
class MasonryBuilding:
    storeys: Sequence[Storey]
    walls: Sequence[Wall]
    floors: Floors = "concrete"
    outline: Sequence[Point] = ()
    """Of the floors. Without it, a floor is the convex hull of its walls."""
    confidence_factor: float = 1.35
    divisors: DriftDivisors = field(default_factory=DriftDivisors)
    block_check: Check = "lesser"


@dataclass(frozen=True, kw_only=True)
class Measure:
    """One candidate. Each kind uses only some of the values."""

    kind: MeasureKind
    cost: Francs[float] = 0
    walls: Sequence[int] = ()
    up_to: int | None = None
    """The number of storeys, from the ground, in which it strengthens its walls. None: all."""
    group: str | None = None
    """Measures of one group exclude each other."""
    is_applied: bool = False
    """Whether it is part of every result, and so no candidate."""

    new_wall: Wall | None = None
    concrete: Concrete = NEW_CONCRETE
    thickness: Metres[float] | None = None
    """Of the concrete walls that replace masonry ones. None: as thick as those."""
    factor: float | None = None
    """Of jacketing or grouting. None: the masonry's own."""
    strength: Kilonewtons[float] = 0
    drift: float = 0
    """The strength and the design drift of each wall with fibre strips."""
    force: Kilonewtons[float] = 0
    """That of post-tensioning, on each wall."""
