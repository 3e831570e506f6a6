"""The result in words, with the plan."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from app.core.language import figures
from app.core.language.catalog import _
from app.rendering.document import (
    Block,
    Cell,
    Chart,
    Column,
    Paragraph,
    Row,
    SideBySide,
    Table,
)
from app.studies.base.method import FactorOffer, Finding, Subject
from app.studies.inputs.factor_meaning import beside_the_building
from app.studies.masonry import frontier, wording
from app.studies.masonry.evidence import evidence
from app.studies.masonry.facts import has_timber_floors
from app.studies.masonry.inputs import MasonryInput
from app.studies.masonry.plan_chart import plan_chart
from app.studies.masonry.results import AssessedWall, JudgedSet, MasonryResult, SpanOutcome
from app.studies.masonry.wording import shown

_SKEW = 15
"""In degrees."""
_MASS_TOLERANCE = 0.2
_USUAL_LOADS = (1, 15)
"""In kN/m²."""
_MANY_STOREYS = 6


@dataclass(frozen=True, kw_only=True)
class MasonryFinding(Finding):
    sets: Sequence[JudgedSet]
    """The sets of measures that can become variants."""
    confirmation: str
    is_example: bool


def headline(result: MasonryResult) -> str:
    return _(
        "The walls give a compliance factor of %(alpha)s. It is governed by %(cause)s.",
        alpha=shown(result.alpha),
        cause=wording.cause(result),
    )


def finding(given: MasonryInput, result: MasonryResult, subject: Subject) -> MasonryFinding:
    judged = frontier.judge(result, subject)
    ends = judged.conclusion
    remarks = list(cautions(given, result))
    if has_timber_floors(subject) and given.floors == "concrete":
        remarks.append(
            _("The building's type suggests timber floors, but this study has concrete slabs.")
        )
    return MasonryFinding(
        headline=headline(result),
        cautions=remarks,
        blocks=[
            SideBySide(
                [Chart(plan_chart(result, result.governing.storey))], list(_factors(result))
            ),
            Paragraph(wording.basis(), muted=True),
            *frontier.blocks(given, result, judged),
        ],
        meaning=[
            beside_the_building(ends.alpha, alpha_min=ends.alpha_min, alpha_eff=ends.alpha_eff)
        ],
        evidence=list(evidence(given, result)),
        sets=ends.sets,
        confirmation=confirmation(),
        is_example=given.is_example,
    )


def confirmation() -> str:
    return _(
        "Spandrels, the floors and their connections, parapets, chimneys, vaults and foundations "
        "are not covered by this study. I confirm that none of them governs, and that the shear "
        "span and the support of the walls hold for this building."
    )


def offer(given: MasonryInput, result: MasonryResult) -> FactorOffer:
    source = _(
        "Masonry after the Italian rules in a storey model, for %(site)s and an importance factor "
        "of %(importance)s. %(span)s. Governed by %(cause)s.",
        site=given.site_in_words(),
        importance=figures.exact(given.importance_factor),
        span=wording.span_name(result.shear_spans[0].shear_span),
        cause=wording.cause(result),
    )
    return FactorOffer(
        alpha=result.alpha,
        source=" ".join([source, *_included(given)]),
        confirmation=confirmation(),
        invented=[_("Walls")] if given.is_example else [],
        is_example=given.is_example,
        may_be_too_high=bool(result.overloaded_storeys)
        or (bool(result.open_storeys) and not given.outline and given.floors != "concrete"),
        importance_factor=given.importance_factor,
        seismic_zone=given.seismic_zone,
        ground_class=given.ground_class,
        scales=result.scales,
    )


def _included(given: MasonryInput) -> Iterator[str]:
    if given.applied:
        yield _(
            "This result holds only with these measures built: %(measures)s.",
            measures=wording.listed([measure.name for measure in given.applied]),
        )


def cautions(given: MasonryInput, result: MasonryResult) -> Iterator[str]:
    if given.is_example:
        yield _("This plan is an invented example, and so are the costs of its measures.")
    yield from _included(given)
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


def _factors(result: MasonryResult) -> Iterator[Block]:
    rows = []
    for direction in "xy":
        push = min((p for p in result.pushes if p.direction == direction), key=lambda p: p.alpha)
        label = _("In the plane, along %(direction)s", direction=direction)
        rows.append((Cell(label, wording.push_cause(push)), push.alpha))
    if result.blocks:
        block = result.blocks[0]
        rows.append((Cell(_("Out of the plane"), wording.block_cause(block)), block.alpha))
    yield Table(
        [Column(_("Where the limit is reached"), 82), Column("α", 18, "right")],
        [
            Row([cell, Cell(shown(alpha), strong=alpha == result.alpha)], alpha == result.alpha)
            for cell, alpha in rows
        ],
    )
    own = result.shear_spans[0]
    yield Table(
        [
            Column(_("Shear span of the walls"), 60),
            Column(_("In the plane"), 22, "right"),
            Column("α", 18, "right"),
        ],
        [
            Row(
                [
                    _span(each, is_own=each is own),
                    shown(each.in_plane_alpha),
                    Cell(shown(each.alpha), strong=each is own),
                ],
                each is own,
            )
            for each in result.shear_spans
        ],
    )


def _span(outcome: SpanOutcome, *, is_own: bool) -> Cell:
    name, *notes = filter(
        None, (*wording.span_parts(outcome.shear_span), _("as assumed") if is_own else "")
    )
    return Cell(name, ", ".join(notes))
