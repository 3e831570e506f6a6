"""The most that reaching each compliance factor may cost, and what the variants do cost."""

from collections.abc import Iterator

import numpy as np

from app.assessments.charts.variants import by_importance
from app.assessments.labels import STATUS_LABELS
from app.assessments.results import Assessment, VariantAssessment
from app.assessments.service import Case
from app.core.language import figures
from app.core.language.catalog import N_, _, ngettext
from app.rendering.charts import scales, svg
from app.rendering.charts.geometry import Point
from app.rendering.charts.legend import area_key, dot_key, line_key
from app.rendering.charts.plot import Plot
from app.rendering.charts.svg import TEXT_SIZE, Text
from app.rendering.palette import ACCENT, ACCENT_TINT, INK, MUTED, NEUTRAL, ZONE_COLOURS, Pen
from app.rendering.typeface import shorten

_BUDGET = Pen(ACCENT, 2)
_FRONTIER = Pen(INK, 1.1, "4 3")
_HEADROOM = 3
"""Variants that cost more than so many times the highest budget would flatten its curve."""
_MAX_NAMES = 12

# Each with its words, its colour and whether it is hollow.
_DOTS = {
    "mandatory": (STATUS_LABELS["mandatory"], ZONE_COLOURS["mandatory"].strong, False),
    "commensurate": (STATUS_LABELS["commensurate"], ACCENT, False),
    "not_commensurate": (STATUS_LABELS["not_commensurate"], INK, True),
}
_NOT_JUDGED = (N_("Not judged"), NEUTRAL, False)


def justified_budget(case: Case, *, as_frontier: bool = False) -> str | None:
    """None where nothing can be gained.

    `as_frontier` takes the variants to be the cheapest for each factor, and joins them by steps.
    """
    result, assessment = case.result, case.assessment
    start = float(np.fmax(result.baseline.alpha[0], assessment.alpha_min))
    if start >= 1:
        return None
    alphas = [start, 1, *(variant.alpha_int for variant in assessment.variants)]
    x = scales.compliance(min(*alphas, 0.9), max(alphas), steps=8)
    # With the variants' own α, each dot lies on the side of the line that its verdict says.
    targets = np.unique(np.clip([*np.linspace(start, 1, 61), *alphas, x.high], start, None))
    low, best, high = result.justified_budget(building=0, targets=targets)
    if best[-1] <= best[0]:
        return None

    costs = [v.cost for v in assessment.variants if as_frontier or v.cost <= _HEADROOM * high[-1]]
    on_top = assessment.zone in ("unverified", "mandatory") and not assessment.mandatory_variant
    plot = Plot(
        x,
        scales.linear(0, 1.06 * max([high[-1], 5, *costs]), steps=6),
        x_title=_("Compliance factor reached α_int"),
        y_title=_("CHF, on top of the mandatory work") if on_top else _("Full cost in CHF"),
    )
    plot.band(targets, low, high, ACCENT_TINT)
    plot.line(targets, best, _BUDGET)
    plot.keys.append(line_key(_("Justified budget"), _BUDGET))
    if high[-1] > low[-1]:
        plot.keys.append(area_key(_("Tolerance of the curves"), ACCENT_TINT))
    if on_top:
        plot.notes.append(_on_top(assessment))
    if scales.is_compressed(max(alphas)):
        plot.notes.append(_("The scale is compressed above 1.0, where nothing is credited."))
    if as_frontier:
        _draw_frontier(plot, case)
    _draw_variants(plot, assessment)
    return plot.render(
        title=_("Justified budget"),
        description=" ".join(_in_words(assessment, start, low[-1], best[-1], high[-1])),
    )


def _on_top(assessment: Assessment) -> str:
    minimum = figures.factor(assessment.alpha_min)
    if assessment.zone == "unverified":
        return _(
            "Not verified: this supposes that the building stands at the minimum of %(minimum)s. "
            "The budget comes on top of any mandatory work, whose cost is not known.",
            minimum=minimum,
        )
    return _(
        "The budget comes on top of the mandatory work to reach %(minimum)s, whose cost is not "
        "known.",
        minimum=minimum,
    )


def _draw_frontier(plot: Plot, case: Case) -> None:
    """Any factor above that of one variant costs as much as the next."""
    variants = case.building.variants
    alphas = np.repeat([case.building.alpha_eff or 0, *(v.alpha_int for v in variants)], 2)
    plot.line(alphas[1:-1], np.repeat([variant.cost for variant in variants], 2), _FRONTIER)
    plot.keys.append(line_key(_("Least cost"), _FRONTIER))


def _draw_variants(plot: Plot, assessment: Assessment) -> None:
    ranked = by_importance(assessment)

    def place(variant: VariantAssessment) -> Point:
        return plot.frame.nearest(plot.point(variant.alpha_int, variant.cost))

    for variant in reversed(ranked):
        _words, colour, hollow = _DOTS.get(variant.status, _NOT_JUDGED)
        x, y = place(variant)
        plot.dot((x, y), colour, hollow=hollow)
        if variant.cost > plot.y.high:
            plot.add(svg.polygon([(x - 4, y - 6), (x + 4, y - 6), (x, y - 12)], colour))
    shown = {_DOTS.get(variant.status, _NOT_JUDGED) for variant in ranked}
    plot.keys += [
        dot_key(_(words), colour, hollow=hollow)
        for words, colour, hollow in (*_DOTS.values(), _NOT_JUDGED)
        if (words, colour, hollow) in shown
    ]
    if any(variant.cost > plot.y.high for variant in ranked):
        plot.notes.append(_("An arrowhead marks a cost above the scale."))

    unnamed = len(ranked)
    for variant in ranked[:_MAX_NAMES]:
        recommended = variant.name == assessment.recommended_variant
        name = shorten(variant.name, 150, TEXT_SIZE, bold=recommended)
        text = Text(name, ACCENT if recommended else MUTED, recommended)
        unnamed -= plot.name_dot(place(variant), text)
    if unnamed:
        plot.notes.append(
            ngettext(
                "There is no room to name %(num)s variant.",
                "There is no room to name %(num)s variants.",
                unnamed,
            )
        )


def _in_words(
    assessment: Assessment, start: float, low: float, best: float, high: float
) -> Iterator[str]:
    yield _(
        "The justified budget rises from a compliance factor of %(start)s, to %(best)s at 1.00.",
        start=figures.factor(start),
        best=figures.estimate(best),
    )
    if high > low:
        yield _(
            "Within the tolerance of the curves, that is %(low)s to %(high)s.",
            low=figures.estimate(low),
            high=figures.estimate(high),
        )
    for variant in assessment.variants:
        yield _(
            "%(name)s reaches %(alpha)s for %(cost)s (%(status)s).",
            name=variant.name,
            alpha=figures.factor(variant.alpha_int),
            cost=figures.money(variant.cost),
            status=_(STATUS_LABELS[variant.status]),
        )
