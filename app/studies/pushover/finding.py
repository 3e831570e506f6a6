"""The result in words and a chart."""

from collections.abc import Iterator, Sequence

import numpy as np

from app.core.language import figures
from app.core.language.catalog import _
from app.domain.assessment.evidence import PLACE, rounded_down
from app.domain.capacity.n2 import CapacityLimit
from app.domain.hazard.intensity import GRAVITY
from app.rendering.document import Block, Cell, Chart, Column, Paragraph, Row, SideBySide, Table
from app.studies.base.fact_inputs import Facts
from app.studies.base.method import FactorOffer, Finding
from app.studies.inputs.factor_meaning import beside_the_building
from app.studies.inputs.n2_chart import millimetres, n2_chart
from app.studies.pushover.calculation import scales
from app.studies.pushover.evidence import evidence, limit_words, reading_words
from app.studies.pushover.inputs import PushoverInput
from app.studies.pushover.results import PushoverConclusion, PushoverResult

_PERIOD_A_STOREY = (0.03, 0.6)
_MANY_STOREYS = 10


def finding(
    given: PushoverInput,
    result: PushoverResult,
    conclusion: PushoverConclusion | None,
    facts: Facts,
) -> Finding:
    headline = _(
        "This push gives a compliance factor of %(alpha)s: the earthquake moves the roof by "
        "%(target)s, against a design capacity of %(capacity)s.",
        alpha=figures.factor(rounded_down(result.alpha)),
        target=millimetres(result.roof_target),
        capacity=millimetres(result.design_capacity),
    )
    return Finding(
        headline=headline,
        cautions=list(_cautions(given, result, facts)),
        blocks=[SideBySide([_chart(given, result)], list(_figures(given, result)))],
        meaning=list(_meaning(conclusion)) if conclusion else [],
        evidence=list(evidence(given, result)),
    )


def offer(given: PushoverInput, result: PushoverResult) -> FactorOffer:
    source = _(
        "N2 on a pushover curve with a peak of %(peak)s kN and a capacity of %(capacity)s, for "
        "%(site)s and an importance factor of %(importance)s.",
        peak=figures.significant(max(result.shears), 4),
        capacity=millimetres(result.capacity),
        site=given.site_in_words(),
        importance=figures.exact(given.importance_factor),
    )
    confirmation = _(
        "Masonry, timber, joints, lap splices, strengthened members and foundations are not "
        "covered by this study. I confirm that none of them governs, that no member fails before "
        "the roof reaches %(capacity)s, and that no other direction or load pattern gives less.",
        capacity=millimetres(result.capacity),
    )
    return FactorOffer(
        alpha=result.alpha,
        source=source,
        confirmation=confirmation,
        invented=given.invented(),
        is_example=given.has_example_curve,
        importance_factor=given.importance_factor,
        seismic_zone=given.seismic_zone,
        ground_class=given.ground_class,
        has_example_place=given.has_example_place,
        scales=scales(given, result),
    )


def adoption_cautions(pushes: Sequence[PushoverInput]) -> Iterator[str]:
    """What the pushes of one state leave open between them."""
    directions = {push.direction for push in pushes}
    if len(pushes) == 1 or directions in ({"x"}, {"y"}):
        yield _("Only one direction has been pushed. The other may give less.")
    elif not directions >= {"x", "y"}:
        yield _("The studies do not say that both directions have been pushed. One may give less.")
    if not all(push.with_torsion for push in pushes):
        yield _(
            "Torsion was left out, as far as the studies say. In an irregular building, it lowers "
            "the factor."
        )


def _chart(given: PushoverInput, result: PushoverResult) -> Chart:
    gamma, weight = result.participation, result.mass * GRAVITY
    return Chart(
        n2_chart(
            result.displacements,
            (np.array(result.shears) / gamma / weight).tolist(),
            yield_point=(gamma * result.yield_displacement, result.yield_force / weight),
            spectrum=given.spectrum,
            period=result.period,
            target=result.roof_target,
            capacity=result.design_capacity,
            alpha=result.alpha,
            participation=gamma,
        )
    )


def _figures(given: PushoverInput, result: PushoverResult) -> Iterator[Block]:
    points = Cell(_("Points up to the capacity"), reading_words(given, result))
    capacity = Cell(_("Capacity of the roof"), limit_words(given, result))
    alpha = Cell(figures.factor(rounded_down(result.alpha)), strong=True)
    yield Table(
        [Column(share=66), Column(share=34, align="right")],
        [
            Row([points, figures.number(len(result.shears))]),
            Row([_("Peak base shear"), f"{figures.significant(max(result.shears), 4)} kN"]),
            Row([_("Period T*"), f"{figures.number(result.period, 2)} s"]),
            Row([capacity, millimetres(result.capacity)]),
            Row([_("Design capacity"), millimetres(result.design_capacity)]),
            Row([_("Target of the roof"), millimetres(result.roof_target)]),
            Row([_("Compliance factor α"), alpha], highlighted=True),
        ],
    )
    if result.notes:
        yield Paragraph(" ".join(result.notes), muted=True)
    ratio = result.design_capacity / result.roof_target
    if rounded_down(ratio) != rounded_down(result.alpha):
        words = _(
            "α multiplies the spectrum. Below TC, displacement does not grow in proportion to "
            "it, so α is not capacity ÷ target, which is %(ratio)s.",
            ratio=figures.factor(rounded_down(ratio)),
        )
        yield Paragraph(words, muted=True)


def _cautions(given: PushoverInput, result: PushoverResult, facts: Facts) -> Iterator[str]:
    invented = given.invented()
    if given.has_example_place and not any(name in facts for name in PLACE):
        invented.append(_("Seismic zone and ground class"))
    if invented:
        yield _("These are still the invented example: %(inputs)s.", inputs="; ".join(invented))
    if result.limit is CapacityLimit.END:
        yield _(
            "The curve shows no failure, so its last point was taken as the capacity. If a member "
            "fails earlier, α is too high: enter the displacement capacity."
        )
    if result.limit is CapacityLimit.FALL and given.displacement_capacity:
        yield _("The curve fails before the capacity that was entered, so its failure counts.")
    if result.recovers:
        yield _("The curve rises again after its fall. That part was left out.")
    if not _PERIOD_A_STOREY[0] <= result.period / len(given.storeys) <= _PERIOD_A_STOREY[1]:
        yield _(
            "A period of %(period)s s is unusual for this number of storeys. Check the units and "
            "the masses.",
            period=figures.number(result.period, 2),
        )
    if len(given.storeys) > _MANY_STOREYS or result.period > given.spectrum.td:
        yield _("In a building this tall or this flexible, higher modes matter. N2 omits them.")


def _meaning(conclusion: PushoverConclusion) -> Iterator[Block]:
    yield beside_the_building(
        conclusion.alpha, alpha_min=conclusion.alpha_min, alpha_eff=conclusion.alpha_eff
    )
    yield Paragraph(
        _("The least factor of all directions and load patterns is the one to adopt."), muted=True
    )
