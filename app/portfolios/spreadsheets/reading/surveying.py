"""How a file would be read: what becomes of each column."""

from collections.abc import Mapping

from app.formats.tables.cells import letter
from app.formats.tables.headers import key_of
from app.formats.tables.table import Layout
from app.portfolios.spreadsheets.reading import own_columns, register_facts
from app.portfolios.spreadsheets.reading.columns import OWN, REQUIRED
from app.portfolios.spreadsheets.reading.mapping import ColumnMapper
from app.portfolios.spreadsheets.reading.options import ReadingOptions
from app.portfolios.spreadsheets.reading.outcomes import (
    RememberedFields,
    Survey,
    SurveyedColumn,
)
from app.portfolios.spreadsheets.reading.register import RegisterExport


def survey(
    content: bytes,
    filename: str,
    options: ReadingOptions,
    remembered: RememberedFields | None = None,
) -> Survey:
    """How the file would be read. Its values are not checked, and its name does not matter.

    If several sheets could be meant, this shows the most likely one, while `read_buildings` asks.
    """
    mapper = ColumnMapper(options, remembered or {})
    table = mapper.open(content)
    layout = table.layout
    fields, register = mapper.fields(layout), RegisterExport(layout)
    purposes = register.purposes()
    return Survey(
        sheets=table.sheets,
        sheet=layout.sheet.name if table.sheets else None,
        header_row=layout.header_row,
        columns=[
            SurveyedColumn(
                letter(at),
                layout.header(at),
                key_of(layout.header(at)),
                name,
                layout.samples(at),
                purposes.get(at),
            )
            for at, name in fields.items()
        ],
        ignored=ignored(layout, fields, register),
        own=list(own_headings(layout, fields).values()),
        missing=_missing(fields, register),
        is_register=register.recognised,
        encoding=table.encoding.name if table.encoding else None,
    )


def ignored(
    layout: Layout, fields: Mapping[int, str | None], register: RegisterExport
) -> list[str]:
    read = register.columns.values()
    return [layout.label(at) for at, name in fields.items() if not name and at not in read]


def own_headings(layout: Layout, fields: Mapping[int, str | None]) -> dict[int, str]:
    return own_columns.headings_of(layout, [at for at, name in fields.items() if name == OWN])


def _missing(fields: Mapping[int, str | None], register: RegisterExport) -> list[str]:
    present = {*fields.values(), *map(register_facts.GIVES.get, register.columns)}
    if "use" in present:
        present |= {"importance_class", "remaining_life_years"}
    if "occupancy_groups" in present or (
        "use" in present and {"floor_area", "dwellings"} & present
    ):
        present.add("occupancy")
    if register.recognised:
        present.add("name")
    return [] if register.has_only_entrances else [n for n in REQUIRED if n not in present]
