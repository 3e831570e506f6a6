"""What a table is made of, whichever kind of file it came in."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from app.core.language.catalog import _
from app.core.number_parsing import Unreadable, scaled
from app.core.progress import NO_PROGRESS, Progress
from app.core.text_folding import folded


@dataclass(frozen=True, slots=True)
class FormattedNumber:
    """A number as its format shows it, with words: 0.3 as a percentage is 30 and `%`."""

    value: float
    words: str
    divided: int = 0
    """The power of ten by which the format divides the value before it shows it."""
    shown: str = ""
    """Where the format makes a key of the number, such as `G-007`."""


@dataclass(frozen=True, slots=True)
class ErrorCell:
    """A cell with an error such as `#DIV/0!` or, without a code, a formula with no saved result."""

    code: str = ""

    def unreadable(self) -> Unreadable:
        if self.code:
            return Unreadable(_("This cell shows the error %(code)s.", code=self.code[:20]))
        return Unreadable(
            _("This formula has no saved result. Recalculate the workbook and save it again.")
        )


class TextOrZero(ErrorCell):
    """An XLS formula saved as 0, which LibreOffice also writes for a text or an empty result."""

    def unreadable(self) -> Unreadable:
        return Unreadable(
            _("This XLS file does not show whether the formula gives 0 or text. Save it as XLSX.")
        )


Cell = str | float | FormattedNumber | ErrorCell
"""A cell as it is read. An empty one is "", a date is ISO text, and a boolean is TRUE or FALSE."""
Row = tuple[int, Sequence[Cell]]
"""A row's number, as a spreadsheet shows it, and its cells."""


class Sheet(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def hidden(self) -> bool: ...

    def rows(self, progress: Progress = NO_PROGRESS, limit: int | None = None) -> Iterable[Row]:
        """The rows that are not empty; with a limit, only the first ones."""


_NOTHING = re.compile(
    r"((chf|fr\.?) ?)?[-–—−‒.,/?_ ]*|n\.? ?/? ?[abcdv]\.?|k\.? ?/? ?a\.?|\\n|tbd|nan|nil|null"
    r"|(n[./] ?r|o[./] ?a|s[./] ?o|unbek|n\. ?bek)\.?|ohne angaben?|non renseignee?"
    r"|none|unknown|not (available|applicable|known|verified)|\(?(blank|empty|leer|vide|vuoto)\)?"
    r"|kein(e|er|s)?( angaben?)?|unbekannt|offen|nicht (bekannt|bestimmt|vorhanden|(uber|ge)pruft)"
    r"|aucune?|neant|inconnue?|sans objet|non (disponi?ble|disponibile|examine|verificato)"
    r"|nessun[ao]?|sconosciut[ao]"
)
_WHOLE_AS_FLOAT = re.compile(r"([0-9]+)[.,]0*")


def means_nothing(text: str) -> bool:
    """Whether this is a way to write “no value”. Not for free text, where it may be a name."""
    return len(text) < 30 and _NOTHING.fullmatch(folded(text).strip()) is not None


def as_code(text: str) -> str:
    """A code without the decimals that a program gave it: `1004.0` is `1004`."""
    found = _WHOLE_AS_FLOAT.fullmatch(text)
    return found[1] if found else text


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, FormattedNumber):
        return cell.shown or f"{scaled(cell.value, -cell.divided):.15g} {cell.words}".strip()
    return cell.code if isinstance(cell, ErrorCell) else f"{cell:.15g}"


def letter(column: int) -> str:
    """A column's letters in a spreadsheet: A for 0, AA for 26."""
    before, last = divmod(column, 26)
    return (letter(before - 1) if before else "") + chr(ord("A") + last)
