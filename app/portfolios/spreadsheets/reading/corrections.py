"""Cells that are not read as they stand: an owner's words, and bad cells.

Equal cells of a column are settled together: by an option, by what the organisation once chose, or
by a proposal that the options accept. What stays open is an error.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from app.core.errors import InvalidTable
from app.core.fields import Choice
from app.core.language.catalog import _
from app.core.number_parsing import Ambiguous, Unreadable, shortened
from app.formats.tables.body import BodyColumn
from app.formats.tables.cells import Cell, text_of
from app.formats.tables.errors import CellErrors, Question
from app.formats.tables.table import listed
from app.portfolios.spreadsheets.reading.columns import COLUMNS
from app.portfolios.spreadsheets.reading.options import MAX_TEXT, ReadingOptions
from app.portfolios.spreadsheets.reading.outcomes import (
    BAD_CELL,
    Meaning,
    RememberedWords,
    RowRemarks,
    ValueReading,
)
from app.portfolios.spreadsheets.reading.proposals import proposal
from app.portfolios.spreadsheets.reading.vocabulary import compact
from app.portfolios.spreadsheets.reading.words import MAPPED, MASONRY

MAX_LISTED = 400
"""The most values that a check lists. Each takes two of a form's 1,000 fields."""
_ROWS_NAMED = 5

Reread = Callable[[str], Any]
"""Reads a text as a cell of the same column. Gives an Unreadable for a bad one."""


class OpenValues(InvalidTable):
    """The errors of a file, with the values that a user can settle without editing it."""

    values: Sequence[ValueReading] = ()
    open_count = 0


class Corrections:
    def __init__(self, options: ReadingOptions, remembered: RememberedWords) -> None:
        self.options, self.remembered = options, remembered
        self.remarks: dict[int, RowRemarks] = defaultdict(RowRemarks)
        """By the number of the row."""
        self.open_count = 0
        self._readings: list[ValueReading] = []
        self._emptied: list[str] = []

    @contextmanager
    def offered(self) -> Iterator[None]:
        """Let the block's refusal carry the values, so that they can be settled."""
        try:
            yield
        except Question:
            raise
        except InvalidTable as invalid:
            refusal = OpenValues(invalid.cells)
            refusal.values, refusal.open_count = self.listed(), self.open_count
            raise refusal from None

    def listed(self) -> list[ValueReading]:
        """In the order of the columns. Where there are too many, the open ones come first."""
        first = sorted(self._readings, key=lambda reading: reading.problem is None)[:MAX_LISTED]
        chosen = set(map(id, first))
        return [reading for reading in self._readings if id(reading) in chosen]

    def notes(self) -> Iterator[str]:
        if self._emptied:
            yield _("Cells left empty, as not known: %(texts)s.", texts=listed(self._emptied))
        if any(remarks.originals for remarks in self.remarks.values()):
            yield _("Where a cell was corrected or left empty, the building's notes keep its text.")

    def settle(
        self,
        name: str,
        column: BodyColumn,
        read: dict[Cell, Any],
        reread: Reread,
        rows: Sequence[int],
        errors: CellErrors,
    ) -> None:
        """Put what was chosen into `read`, which has the value or error of each distinct cell."""
        chosen = self._chosen(name)
        if not (chosen or name in MAPPED or Unreadable in map(type, read.values())):
            return
        texts = {
            cell: text
            for cell, value in read.items()
            if not isinstance(value, Ambiguous) and value is not BAD_CELL
            if (text := " ".join(text_of(cell).split())) and not _is_option(name, text)
            if isinstance(value, Unreadable)
            or (value and name in MAPPED)
            or _key(name, text) in chosen
        }
        places: dict[str, list[int]] = defaultdict(list)
        for row, cell in zip(rows, column.cells, strict=True) if texts else ():
            if cell in texts:
                places[texts[cell]].append(row)
        values = {text: read[cell] for cell, text in texts.items()}
        for text, at in places.items():
            meaning = chosen.get(_key(name, text))
            values[text] = self._settle(name, column, text, values[text], meaning, reread, at)
            if isinstance(values[text], Unreadable) and name in MAPPED:
                message = _("%(problem)s Rows: %(rows)s.", problem=values[text], rows=listed(at))
                errors.add(at[0], column.label, message)
                values[text] = BAD_CELL
        read.update((cell, values[text]) for cell, text in texts.items())

    def _chosen(self, name: str) -> Mapping[str, Meaning]:
        given = self.options.meanings(name).items()
        return {**self.remembered.get(name, {}), **{_key(name, t): each for t, each in given}}

    def _settle(
        self,
        name: str,
        column: BodyColumn,
        text: str,
        value: Any,
        meaning: Meaning | None,
        reread: Reread,
        rows: Sequence[int],
    ) -> Any:
        """The value that equal cells get, or their error. `value` is what they were read as."""
        is_bad = isinstance(value, Unreadable)
        if meaning is None and is_bad:
            proposed = _proposed(name, text, reread)
            meaning = self._accepted(name, proposed)
            if meaning is None and name in MAPPED:
                value = Unreadable(_open_word(name, text, proposed.value))
        else:
            proposed = Meaning(value, estimated=False)
        if meaning:
            value = _value(name, meaning, reread)
        meaning = meaning or proposed
        problem = str(value) if isinstance(value, Unreadable) else None
        if len(text) <= MAX_TEXT and text.isprintable():
            self.open_count += problem is not None
            self._readings.append(
                ValueReading(
                    name, column.label, text, len(rows), rows[:_ROWS_NAMED], *meaning, problem
                )
            )
        if problem is None:
            self._remark(name, column.label, text, value, meaning, rows, is_bad=is_bad)
        return value

    def _accepted(self, name: str, proposed: Meaning) -> Meaning | None:
        if proposed.value and self.options.accept_proposals:
            return proposed
        return Meaning(None, estimated=False) if name in self.options.leave_empty else None

    def _remark(
        self,
        name: str,
        label: str,
        text: str,
        value: Any,
        meaning: Meaning,
        rows: Sequence[int],
        *,
        is_bad: bool,
    ) -> None:
        is_estimate = value is not None and (meaning.estimated or value == MASONRY)
        if value is None:
            self._emptied.append(f"{text} ({label})")
        if is_estimate or value is None or (is_bad and name not in MAPPED):
            line = f"{label}: {shortened(''.join(filter(str.isprintable, text)), MAX_TEXT)}"
            for row in rows:
                self.remarks[row].originals[name] = line
                self.remarks[row].estimates.update([name] * is_estimate)


def word_key(text: str) -> str:
    """Under this, a word's meaning is remembered."""
    return compact(text)[:MAX_TEXT]


def _key(name: str, text: str) -> str:
    return word_key(text) if name in MAPPED else " ".join(text.split())


def _is_option(name: str, text: str) -> bool:
    """Whether it is a value as the API writes it, which no choice can give another meaning."""
    return name in MAPPED and text in getattr(COLUMNS[name], "options", ())


def _proposed(name: str, text: str, reread: Reread) -> Meaning:
    meaning = Meaning(proposal(name, text), estimated=True)
    is_usable = meaning.value and not isinstance(_value(name, meaning, reread), Unreadable)
    return meaning if is_usable else Meaning(None, estimated=False)


def _value(name: str, meaning: Meaning, reread: Reread) -> Any:
    is_masonry = name == "structure_type" and meaning.value == MASONRY
    return meaning.value if meaning.value is None or is_masonry else reread(meaning.value)


def _open_word(name: str, text: str, proposed: str | None) -> str:
    if proposed:
        return _(
            "“%(text)s” can mean more than one thing. Choose its value: the cautious one is "
            "%(value)s.",
            text=shortened(text),
            value=proposed,
        )
    column = COLUMNS[name]
    return _(
        "“%(text)s” is not a known word. Choose its value: one of %(expected)s.",
        text=shortened(text),
        expected=", ".join(column.options if isinstance(column, Choice) else ()),
    )
