"""A plan's programme of verifications, as a chapter of its portfolio's report."""

from collections.abc import Iterator, Sequence

from app.assessments.labels import CONCERN_LABELS
from app.core.language import figures
from app.core.language.catalog import _
from app.portfolios.plans import programme_wording as words
from app.portfolios.plans.programme_schemas import NotRanked, Programme, RankedEntry
from app.portfolios.plans.report_tables import building, listed, year_table
from app.portfolios.plans.schemas import PlanRecord
from app.rendering.document import Block, Callout, Cell, Column, Heading, Paragraph, Row, Table
from app.rendering.palette import ZONE_COLOURS


def programme_blocks(plan: PlanRecord, programme: Programme) -> Iterator[Block]:
    yield Heading(_("Programme of verifications"))
    details = list(words.details(programme))
    yield Callout(words.headline(programme), details, ZONE_COLOURS["unverified"])
    (first, *others), rows = words.balance(programme)
    if rows:
        columns = [Column(first, 2), *(Column(title, align="right") for title in others)]
        yield Table(columns, [Row(cells) for cells in rows])
    yield Paragraph(" ".join([*words.cautions(programme), *words.rules(programme)]), muted=True)
    if len(programme.years) > 1 and programme.funded.count:
        yield Heading(_("Verifications year by year"), 2)
        yield year_table(programme.years)
    tables = {
        "verifications": _ranked(plan.verifications, [str(v.year) for v in plan.verifications]),
        "too_costly": _ranked(plan.too_costly, ["–"] * len(plan.too_costly)),
        "not_ranked": _not_ranked(plan.not_ranked),
    }
    for name, count in words.counts(programme).items():
        yield from listed(_(words.LIST_TITLES[name]), tables[name], count)


def _ranked(entries: Sequence[RankedEntry], years: Sequence[str]) -> Table:
    columns = [
        Column(_("Year"), 8),
        Column(_("Rank"), 8),
        Column(_("Building"), 46),
        Column(_("Screening"), 20),
        Column(_("Cost in CHF"), 18, "right"),
    ]
    rows = [
        Row(
            [
                year,
                figures.number(entry.rank),
                building(entry),
                _(CONCERN_LABELS[entry.concern]),
                Cell(figures.number(entry.cost), _("Default cost") * entry.cost_is_default),
            ]
        )
        for entry, year in zip(entries, years, strict=True)
    ]
    return Table(columns, rows)


def _not_ranked(entries: Sequence[NotRanked]) -> Table:
    return Table(
        [Column(_("Building"), 3), Column(_("Why it is not ranked"), 2)],
        [Row([building(entry), _(words.REASON_LABELS[entry.reason])]) for entry in entries],
    )
