"""Which field a header names."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from app.core.fields import Day, Field, Flag, Number
from app.core.language.catalog import in_every_language
from app.core.number_parsing import Unit
from app.formats.tables.headers import could_be_unit_of, is_link, is_unit, words_of
from app.portfolios.spreadsheets.reading.columns import OWN, TARGETS
from app.portfolios.spreadsheets.reading.terms import (
    BARE_NUMBERS,
    FACTOR,
    LOCAL_NUMBERS,
    LOOSE_TERMS,
    NO_KEYS,
    SYMBOLS,
    TERMS,
)

_ANSWERS = ("yes", "no", "ja", "nein", "oui", "non", "si")
_WORDS_OF_UNITS = {"anzahl": Unit.PERSONS, "m2": Unit.AREA, "sqm": Unit.AREA} | dict.fromkeys(
    ("lv95", "mn95", "lv03", "mn03", "ch1903", "wgs84", "deg", "grad"), Unit.METRES
)
_REMARKS = ("optional", "required")
_PER_UNIT = re.compile(r"(chf|fr\.?) ?/|/ ?m(?![a-z]| ?chf)", re.IGNORECASE)

FLAGS = {
    True: "yes|y|true|1|x|ja|j|wahr|oui|o|vrai|sì|s|vero|✓|✔",
    False: "no|n|false|0|nein|falsch|non|faux|falso",
}


class HeaderMeaning(NamedTuple):
    field: str
    loose: bool = False


def compact(text: str) -> str:
    """The text's letters and digits, for comparing. “ü”, “ue” and “u” become the same."""
    return _joined(words_of(text)) or text


def _joined(words: list[str]) -> str:
    return re.sub("(?<=[aou])e", "", "".join(words))


@cache
def _meanings() -> dict[str, HeaderMeaning]:
    """The field of each known term. In a conflict the API's name wins, then the glossary's term."""
    fields = {name: field for name, field in TARGETS.items() if name != OWN}
    claims = [(name, HeaderMeaning(name)) for name in fields]
    claims += [
        (term, HeaderMeaning(name)) for name, terms in TERMS.items() for term in terms.split("|")
    ]
    for name, field in fields.items():
        loose = name == "variant_description"
        claims += [(label, HeaderMeaning(name, loose)) for label in in_every_language(field.label)]
    for name, symbols in SYMBOLS.items():
        terms = [term for term, meaning in claims if meaning.field == name]
        terms += FACTOR.split("|") if name == "variant_alpha_int" else []
        for symbol in symbols.split("|"):
            spellings = [symbol, *(f"{term} {symbol}" for term in terms)]
            spellings += [f"{symbol} {term}" for term in terms]
            claims += [(spelling, HeaderMeaning(name)) for spelling in spellings]
    for name, loose_terms in LOOSE_TERMS.items():
        claims += [(term, HeaderMeaning(name, loose=True)) for term in loose_terms.split("|")]
    return {compact(term): meaning for term, meaning in reversed(claims)}


def meaning_of(header: str) -> HeaderMeaning | None:
    """The field that a header names, if any.

    Only a unit of that field may be added to a term: “Occupancy (peak)”, “Cost per m²”, “Cost p.a.”
    and “Building year” are not recognised.
    """
    return _meaning_of(header) if 0 < len(header) < 200 else None


@lru_cache(maxsize=4096)
def _meaning_of(header: str) -> HeaderMeaning | None:
    if _PER_UNIT.search(header) or header.strip().upper() in NO_KEYS:
        return None
    # Joined, the plural would be “Koordinate N”.
    words = ["coordinates" if word == "koordinaten" else word for word in words_of(header)]
    added: list[str] = []
    while words:
        if meaning := _meanings().get(_joined(words)):
            return meaning if all(_fits(word, TARGETS[meaning.field]) for word in added) else None
        extras = [
            at
            for at, word in enumerate(words)
            if is_unit(word) or word in (*_ANSWERS, *_WORDS_OF_UNITS, *_REMARKS)
        ]
        if not extras:
            break
        added.append(words.pop(extras[-1]))
    return None


def _fits(word: str, field: Field) -> bool:
    """Whether a word beside a field's term leaves its meaning as it is."""
    if is_link(word) or word in _REMARKS:
        return True
    if isinstance(field, Day) or field.name == "year_built":
        return could_be_unit_of(word, Unit.YEARS)
    if field.name in ("storeys", "dwellings", "coordinates"):
        is_place = field.name == "coordinates"
        return _WORDS_OF_UNITS.get(word) is (Unit.METRES if is_place else Unit.PERSONS)
    if isinstance(field, Number):
        return _WORDS_OF_UNITS.get(word) is field.unit or could_be_unit_of(word, field.unit)
    if field.name == "contents_factor":
        return could_be_unit_of(word, Unit.SHARE)
    return isinstance(field, Flag) and word in _ANSWERS


def is_local_number(header: str) -> bool:
    """Whether a header could mean a number that is unique only within a municipality."""
    return compact(header) in map(compact, LOCAL_NUMBERS.split("|"))


def is_bare_number(header: str) -> bool:
    return compact(header) in map(compact, BARE_NUMBERS.split("|"))
