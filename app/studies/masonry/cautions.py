"""What a reader must know before trusting a masonry result."""

import math
from collections.abc import Iterator

from app.core.language import figures
from app.core.language.catalog import _
from app.studies.masonry import wording
from app.studies.masonry.inputs import MasonryInput
from app.studies.masonry.results import AssessedWall, MasonryResult

_SKEW = 15
"""In degrees."""
_MASS_TOLERANCE = 0.2
_USUAL_LOADS = (1, 15)
"""In kN/m²."""
_MANY_STOREYS = 6


def included_measures(given: MasonryInput) -> Iterator[str]:
    if given.applied:
        yield _(
            "This result holds only with these measures built: %(measures)s.",
            measures=wording.listed([measure.name for measure in given.applied]),
        )


def cautions(given: MasonryInput, result: MasonryResult) -> Iterator[str]:
    if given.is_example:
        yield _("This plan is an invented example, and so are the costs of its measures.")
    yield from included_measures(given)
    if any(wall.is_concrete and wall.measure for wall in result.walls):
        yield _(
            "The foundations of new concrete walls, and their ties to the floors, are not checked."
        )
    if result.outside_tests:
        yield f"{wording.listed(result.outside_tests)}: {wording.outside_the_tests()}"
    yield from _doubts(given, result)
    yield from _about_masses(given, result)
    is_flexible = not result.pushes[0].side
    if result.rotation:
        yield _(
            "The main walls lie at %(angle)s° to the plan's axes, anticlockwise. The x and y of "
            "the pushes and of the floors' spans are turned with them.",
            angle=figures.number(result.rotation, 1),
        )
    skew = [wall for wall in result.walls if _skewness(wall, result.rotation) > _SKEW]
    if 2 * len(skew) > len(result.walls):
        yield _(
            "Most walls lie at an angle to x and y, the directions of the pushes. A push in "
            "another direction may give less."
        )
    elif skew and is_flexible:
        yield _(
            "%(walls)s: under flexible floors, a skew wall counts only in the nearer of x and y.",
            walls=wording.listed([wall.name for wall in skew]),
        )
    if is_flexible and any(storey.centre for storey in given.storeys):
        yield _("Flexible floors do not use a stated centre of mass.")
    if len(given.storeys) > _MANY_STOREYS:
        yield _(
            "The walls' axial forces stay constant in this model. In a building this tall, "
            "overturning changes them much."
        )


def _doubts(given: MasonryInput, result: MasonryResult) -> Iterator[str]:
    if result.open_storeys and not given.outline:
        yield _(
            "The floor above storey %(storey)s reaches far from all walls. If it spans a recess or "
            "a courtyard, α may be too high. Give the floors' outline.",
            storey=result.open_storeys[0],
        )
    elif result.open_storeys:
        yield _(
            "The floor above storey %(storey)s reaches far from all walls. If part of it is open "
            "air, α may be too high. State the axial forces of the walls beside that part, and "
            "whether they are held.",
            storey=result.open_storeys[0],
        )
    if result.overloaded_storeys:
        yield _(
            "The walls of storey %(storey)s carry much more than the masses above them weigh, so α "
            "may be too high. Check the stated axial forces and masses.",
            storey=result.overloaded_storeys[0],
        )


def _about_masses(given: MasonryInput, result: MasonryResult) -> Iterator[str]:
    for number, (own, found) in enumerate(zip(given.storeys, result.storeys, strict=True), 1):
        values = {"storey": number, "load": figures.significant(found.floor_load)}
        if own.load and own.mass and abs(own.mass / found.mass_from_plan - 1) > _MASS_TOLERANCE:
            yield _(
                "The floor above storey %(storey)s has a stated mass of %(stated)s t, but its load "
                "and walls give %(found)s t. The stated mass counts.",
                storey=number,
                stated=figures.significant(own.mass),
                found=figures.significant(found.mass_from_plan),
            )
        elif not _USUAL_LOADS[0] <= found.floor_load <= _USUAL_LOADS[1]:
            yield _(
                "The floor above storey %(storey)s carries %(load)s kN/m², which is unusual. Check "
                "its load, its mass and its outline.",
                **values,
            )


def _skewness(wall: AssessedWall, rotation: float) -> float:
    """The angle to the nearer of the pushes' directions, in degrees."""
    (x0, y0), (x1, y1) = wall.start, wall.end
    return abs(math.remainder(math.degrees(math.atan2(y1 - y0, x1 - x0)) - rotation, 90))
