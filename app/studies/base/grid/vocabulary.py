"""What the columns of a table are called, and the words in its cells."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from app.core.fields import Choice, Field, Flag
from app.core.language.catalog import in_every_language
from app.portfolios.spreadsheets.reading.vocabulary import FLAGS, compact
from app.studies.base.grid.units import is_force, is_unit

LONGEST_HEADER = 120
BRACKETED = re.compile(r"(.*?) ?[\[(] ?(?:(?:in|en) )?([^\[\]()]*)[\])]:?", re.IGNORECASE)
TRAILING = re.compile(r"(.+?)[ _,/]+(?:(?:in|en)[ _])?([^ _,]+)", re.IGNORECASE)
"""Both match a header as a term and what may be its unit."""
SYMBOLS_OR_UNITS = ("n", "t")
"""After a term, these may be its symbol: “Axial force N”, “Thickness t”."""
_SYMBOL = re.compile(r"[\w ,]+[ *:]*")
"""A prime, a degree sign or a stroke makes another symbol of it: b′, N°, b/w."""
_COUNTING = ("n", "v", "nd", "vd")
"""In lower case these are a count or a ratio, unless they have the unit of a force."""


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """A column is known by its field's name, and by its label in any language."""

    fields: Mapping[str, Field]
    terms: Mapping[str, str]
    """Further headers, as `a|b|c`, by the field's name."""
    symbols: Mapping[str, str] = field(default_factory=dict)
    """Each is known alone, and before or after a term of its field."""
    words: Mapping[Any, str] = field(default_factory=dict)
    """Further words for the values of choices."""
    loose: Collection[str] = ()
    """The fields whose symbol may have a prime or another sign, as f′c has."""

    def meaning_of(self, header: str) -> tuple[str, str] | None:
        """The field that a header names, and its unit's text, which may be empty or no unit."""
        return _meaning(self, header) if 0 < len(header) < LONGEST_HEADER else None

    def count_known(self, headers: Sequence[str]) -> int:
        return len({meaning[0] for meaning in map(self.meaning_of, headers) if meaning})

    def named(self, term: str, unit: str = "") -> str | None:
        """The field that a term without its unit names."""
        term, letters = term.strip(), compact(term)
        name = self._names.get(letters)
        if name in self.loose or len(letters) > 3:
            return name
        is_count = term.islower() and letters in _COUNTING and not is_force(unit)
        return name if _SYMBOL.fullmatch(term) and not is_count else None

    def chosen(self, name: str, word: str) -> Any:
        """The value that a word stands for in the column of a choice or a flag, or None."""
        return self._values[name].get(compact(word))

    @cached_property
    def _names(self) -> dict[str, str]:
        claims = [(name, name) for name in self.fields]
        claims += [(term, name) for name, terms in self.terms.items() for term in terms.split("|")]
        claims += [(t, name) for name, f in self.fields.items() for t in in_every_language(f.label)]
        for name, symbols in self.symbols.items():
            terms = [term for term, claimed in claims if claimed == name and len(term) > 3]
            for symbol in symbols.split("|"):
                spellings = [symbol, *(f"{term} {symbol}" for term in terms)]
                spellings += [f"{symbol} {term}" for term in terms]
                claims += [(spelling, name) for spelling in spellings]
        return {compact(term): name for term, name in reversed(claims)}

    @cached_property
    def _values(self) -> dict[str, dict[str, Any]]:
        return {
            name: {compact(word): value for word, value in self._words_of(column) if word}
            for name, column in self.fields.items()
        }

    def _words_of(self, column: Field) -> list[tuple[str, Any]]:
        if isinstance(column, Flag):
            return [(word, value) for value, words in FLAGS.items() for word in words.split("|")]
        return [
            (word, value)
            for value, label in (column.options if isinstance(column, Choice) else {}).items()
            for word in (
                str(value),
                *in_every_language(label),
                *self.words.get(value, "").split("|"),
            )
        ]


@lru_cache(maxsize=4096)
def _meaning(vocabulary: Vocabulary, header: str) -> tuple[str, str] | None:
    named = vocabulary.named
    whole = named(header)
    # “Axial force [N]” gives a unit, but “Axial force N” and “Width (b)” give a symbol.
    found = BRACKETED.fullmatch(header)
    if found and (name := named(found[1], found[2])) and (is_unit(found[2]) or not whole):
        return name, found[2]
    found = TRAILING.fullmatch(header)
    if found and is_unit(found[2]) and (name := named(found[1], found[2])):
        is_symbol = whole and found[2].lower() in SYMBOLS_OR_UNITS
        return name, "" if is_symbol else found[2]
    return (whole, "") if whole else None
