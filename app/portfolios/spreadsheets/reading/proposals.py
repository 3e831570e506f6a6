"""What a cell that cannot be read probably means. A proposal is an estimate."""

import re
from contextlib import suppress

from app.assessments.schemas import ESTIMABLE
from app.core.fields import Choice, Number
from app.core.number_parsing import Unreadable
from app.core.text_folding import folded
from app.portfolios.spreadsheets.reading import words
from app.portfolios.spreadsheets.reading.columns import COLUMNS
from app.portfolios.spreadsheets.reading.options import MAX_TEXT

_ABOUT = re.compile(
    r"\b(circa|ca|approx|about|around|etwa|rund|ungef[aä]hr|gesch[aä]tzt|environ|env)(?![a-z])\.?"
    r"|[~≈?]",
    re.IGNORECASE,
)
_AT_LEAST = re.compile(r"^(>=?|≥|min\.|mind\.|über|over|plus de|oltre)|\+$", re.IGNORECASE)
_RANGE = re.compile(r"(?<=[0-9%]) ?(?:[-–/]|bis|to|à|a) ?(?=[0-9])")
_YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)[0-9]{2}(?![0-9])")
_BEFORE = re.compile(r"<|\b(vor|before|avant|prima|pre)\b")
_ROMAN = {"xv": 15, "xvi": 16, "xvii": 17, "xviii": 18, "xix": 19, "xx": 20}
_CENTURY = re.compile(
    rf"(1[0-9]|20|{'|'.join(_ROMAN)})(\.|e|eme|th|°)? ?(jh|jahrh|siecle|s\.|sec|century)"
)
_ABOVE_GROUND_FLOOR = re.compile(r"(?:r|rez|rdc|eg|pt) ?\+ ?([0-9]{1,2})(?: ?og)?")


def proposal(name: str, text: str) -> str | None:
    """A text to take the place of `text` in the column of this field."""
    field = COLUMNS[name]
    if len(text) > MAX_TEXT:
        return None
    if isinstance(field, Choice):
        return words.cautious(field, text)
    if name == "year_built":
        return _year(folded(text))
    if name == "storeys" and (upper := _ABOVE_GROUND_FLOOR.fullmatch(text.lower())):
        return str(int(upper[1]) + 1)
    if isinstance(field, Number) and name in ESTIMABLE and name not in ("egid", "east", "north"):
        return _number(field, text)
    return None


def _year(text: str) -> str | None:
    """Of several years the first counts, since an extension leaves the old structure standing."""
    if years := _YEAR.findall(text):
        return str(int(min(years)) - (len(years) == 1 and bool(_BEFORE.search(text))))
    century = _CENTURY.search(text)
    return str(int(_ROMAN.get(century[1], century[1])) * 100 - 50) if century else None


def _number(field: Number, text: str) -> str | None:
    """Of a range, a factor takes the lower end and anything else the upper one.

    An upper bound, as in `<0.25`, gives nothing: the truth may lie far below it.
    """
    ends = _RANGE.split(_AT_LEAST.sub("", _ABOUT.sub("", text).strip()).strip(), maxsplit=1)
    choose = min if field.name == "alpha_eff" else max
    with suppress(Unreadable):
        return choose(ends, key=field.read)
    return None
