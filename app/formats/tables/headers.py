"""A header's words: those that name the column, and those that give its unit."""

import re
from itertools import groupby

from app.core.language.catalog import _
from app.core.number_parsing import Unit, Unreadable, is_foreign_money, power_of_words
from app.core.text_folding import folded

_SPELLINGS = (
    (re.compile("α"), " alpha "),
    (re.compile(r"(?<![0-9])(1[',. ]?000[',. ]?000|10\^?6)(?![0-9])"), " mio "),
    (re.compile(r"(?<![0-9])(1[',. ]?000|'?000s?|10\^?3)(?![0-9])"), " tsd "),
    (re.compile(r"prozent|per ?cent(o|uale|age)?|pour[ -]?cent(age)?|\bpct\b"), " % "),
    (re.compile(r"promille|p(er|our) ?mille"), " ‰ "),
    (re.compile(r"\btausenden\b"), " tsd "),
)
_APOSTROPHES = str.maketrans(dict.fromkeys("’‘`´ʼ′", "'"))
_WORD = re.compile(r"[^\W_]+|[%‰€$£]")
_LINKS = ("in", "en", "de", "di", "of", "x")
_OTHER_TIMES = re.compile(r"months?|monaten?|monate?|mois|mesi")
_YEAR = re.compile(r"20[0-9]{2}")
_MAX_LENGTH = 200


def key_of(header: str) -> str:
    """The normalised header, under which a user's choice for it is remembered."""
    return " ".join(folded(header[:_MAX_LENGTH]).split())[:_MAX_LENGTH]


def words_of(header: str) -> list[str]:
    text = folded(header[:_MAX_LENGTH].translate(_APOSTROPHES))
    for pattern, spelling in _SPELLINGS:
        text = pattern.sub(spelling, text)
    return _WORD.findall(text)


def is_unit(word: str) -> bool:
    return (
        word in _LINKS
        or any(power_of_words(word, unit) is not None for unit in Unit)
        or bool(is_foreign_money(word) or _OTHER_TIMES.fullmatch(word))
    )


def is_link(word: str) -> bool:
    """Whether a word only joins a term to its unit, as “in” does."""
    return word in _LINKS


def could_be_unit_of(word: str, unit: Unit) -> bool:
    """Whether a word is meant as such a number's unit, even if `power_of_header` refuses it."""
    is_scale = power_of_words(word, Unit.SHARE) or (
        len(word) > 1 and power_of_words(word, Unit.MONEY)
    )
    return (
        power_of_words(word, unit) is not None
        or bool(is_scale)
        or (unit is Unit.MONEY and is_foreign_money(word))
        or (unit is Unit.YEARS and _OTHER_TIMES.fullmatch(word) is not None)
    )


def power_of_header(header: str, unit: Unit) -> int:
    """The power of ten in `Kosten in Mio. CHF` or `α [%]`. Unreadable if the unit does not fit."""
    words = words_of(header)
    if unit is Unit.MONEY and any(map(is_foreign_money, words)):
        raise Unreadable(_("This column is not in Swiss francs. Convert it to CHF."))
    shares = {power for word in words if (power := power_of_words(word, Unit.SHARE))}
    # A single letter multiplies only money: “m” is also metres.
    multipliers = {
        power
        for word in words
        if (len(word) > 1 or unit is Unit.MONEY) and (power := power_of_words(word, Unit.MONEY))
    }
    fitting, unfitting = (shares, multipliers) if unit is Unit.SHARE else (multipliers, shares)
    in_months = unit is Unit.YEARS and any(map(_OTHER_TIMES.fullmatch, words))
    if unfitting or in_months or len(fitting) > 1:
        raise Unreadable(_("The unit in this header does not fit the column. Convert its values."))
    return fitting.pop() if fitting else 0


def announces_multiplier(title: str) -> bool:
    """Whether a title says “in thousands”, “Beträge (TCHF)” or just “Mio.”, but not “5 Mio.”."""
    words = words_of(title)
    before = ""
    for are_units, group in groupby(words, is_unit):
        run = list(group)
        if are_units and any(len(w) > 1 and power_of_words(w, Unit.MONEY) for w in run):
            in_francs = any(re.search(Unit.MONEY.value, word) for word in run)
            is_amount = before.isdigit() and not _YEAR.fullmatch(before) and run[0] not in _LINKS
            if run == words or (not is_amount and (in_francs or {"in", "en"} & {*run})):
                return True
        before = run[-1]
    return False
