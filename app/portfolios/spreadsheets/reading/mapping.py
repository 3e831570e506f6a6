"""Which column of a file holds which field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

from app.core.fields import Money
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.tables.cells import letter
from app.formats.tables.errors import refusal
from app.formats.tables.headers import key_of
from app.formats.tables.table import ColumnRoles, Layout, TableFile, open_table
from app.portfolios.spreadsheets.reading.columns import COLUMNS
from app.portfolios.spreadsheets.reading.headings import are_export_headers, is_result
from app.portfolios.spreadsheets.reading.options import ReadingOptions
from app.portfolios.spreadsheets.reading.outcomes import RememberedFields
from app.portfolios.spreadsheets.reading.vocabulary import is_local_number, meaning_of

_AMOUNTS = {"occupancy", "occupancy_groups"} | {
    name for name, field in COLUMNS.items() if isinstance(field, Money)
}


class _MatchStrength(IntEnum):
    """How sure a column's match with a field is. If two columns match, the stronger wins."""

    LOOSE = 1
    RECOGNISED = 2
    CHOSEN = 3


@dataclass(frozen=True)
class ColumnMapper:
    options: ReadingOptions
    remembered: RememberedFields

    @cached_property
    def _chosen(self) -> dict[str, str | None]:
        return {key_of(header): name for header, name in self.options.mapping.items()}

    def open(self, content: bytes) -> TableFile:
        table = open_table(
            content,
            self._known,
            sheet=self.options.sheet,
            header_row=self.options.header_row,
            encoding=self.options.encoding,
        )
        roles = _roles(self._fields(table.layout))
        return replace(table, layout=replace(table.layout, roles=roles))

    def fields(self, layout: Layout) -> dict[int, str | None]:
        """The field of each column, leaving out empty columns and result columns.

        Two columns that match a field equally well both keep it.
        """
        letters = {letter(at) for at in range(layout.width)}
        keys = set(map(key_of, layout.headers))
        for header, name in self.options.mapping.items():
            if name and header not in letters and key_of(header) not in keys:
                raise refusal(_("The table has no column “%(name)s”.", name=shortened(header)))
        return self._fields(layout)

    def _fields(self, layout: Layout) -> dict[int, str | None]:
        if self.remembered and are_export_headers(layout.headers):
            # What “Cost” meant in somebody's own table says nothing about an export.
            return replace(self, remembered={})._fields(layout)
        matches = {}
        for at in range(layout.width):
            header = layout.header(at)
            if letter(at) in self.options.mapping:
                matches[at] = self.options.mapping[letter(at)], _MatchStrength.CHOSEN
            elif is_result(header) and key_of(header) not in self._chosen:
                continue
            elif header or layout.samples(at):
                matches[at] = self._match(header)
        filled = {name for at, (name, _strength) in matches.items() if layout.samples(at)}
        for at, match in matches.items():
            # A number that starts again in each municipality or extract matches other buildings.
            is_local = "municipality" in filled and is_local_number(layout.header(at))
            if match == ("reference", _MatchStrength.LOOSE) and ("egid" in filled or is_local):
                matches[at] = None, _MatchStrength.LOOSE
        strongest = dict(sorted(matches.values(), key=lambda match: match[1]))
        return {
            at: name if strength == strongest[name] else None
            for at, (name, strength) in matches.items()
        }

    def _match(self, header: str) -> tuple[str | None, _MatchStrength]:
        key = key_of(header)
        if key in self._chosen:
            return self._chosen[key], _MatchStrength.CHOSEN
        if key and key in self.remembered and self.remembered[key] in (None, *COLUMNS):
            return self.remembered[key], _MatchStrength.RECOGNISED
        if meaning := meaning_of(header):
            return (
                meaning.field,
                _MatchStrength.LOOSE if meaning.loose else _MatchStrength.RECOGNISED,
            )
        return None, _MatchStrength.LOOSE

    def _known(self, headers: Sequence[str]) -> int:
        return len({self._match(header)[0] for header in headers if header} - {None})


def _roles(fields: Mapping[int, str | None]) -> ColumnRoles:
    def places(*names: str) -> list[int]:
        return [at for at, name in fields.items() if name in names]

    return ColumnRoles(
        name=min(places("name"), default=None),
        reference=min(places("reference"), default=None),
        register_number=min(places("egid"), default=None),
        details=places("importance_class", "variant_name", "address", "east"),
        amounts=places(*_AMOUNTS),
        parts=places("variant_cost"),
    )
