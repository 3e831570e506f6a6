"""Asks what the columns of a pasted table mean, and turns it into rows of a grid.

The answers are named `means.3` and `unit.3`, by the column's position, `all.fc` for a value that
all rows get, and `sign`.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from app.core.errors import Invalid
from app.core.fields import Field, Number
from app.core.language.catalog import _
from app.core.number_parsing import DecimalSign, Unreadable
from app.formats.tables.cells import letter, text_of
from app.formats.tables.errors import CellErrors, refusal
from app.formats.tables.table import listed
from app.portfolios.spreadsheets.reading.outcomes import BAD_CELL
from app.studies.base.grid.cells import with_unit
from app.studies.base.grid.fields import RowGrid
from app.studies.base.grid.table import Records, Table
from app.studies.base.grid.units import is_unit, power_of, spelled, unfit, units_of
from app.studies.base.grid.vocabulary import BRACKETED, LONGEST_HEADER, SYMBOLS_OR_UNITS, TRAILING

Cells = dict[str, str]
"""A row's texts by column."""
LEAVE_OUT, KEEP = "-", "+"
"""What a column may mean besides a field. While it means nothing, the user must choose."""
_SIGNS: dict[str, DecimalSign] = {".": ".", ",": ","}


@dataclass
class PastedColumn:
    at: int
    header: str
    samples: list[str]
    means: str
    unit: str
    stated_unit: str
    needs_unit: bool
    """Whether the table speaks of a unit for it, so that the grid's cannot be presumed."""
    error: str = ""

    @property
    def letter(self) -> str:
        return letter(self.at)


@dataclass(frozen=True)
class TakenRows:
    rows: list[Cells] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    """Those of the rows in the table."""
    kept: list[tuple[str, list[str]]] = field(default_factory=list)
    """The header and the cells of each column that is kept without being read."""
    notes: list[str] = field(default_factory=list)


class ColumnMapping:
    """Without `answers`, it follows the headers. Raises Invalid if the text is no table."""

    def __init__(self, grid: RowGrid, text: str, answers: Mapping[str, str]) -> None:
        self.grid, self.text, self.answers = grid, text, answers
        self.fields = grid.vocabulary.fields
        self.table = Table(text, grid.vocabulary, grid.max_rows, refusal(grid.too_many()))
        if not self.table.filled:
            raise refusal(_("This table has no row beneath its header."))
        lone = (row for row in self.table.below if sum(map(bool, row[1])) == 1)
        self.unit_rows = self.table.speaking_of_units(lone)
        self.columns = list(self._understood())
        self._take_answers()
        self.errors: list[str] = []
        """Those that are not about one column."""
        self.missing: list[str] = list(grid.lacking({}))
        self.taken = TakenRows()
        try:
            self._read()
        except Invalid as invalid:
            self.errors += str(invalid).splitlines()
        self.missing = [name for name in self.missing if name not in self.places]

    @property
    def places(self) -> dict[str, int]:
        return {c.means: c.at for c in self.columns if c.means in self.fields}

    @property
    def is_clear(self) -> bool:
        return not self.errors and not any(column.error for column in self.columns)

    @property
    def is_answered(self) -> bool:
        """Whether the rows may be taken. The user must have been told of each missing column."""
        return self.is_clear and all(f"all.{name}" in self.answers for name in self.missing)

    def units(self) -> list[str]:
        return list(dict.fromkeys(u for each in self.fields.values() for u in units_of(each)))

    def units_of(self, name: str) -> list[str]:
        return list(units_of(self.fields[name]))

    def _understood(self) -> Iterator[PastedColumn]:
        layout = self.table.layout
        unknown = KEEP if self.grid.keeps_columns else LEAVE_OUT
        for at in sorted({*range(len(layout.headers)), *self.table.filled}):
            header = layout.header(at)
            meaning = self.grid.vocabulary.meaning_of(header)
            if meaning or at in self.table.filled:
                means, unit = meaning or (unknown, self._unit_of_unknown(at))
                needs_unit = bool(unit or self.unit_rows)
                unit = "" if unit == "?" else spelled(unit)
                yield PastedColumn(at, header, layout.samples(at), means, unit, unit, needs_unit)

    def _unit_of_unknown(self, at: int) -> str:
        """The unit of a column whose header is not known; “?” where it may be a symbol."""
        header, below = self.table.layout.header(at)[-LONGEST_HEADER:], self.table.units_below
        if at < len(below) and below[at]:
            return below[at]
        if found := BRACKETED.search(header):
            return found[2]
        found = TRAILING.fullmatch(header)
        if not found or not is_unit(found[2]):
            return ""
        return "?" if found[2].lower() in SYMBOLS_OR_UNITS else found[2]

    def _take_answers(self) -> None:
        doubts = self.grid.doubts(self.table, self.places) | self._doubles()
        meanings = {*self.fields, LEAVE_OUT, *([KEEP] if self.grid.keeps_columns else [])}
        for column in self.columns:
            column.unit = self.answers.get(f"unit.{column.at}", column.unit)
            proposed = "" if column.at in doubts else column.means
            column.means = self.answers.get(f"means.{column.at}", proposed)
            if column.means not in meanings:
                column.means, column.error = "", doubts.get(column.at, _("This is required."))
        doubles = self._doubles()
        for column in self.columns:
            if column.means in self.fields:
                column.error = doubles.get(column.at) or self._settle_unit(column)

    def _doubles(self) -> dict[int, str]:
        first: dict[str, int] = {}
        label, doubles = self.table.layout.label, {}
        for column in self.columns:
            if column.means in self.fields:
                other = first.setdefault(column.means, column.at)
                for one, two in ((column.at, other), (other, column.at)) * (other != column.at):
                    doubles[one] = _("This says the same as “%(other)s”.", other=label(two))
        return doubles

    def _settle_unit(self, column: PastedColumn) -> str:
        """Presume the grid's unit where the table speaks of none. Returns an error, or nothing."""
        meant = self.fields[column.means]
        if not isinstance(meant, Number):  # it may list numbers, in the unit of its label
            own, stated = BRACKETED.fullmatch(meant.label), column.stated_unit
            return unfit(stated, [own[2]]) if own and is_unit(stated) and stated != own[2] else ""
        if column.unit:
            try:
                power_of(column.unit, meant)
            except Unreadable as error:
                return str(error)
        elif meant.suffix and column.needs_unit:
            return _("Choose the unit of these values.")
        column.unit = column.unit or meant.suffix
        return ""

    def _read(self) -> None:
        sound = [c for c in self.columns if c.means in self.fields and not c.error]
        if not sound:
            self.errors.append(_("Choose what the columns mean."))
            return
        kept = [column for column in self.columns if column.means == KEEP]
        errors = CellErrors()
        records = self.table.read(
            {column.means: column.at for column in sound},
            {column.means: column.unit for column in sound},
            _SIGNS.get(self.answers.get("sign", "")),
            row_errors=errors,
            cell_errors=CellErrors(),  # the grid shows these at their cells
            carried=[column.at for column in kept],
        )
        lacking = {name for row in records.values.values() for name in self.grid.lacking(row)}
        self.missing = [name for name in self.fields if name in lacking]
        errors.refuse_if_any()
        if len(records.values) > self.grid.max_rows:
            raise refusal(self.grid.too_many())
        if not records.values:
            raise refusal(_("This table has no row beneath its header."))
        self.taken = self._taken(records, sound, kept)

    def _taken(
        self, records: Records, read: list[PastedColumn], kept: list[PastedColumn]
    ) -> TakenRows:
        def texts(column: PastedColumn) -> list[str]:
            cells = zip(records.body.rows, records.body.columns[column.at].cells, strict=True)
            return [" ".join(text_of(c).split()) for row, c in cells if row in records.values]

        given = (name for name in self.missing if name not in self.places)
        for_all = {name: self.answers.get(f"all.{name}", "").strip() for name in given}
        rows = [
            {name: text for name in self.grid.lacking(row) if (text := for_all.get(name))}
            for row in records.values.values()
        ]
        for column in read:
            meant = self.fields[column.means]
            for row, values, text in zip(rows, records.values.values(), texts(column), strict=True):
                if (value := values.get(meant.name)) is not None:
                    row[meant.name] = _cell(meant, value, text, column.unit)
        others = [(self._kept_header(column), texts(column)) for column in kept]
        return TakenRows(rows, list(records.values), others, list(self._notes(records)))

    def _kept_header(self, column: PastedColumn) -> str:
        """One that keeps its unit, and that is not read when the grid's table is."""
        header = column.header
        if any(self.table.units_below[column.at : column.at + 1]) and "[" not in header:
            header = f"{header} [{self.table.units_below[column.at]}]"
        is_known = self.grid.vocabulary.meaning_of(header)
        return _("Not read: %(header)s", header=header) if is_known else header

    def _notes(self, records: Records) -> Iterator[str]:
        label = self.table.layout.label
        if left_out := [label(c.at) for c in self.columns if c.means == LEAVE_OUT and c.samples]:
            yield _("These columns were left out: %(names)s.", names=listed(left_out))
        yield from reading_notes(
            records.skipped_rows, records.short_rows, records.borrowed_decimal_sign
        )


def reading_notes(skipped: list[int], short: list[int], borrowed_sign: bool) -> Iterator[str]:
    if skipped:
        yield _("Skipped as totals, remarks or headers: row %(rows)s.", rows=listed(skipped))
    if short:
        yield _("Rows that end early, and count as empty there: %(rows)s.", rows=listed(short))
    if borrowed_sign:
        yield _("A number such as 1,250 was read by the decimal sign of the other columns.")


def _cell(column: Field, value: object, text: str, unit: str) -> str:
    """A bad cell keeps its text and its unit, so that it is read rightly once it is corrected."""
    if value is BAD_CELL:
        return with_unit(text, unit, column)
    return text if column.widget == "text" else column.write(value)
