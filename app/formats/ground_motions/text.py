"""A record's file as lines and numbers, and how it is refused."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from app.core.errors import Invalid, InvalidTable
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.domain.arrays import Floats
from app.formats.ground_motions.found import MAX_SAMPLES
from app.formats.number_tables.lines import plain_text, words
from app.formats.tables.encodings import as_utf8
from app.formats.tables.errors import Question

MAX_HEADER = 200
"""The most lines that may stand before the first sample."""
MAX_LINE = 2000
NUMBER = r"[-+]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?>(?:[eEdD][-+]?+[0-9]++)?)"
"""The exponent is an atomic group, since a possessive one matches `9e` before Python 3.11.5."""

_NUMBER = re.compile(NUMBER)


class TextLine(NamedTuple):
    number: int
    text: str


def refusal(message: str, line: int | None = None, code: str = "invalid") -> Invalid:
    if line:
        message = _("Line %(number)s: %(message)s", number=line, message=message)
    return Invalid.at("file", message, code)


def lines_of(text: str) -> list[TextLine]:
    """The file's lines that are not blank, with their numbers."""
    if text.count("\n") > 2 * (MAX_SAMPLES + MAX_HEADER):
        raise refusal(too_many())
    numbered = enumerate(text.split("\n"), 1)
    lines = [TextLine(number, line) for number, line in numbered if line.strip(" \t,;")]
    if not lines:
        raise refusal(_("The file is empty."))
    for line in lines:
        if len(line.text) > MAX_LINE:
            limit = figures.number(MAX_LINE)
            message = _("A line may have %(limit)s characters at most.", limit=limit)
            raise refusal(message, line.number)
    if text[-1].isalnum() or text[-1] in ".+-":
        _check_last_number(lines)
    return lines


def too_many() -> str:
    return _("A record may have %(limit)s samples at most.", limit=figures.number(MAX_SAMPLES))


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def number(text: str, line: int) -> float:
    if is_number(text) and math.isfinite(value := float(text.lower().replace("d", "e"))):
        return value
    if not text:
        raise refusal(_("A value is missing."), line)
    raise refusal(_("“%(text)s” is not a number.", text=shortened(text)), line)


def samples(lines: Sequence[TextLine], count: int) -> tuple[Floats, list[str]]:
    """Read the `count` samples that a header announced, and a note on any words after them."""
    if count > MAX_SAMPLES:
        raise refusal(too_many())
    values, notes = list[float](), list[str]()
    for line, word in _words(lines):
        if len(values) < count or (is_number(word) and len(values) <= 2 * MAX_SAMPLES):
            values.append(number(word, line))
        elif not notes:
            notes.append(_("The words from line %(line)s on were not read.", line=line))
    return counted(np.array(values), count), notes


def counted(values: Floats, count: int) -> Floats:
    """The `count` samples that a header announced. Zeros that follow them are ignored."""
    if values[count:].any():
        message = _(
            "The file goes on after the %(count)s samples that its header announces.",
            count=figures.number(count),
        )
        raise refusal(message)
    if len(values) < count:
        message = _(
            "The file is cut off: it has %(found)s of the %(count)s samples that its header "
            "announces. Download it again.",
            found=figures.number(len(values)),
            count=figures.number(count),
        )
        raise refusal(message, code="cut_off")
    return values[:count]


def cut_off(line: int) -> Invalid:
    return refusal(_("The file is cut off within this line. Download it again."), line, "cut_off")


def _words(lines: Sequence[TextLine]) -> Iterator[tuple[int, str]]:
    return ((line.number, word) for line in lines for word in words(line.text))


def decoded(content: bytes) -> str:
    """The file as text. The code page can only affect a title, so the user is not asked for it."""
    try:
        return plain_text(as_utf8(content, None)[0].decode())
    except Question:
        return plain_text(content.decode("cp1252", "replace"))
    except InvalidTable:
        message = _("This is not a text file. Use PEER's AT2, ESM's ASCII, or a table of numbers.")
        raise refusal(message) from None


def _check_last_number(lines: Sequence[TextLine]) -> None:
    """Refuse a file that is cut off within its last number.

    2.3E-05, cut to 2.3, is still a number. It can be noticed where all others have one width.
    """
    *before, last = [word for _line, word in _words(lines[-21:])][-21:] or [""]
    ends = {re.sub("[0-9]", "0", word.partition(".")[2]).replace("+", "-") for word in before}
    if len(before) < 20 or len(ends) > 1 or not all(map(is_number, before)) or last == "0":
        return
    if len(last.partition(".")[2]) < len(ends.pop()) and re.fullmatch("[-+.0-9eEdD]+", last):
        raise cut_off(lines[-1].number)
