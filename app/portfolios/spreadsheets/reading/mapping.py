"""Which column of a file holds which field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

from app.assessments.facts import MAX_OWN_COLUMNS
from app.core.fields import Money
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.tables.cells import letter
from app.formats.tables.errors import refusal
from app.formats.tables.headers import key_of
from app.formats.tables.table import ColumnRoles, Layout, TableFile, open_table
from app.portfolios.spreadsheets.reading import words
from app.portfolios.spreadsheets.reading.columns import COLUMNS, OWN, TARGETS
from app.portfolios.spreadsheets.reading.coordinates import AXES, is_number
from app.portfolios.spreadsheets.reading.headings import are_export_headers, is_result
from app.portfolios.spreadsheets.reading.options import ReadingOptions
from app.portfolios.spreadsheets.reading.outcomes import RememberedFields
from app.portfolios.spreadsheets.reading.own_columns import is_marked
from app.portfolios.spreadsheets.reading.register import RegisterExport
from app.portfolios.spreadsheets.reading.vocabulary import (
    is_bare_number,
    is_local_number,
    meaning_of,
)
from app.portfolios.spreadsheets.reading.words import MAPPED

_AMOUNTS = {"occupancy", "occupancy_groups", "floor_area"} | {
    name for name, field in COLUMNS.items() if isinstance(field, Money)
}


class _MatchStrength(IntEnum):
    """How sure a column's match with a field is. If two columns match, the stronger wins."""

    LOOSE = 1
    RECOGNISED = 2
    CHOSEN = 3


_Match = tuple[str | None, _MatchStrength]
_NO_MATCH, _STREET = (None, _MatchStrength.LOOSE), ("address", _MatchStrength.LOOSE)
_FIRST_WINS = {*MAPPED, *AXES, "coordinates", "address", "municipality", "replacement_value"}
"""Of several vague columns for one of these, the first is taken, and the others are kept."""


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

        It is OWN for an own column. Two columns that match a field equally well both keep it.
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
        _check_by_values(layout, matches)
        strongest = dict(sorted(matches.values(), key=lambda match: match[1]))
        fields: dict[int, str | None] = {}
        for at, (name, strength) in matches.items():
            is_second = strength is _MatchStrength.LOOSE and name in _FIRST_WINS & {
                *fields.values()
            }
            is_settled = name in (None, OWN) and strength > _MatchStrength.LOOSE
            if is_settled or (name and strength == strongest[name] and not is_second):
                fields[at] = name
        if "address" not in fields.values():
            fields = {at: name for at, name in fields.items() if name != "house_number"}
        own = self._own(layout, [at for at in matches if at not in fields])
        return {at: fields.get(at, OWN if at in own else None) for at in matches}

    def _own(self, layout: Layout, unused: Sequence[int]) -> Sequence[int]:
        """Which of the columns that fill no field are kept."""
        if not (unused and self.options.own_columns):
            return ()
        if are_export_headers(layout.headers):
            return [at for at in unused if layout.header(at)]
        register = RegisterExport(layout)
        own = [at for at in unused if layout.header(at) and not register.is_technical(at)]
        return own[:MAX_OWN_COLUMNS]

    def _match(self, header: str) -> _Match:
        key = key_of(header)
        if key in self._chosen:
            return self._chosen[key], _MatchStrength.CHOSEN
        if is_marked(header):
            return OWN, _MatchStrength.RECOGNISED
        if key and key in self.remembered and self.remembered[key] in (None, *TARGETS):
            return self.remembered[key], _MatchStrength.RECOGNISED
        if meaning := meaning_of(header):
            return (
                meaning.field,
                _MatchStrength.LOOSE if meaning.loose else _MatchStrength.RECOGNISED,
            )
        return _NO_MATCH

    def _known(self, headers: Sequence[str]) -> int:
        """A letter such as E or X is more often a value than a header."""
        named = (header for header in headers if len(header) > 1 or header.upper() not in "ENXY")
        return len({self._match(header)[0] for header in named} - {None, OWN})


def _check_by_values(layout: Layout, matches: dict[int, _Match]) -> None:
    """Let the values and the other columns decide about the headers that are vague."""
    filled = {name for at, (name, _strength) in matches.items() if layout.samples(at)}
    for at, (name, strength) in matches.items():
        header, samples = layout.header(at), layout.samples(at, 20)
        if strength is _MatchStrength.CHOSEN:
            continue
        if name == "floors" and samples and all(map(is_number, samples)):
            matches[at] = "storeys", _MatchStrength.LOOSE
        if strength is not _MatchStrength.LOOSE:
            continue
        if name == "reference":
            # A number that starts again in each municipality or extract matches other buildings.
            fits = not ("egid" in filled or ("municipality" in filled and is_local_number(header)))
        elif name in MAPPED:
            fits = 2 * sum(words.is_known(name, text) for text in samples) >= max(len(samples), 1)
        elif name in AXES:
            fits = filled.issuperset(AXES) and any(map(is_number, samples))
        else:
            fits = True
        if is_bare_number(header) and matches.get(at - 1) == _STREET:
            matches[at] = "house_number", _MatchStrength.LOOSE
        elif not fits:
            matches[at] = _NO_MATCH


def _roles(fields: Mapping[int, str | None]) -> ColumnRoles:
    def places(*names: str) -> list[int]:
        return [at for at, name in fields.items() if name in names]

    return ColumnRoles(
        name=min(places("name"), default=None),
        reference=min(places("reference"), default=None),
        register_number=min(places("egid"), default=None),
        details=places("importance_class", "variant_name", "address", "east", "coordinates"),
        amounts=places(*_AMOUNTS),
        parts=places("variant_cost"),
    )
