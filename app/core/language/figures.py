"""Numbers and dates for display. Numbers are rounded, but never across a threshold."""

import math
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

from app.core.language.catalog import _

_SWISS_TIME = ZoneInfo("Europe/Zurich")
_FACTOR_THRESHOLDS = (0.25, 0.40, 1.0)
_FACTOR_DECIMALS = 12
"""Further decimals are the noise of floating point, which the zones ignore too."""
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, decimals: int = 0) -> str:
    """A number with Swiss grouping: 1'250'000. Babel's own is wrong from a million up."""
    return f"{value:z,.{decimals}f}".replace(",", "'")


def exact(value: float) -> str:
    """Every digit of a value that somebody typed, and no exponent."""
    return f"{Decimal(repr(float(value) + 0.0)).normalize():,f}".replace(",", "'")


def significant(value: float, digits: int = 3, *, thresholds: Iterable[float] = ()) -> str:
    """A number rounded to significant digits, such as 209'000 or 0.0318."""
    if value == 0:
        return "0"
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    return exact(round(float(value), _decimals(value, decimals, thresholds)))


def money(value: float) -> str:
    """An amount that a user entered, rounded to the franc."""
    return f"CHF\N{NO-BREAK SPACE}{number(value)}"


def estimate(value: float, *, threshold: float | None = None) -> str:
    """A calculated amount in CHF, to three digits. It stays on its side of `threshold`."""
    thresholds = () if threshold is None else (threshold,)
    if abs(value) >= 100:
        digits = significant(value, thresholds=thresholds)
    else:
        digits = number(value, _decimals(value, 0, thresholds))
    return f"CHF\N{NO-BREAK SPACE}{digits}"


def factor(value: float, *, against: float | None = None) -> str:
    """A compliance factor: 0.80 or 0.825. It stays on its side of α_min and 1.

    Two factors that are each written `against` the other read as equal only if they are.
    """
    value = round(float(value), _FACTOR_DECIMALS)
    start = 2 if round(value, 2) == round(value, 3) else 3
    if against is None:
        return number(value, _decimals(value, start, _FACTOR_THRESHOLDS))
    against = round(float(against), _FACTOR_DECIMALS)
    decimals = _decimals(value, start, (*_FACTOR_THRESHOLDS, against))
    while value != against and round(value, decimals) == round(against, decimals):
        decimals = _decimals(value, decimals + 1, (*_FACTOR_THRESHOLDS, against))
    return number(value, decimals)


def efficiency(value: float, decimals: int = 2) -> str:
    """An efficiency such as 1.27. It stays on its side of 1, so 0.996 does not become 1.00."""
    return number(value, _decimals(value, decimals if value < 100 else 0, (1.0,)))


def percent(share: float, digits: int = 6) -> str:
    return f"{significant(share * 100, digits)}\N{NO-BREAK SPACE}%"


def scientific(value: float, digits: int = 4) -> str:
    """A number with a power of ten, such as 7.785 × 10⁻⁶."""
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = str(int(exponent)).translate(_SUPERSCRIPTS)
    return f"{exact(float(mantissa))}\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}10{power}"


def file_size(size: int) -> str:
    """In decimal units. The smallest file has 1 kB."""
    if size < 10**6:
        return _("%(size)s kB", size=number(max(1, size / 1000)))
    if size < 10**9:
        return _("%(size)s MB", size=significant(size / 10**6))
    return _("%(size)s GB", size=significant(size / 10**9))


def today() -> date:
    return datetime.now(_SWISS_TIME).date()


def day(value: date) -> str:
    return f"{value.astimezone(_SWISS_TIME) if isinstance(value, datetime) else value:%d.%m.%Y}"


def moment(value: datetime) -> str:
    return f"{value.astimezone(_SWISS_TIME):%d.%m.%Y %H:%M}"


def _decimals(value: float, decimals: int, thresholds: Iterable[float]) -> int:
    """The fewest decimals, from `decimals` up, that round `value` across no threshold."""
    limits = list(thresholds)
    while any((round(float(value), decimals) < limit) != (value < limit) for limit in limits):
        decimals += 1
    return decimals
