"""What the discounted costs mean for the building's decision."""

from collections.abc import Iterator

from app.assessments.service import Case
from app.core.language import figures
from app.core.language.catalog import _
from app.rendering.document import Block, Cell, Column, Paragraph, Row, Table
from app.studies.life_cycle.decision import LifeCycleDecision, RetrofitOption
from app.studies.life_cycle.example import invented_inputs
from app.studies.life_cycle.inputs import LifeCycleInput

_MAX_RISK_RATIO = 3
"""The model's risk of death may differ from the code's by this factor without a caution."""


def cautions(given: LifeCycleInput, decision: LifeCycleDecision, case: Case) -> Iterator[str]:
    own, code = decision.death_risk, decision.code_death_risk
    if not code / _MAX_RISK_RATIO <= own <= code * _MAX_RISK_RATIO:
        yield _(
            "The model and the code disagree on today's risk of death: %(own)s a year against "
            "%(code)s. Check the model's strength, its drifts and the hazard.",
            own=figures.scientific(own, 2),
            code=figures.scientific(code, 2),
        )
    if case.building.importance_class in ("II-i", "III"):
        yield _("The code's willingness to pay for infrastructure is not counted here.")
    if not given.replacement_value:
        yield _("The replacement value is 0, so damage to the building itself costs nothing here.")


def meaning(given: LifeCycleInput, decision: LifeCycleDecision, case: Case) -> Iterator[Block]:
    opening = [_("Example only.")] if invented_inputs(given) else []
    yield Paragraph(" ".join([*opening, *_reasons(decision, case)]))
    titles = (_("Cost"), _("Expected loss"), _("Total"))
    yield Table(
        [Column(_("In CHF"), 1.7), *(Column(title, align="right") for title in titles)],
        [_row(option, decision) for option in decision.options],
    )
    limits = _(
        "Strength is turned into α in proportion: α = c / %(full)s, where c is the base shear "
        "coefficient. A retrofit that adds ductility, or mends a local weakness, is not modelled. "
        "Unlike the code, the study credits strength above α = 1.",
        full=figures.exact(given.full_coefficient or 0),
    )
    duty = _("This is a second opinion. It never lifts the duty to reach α_min.")
    yield Paragraph(f"{limits} {duty}", muted=True)


def _reasons(decision: LifeCycleDecision, case: Case) -> Iterator[str]:
    cheapest, recommended = decision.cheapest, decision.recommended_variant
    if case.assessment.zone == "mandatory":
        yield _(
            "Reaching the minimum of %(minimum)s stays mandatory, whatever this study finds.",
            minimum=figures.factor(decision.alpha_min),
        )
    if cheapest is None:
        yield _("No variant that the study covers reaches α_min.")
    elif not case.building.variants:
        yield _("The building has no variants to compare.")
    elif cheapest.variant is None:
        yield _("Leaving the building as it is costs less in the long run than any variant.")
    else:
        yield _(
            "Of the choices that reach α_min, “%(name)s” costs least in the long run.",
            name=cheapest.variant,
        )
    if recommended:
        agrees = cheapest and cheapest.variant == recommended
        yield (
            _("The code recommends it too.")
            if agrees
            else _("The code recommends “%(name)s”.", name=recommended)
        )
    elif case.building.variants:
        yield _("The code recommends no variant.")


def _row(option: RetrofitOption, decision: LifeCycleDecision) -> Row:
    least = option == decision.cheapest
    recommended = option.variant is not None and option.variant == decision.recommended_variant
    notes = [
        f"α = {figures.factor(option.alpha)}",
        "" if option.reaches_minimum else _("below α_min"),
        _("the code's recommendation") if recommended else "",
    ]
    name = Cell(option.variant or _("As it is"), " · ".join(filter(None, notes)), least)
    cost = figures.number(option.cost)
    if option.loss is None or option.total is None:
        return Row([name, cost, "–", Cell("–", _("beyond the designs"))])
    loss, total = (figures.significant(round(value)) for value in (option.loss, option.total))
    return Row([name, cost, loss, Cell(total, _("least") if least else "", least)], least)
