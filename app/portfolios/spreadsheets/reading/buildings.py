"""Surveying a file's columns, and reading its buildings."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from app.assessments.batch import Basis
from app.core.fields import Money
from app.core.language.catalog import _
from app.core.number_parsing import Unit, power_of_words
from app.core.progress import NO_PROGRESS, Progress
from app.formats.tables.body import Body, BodyColumn, read_body
from app.formats.tables.cells import letter, text_of
from app.formats.tables.errors import CellErrors, refusal
from app.formats.tables.headers import announces_multiplier, key_of, words_of
from app.formats.tables.table import Layout, listed
from app.portfolios.spreadsheets.reading.columns import COLUMNS, REQUIRED
from app.portfolios.spreadsheets.reading.drafts import Drafts
from app.portfolios.spreadsheets.reading.export_marks import ExportMarks
from app.portfolios.spreadsheets.reading.identity import is_generated
from app.portfolios.spreadsheets.reading.mapping import ColumnMapper
from app.portfolios.spreadsheets.reading.matching import BuildingMatcher
from app.portfolios.spreadsheets.reading.options import ReadingOptions
from app.portfolios.spreadsheets.reading.outcomes import (
    OriginLookup,
    ReadBuildings,
    RememberedFields,
    StoredBuildingLookup,
    Survey,
    SurveyedColumn,
    origin_key,
)
from app.portfolios.spreadsheets.reading.register import RegisterExport
from app.portfolios.spreadsheets.reading.states import StateBuilder
from app.portfolios.spreadsheets.reading.values import read_defaults, read_values

_NEVER_SUMMED = ("importance_class", "variant_name")


@dataclass(frozen=True)
class _DraftedFile:
    drafts: Drafts
    notes: list[str]
    is_register: bool
    is_export: bool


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
    present = set(fields.values())
    if "occupancy_groups" in present:
        present.add("occupancy")
    if register.recognised:
        present.add("name")
    purposes = register.purposes(has_classes="importance_class" in present)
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
        ignored=_ignored(layout, fields, register),
        missing=[name for name in REQUIRED if name not in present],
        is_register=register.recognised,
        encoding=table.encoding.name if table.encoding else None,
    )


def read_buildings(
    content: bytes,
    filename: str,
    options: ReadingOptions,
    remembered: RememberedFields | None = None,
    existing: StoredBuildingLookup | None = None,
    progress: Progress = NO_PROGRESS,
    *,
    origins: OriginLookup | None = None,
    basis: Basis | None = None,
) -> ReadBuildings:
    """Read every building of the file, or raise InvalidTable with every error.

    A column that the file lacks keeps the stored value, and an empty cell clears it. Defaults
    fill what is then missing, and never take the place of a stored value. An export's settings
    are compared with `basis`, or else with the defaults.
    """
    with _without_garbage_collection():
        errors = CellErrors()
        defaults = read_defaults(options)
        mapper = ColumnMapper(options, remembered or {})
        file = _drafts(content, mapper, basis or Basis(), errors, progress.part(0, 0.45))
        matcher = BuildingMatcher(
            file.drafts,
            existing or (lambda _key, _values: ()),
            errors,
            is_export=file.is_export,
            answer=options.equal_references,
        )
        if existing:
            matcher.match(origins, progress.part(0.45, 0.55))
        file.drafts.report_references()
        builder = StateBuilder(
            file.drafts, defaults, errors, is_register=file.is_register, is_export=file.is_export
        )
        found = _states(file, matcher, builder, progress.part(0.55, 1))
        progress(1)
        return found


def _states(
    file: _DraftedFile, matcher: BuildingMatcher, builder: StateBuilder, progress: Progress
) -> ReadBuildings:
    new, origins, updated, doubtful = [], [], [], []
    for done, draft in enumerate(file.drafts.all):
        if not done % 2000:
            progress(done / len(file.drafts.all))
        state = builder.state(draft)
        if draft.is_doubtful and draft.stored and state not in (None, draft.stored.state):
            if matcher.answer is None:
                doubtful.append(draft)
            elif matcher.answer == "different":
                matcher.set_apart(draft)
                state = builder.state(draft)
        if state is None or builder.errors:
            continue
        if draft.stored:
            if state == draft.stored.state:
                state = draft.stored.state  # most are equal, so keep only one copy
            updated.append((draft.stored, state))
        else:
            new.append(state)
            origins.append(draft.origin)
    builder.errors.refuse_if_any()
    if doubtful:
        raise matcher.question(doubtful)
    return ReadBuildings(new, updated, [*file.notes, *matcher.notes(), *builder.notes()], origins)


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Pause the garbage collector, which would double the time of reading.

    Reading makes millions of objects, and no cycles among them.
    """
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            # Moves them to the oldest generation unsearched, which spares two passes over them.
            gc.freeze()
            gc.unfreeze()
            gc.enable()


def _drafts(
    content: bytes, mapper: ColumnMapper, basis: Basis, errors: CellErrors, progress: Progress
) -> _DraftedFile:
    table = mapper.open(content)
    table.insist_on_one_sheet()
    layout = table.layout
    fields, register = mapper.fields(layout), RegisterExport(layout)
    marks = ExportMarks(layout)
    used = {at: name for at, name in fields.items() if name}
    if not used:
        message = _(
            "No header was recognised. Name the columns like %(names)s, or choose their fields.",
            names=", ".join(REQUIRED),
        )
        raise refusal(message, layout.header_row)
    body = read_body(
        layout,
        [*used, *register.columns.values(), *marks.columns.values()],
        errors,
        never_summed=[at for at, name in used.items() if name in _NEVER_SUMMED],
        progress=progress.part(0, 0.6),
    )
    _check_titles(layout, body, used, errors)
    notes = table.notes()
    if ignored := _ignored(layout, fields, register):
        notes.append(_("Columns ignored: %(names)s.", names=listed(ignored, len(ignored))))
    notes += body.notes
    notes += register.keep_standing(body, has_classes="importance_class" in used.values())
    columns = _one_for_each_field(body, used, errors)
    values, number_notes = read_values(
        columns,
        body.rows,
        errors,
        decimal_sign=mapper.options.decimal_sign,
        protected=layout.separator is not None,
    )
    progress(0.85)
    drafts = Drafts(body.rows, values, {name: c.label for name, c in columns.items()}, errors)
    origins = marks.origins(body)
    for draft in drafts.all if origins else ():
        reference = drafts.get(draft.values, "reference")
        if draft.row in origins and is_generated(reference):
            draft.origin = origin_key(origins[draft.row], reference)
    notes += [*number_notes, *drafts.notes(), *marks.notes(body, basis)]
    return _DraftedFile(drafts, notes, register.recognised, marks.is_export)


def _ignored(
    layout: Layout, fields: Mapping[int, str | None], register: RegisterExport
) -> list[str]:
    read = register.columns.values()
    return [layout.label(at) for at, name in fields.items() if not name and at not in read]


def _check_titles(layout: Layout, body: Body, used: Mapping[int, str], errors: CellErrors) -> None:
    """Report a title or remark such as “in TCHF” if a column of money has no unit.

    Such a remark may apply to every amount or only to some, so it is not guessed.
    """
    bare = [
        layout.label(at)
        for at, name in used.items()
        if isinstance(COLUMNS[name], Money)
        and all(power_of_words(word, Unit.MONEY) is None for word in words_of(layout.header(at)))
    ]
    for row, cells in (*layout.titles, *body.remarks) if bare else ():
        if any(announces_multiplier(text_of(cell)) for cell in cells):
            message = _(
                "This row speaks of thousands or millions. Write the unit, such as CHF or TCHF, "
                "into these headers: %(names)s.",
                names=listed(bare),
            )
            errors.add(row, None, message)


def _one_for_each_field(
    body: Body, used: Mapping[int, str], errors: CellErrors
) -> dict[str, BodyColumn]:
    """The column of each field. A second one is an error, unless it is a copy or empty."""
    columns: dict[str, BodyColumn] = {}
    for at, name in used.items():
        column = body.columns[at]
        first = columns.setdefault(name, column)
        if first is column or not any(map(text_of, column.distinct)):
            continue
        if not any(map(text_of, first.distinct)):
            columns[name] = column
        elif first.cells != column.cells or first.header != column.header:
            message = _(
                "This column and “%(other)s” both hold “%(field)s”. Remove or ignore one of them.",
                other=first.label,
                field=_(COLUMNS[name].label),
            )
            errors.add(None, column.label, message)
    return columns
