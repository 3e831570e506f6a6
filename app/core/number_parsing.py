"""Numbers as people in Switzerland and its neighbours type them.

A text is read under both conventions, with a decimal point and with a decimal comma. Most texts
fit only one, or mean the same in both. `1,250` does not, and is never guessed.
"""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from typing import Literal

from app.core.language import figures
from app.core.language.catalog import _

DecimalSign = Literal[".", ","]


class Unreadable(ValueError):
    """The text is not a value of the kind asked for. The message says why."""


class Ambiguous(Unreadable):
    """The value depends on which sign is the decimal one."""


class Unit(Enum):
    """The kind of a number. Each value is a pattern of the units that may stand beside it."""

    NONE = "(?!)"
    SHARE = "%|‰"
    MONEY = r"chf|s?frs?\.?|franken|francs?|franchi"
    YEARS = r"years?|yrs?\.?|y|jahren?|jahre?|j\.?|ans?|années?|ann[io]|a"
    PERSONS = r"persons?|people|personen|personnes?|person[ae]|pers\.?|p\.?"
    METRES = "m"
    AREA = "m²|qm|mq"


_SHARES = {"%": -2, "‰": -3}
_MULTIPLIERS = (
    (re.compile(r"k|t|tsd\.?|tausend|thousands?|mille|milliers?|mila|migliaia"), 3),
    (re.compile(r"m|mios?\.?|mln\.?|millions?|millionen|milion[ei]"), 6),
    (re.compile(r"mia\.?|mrds?\.?|mld\.?|bn|billions?|milliard(?:en?|s)?|miliard[io]"), 9),
)
_FOREIGN_MONEY = re.compile(r"[€$£]|(?<![a-z])[kmt]?(?:eur(?:os?)?|usd|gbp|dollars?)(?![a-z])")
_SAME_SIGNS = str.maketrans(
    dict.fromkeys("’‘`´ʼ′", "'")
    | dict.fromkeys("−–—‑‒", "-")
    | dict.fromkeys("\u00a0\u202f\u2009\u2007\t", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff")
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_PARTS = re.compile(
    r"(?P<before>[^0-9]*?)(?P<digits>(?:(?<![a-z])[.,])?[0-9](?:[0-9.,' ]*[0-9])?)"
    r"(?:[.,]-{0,2})?"
    r"(?:(?:e| ?[·×x*] ?10(?:\^|(?=[-⁻⁺⁰¹²³⁴-⁹])))(?P<exponent>[-+⁻⁺]?[0-9⁰¹²³⁴-⁹]{1,3}))?"
    r"(?P<after>[^0-9]*)"
)
_CONVENTIONS = {
    point: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<group>[' {group}])[0-9]{{3}}"
        rf"(?:(?P=group)[0-9]{{3}})*)(?:[{point}](?P<fraction>[0-9]+))?"
    )
    for point, group in (".,", ",.")
}
_LOOKS_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")
_MAX_LENGTH = 400


@dataclass(frozen=True, slots=True)
class Reading:
    """A text's value with a decimal point and with a decimal comma; None where it has none."""

    text: str
    with_point: float | None
    with_comma: float | None

    @property
    def decimal_sign(self) -> DecimalSign | None:
        """The decimal sign that this text proves, or None if it fits both."""
        if self.with_comma is None:
            return "."
        return "," if self.with_point is None else None

    def value(self, decimal_sign: DecimalSign | None = None) -> float:
        """The text's value. If it has two, `decimal_sign` decides; without it, raises Ambiguous."""
        point, comma = self.with_point, self.with_comma
        if point is None or comma is None or point == comma:
            return next(value for value in (point, comma) if value is not None)
        if decimal_sign is None:
            small, large = sorted((point, comma), key=abs)
            raise Ambiguous(
                _(
                    "“%(text)s” can be read in two ways. Write %(large)s or %(small)s.",
                    text=self.text,
                    large=write_number(large),
                    small=write_number(small),
                )
            )
        return point if decimal_sign == "." else comma


def read_number(text: str, unit: Unit = Unit.NONE) -> Reading:
    """Read `0,35`, `35 %`, `1'250'000`, `Fr. 60'000.–`, `1.2 Mio.` or `6·10⁻⁶`."""
    text = text.strip()
    plain = text[: _MAX_LENGTH + 1].translate(_SAME_SIGNS).lower()
    if unit is Unit.AREA:
        plain = re.sub(r"m\^?2$", "m²", plain)
    parts = len(text) <= _MAX_LENGTH and _PARTS.fullmatch(plain)
    if not parts:
        raise _not_a_number(text)
    before, after = parts["before"], parts["after"]
    negative = "-" in before or ("(" in before and ")" in after)
    if negative:
        before, after = re.sub(r"[-(]", " ", before, count=1), after.replace(")", " ", 1)
    words = f"{before.replace('+', ' ', 1)} {after}"
    power = power_of_words(words, unit)
    if power is None:
        if unit is Unit.MONEY and is_foreign_money(words):
            raise Unreadable(_("“%(text)s” is not in Swiss francs. Convert it to CHF.", text=text))
        raise _not_a_number(text)
    power += int((parts["exponent"] or "0").translate(_SUPERSCRIPTS))

    def under(convention: re.Pattern[str]) -> float | None:
        match = convention.fullmatch(parts["digits"])
        if not match or (match["group"] and parts["exponent"]):
            return None
        whole = match["whole"].replace(match["group"] or "'", "")
        return float(f"{'-' * negative}{whole or 0}.{match['fraction'] or 0}e{power}") + 0.0

    reading = Reading(text, under(_CONVENTIONS["."]), under(_CONVENTIONS[","]))
    if reading.with_point is None and reading.with_comma is None:
        raise _not_a_number(text)
    if not math.isfinite(reading.value(".")):
        raise Unreadable(_("Enter a finite number."))
    return reading


def power_of_words(words: str, unit: Unit) -> int | None:
    """The power of ten that words such as `Mio. CHF` or `%` stand for; None for other words."""
    words = words.strip()
    if not words:
        return 0
    if unit is Unit.MONEY:
        words = re.sub(rf"(?:\bde |\bdi )?(?:{unit.value})(?![a-z])", "", words, count=1).strip()
        powers = (power for pattern, power in _MULTIPLIERS if pattern.fullmatch(words))
        return next(powers, None) if words else 0
    return _SHARES.get(words, 0) if re.fullmatch(unit.value, words) else None


def is_foreign_money(words: str) -> bool:
    return _FOREIGN_MONEY.search(words) is not None


def scaled(value: float, power: int) -> float:
    """`value` times a power of ten, without the noise of a binary multiplication."""
    return float(Decimal(repr(value)).scaleb(power)) if power else value


def write_number(value: float, *, grouped: bool = True) -> str:
    """A text that `read_number` can only read as `value`: 21.125 becomes 21.1250."""
    text = figures.exact(value)
    if not grouped:
        text = text.replace("'", "")
    return text + "0" if _LOOKS_GROUPED.fullmatch(text) else text


def _not_a_number(text: str) -> Unreadable:
    return Unreadable(_("“%(text)s” is not a number that fits here.", text=shortened(text)))


def shortened(text: str, length: int = 60) -> str:
    """A user's text, cut to fit into a message. A broken character becomes a question mark."""
    text = text[: length + 1].encode(errors="replace").decode()
    return text if len(text) <= length else text[: length - 1] + "…"
