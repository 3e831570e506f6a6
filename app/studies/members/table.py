"""Reads a table of members. Any error refuses the whole table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from pydantic import BaseModel, Field

from app.core.errors import FieldError, Invalid
from app.core.fields import Number
from app.core.input_checks import validate
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import DecimalSign
from app.formats.tables.body import read_body
from app.formats.tables.cells import Row, means_nothing, text_of
from app.formats.tables.errors import CellErrors, refusal
from app.formats.tables.table import Layout, open_table
from app.portfolios.spreadsheets.reading.outcomes import BAD_CELL
from app.studies.members.capacity.checking import MAX_MEMBERS
from app.studies.members.capacity.fields import MEMBER_FIELDS
from app.studies.members.capacity.member import MemberInput
from app.studies.members.cells import read_cells
from app.studies.members.columns import count_known, may_be_axial_force, may_be_shear, meaning_of
from app.studies.members.units import announces_unit, is_unit

_SPARE_ROWS = 1000
"""How many rows a table may have beyond its members, for totals and repeated headers."""


class TableReadingNotes(BaseModel):
    """What was ignored or presumed while the member table was read."""

    ignored_columns: list[str] = []
    ignored_shears: list[str] = Field(default=[], description="Those that look like a shear.")
    skipped_rows: list[int] = Field(default=[], description="Totals, remarks and headers.")
    short_rows: list[int] = Field(default=[], description="With fewer cells than the header.")
    borrowed_decimal_sign: bool = False
    presumed_detailing: int = Field(default=0, description="Members presumed to have none.")


@dataclass(frozen=True)
class MemberTable:
    members: list[MemberInput]
    rows: list[int]
    labels: Mapping[str, str]
    """The label of each field's column, for error messages."""
    reading_notes: TableReadingNotes

    def refuse(self, found: Iterable[FieldError]) -> None:
        """Raises the errors of a check, such as at `members.3.axial_force`, by row and column."""
        errors = CellErrors()
        for error in found:
            match error.place:
                case (_members, int(at), str(name)):
                    errors.add(self.rows[at], self.labels.get(name, name), error.message)
                case _:
                    errors.add(None, None, error.message)
        errors.refuse_if_any()


def read_members(text: str, decimal_sign: DecimalSign | None = None) -> MemberTable:
    """Reads members from CSV text. Raises InvalidTable, or a Question about the decimal sign."""
    layout = _with_row_of_units(open_table(text.encode(), count_known).layout)
    errors, below = CellErrors(), _rows_below(layout)
    places, units = _columns(layout, errors)
    shears = _unknown_shears(layout, below, places, errors)
    body = read_body(layout, list(places.values()), errors)
    _check_units_stand_in_headers([*layout.titles, *body.remarks], units, errors)
    columns = {name: body.columns[at] for name, at in places.items()}
    values, borrowed = read_cells(columns, units, body.rows, errors, decimal_sign)
    records = {
        row: {name: value for name, value in zip(values, cells, strict=True) if value is not None}
        for row, *cells in zip(body.rows, *values.values(), strict=True)
    }
    records = {row: record for row, record in records.items() if record}
    if len(records) > MAX_MEMBERS:
        raise _too_many()
    labels = {name: column.label for name, column in columns.items()}
    members = list(_members(records, labels, errors))
    errors.refuse_if_any()
    if not members:
        raise refusal(_("The table holds no member."))
    width = max(places.values()) + 1
    # Pasted text is trimmed, which removes the empty cells at the end of its last row.
    whole = below[:-1] if layout.separator == "\t" else below
    skipped = [n for n, cells in below if n not in records and any(map(text_of, cells))]
    reading_notes = TableReadingNotes(
        ignored_columns=_ignored(layout, below, set(places.values())),
        ignored_shears=shears,
        skipped_rows=[*layout.rows_above, *skipped],
        short_rows=[n for n, cells in whole if n in records and len(cells) < width],
        borrowed_decimal_sign=borrowed,
        presumed_detailing=sum(
            member.section == "rectangular" and "seismic_detailing" not in record
            for member, record in zip(members, records.values(), strict=True)
        ),
    )
    return MemberTable(members, list(records), labels, reading_notes)


def _too_many() -> Invalid:
    return refusal(
        _("A table may hold %(most)s members at most.", most=figures.number(MAX_MEMBERS))
    )


def _rows_below(layout: Layout) -> list[Row]:
    most = layout.first_row + MAX_MEMBERS + _SPARE_ROWS
    rows = list(layout.sheet.rows(limit=most))
    if len(rows) == most:
        raise _too_many()
    return [row for row in rows if row[0] >= layout.first_row]


def _with_row_of_units(layout: Layout) -> Layout:
    if not layout.sample:
        return layout
    number, cells = layout.sample[0]
    units = ["" if means_nothing(text) else text.strip("[]()") for text in map(text_of, cells)]
    if not any(units) or not all(is_unit(unit) for unit in units if unit):
        return layout
    headers = []
    for header, unit in zip_longest(layout.headers, units, fillvalue=""):
        meaning = meaning_of(header)
        if unit and meaning and meaning[1] not in ("", unit):
            raise refusal(_("The header gives another unit than this row."), number, header)
        headers.append(f"{header} [{unit}]" if unit and meaning and not meaning[1] else header)
    return replace(layout, headers=headers, first_row=number + 1, sample=layout.sample[1:])


def _columns(layout: Layout, errors: CellErrors) -> tuple[dict[str, int], dict[str, str]]:
    """Each field's column number, and the unit in its header."""
    places: dict[str, int] = {}
    units = {}
    for at, meaning in enumerate(map(meaning_of, layout.headers)):
        if meaning is None:
            continue
        name, unit = meaning
        if name in places:
            message = _("This says the same as “%(other)s”.", other=layout.label(places[name]))
            errors.add(layout.header_row, layout.label(at), message)
        else:
            places[name], units[name] = at, unit
    if len(places) < 3:
        raise refusal(_("No header of a member table was found. Begin with that of the example."))
    if "axial_force" in places and layout.headers[places["axial_force"]] == "N":
        _check_bare_n(layout, errors)
    return places, units


def _check_bare_n(layout: Layout, errors: CellErrors) -> None:
    """A column “N” may be a count or a number, if another one could hold the axial force."""
    for at, header in enumerate(layout.headers):
        if not meaning_of(header) and may_be_axial_force(header):
            message = _(
                "Is the axial force in this column or in “N”? "
                "Name the column that holds it “N [kN]”."
            )
            errors.add(layout.header_row, layout.label(at), message)


def _unknown_shears(
    layout: Layout, rows: Sequence[Row], places: Mapping[str, int], errors: CellErrors
) -> list[str]:
    """The ignored columns that look like a shear. They are errors if no shear demand is read."""
    labels = [
        layout.label(at)
        for at, header in enumerate(layout.headers)
        if not meaning_of(header) and may_be_shear(header) and _is_filled(at, rows)
    ]
    if "shear_demand" not in places or not _is_filled(places["shear_demand"], rows):
        message = _(
            "Is this the shear demand? Name the column of the seismic shear “V”, and that of the "
            "gravity shear “Vg”, each with its unit. If this is neither, remove it."
        )
        for label in labels:
            errors.add(layout.header_row, label, message)
    return labels


def _is_filled(at: int, rows: Sequence[Row]) -> bool:
    return any(at < len(cells) and text_of(cells[at]) for _number, cells in rows)


def _check_units_stand_in_headers(
    remarks: Iterable[Row], units: Mapping[str, str], errors: CellErrors
) -> None:
    fields = (MEMBER_FIELDS[name] for name, unit in units.items() if not unit)
    if not any(isinstance(field, Number) and field.suffix for field in fields):
        return
    for number, cells in remarks:
        if any(announces_unit(text_of(cell)) for cell in cells):
            message = _("This row speaks of a unit. Write it in each header, as in “width [cm]”.")
            errors.add(number, None, message)


def _members(
    records: Mapping[int, Mapping[str, Any]], labels: Mapping[str, str], errors: CellErrors
) -> Iterator[MemberInput]:
    """Validates each row as a member. A missing column is reported only once."""
    missing = set()
    for row, record in records.items():
        if BAD_CELL in record.values():
            continue
        try:
            yield validate(MemberInput, {"seismic_detailing": False, **record})
        except Invalid as invalid:
            for error in invalid.errors:
                if error.field in labels or error.code != "missing":
                    errors.add(row, labels.get(error.field, error.field), error.message)
                elif error.field not in missing:
                    missing.add(error.field)
                    errors.add(row, error.field, _("The table lacks this column."))


def _ignored(layout: Layout, rows: Sequence[Row], read: set[int]) -> list[str]:
    others = set(range(max(len(cells) for _number, cells in rows))) - read
    return [layout.label(at) for at in sorted(others) if _is_filled(at, rows)]
