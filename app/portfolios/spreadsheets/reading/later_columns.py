"""Columns that the first release ignored. They must not stop a program that was written for it."""

from collections.abc import Callable
from dataclasses import replace

from app.assessments.facts import FACTS
from app.core.errors import InvalidTable
from app.core.language.catalog import _
from app.formats.tables.cells import letter
from app.formats.tables.errors import Question
from app.formats.tables.headers import key_of
from app.formats.tables.table import listed
from app.portfolios.spreadsheets.reading.columns import COLUMNS, OWN
from app.portfolios.spreadsheets.reading.coordinates import AXES
from app.portfolios.spreadsheets.reading.mapping import ColumnMapper
from app.portfolios.spreadsheets.reading.options import ReadingOptions
from app.portfolios.spreadsheets.reading.outcomes import ReadBuildings
from app.portfolios.spreadsheets.reading.vocabulary import meaning_of

_WITH_LATER_HEADERS = ("address", "municipality", "replacement_value", *AXES)


def read_without(
    content: bytes,
    mapper: ColumnMapper,
    failure: InvalidTable,
    read: Callable[[ColumnMapper], ReadBuildings],
) -> ReadBuildings:
    """Read a file again without its later columns that have errors, or raise the `failure`."""
    aside: list[str] = []
    last = failure
    while retry := _set_aside(content, mapper, last):
        mapper, aside = replace(mapper, options=retry[0]), aside + retry[1]
        try:
            found = read(mapper)
        except InvalidTable as further:
            last = further
            continue
        note = _(
            "These columns fill no field, because not all of them could be read: %(names)s. The "
            "first error: %(error)s",
            names=listed(aside, len(aside)),
            error=failure.cells[0],
        )
        return replace(found, notes=[*found.notes, note], options=mapper.options)
    raise last if isinstance(last, Question) else failure


def _set_aside(
    content: bytes, mapper: ColumnMapper, failure: InvalidTable
) -> tuple[ReadingOptions, list[str]] | None:
    """Options under which the later columns with errors fill no field, and those columns' labels.

    Their text is kept as own columns, unless that is the error. None if there are no such columns.
    """
    options, faulty = mapper.options, {cell.column for cell in failure.cells} - {None}
    if options.knows_facts or not faulty:
        return None
    layout = mapper.open(content).layout
    chosen = set(map(key_of, options.mapping))
    later = {
        at: name
        for at, name in mapper.fields(layout).items()
        if name and _is_later(layout.header(at), name)
        if letter(at) not in options.mapping and key_of(layout.header(at)) not in chosen
    }
    names = {name for at, name in later.items() if layout.label(at) in faulty} - {OWN}
    if names.intersection(AXES):
        names.update(AXES)
    aside = {at: name for at, name in later.items() if name in names or layout.label(at) in faulty}
    if not aside:
        return None
    kept = OWN if options.own_columns else None
    mapping = {letter(at): None if name == OWN else kept for at, name in aside.items()}
    changed = options.model_copy(update={"mapping": options.mapping | mapping})
    return changed, [layout.label(at) for at in aside]


def _is_later(header: str, name: str) -> bool:
    """A header that is the API's name of a fact was written for a release that has it."""
    if name in _WITH_LATER_HEADERS:
        meaning = meaning_of(header)
        return meaning is not None and meaning.loose
    return name == OWN or (header != name and (name in FACTS or name not in COLUMNS))
