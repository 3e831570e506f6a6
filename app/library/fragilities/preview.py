"""What the user sees of a fragility before it is saved."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pydantic import BaseModel, Field

from app.core.language import figures
from app.core.language.catalog import _, ngettext
from app.formats.hazard.found import INTENSITY
from app.library.fragilities.chart import GRADE_LABELS
from app.library.fragilities.importing import ReadFunction
from app.library.fragilities.model import FragilityModel
from app.library.fragilities.schemas import MechanicalInput
from app.library.sites.measures import level_label, measure_label, unit_read
from app.rendering.preview import MAX_CHARTS, Preview


class FragilityPreview(BaseModel):
    """A function of a file as it would be saved."""

    function: str = Field(description="Its id in the file.")
    name: str
    measure: str
    unit: str | None = Field(description="The unit that was read. Null for an intensity.")
    grades: list[str] = Field(description="The limit state of each damage grade.")
    mechanical: MechanicalInput
    notes: list[str] = Field(description="What was assumed, converted or ignored.")
    warnings: list[str]


def record(function: ReadFunction) -> FragilityPreview:
    model = _model(function)
    assert isinstance(model.given, MechanicalInput)
    return FragilityPreview(
        function=function.name,
        name=function.entry.name,
        measure=model.measure,
        unit=function.unit,
        grades=function.states,
        mechanical=model.given,
        notes=function.notes,
        warnings=model.warnings(),
    )


def of_functions(functions: Sequence[ReadFunction], *, among: int) -> list[Preview]:
    """The previews of a file's chosen functions. The file has `among` functions in all."""
    previews = []
    for at, function in enumerate(functions):
        shown = of_model(_model(function), unit=function.unit, with_chart=at < MAX_CHARTS)
        count = ngettext(
            "%(name)s (the file has %(count)s function)",
            "%(name)s (the file has %(count)s functions)",
            among,
            name=function.name,
            count=figures.number(among),
        )
        states = {
            _("Grade %(number)s", number=_(label)): state
            for label, state in zip(GRADE_LABELS, function.states, strict=True)
        }
        facts = {_("Function"): count, **shown.facts, **states}
        previews.append(replace(shown, title=function.name, facts=facts, notes=function.notes))
    return previews


def of_model(model: FragilityModel, *, unit: str | None = "g", with_chart: bool = True) -> Preview:
    return Preview(
        chart=model.chart() if with_chart else None,
        facts=dict(_facts(model.given, unit)) if isinstance(model.given, MechanicalInput) else {},
        warnings=model.warnings(),
    )


def _model(function: ReadFunction) -> FragilityModel:
    return FragilityModel.of(function.entry.name, function.entry.given)


def _facts(given: MechanicalInput, unit: str | None) -> Iterator[tuple[str, str]]:
    def level(value: float) -> str:
        return level_label(value, given.measure)

    yield _("Measure of shaking"), measure_label(given.measure)
    yield _("Unit"), unit_read(None if given.measure == INTENSITY else unit)
    if fractiles := given.fractiles():
        yield _("Fractiles"), "; ".join(map(figures.percent, fractiles))
    if tables := given.tabulated:
        yield _("Levels"), "; ".join(figures.number(len(table.levels)) for table in tables)
        yield _("Lowest level"), level(min(table.levels[0] for table in tables))
        yield _("Highest level"), level(max(table.levels[-1] for table in tables))
        peak = max(max(table.probabilities[-1]) for table in tables)
        yield _("Highest probability of collapse"), figures.percent(peak, 3)
    else:
        yield _("Median of grade 1"), "; ".join(level(c.medians[0]) for c in given.lognormal)
        yield _("Median of collapse"), "; ".join(level(c.medians[-1]) for c in given.lognormal)
    if given.no_damage_limit:
        yield _("No damage below"), level(given.no_damage_limit)
