"""The report on a portfolio, for a council or a board. Its first page stands alone."""

from collections.abc import Iterator, Sequence

from app import __version__
from app.assessments.labels import ZONE_LABELS
from app.assessments.premises import choice_premise
from app.assessments.report.premises import premise_blocks
from app.core.language import figures
from app.core.language.catalog import _
from app.domain.assessment.inputs import Parameters
from app.portfolios.overview import wording
from app.portfolios.overview.report_lists import Priorities, priority_lists
from app.portfolios.overview.schemas import Overview, Summary
from app.portfolios.plans.report import plan_blocks, plan_in_brief
from app.portfolios.plans.schemas import PlanRecord
from app.portfolios.store.stages import STAGE_LABELS
from app.rendering.document import (
    Block,
    Callout,
    Cell,
    Chart,
    Column,
    Document,
    Heading,
    Paragraph,
    Row,
    SideBySide,
    Table,
)
from app.rendering.palette import ZONE_COLOURS
from app.rendering.pdf import render


def portfolio_report(
    overview: Overview,
    priorities: Priorities,
    next_steps: Sequence[Block],
    *,
    plan: PlanRecord | None,
    parameters: Parameters,
    name: str,
    organisation: str,
    is_example: bool = False,
) -> bytes:
    """A PDF in the current language."""
    summary, today = overview.summary, figures.day(figures.today())
    footer = [f"Commensura {__version__}", today, _("Example") if is_example else None]
    example = Callout(
        lines=[_("This is an example. Base no decision about a real building on it.")]
    )
    inputs = Row([_("Factors and costs"), _("As they were entered for each building")])
    return render(
        Document(
            kind=_("Seismic assessment of a portfolio after SIA 269/8"),
            title=name,
            subtitle=_("As of %(day)s", day=today),
            issuer=organisation,
            footer=" · ".join(filter(None, footer)),
            blocks=[
                *([example] if is_example else []),
                *_first_page(overview, plan),
                *(plan_blocks(plan) if plan else []),
                *priority_lists(priorities, summary),
                *next_steps,
                *_progress(overview),
                *premise_blocks(
                    summary.curve_set,
                    parameters,
                    [*summary.premises, choice_premise(parameters)],
                    inputs,
                ),
            ],
        )
    )


def _first_page(overview: Overview, plan: PlanRecord | None) -> Iterator[Block]:
    summary = overview.summary
    lines = [*wording.qualifications(summary), " · ".join(wording.objections(summary).values())]
    yield Callout(
        wording.verdict(summary), list(filter(None, lines)), ZONE_COLOURS[wording.tone(summary)]
    )
    if plan:
        yield plan_in_brief(plan)
    if cautions := " ".join(wording.cautions(summary)):
        yield Callout(lines=[cautions])
    counts: dict[str, int] = dict(summary.zones.items())
    zones = {_(label): counts[zone] for zone, label in ZONE_LABELS.items()}
    yield SideBySide([_counts(_("Decision zone"), zones)], [_headlines(summary)], 0.34)
    if overview.zone_charts:
        yield Heading(_("Where the verified buildings stand (Fig. 1)"))
        panels: list[list[Block]] = [
            [Heading(title, 2), Chart(chart)] for title, chart in overview.zone_charts.items()
        ]
        for left, right in zip(panels[::2], [*panels[1::2], []], strict=False):
            yield SideBySide(left, right, 0.5)


def _counts(title: str, counts: dict[str, int]) -> Table:
    rows = [Row([label, figures.number(count)]) for label, count in counts.items()]
    total = Row([Cell(_("All"), strong=True), Cell(figures.number(sum(counts.values())), "", True)])
    return Table([Column(title, 7), Column(_("Buildings"), 3, "right")], [*rows, total])


def _headlines(summary: Summary) -> Table:
    return Table(
        [Column(_("Verified buildings"), 66), Column(share=34, align="right")],
        [
            Row([Cell(figure.label, "\n".join(figure.notes)), Cell(figure.value, strong=True)])
            for figure in wording.headlines(summary)
        ],
    )


def _progress(overview: Overview) -> Iterator[Block]:
    summary = overview.summary
    stages = _counts(_("Stage"), {_(STAGE_LABELS[s]): n for s, n in summary.stages.items()})
    yield Heading(_("Progress"))
    if overview.risk_chart:
        yield SideBySide([Chart(overview.risk_chart)], [stages])
        yield Paragraph(" ".join(wording.timeline(summary, overview.over_time)), muted=True)
    else:
        yield SideBySide([stages], [], 0.4)
