"""What headings and labels say of a curve, in four languages and in the field's shorthand.

A heading is read part by part. Words that remain when every known part is taken out may change its
meaning, so they are handed on, and the user is asked.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

from app.formats.hazard.found import INTENSITY, CurveTraits, Quantity, Statistic
from app.formats.number_tables.headings import (
    ACCELERATIONS,
    VELOCITIES,
    parse_heading,
    simplified,
    without_units,
)

MAX_LENGTH = 120
"""The longest heading. Any longer text is a remark."""

NUMBER = r"(?:[0-9]{1,9}(?:[.,][0-9]{1,20}|\.)?|[.,][0-9]{1,20})(?:e[-+]?[0-9]{1,2})?"
_YEARS = r"(?:years?|yrs?|y|jahren?|jahre?|j|ans?|annees?|ann[io]|a)"
_USUAL_DAMPING = 5


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{pattern})(?![a-z])")


_DAMPED = (
    r"(?:(?:of )?[ck]riti\w+ |vis[ck]\w+ )?(?:damp(?:ing ratio|\w*)|gedampft\w*|dae?mpfung\w*"
    r"|(?:d'|de l')?amorti\w*|(?:di )?smorza\w*|ξ|ζ|xi|zeta)"
)
_DAMPING = re.compile(
    rf"(?<![0-9.])({NUMBER}) ?%[ -]?{_DAMPED}(?! ?=)|(?<![a-z]){_DAMPED} ?[=:]? ?({NUMBER}) ?%?"
    rf"|(?<=[0-9stz]) ?[,;] ?([0-9]{{1,2}}) ?%(?= ?\))"
)
_PGA = _words(r"pga|peak (?:horizontal )?ground acc\w*|spitzenbodenbeschleunigung")
_TIME_UNIT = r"(?P<unit>s(?:ec\w*|ek)?|ms|hz)(?![a-z0-9/^])"
_SPECTRAL = tuple(
    re.compile(pattern)
    for pattern in (
        rf"(?<![a-z])t ?[0-9]? ?= ?(?P<period>{NUMBER})(?: ?{_TIME_UNIT})?(?![0-9.]| ?%)",
        rf"(?<![a-z])(?:p?sa|se) ?[(\[] ?(?P<period>{NUMBER})(?: ?{_TIME_UNIT})? ?[)\]]",
        r"(?<![a-z])(?:p?sa|t) ?(?P<period>[0-9]{1,2}p[0-9]{1,3})(?P<unit>s)?(?!\w)",
        rf"(?:(?<![\w.,/-])|(?<=sa)|(?<=\bt))(?<![0-9] )(?P<period>{NUMBER}) ?{_TIME_UNIT}",
        r"(?<![a-z])(?:p?sa|se|t)[ =-]?(?P<period>[0-9]{1,2}[.,][0-9]+)(?P<unit>)(?![0-9.,]| ?%)",
    )
)
_WHOLE_PERIOD = re.compile(r"p?sa ?([1-9])")
_MACROSEISMIC = _words(r"ems(?:[- ]?98)?|mmi|mcs|msk(?:[- ]?64)?|ma[ck]ros\w+")
_INTENSITY = _words(r"intensit(?:y|at|aet|e|a)")
_OTHER_MEASURE = _words(r"pgv|pgd|sd|sv|psv|cav|ia|arias|avg ?sa|sa ?avg|rsd[0-9]*")
_LEVEL = _words(
    r"imls?|im|levels?|niveau|livello|stufe|p?sa|se|ag|a ?gd|a ?max|\w*beschleunigung"
    r"|acc(?:el\w*)?|ground motion|shaking"
)
_COMPONENT = _words(
    r"geo(?:metric)? ?mean|rotd50|max\w*(?= (?:horiz|ground|acc|pga|boden))|s ?[(\[]? ?t ?[)\]]"
)
_QUANTITIES: dict[Quantity, re.Pattern[str]] = {
    "return_period": _words(
        r"return ?(?:period|time)s?|recurrence\w*(?: interval| period)?|rp|tr|wiederkehr\w*"
        r"|jahrlichkeit|(?:periode|temps) de retour|(?:periodo|tempo) di ritorno"
    ),
    "probability": _words(r"a?poes?|ap|aep|p(?= ?\(exc)|prob(?:ab\w*)?|\w*wahrscheinlichkeit"),
    "rate": _words(r"\w*rate[ns]?|m?afe|maf|lambda|λ|freq\w*|\w*ha(?:u|eu)figkeit|taux|tasso"),
}
_PER_YEAR = rf"1 ?/ ?{_YEARS}|{_YEARS} ?\^?-1"
_ANNUAL = _words(rf"annu\w+|yearly|ja(?:e)?hrlich\w*|(?:per|pro|par|/) ?{_YEARS}|{_PER_YEAR}")
_ANNUAL_QUANTITY = _words("apoe|aep")
_SPAN = re.compile(rf"(?:\b(?:per|pro|par) )?(?<![0-9.,])({NUMBER})[ -]?{_YEARS}(?![a-z])")
_KINDS: dict[Statistic, re.Pattern[str]] = {
    "other": _words(
        r"cov|cv|std(?:dev)?|stdev|standard deviation|sigma|variance"
        r"|m(?:ax|in)(?>(?:im\w+)?)(?! magn| dist)"
    ),
    "branch": _words(r"(?:branch(?:es|e)?|rlz|reali[sz]ation|ast|zweig|ramo)(?:[ -]?[0-9]+)?"),
    "mean": _words(r"mean|average|mittel\w*|mittlere|moyen(?:ne)?|medi[ao]"),
}
_MEDIAN = _words(r"median[aeo]?")
_FRACTILE_WORD = r"(?:quantile?|fra[ck]tile?|frattile|q)"
_PERCENT_WORD = r"(?:per[cz]entile?|centile|pct|p)"
_PERCENTILE = re.compile(
    rf"(?<![0-9.,])({NUMBER})(?:th|st|nd|rd|e|\.)?[ -]?(?:%(?! ?g\b)|{_PERCENT_WORD}(?![a-z0-9]))"
    rf"|(?<![a-z0-9]){_PERCENT_WORD}[ -]?({NUMBER})"
)
_FRACTILE = re.compile(
    rf"(?<![a-z]){_FRACTILE_WORD}[ (=-]{{0,3}}({NUMBER})"
    rf"|(?<![0-9.,])({NUMBER})(?:th)?[ -]?{_FRACTILE_WORD}(?![a-z])"
)
_NAMES_A_FRACTILE = _words(r"quantile?|fra[ck]tile?|frattile|per[cz]entile?")
_SMALL_PERCENT = re.compile(r"(?<![0-9.,])(?:10|[1-9])(?:[.,]0)? ?%")
_VERTICAL = _words(r"verti[ck]al\w*")
_WEIGHT = re.compile(rf"(?<![a-z])(?:w|weight|gewicht|poids|peso) ?[=:]? ?({NUMBER})")
_PERCENT = re.compile(r"%|\b(?:percent|prozent|pourcent|percento)\b")
_NEUTRAL = _words(
    rf"{_YEARS}|of|in|on|at|for|the|being|en|de|du|di|al|der|des|bei|fur|auf|sur|su|la|pour|d"
    r"|excee?d\w*|u?e?berschreit\w*|depass\w*|supera\w*|ecced\w*|hazard|gefahrdung|alea|pericolosita"
    r"|curves?|kurve|courbe|curva|values?|wert|valeur|valore|spe[ck]tral\w*|spettrale|pseudo|ground"
    r"|horizontal\w*|orizzontale|rock|fels|rocher|roccia|sol|suolo|total|degrees?|grad|unitless|[xy]"
)
_REMAINDER = re.compile(r"[^\W_]+|[+±*]")


@dataclass(frozen=True)
class Said:
    """What a heading says."""

    traits: CurveTraits
    names_level: bool
    in_percent: bool
    """Whether the values are in percent: true for `PoE [%]`, not for `PoE 84 %` or `Sa [%g]`."""
    unread: tuple[str, ...]
    """The words that were not understood."""


class _Text:
    """A text from which each part is taken out once it is understood."""

    def __init__(self, text: str) -> None:
        self.whole = self.rest = simplified(text)

    def take(self, pattern: re.Pattern[str], *, every: bool = False) -> re.Match[str] | None:
        found = pattern.search(self.rest)
        self.rest = pattern.sub(" ", self.rest, count=0 if every else 1)
        return found


@lru_cache(maxsize=1000)
def read_heading(heading: str) -> Said:
    text = _Text(heading)
    text.take(_COMPONENT, every=True)
    measure = _take_measure(text)
    unit = parse_heading(text.rest).unit_among(ACCELERATIONS, VELOCITIES)
    if unit in VELOCITIES:
        measure, unit = measure if measure and not is_usable(measure) else unit, None
    text.rest = without_units(text.rest, (unit,) if unit else VELOCITIES)
    quantity, years = _take_quantity(text)
    levels = [text.take(_LEVEL, every=True), text.take(_INTENSITY, every=True), measure, unit]
    statistic = _take_statistic(text)
    in_percent = bool(text.take(_PERCENT))
    text.take(_NEUTRAL, every=True)
    traits = statistic | CurveTraits(measure=measure, unit=unit, quantity=quantity, years=years)
    return Said(traits, any(levels), in_percent, tuple(_REMAINDER.findall(text.rest)))


def traits_of(heading: str) -> CurveTraits:
    return read_heading(heading).traits


def number_in(text: str) -> float | None:
    """The value of a text that is only a number without sign or grouping, or else None."""
    text = text.strip().lower()
    return _value(text) if re.fullmatch(NUMBER, text) else None


def measure_in(text: str, *, alone: bool = False) -> str | None:
    """The intensity measure that the text names, if any.

    A text that stands `alone`, as in a cell or a field, must be understood whole. Only there does
    “intensity” mean macroseismic intensity; in a heading it may be any level of shaking.
    """
    said = read_heading(text)
    if not alone:
        return said.traits.measure
    if _INTENSITY.fullmatch(simplified(text)):
        return INTENSITY
    if whole := _WHOLE_PERIOD.fullmatch(simplified(text)):
        return at_period(float(whole[1]))
    is_other = said.traits.measure and not is_usable(said.traits.measure)
    return said.traits.measure if is_other or not said.unread else None


def at_period(period: float) -> str:
    return f"SA({period!r})" if period else "PGA"


def is_usable(measure: str) -> bool:
    return measure in ("PGA", INTENSITY) or re.fullmatch(r"SA\([^ ]+\)", measure) is not None


def unit_in(text: str) -> str | None:
    return traits_of(text).unit


def statistic_in(text: str) -> CurveTraits:
    """The statistic of a text such as `mean`, `84 %` or `rlz-003`, if that is all that it says."""
    said = read_heading(text)
    is_whole = not said.unread or said.traits.statistic in ("branch", "other")
    return said.traits.only("statistic", "fractile", "weight") if is_whole else CurveTraits()


def names_a_statistic(text: str) -> bool:
    """Whether a title or a file's name speaks of a statistic other than the mean."""
    text = simplified(text)
    is_named = any(each.search(text) for each in (_NAMES_A_FRACTILE, _KINDS["other"]))
    return is_named or (traits_of(text).statistic == "fractile" and number_in(text) is None)


def may_be_damping(heading: str) -> bool:
    """Whether a heading has a small percentage, and no word that makes a fractile of it."""
    text = _DAMPING.sub(" ", simplified(heading))
    return bool(_SMALL_PERCENT.search(text)) and not _NAMES_A_FRACTILE.search(text)


def names_other_shaking(title: str) -> bool:
    """Whether a title speaks of vertical shaking, or of another damping than the usual one."""
    text = simplified(title)
    return bool(_VERTICAL.search(text)) or _other_damping(_DAMPING.search(text)) is not None


def _other_damping(found: re.Match[str] | None) -> float | None:
    share = _value(next(filter(None, found.groups()))) if found else _USUAL_DAMPING
    return None if share in (_USUAL_DAMPING, _USUAL_DAMPING / 100) else share


def _take_measure(text: _Text) -> str | None:
    damping = text.take(_DAMPING)
    if other := text.take(_OTHER_MEASURE):
        return other[0].upper()
    if text.take(_PGA):
        return "PGA"
    if text.take(_MACROSEISMIC, every=True):
        return INTENSITY
    found = next(filter(None, map(text.take, _SPECTRAL)), None)
    if found is None:
        return None
    period = _value(found["period"].replace("p", "."))
    if found["unit"] == "hz":
        period = round(1 / period, 6) if period else 0
    elif found["unit"] == "ms":
        period = round(period / 1000, 9)
    if period and (share := _other_damping(damping)) is not None:
        return f"SA({period:g} s, ξ = {share:g}{' %' * (share >= 1)})"
    return at_period(period)


def _take_quantity(text: _Text) -> tuple[Quantity | None, float | None]:
    is_per_year = _words(_PER_YEAR).search(text.rest)
    is_annual = _ANNUAL_QUANTITY.search(text.rest)
    is_annual = text.take(_ANNUAL, every=True) or is_annual
    span = None if is_annual else text.take(_SPAN)
    named = (name for name, pattern in _QUANTITIES.items() if text.take(pattern, every=True))
    quantity = next(named, "rate" if is_per_year else None)
    return quantity, _value(span[1]) if span else 1.0 if is_annual else None


def _take_statistic(text: _Text) -> CurveTraits:
    fractile = _take_fractile(text)
    weight = text.take(_WEIGHT)
    # “Mean” also stands in “mean annual rate”, whichever statistic that is of.
    is_mean = text.take(_KINDS["mean"], every=True)
    if fractile is not None:
        text.take(_NAMES_A_FRACTILE)
        return CurveTraits(statistic="fractile", fractile=fractile)
    if weight:
        text.take(_KINDS["branch"])
        return CurveTraits(statistic="branch", weight=_value(weight[1]))
    kinds = (kind for kind, pattern in _KINDS.items() if text.take(pattern))
    return CurveTraits(statistic=next(kinds, "mean" if is_mean else None))


def _take_fractile(text: _Text) -> float | None:
    """The fractile as a share. A bare number is one too."""
    if percentile := text.take(_PERCENTILE):
        share = _value(percentile[1] or percentile[2])
        return share if percentile[2] and share < 1 else _hundredths(share)
    if named := text.take(_FRACTILE):
        number = _value(named[1] or named[2])
    elif (bare := number_in(text.whole)) is not None:
        number, text.rest = bare, ""
    else:
        return 0.5 if text.take(_MEDIAN) else None
    return _hundredths(number) if number > 1 else number


def _value(number: str) -> float:
    return float(number.replace(",", "."))


def _hundredths(percent: float) -> float:
    return round(percent / 100, 12)
