"""Comparing and ordering words regardless of case and accents."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any, TypeVar

Row = TypeVar("Row", bound=Any)

_ACCENTS = re.compile("[\u0300-\u036f]")
_PLAIN = str.maketrans(
    {"æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "þ": "th"}
    | dict.fromkeys("‘’‚‹›ʼ", "'")
    | dict.fromkeys("“”„«»", '"')
    | dict.fromkeys("‐–—", "-")
    | dict.fromkeys("\u00ad\u200b\ufeff", "")
)
"""Letters that do not decompose, typographic punctuation, and characters that are invisible."""
_KEY_LENGTH = 500
"""Decomposing can make a text many times longer, and PostgreSQL indexes about 2,700 bytes."""


def folded(text: str) -> str:
    """The text in lower case and without accents, so that “École” equals “ecole”."""
    if text.isascii():
        return text.lower()
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).casefold()


def spellings(word: str) -> set[str]:
    """The ways in which a folded text may hold a folded word, as “œuvre” and “oeuvre”."""
    found = {word, word.translate(_PLAIN) or word}
    for typed, printed in (("oe", "œ"), ("ae", "æ"), ("'", "’")):
        found |= {spelling.replace(typed, printed) for spelling in found}
    return found


def sort_key(name: str) -> str:
    """Orders names as dictionaries of German, French, Italian and English do.

    Letters decide first, and accents only between names that are otherwise equal. Keys are
    compared by code point. Buildings store theirs, so a change here needs a migration.
    """
    if name.isascii():
        return name.lower()
    accented = unicodedata.normalize("NFKD", name).casefold().translate(_PLAIN)
    return f"{_ACCENTS.sub('', accented)}\x01{accented}"[:_KEY_LENGTH]


def in_name_order(rows: Iterable[Row]) -> list[Row]:
    """Stored rows by their `name` and then their `id`, whatever the database's collation."""
    return sorted(rows, key=lambda row: (sort_key(row.name), row.id))
