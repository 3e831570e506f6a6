"""What Excel's number formats add to a number's meaning: a date, a percentage, leading zeros."""

import re
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta

from app.formats.numbers import scaled
from app.formats.tables.cells import Broken, Cell, Labelled

Style = Callable[[float], Cell]

_BUILT_IN = {9: "0%", 10: "0%"} | dict.fromkeys([*range(14, 23), 45, 46, 47], "d")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*\]|([€£])|\[[^]]*\]|[_*].')


def style_of(number: int, codes: Mapping[int, str], *, from_1904: bool) -> Style | None:
    """For the format with this number. None if it shows a plain number."""
    code = codes.get(number, _BUILT_IN.get(number, ""))[:255].split(";")[0]
    words = "".join("".join(parts) for parts in _LITERAL.findall(code)).strip()
    digits = _LITERAL.sub("", code).lower().replace("general", "#").strip()
    if "%" in digits:
        return percentage
    if re.search("[dmyhs]", digits):
        epoch = datetime.fromisoformat("1904-01-01" if from_1904 else "1899-12-30")
        return lambda days: _moment(epoch, days)
    if re.fullmatch("00+", digits) and not words:
        return lambda value: f"{value:0{len(digits)}.0f}" if value.is_integer() else value
    # With commas after its digits a format divides by 1000, and its “Mio.” is not the value's.
    if re.search(r"[^\W\d]|[%‰€£$]", words) and not digits.endswith(","):
        return lambda value: Labelled(value, words)
    return None


def percentage(share: float) -> Labelled:
    return Labelled(scaled(share, 2), "%")


def _moment(epoch: datetime, days: float) -> Cell:
    try:
        moment = epoch + timedelta(seconds=round(days * 86_400))
    except (OverflowError, ValueError):
        return Broken("#####")
    return moment.isoformat(" ").removesuffix(" 00:00:00")
