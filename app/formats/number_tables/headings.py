"""A heading or a title taken apart into its units and its other words, so that none is missed."""

import re
from dataclasses import dataclass

from app.core.text_folding import folded
from app.domain.hazard.intensity import GRAVITY

MAX_LENGTH = 300

ACCELERATIONS = {
    "g": GRAVITY,
    "%g": GRAVITY / 100,
    "mg": GRAVITY / 1000,
    "m/s2": 1.0,
    "cm/s2": 0.01,
    "mm/s2": 0.001,
    "in/s2": 0.0254,
    "ft/s2": 0.3048,
}
"""The size of each unit in m/s²."""
_PER_G = {"%g": 100.0, "mg": 1000.0}
"""Kept apart so that 10 %g is exactly 0.1 g."""
LENGTHS = ("mm", "cm", "m", "in", "ft")
VELOCITIES = tuple(f"{length}/s" for length in LENGTHS)
FORCES = ("N", "daN", "kN", "MN", "kip", "lbf", "tonf", "kgf")
RATIOS = ("-", "%", "‰", "rad")
SECONDS = {"s": 1.0, "ms": 0.001}

_LENGTH = {"mm": "mm", "cm": "cm", "m": "m", "in": "in(?:ch(?:es)?)?", "ft": "ft|feet"}
_SECOND = r"s(?:ec|ek)?"
_PER_SQUARE = (
    rf"(?: ?/ ?{_SECOND}(?: ?/ ?{_SECOND}|s| ?(?:\^|\*\*)?2)|[ .·*]?{_SECOND}\^?-2|[ p]?s2)"
)
_ALONE = r"(?:^|(?<=[(\[])) ?(?:{}) ?(?=$|[)\]])"
_SPELLINGS = {
    "%g": r"(?:%|percent|pct) ?(?:of )?g",
    **{f"{unit}/s2": f"(?:{length}){_PER_SQUARE}" for unit, length in _LENGTH.items()},
    **{f"{unit}/s": f"(?:{length}) ?/ ?{_SECOND}" for unit, length in _LENGTH.items()},
    "mg": "mg|milli-?g",
    "g": "g(?:'?s)?",
    "gal": "gals?",
    "counts": "counts",
    "mm": r"mm|millimet\w+",
    "cm": r"cm|[cz]entimet\w+",
    "m": r"m|met(?:ers?|res?|ri)",
    "in": "inch(?:es)?|" + _ALONE.format(r"in\.?"),
    "ft": "ft|feet",
    "N": "n|newtons?",
    "daN": "dan",
    "kN": "kn|kilonewtons?",
    "MN": "mn|meganewtons?",
    "kip": "kips?",
    "lbf": "lb[fs]?",
    "tonf": r"tonf?|tf|tons|tonne[ns]?|(?<=[(\[])to?(?=[)\]])",
    "kgf": "kgf?",
    "s": r"s|se[ck]|se[ck][ou]nd\w*",
    "ms": r"ms|mse[ck]|millise\w+",
    "Hz": "hz",
    "%": "%|percent|prozent",
    "‰": "‰",
    "rad": r"m?rad|radians?",
    "-": "unitless|dimensionless|" + _ALONE.format("-+"),
}
_UNITS = list(_SPELLINGS)
_UNIT = re.compile(
    "|".join(rf"((?:(?<![^\W\d])|(?=[%‰]))(?:{s})(?![^\W\d]))" for s in _SPELLINGS.values())
)
_SCALE = re.compile(
    r"(?<![\w.])(?:10 ?(?:\^|\*\*)|10 ?-[0-9](?![0-9])|1(?:\.0)?e[-+]?[0-9])|[×*/] ?[0-9.]*10"
    r"|\) ?/ ?[0-9]{3}"
    r"|(?<![a-z])x ?1(?:0|[',. ]000)|[(\[] ?(?:1[',.]?0+|0[.,]0*1) ?[a-z][\w/^]* ?[)\]]"
    r"|(?:of|in|en) (?:1[',.]?0+|0?[.,]0*1) ?(?:g|[cm]?m|[km]?n)\b"
    r"|\b(?:log|ln|log10|thousands?|tausend|tsd|milliers?|migliaia|[nuμ]m|[uμ]g|mgal|micro\w*)\b"
)
_AFTER_A_NUMBER = re.compile(r"(?<![^\W\d])[0-9] ?$")
_BEFORE_A_UNIT = re.compile(r"(?:[(\[:=,/] ?|\b(?:in|en|of|is|are|units?|acc\w*|pga) )$")
_WORD = re.compile(r"[^\W\d]+|[*/]")


@dataclass(frozen=True)
class Heading:
    text: str
    units: tuple[str, ...]
    """The units that it names. If some stand in brackets, only those."""
    words: tuple[str, ...]
    """Its other words, in lower case and without accents or digits, and the signs * and /."""
    is_scaled: bool
    """Whether it announces a multiplier or a logarithm, as in `[1000 kN]`."""

    def unit_among(self, *kinds: tuple[str, ...] | dict[str, float]) -> str | None:
        return next((unit for unit in self.units if any(unit in kind for kind in kinds)), None)


def simplified(text: str) -> str:
    text = folded(text[:MAX_LENGTH].replace("²", "2")).replace("−", "-").replace("_", " ")
    return " ".join(text.lstrip("# ").split())


def parse_heading(text: str) -> Heading:
    simple = simplified(text)
    found = list(_UNIT.finditer(simple))
    bracketed = [each for each in found if _in_brackets(simple, each)]
    return _heading(text, simple, bracketed or found)


def parse_title(text: str) -> Heading:
    """A title. Not each unit in it is the table's, as “PGA 0.3 g” and “Building G” show."""
    simple = simplified(text)
    has_words = bool(_WORD.search(_UNIT.sub(" ", simple)))

    def is_meant(found: re.Match[str]) -> bool:
        before = simple[: found.start()]
        is_an_initial = found[0] in ("g", "mg", "m", "n", "s") and not _BEFORE_A_UNIT.search(before)
        return not (_AFTER_A_NUMBER.search(before) or (has_words and is_an_initial))

    return _heading(text, simple, list(filter(is_meant, _UNIT.finditer(simple))))


def without_units(simple: str, units: tuple[str, ...] | dict[str, float]) -> str:
    """A simplified text without these units."""
    return _UNIT.sub(lambda found: " " if _name(found) in units else found[0], simple)


def per_g(unit: str) -> float:
    """How many of this unit of acceleration make one g."""
    return _PER_G.get(unit) or GRAVITY / ACCELERATIONS[unit]


def unit_label(unit: str) -> str:
    return unit.replace("2", "²")


def _heading(text: str, simple: str, units: list[re.Match[str]]) -> Heading:
    rest = re.sub(r"/(?= ?[(\[]? ?\0)", " ", _UNIT.sub("\0", simple))
    names = tuple(dict.fromkeys(map(_name, units)))
    return Heading(text, names, tuple(_WORD.findall(rest)), bool(_SCALE.search(simple)))


def _name(found: re.Match[str]) -> str:
    unit = _UNITS[(found.lastindex or 1) - 1]
    return "cm/s2" if unit == "gal" else unit


def _in_brackets(text: str, found: re.Match[str]) -> bool:
    before, after = text[: found.start()].rstrip(), text[found.end() :].lstrip()
    return before.endswith(("(", "[")) and after.startswith((")", "]"))
