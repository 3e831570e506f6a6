"""A table in a text box. It is pasted, or a chosen file fills it; only the text is kept."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Annotated

import pydantic

from app.core.errors import CellError, FieldError, Invalid, InvalidTable
from app.core.fields import LongText
from app.core.input_checks import refuse
from app.core.language import figures
from app.core.language.catalog import _
from app.formats.number_tables.lines import cell_as_text
from app.formats.tables.cells import Row
from app.formats.tables.encodings import as_utf8
from app.formats.tables.errors import refusal
from app.formats.tables.table import Known, is_workbook, open_table
from app.platform.web.routing import MEGABYTE

MAX_LENGTH = 3_000_000
"""The longest table, in characters: 10,000 rows of 300."""
MAX_BODY = 20 * MEGABYTE
"""The largest request in bytes. It may hold a full box and the file that replaces it."""
MAX_FILES = 8
MAX_FIELDS = 20_000
"""Without JavaScript, each cell of a grid is a field of the form."""

_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")


def _plain(text: str) -> str:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if found := _CONTROL.search(text):
        line = text.count("\n", 0, found.start()) + 1
        message = _("Remove the invisible control character in line %(line)s.", line=line)
        raise refuse("control_character", message)
    return text


def _anchored(text: object) -> object:
    return anchored(text) if isinstance(text, str) else text


Tabular = Annotated[
    str,
    pydantic.Field(min_length=1, max_length=MAX_LENGTH),
    pydantic.BeforeValidator(_anchored),
    pydantic.AfterValidator(_plain),
]
"""The type of the input behind a `TableText`."""


@dataclass(frozen=True)
class TableFault(FieldError):
    """What is wrong in a `Tabular` input. A grid shows each part at its cell."""

    cells: Sequence[CellError] = ()


def table_fault(name: str, invalid: InvalidTable) -> Invalid:
    return Invalid([TableFault((name,), str(invalid), cells=invalid.cells)])


def _no_headers(_headers: Sequence[str]) -> int:
    return 0


@dataclass(frozen=True)
class TableText(LongText):
    """Its text can be read with `open_table(text.encode(), known)`."""

    known: Known = _no_headers
    """Finds the sheet among those of a workbook."""
    clears: Sequence[str] = ()
    """Fields that must be stated afresh for each file, such as its units."""
    widget = "table_text"

    def text_of(
        self, content: bytes, *, sheet: str | None = None, encoding: str | None = None
    ) -> str:
        """Rows keep their numbers. Raises InvalidTable, or a Question that an option answers."""
        table = open_table(content, self.known, sheet=sheet, encoding=encoding)
        table.insist_on_one_sheet()
        if is_workbook(content):
            return _delimited(table.layout.sheet.rows())
        text = as_utf8(content, encoding)[0].decode()
        check_length(len(text))
        return text


def anchored(text: str) -> str:
    """Texts are trimmed, which must not shift a first row that begins with an empty cell."""
    start = len(text) - len(text.lstrip("\r\n "))
    return f'""{text[start:]}' if text.startswith("\t", start) and text.strip() else text


def _delimited(rows: Iterable[Row]) -> str:
    text, written = io.StringIO(), 0
    writer = csv.writer(text, delimiter=";", lineterminator="\n")
    for number, cells in rows:
        text.write(";\n" * (number - written - 1))
        writer.writerow(map(cell_as_text, cells))
        written = number
        check_length(text.tell())
    return text.getvalue()


def check_length(length: int) -> None:
    if length > MAX_LENGTH:
        limit = figures.number(MAX_LENGTH)
        raise refusal(_("This table has more than %(limit)s characters.", limit=limit))
