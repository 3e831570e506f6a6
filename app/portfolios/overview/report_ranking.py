"""The chapters of a portfolio's report on what to verify next, and on the screening."""

from collections.abc import Iterator, Mapping, Sequence

from app.assessments.labels import CONCERN_LABELS
from app.assessments.screening import TABLES_CHANGED, one_in
from app.core.language import figures
from app.core.language.catalog import _, ngettext
from app.portfolios.overview import ranking_wording as words
from app.portfolios.overview.report_lists import (
    beneath,
    building_cells,
    building_columns,
    cut,
    key_to_marks,
)
from app.portfolios.overview.schemas import Candidate, Ranking
from app.portfolios.screening.own_test import OwnTest, findings
from app.portfolios.store.screening_fields import changed_settings
from app.portfolios.store.verification_order import Apart
from app.rendering.document import Block, Cell, Column, Heading, Paragraph, Row, Table


def ranking_blocks(
    ranking: Ranking, glimpses: Mapping[Apart, Sequence[Candidate]]
) -> Iterator[Block]:
    if not (ranking.total or ranking.set_apart):
        return
    yield Heading(_("Verify next"))
    if ranking.items:
        yield Heading(words.heading(ranking), 2)
        if ranking.by == "priority":
            yield Paragraph(" ".join(words.caveats(ranking)))
        if ranking.needs_zone:
            yield Paragraph(words.needs_zone(ranking.needs_zone))
        yield (_by_priority if ranking.by == "priority" else _by_limit_cost)(ranking.items)
        shown = cut(len(ranking.items), ranking.total)
        yield beneath(*words.explanation(ranking), *words.cautions(ranking), *shown)
    for name, items in glimpses.items():
        count, reason = getattr(ranking, name), _(words.APART_REASONS[name])
        if name == "set_apart":
            said = ngettext(
                "%(count)s building is not worth verifying, and is left out.",
                "%(count)s buildings are not worth verifying, and are left out.",
                count,
                count=figures.number(count),
            )
            yield beneath(said, reason)
        else:
            yield Heading(_(words.APART_TITLES[name]), 2)
            yield _by_limit_cost(items)
            yield beneath(reason, *cut(len(items), count))
            yield from key_to_marks(*items)


def screening_blocks(test: OwnTest, changed: Mapping[str, float | str]) -> Iterator[Block]:
    if test.by_chance is not None:
        yield Heading(_("The screening, tested on this portfolio"))
        yield from map(Paragraph, findings(test))
    if changed:
        yield Heading(_("The screening's tables"))
        yield Paragraph(_(TABLES_CHANGED))
        sides = (Column(title, 15, "right") for title in (_("Default"), _("In use")))
        rows = [Row([d.label, d.before, d.after]) for d in changed_settings({}, changed)]
        yield Table([Column(_("Setting"), 70), *sides], rows)


def _by_priority(items: Sequence[Candidate]) -> Table:
    columns = [
        Column(_("Rank"), 6),
        Column(_("Building, and the reason for its rank"), 37),
        Column(_("Screening"), 15),
        Column(_("Yearly risk to a person"), 26),
        Column(_("Find out first"), 16),
    ]
    rows = [
        Row(
            [
                figures.number(item.rank),
                Cell(f"{item.name} ({item.reference})", found.reason),
                _(CONCERN_LABELS[found.concern]),
                Cell(one_in(found.casualty_risk), words.risk_range(found)),
                words.main_unknown(found),
            ]
        )
        for item in items
        if (found := item.screening)
    ]
    return Table(columns, rows)


def _by_limit_cost(items: Sequence[Candidate]) -> Table:
    def row(item: Candidate) -> Row:
        low = item.no_replacement_value or item.curve_missing
        limit_cost = Cell(figures.estimate(item.limit_cost), _("too low") if low else "")
        return Row([figures.number(item.rank), *building_cells(item), limit_cost])

    columns = [Column(_("Rank"), 5), *building_columns(), Column(_("Limit cost"), 20, "right")]
    return Table(columns, list(map(row, items)))
