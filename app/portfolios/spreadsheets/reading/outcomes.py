"""What reading a table gives, and what it needs to know of a portfolio."""

import dataclasses
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

if TYPE_CHECKING:
    from app.portfolios.spreadsheets.reading.options import ReadingOptions
    from app.portfolios.store.states import State, StoredBuilding

BAD_CELL: Any = object()
"""Stands for a cell whose error is already listed. An empty cell is None."""

Key = Literal["reference", "egid", "name"]
StoredBuildingLookup = Callable[[Key, Sequence[Any]], Iterable["StoredBuilding"]]
"""Finds the stored buildings whose field `Key` has one of the values, given 2,000 at a time."""
OriginLookup = Callable[[Collection[str]], Mapping[str, str]]
"""Gives the portfolio's reference for each `origin_key` that it knows."""
RememberedFields = Mapping[str, str | None]
"""The field that a user once chose for a column, by the column's `key`; None ignores it."""


class Meaning(NamedTuple):
    """What takes the place of a cell's text. None leaves the cell empty."""

    value: str | None
    estimated: bool


RememberedWords = Mapping[str, Mapping[str, Meaning]]
"""What a user once chose for a word: by the field, and then by `word_key`."""


@dataclass(frozen=True)
class ValueReading:
    """How the equal cells of one column are read."""

    field: str
    column: str
    text: str
    count: int
    rows: Sequence[int]
    """The first few."""
    value: str | None
    """What takes the text's place. While there is a `problem`, it is only proposed."""
    estimated: bool
    problem: str | None


@dataclass(slots=True)
class RowRemarks:
    """What is known of a row's cells besides their values."""

    estimates: set[str] = dataclasses.field(default_factory=set)
    """The fields whose values were inferred, and not read."""
    originals: dict[str, str] = dataclasses.field(default_factory=dict)
    """For each field whose text would be lost, a line for the building's notes."""


def origin_key(mark: str, reference: str) -> str:
    """Names a building of an export. A row that is given another reference is another building."""
    return f"{mark} {reference}"


@dataclass(frozen=True)
class SurveyedColumn:
    letter: str
    """The column's letter in a spreadsheet. Unlike the header, it is unique."""
    header: str
    key: str
    """The folded header, under which a choice is remembered. Empty without a header."""
    field: str | None
    samples: Sequence[str]
    """The first few different values."""
    purpose: str | None = None
    """What the column is read for, even if it has no field."""


@dataclass(frozen=True)
class Survey:
    sheets: Sequence[str]
    """The names of the workbook's sheets. A text file has none."""
    sheet: str | None
    header_row: int
    columns: Sequence[SurveyedColumn]
    """The file's columns, except empty ones and result columns."""
    ignored: Sequence[str]
    """The headers of the columns that are left out."""
    own: Sequence[str]
    """The headings of the owner's own columns."""
    missing: Sequence[str]
    """Required fields that have no column. New buildings need a default for them."""
    is_register: bool
    encoding: str | None = None
    """The encoding of a text file, or None for a workbook."""


@dataclass(frozen=True)
class ReadBuildings:
    """Valid and complete states, in the order of the file."""

    new: Sequence["State"]
    """The buildings that are not stored yet, for `BuildingEdits.added`."""
    updated: Sequence[tuple["StoredBuilding", "State"]]
    """Each stored building with its new state. An unchanged state is the stored object itself."""
    notes: Sequence[str]
    """Translated sentences: what was ignored, skipped or assumed."""
    origins: Sequence[str | None] = ()
    """For each of `new`, its `origin_key` if it has one."""
    options: "ReadingOptions | None" = None
    """Those that it was read with, if columns had to be set aside."""
    values: Sequence[ValueReading] = ()
