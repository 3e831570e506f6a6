"""The owner's own columns: which heading each has in a file, and its texts."""

import re
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import quote, unquote

from pydantic import TypeAdapter, ValidationError

from app.core.input_checks import Name, Paragraphs, field_errors
from app.formats.tables.body import BodyColumn
from app.formats.tables.cells import Cell, letter, text_of
from app.formats.tables.errors import CellErrors
from app.formats.tables.protection import unprotect
from app.formats.tables.table import Layout
from app.portfolios.spreadsheets.reading.drafts import BuildingDraft
from app.portfolios.spreadsheets.reading.headings import is_result
from app.portfolios.spreadsheets.reading.options import MAX_TEXT
from app.portfolios.spreadsheets.reading.vocabulary import meaning_of

_PREFIX = "extra: "
"""Stands before a heading that an import would take for something else. It is never translated."""
_LOST_SPACE = re.compile(r"[^\S ]| (?= )")
_ESCAPED = re.compile(rf"%(?=[0-9A-Fa-f]{{2}})|{_LOST_SPACE.pattern}")
_TEXT: TypeAdapter[Any] = TypeAdapter(Paragraphs)
_HEADING: TypeAdapter[str] = TypeAdapter(Name)


def is_marked(header: str) -> bool:
    return header.startswith(_PREFIX)


def header_of(heading: str) -> str:
    """The header under which an own column is exported, so that it comes back as it is."""
    if (
        meaning_of(heading)
        or is_result(heading)
        or is_marked(heading)
        or _LOST_SPACE.search(heading)
    ):
        return _PREFIX + _ESCAPED.sub(lambda found: quote(found[0]), heading)
    return heading


def headings_of(layout: Layout, places: Sequence[int]) -> dict[int, str]:
    """The heading of each of these columns. An empty or repeated one gets the column's letter."""
    headings: dict[int, str] = {}
    for at in places:
        header = unprotect(layout.header(at)) if layout.separator else layout.header(at)
        heading = unquote(header.removeprefix(_PREFIX)) if is_marked(header) else header
        heading = _valid(heading[:MAX_TEXT].strip())
        if not heading or heading in headings.values():
            heading = f"{heading[: MAX_TEXT - 10]} ({letter(at)})".strip()
        headings[at] = heading
    return headings


def _valid(heading: str) -> str:
    try:
        return _HEADING.validate_python(heading)
    except ValidationError:
        return "".join(filter(str.isprintable, heading)).strip()


def attach(
    columns: Mapping[str, BodyColumn],
    rows: Sequence[int],
    drafts: Sequence[BuildingDraft | None],
    errors: CellErrors,
    *,
    protected: bool,
) -> None:
    """Give the draft of each row its texts. Where its rows differ, each text gets a line."""
    for heading, column in columns.items():
        texts = {cell: _text(cell, protected) for cell in column.distinct}
        for row, draft, cell in zip(rows, drafts, column.cells, strict=True):
            if not (draft and (text := texts[cell])):
                continue
            if isinstance(text, ValidationError):
                errors.add(row, column.label, field_errors(text.errors())[0].message)
            elif draft.own is None:
                draft.own = {heading: text}
            elif (old := draft.own.setdefault(heading, text)) != text:
                is_new = len(old) < 10_000 and text not in old.split("\n")
                draft.own[heading] = f"{old}\n{text}" if is_new else old


def _text(cell: Cell, protected: bool) -> str | ValidationError:
    text = unprotect(text_of(cell)).strip() if protected else text_of(cell)
    try:
        return text if len(text) < MAX_TEXT and text.isprintable() else _TEXT.validate_python(text)
    except ValidationError as failure:
        return failure
