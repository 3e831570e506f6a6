"""The lists of a portfolio's report: mandatory work, required work, and warnings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from app.assessments.estimates import marked
from app.assessments.labels import OBJECTION_LABELS
from app.core.language import figures
from app.core.language.catalog import _
from app.portfolios.overview import wording
from app.portfolios.overview.schemas import Candidate, Summary
from app.portfolios.store.building_schemas import BuildingRecord
from app.portfolios.store.stages import STAGE_LABELS
from app.rendering.document import Block, Cell, Column, Heading, Paragraph, Row, Table

LONGEST_LIST = 20


@dataclass(frozen=True, kw_only=True)
class Priorities:
    """The start of each list, the most urgent first."""

    mandatory: Sequence[BuildingRecord]
    required: Sequence[BuildingRecord]
    in_question: Sequence[BuildingRecord]


def priority_lists(priorities: Priorities, summary: Summary) -> Iterator[Block]:
    yield Heading(_("Mandatory work"))
    if mandatory := priorities.mandatory:
        yield _work([_measure(b, b.assessment.mandatory_variant) for b in mandatory])
        reading = _(
            "These buildings must reach the minimum, whatever it costs. The greatest risk to "
            "people and function comes first."
        )
        yield beneath(reading, *cut(len(mandatory), summary.zones["mandatory"]))
    else:
        yield Paragraph(wording.verdict(summary))
    if required := priorities.required:
        yield Heading(_("Required work beyond the minimum"))
        yield _work([_measure(b, b.assessment.required_variant) for b in required])
        reading = _(
            "These measures are commensurate on the risk that the code always counts, so it "
            "requires them. The most avoidable risk comes first. For a building below the minimum, "
            "the measure takes the place of the mandatory one, and its cost is the full cost."
        )
        yield beneath(reading, *cut(len(required), summary.required_beyond_minimum))
    if any(b.assessment.depends_on_curves for b in (*mandatory, *required)):
        yield Paragraph(_("* The verdict depends on the curves."), muted=True)
    if listed := priorities.in_question:
        yield Heading(_("Buildings with a warning"))
        columns = [*building_columns(), Column(share=2), Column(_("Verdict"), 55)]
        yield Table(columns, [Row([*building_cells(b), "", _warned(b)]) for b in listed])
        yield from map(beneath, cut(len(listed), summary.with_objection))
    yield from key_to_marks(*mandatory, *required, *listed)


def _work(rows: Sequence[Row]) -> Table:
    columns = [
        *building_columns(),
        Column("α_eff", 8, "right"),
        Column(share=2),
        Column(_("Measure"), 26),
        Column(_("Stage"), 13),
        Column(_("Cost in CHF"), 14, "right"),
    ]
    return Table(columns, rows)


def _measure(building: BuildingRecord, name: str | None) -> Row:
    assessment = building.assessment
    variant = assessment.variant(name)
    mark = " *" if assessment.depends_on_curves else ""
    if variant:
        reaches = _("reaches %(alpha)s", alpha=figures.factor(variant.alpha_int))
        measure = Cell(variant.name + mark, reaches)
    else:
        measure = Cell(_("No variant reaches the minimum") + mark)
    factor = figures.factor(building.alpha_eff or 0, against=assessment.alpha_adm)
    return Row(
        [
            *building_cells(building),
            marked(factor, "alpha_eff", building.estimated),
            "",
            measure,
            _(STAGE_LABELS[building.stage]),
            figures.number(variant.cost) if variant else _("Not known"),
        ]
    )


def _warned(building: BuildingRecord) -> Cell:
    labels = (_(OBJECTION_LABELS[code]) for code in building.assessment.objections)
    return Cell(", ".join(labels), building.assessment.verdict.headline)


def building_columns() -> list[Column]:
    return [Column(_("Building"), 28), Column(_("Class"), 8), Column(_("People"), 12, "right")]


def building_cells(building: BuildingRecord | Candidate) -> list[Cell | str]:
    people = wording.persons(building.occupancy or 0)
    return [
        Cell(building.name, building.reference or ""),
        marked(building.importance_class, "importance_class", building.estimated),
        marked(people, "occupancy", building.estimated),
    ]


def key_to_marks(*listed: BuildingRecord | Candidate) -> Iterator[Block]:
    if any(building.estimated for building in listed):
        yield beneath(_("≈ marks an estimate."))


def cut(shown: int, total: int) -> Iterator[str]:
    if shown < total:
        yield _(
            "These are the first %(shown)s of %(total)s; the portfolio's export holds them all.",
            shown=figures.number(shown),
            total=figures.number(total),
        )


def beneath(*sentences: str) -> Paragraph:
    return Paragraph(" ".join(sentences), muted=True)
