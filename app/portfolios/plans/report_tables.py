"""The pieces that the report's chapters on retrofits and on verifications share."""

from collections.abc import Iterator, Sequence

from app.core.language import figures
from app.core.language.catalog import _
from app.portfolios.plans.programme_schemas import UnverifiedEntry, Year
from app.portfolios.plans.schemas import Entry
from app.portfolios.plans.wording import YEAR_HEADERS
from app.rendering.document import Block, Cell, Column, Heading, Paragraph, Row, Table

MAX_ROWS = 100
"""The most rows that the report shows of each list."""


def listed(heading: str, table: Table, count: int) -> Iterator[Block]:
    if count:
        yield Heading(heading, 2)
        yield table
    if count > MAX_ROWS:
        note = _(
            "These are the first %(shown)s of %(count)s. The plan's XLSX file holds them all.",
            shown=figures.number(MAX_ROWS),
            count=figures.number(count),
        )
        yield Paragraph(note, muted=True)


def year_table(years: Sequence[Year]) -> Table:
    first, *others = map(_, YEAR_HEADERS.values())
    return Table(
        [Column(first, 0.5), *(Column(title, align="right") for title in others)],
        [Row([figures.number(getattr(year, name)) for name in YEAR_HEADERS]) for year in years],
    )


def building(entry: Entry | UnverifiedEntry) -> Cell:
    return Cell(entry.name, entry.reference)
