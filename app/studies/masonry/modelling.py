"""From a study's inputs to the domain's model, and from what it does not cover back to them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from app.core.errors import FieldError, Invalid
from app.core.language import figures
from app.core.language.catalog import N_, _
from app.domain.masonry.building import MasonryBuilding, Measure, ShearSpan, Storey, Wall
from app.domain.masonry.errors import NotCovered, Problem
from app.domain.masonry.in_plane import DriftDivisors
from app.domain.masonry.materials import NEW_CONCRETE, Concrete, Masonry
from app.domain.masonry.model import Model
from app.studies.masonry.inputs import MasonryInput, SpanName
from app.studies.masonry.measures import MasonryMeasure

SHEAR_SPANS: dict[SpanName, ShearSpan] = {
    "strong_spandrels": 0.5,
    "slabs": 1.0,
    "cantilever": "cantilever",
}


def spans_of(given: MasonryInput) -> list[ShearSpan]:
    """The assumption that counts, and then the others."""
    own = SHEAR_SPANS[given.span] if isinstance(given.span, str) else given.span
    return list(dict.fromkeys([own, *SHEAR_SPANS.values()]))


def model_of(given: MasonryInput, spans: Sequence[ShearSpan]) -> Model:
    """Use it within `refusing`."""
    materials, count = given.materials, len(given.storeys)
    walls = [
        Wall(
            start=wall.start,
            end=wall.end,
            thickness=wall.thickness,
            material=materials[str(wall.material)],
            storeys=wall.storeys(count),
            axial_forces=wall.axial_forces,
            is_held=wall.held,
            gable=wall.gable or 0,
            is_gable_held=wall.gable_held,
        )
        for wall in given.walls
    ]
    building = MasonryBuilding(
        storeys=[Storey(**vars(storey)) for storey in given.storeys],
        walls=walls,
        floors=given.floors,
        outline=given.outline,
        confidence_factor=given.confidence_factor,
        divisors=DriftDivisors(hollow=given.hollow_drift_divisor, other=given.drift_divisor),
        block_check=given.out_of_plane_check,
    )
    return Model(building, [_measure(given, each, materials) for each in given.measures], spans)


def _measure(
    given: MasonryInput, own: MasonryMeasure, materials: dict[str, Masonry | Concrete]
) -> Measure:
    concrete, new_wall = materials[own.concrete] if own.concrete else NEW_CONCRETE, None
    assert isinstance(concrete, Concrete)  # the inputs have been checked
    if own.start and own.end and own.thickness:
        storeys = range(own.last_storey or len(given.storeys))
        new_wall = Wall(
            start=own.start,
            end=own.end,
            thickness=own.thickness,
            material=concrete,
            storeys=storeys,
        )
    return Measure(
        kind=own.kind,
        cost=own.cost,
        walls=[at for at, wall in enumerate(given.walls) if wall.name in own.walls],
        up_to=own.last_storey,
        group=own.group,
        is_applied=own.applied,
        new_wall=new_wall,
        concrete=concrete,
        thickness=own.thickness,
        factor=own.factor,
        strength=own.strength or 0,
        drift=own.drift or 0,
        force=own.force or 0,
    )


_MESSAGES = {
    Problem.STANDS_ON_NOTHING: N_(
        "The wall “%(wall)s” stands on nothing: no wall ends beneath its whole length. The method "
        "does not cover that."
    ),
    Problem.CONCRETE_ABOVE_GROUND: N_(
        "A concrete wall must stand on the ground, and “%(wall)s” does not. The method does not "
        "cover that."
    ),
    Problem.OVERLAP: N_("The wall “%(wall)s” overlaps “%(other)s”, so it would count twice."),
    Problem.GABLE_BENEATH_A_WALL: N_(
        "The wall “%(wall)s” carries “%(other)s”, so it cannot have a gable too."
    ),
    Problem.NO_WALLS: N_("No wall stands in storey %(storey)s."),
    Problem.ONE_DIRECTION: N_(
        "Storey %(storey)s has walls in one direction only. The method needs walls along x and "
        "along y."
    ),
    Problem.NO_TORSIONAL_STIFFNESS: N_(
        "The lines of all walls in storey %(storey)s meet in one point, so nothing stops its "
        "floor from turning."
    ),
    Problem.OUTSIDE_THE_FLOOR: N_("The wall “%(wall)s” lies outside the floor's outline."),
    Problem.MISSES_THE_FLOOR: N_(
        "The new wall “%(wall)s” does not reach the floor above storey %(storey)s. Move it, or "
        "let it end lower."
    ),
    Problem.MASS_TOO_SMALL: N_(
        "The walls alone give the floor above storey %(storey)s a mass of %(value)s t. Enter a "
        "greater mass, or the floor's load."
    ),
    Problem.CRUSHED: N_(
        "The wall “%(wall)s” is crushed by its vertical load in storey %(storey)s, at %(value)s "
        "MPa. Check its thickness, its material and its load."
    ),
    Problem.NOT_MASONRY: N_("This measure is for masonry, and “%(wall)s” is a concrete wall."),
    Problem.NO_FACTOR: N_(
        "The masonry of “%(wall)s” has no factor for this measure. Enter the factor."
    ),
    Problem.EXCLUDED: N_("The result cannot include both this measure and “%(other)s”."),
    Problem.NO_EQUILIBRIUM: N_("No equilibrium was found for these walls. Check their values."),
}


@contextmanager
def refusing(given: MasonryInput) -> Iterator[None]:
    """Turn what the method does not cover into an error at the wall, storey or measure."""
    try:
        yield
    except NotCovered as error:
        others = given.measures if error.problem is Problem.EXCLUDED else given.walls
        other = "" if error.other is None else others[error.other].name
        if error.part == "storeys":
            wall, storey = "", error.index
        elif error.part == "walls":
            wall, storey = given.walls[error.index].name, error.storey
        else:
            wall, storey = other or given.measures[error.index].name, error.storey
        values = {"storey": storey + 1, "value": figures.significant(error.value)}
        message = _(_MESSAGES[error.problem], wall=wall, other=other, **values)
        raise Invalid([FieldError((error.part, error.index), message, error.problem)]) from None
