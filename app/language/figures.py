"""Figures for reading: rounded to what the method knows, but never across a threshold."""

import math
from collections.abc import Iterable
from datetime import UTC, date, datetime
from decimal import Decimal

_FACTOR_THRESHOLDS = (0.25, 0.40, 1.0)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, decimals: int = 0) -> str:
    """1'250'000. Babel's Swiss grouping is wrong from a million up, so it is done here."""
    return f"{value + 0.0:,.{decimals}f}".replace(",", "'")


def exact(value: float) -> str:
    """Every digit of a value that somebody typed, and no exponent."""
    return f"{Decimal(repr(float(value) + 0.0)).normalize():,f}".replace(",", "'")


def significant(value: float, digits: int = 3, *, thresholds: Iterable[float] = ()) -> str:
    """209'000 or 0.0318."""
    if value == 0:
        return "0"
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    return exact(round(float(value), _decimals(value, decimals, thresholds)))


def money(value: float) -> str:
    """A sum that was given, to the franc."""
    return f"CHF\N{NO-BREAK SPACE}{number(value)}"


def estimate(value: float, *, threshold: float | None = None) -> str:
    """A computed sum, to three digits. It stays on its side of `threshold`."""
    thresholds = () if threshold is None else (threshold,)
    digits = significant(value, thresholds=thresholds) if abs(value) >= 100 else number(value)
    return f"CHF\N{NO-BREAK SPACE}{digits}"


def factor(value: float, *, against: float | None = None) -> str:
    """A compliance factor: 0.80 or 0.825. It stays on its side of α_min, 1 and `against`."""
    thresholds = _FACTOR_THRESHOLDS if against is None else (*_FACTOR_THRESHOLDS, against)
    start = 2 if round(float(value), 2) == round(float(value), 3) else 3
    return number(value, _decimals(value, start, thresholds))


def efficiency(value: float, decimals: int = 2) -> str:
    """1.27; but 0.996 does not become 1.00."""
    return number(value, _decimals(value, decimals if value < 100 else 0, (1.0,)))


def percent(share: float) -> str:
    return f"{significant(share * 100, 6)}\N{NO-BREAK SPACE}%"


def scientific(value: float, digits: int = 4) -> str:
    """7.785 × 10⁻⁶."""
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = str(int(exponent)).translate(_SUPERSCRIPTS)
    return f"{exact(float(mantissa))}\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}10{power}"


def day(value: date) -> str:
    return f"{value:%d.%m.%Y}"


def moment(value: datetime) -> str:
    return f"{value.astimezone(UTC):%d.%m.%Y %H:%M} UTC"


def _decimals(value: float, decimals: int, thresholds: Iterable[float]) -> int:
    """The fewest decimals, from `decimals` up, that round `value` across no threshold."""
    limits = list(thresholds)
    for tried in range(decimals, 17):
        if all((round(float(value), tried) < limit) == (value < limit) for limit in limits):
            return tried
    return 17
