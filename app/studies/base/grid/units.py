"""The units in which a table may give its values."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from app.core.fields import Field, Number, Whole
from app.core.language.catalog import _
from app.core.number_parsing import Unreadable, shortened

_FORCE = {"kN": 0, "N": -3, "MN": 3}
_SHARE = {"–": 0, "%": -2}
_COUNT = {"–": 0, "Stk": 0, "pcs": 0, "pce": 0, "pz": 0}
_DIMENSIONS: tuple[Mapping[str, int], ...] = (
    {"mm": 0, "cm": 1, "m": 3},
    {"mm²": 0, "cm²": 2, "m²": 6},
    {"MPa": 0, "N/mm²": 0, "MN/m²": 0, "kN/cm²": 1, "kPa": -3, "kN/m²": -3},
    _FORCE,
    {"kN/m": 0, "N/m": -3, "MN/m": 3},
    {"kN/m³": 0, "N/m³": -3},
    {"t": 0, "kg": -3},
    {"CHF": 0, "TCHF": 3, "kCHF": 3, "Mio. CHF": 6},
    {"rad": 0, "mrad": -3, "%": -2, "‰": -3},
    _SHARE,
    _COUNT,
)
"""For each kind of quantity, the power of ten from each of its units to the first."""


def _normalised(unit: str) -> str:
    """Normalises a unit's spelling, so that `[N/mm^2]` and `n/mm²` are the same."""
    plain = re.sub(r"[\s^·*.()\[\]]", "", unicodedata.normalize("NFKC", unit).lower())
    return re.sub("^[–—−]$", "-", plain)


_SUPPORTED = {_normalised(name): name for units in _DIMENSIONS for name in units}
_FOREIGN = frozenset(
    re.findall(r"\S+", "dm inch inches ft in2 psi ksi gpa pa kip kips lb kg t kp deg ° grad")
)
_UNITS = {*_SUPPORTED, *_FOREIGN, "in", "knm"}


def units_of(field: Field) -> dict[str, int]:
    """The units that a column takes, each with the power of ten to the column's own."""
    if not isinstance(field, Number):
        return {}
    if not field.suffix:
        return _COUNT if isinstance(field, Whole) else _SHARE
    kinds = (units for units in (_SHARE, *_DIMENSIONS) if field.suffix in units)
    units = next(kinds, {field.suffix: 0})
    return {name: power - units[field.suffix] for name, power in units.items()}


def power_of(unit: str, field: Field) -> int:
    """The power of ten from `unit` to the field's. Raises Unreadable if it does not fit."""
    units = units_of(field)
    for name, power in units.items():
        if _normalised(name) == _normalised(unit):
            return power
    raise Unreadable(unfit(unit, units))


def unfit(unit: str, fitting: Iterable[str]) -> str:
    return _(
        "The unit “%(unit)s” does not fit this column. It takes %(units)s.",
        unit=shortened(unit.strip()),
        units=", ".join(fitting),
    )


def spelled(unit: str) -> str:
    """A unit as `units_of` spells it, if it is one of these."""
    return _SUPPORTED.get(_normalised(unit), unit)


def is_unit(text: str) -> bool:
    """Whether the text is a unit, including those that are known only in order to refuse them."""
    return _normalised(text) in _UNITS


def is_force(text: str) -> bool:
    return spelled(text) in _FORCE


def announces_unit(title: str, fields: Iterable[Field]) -> bool:
    """Whether a title or a footnote says “in cm”, or another unit that one of `fields` has not."""
    named = re.findall(r"(?i)(?:\b(?:in|en) |[\[(:,] ?)([^\s,;:()\[\]]+)", title)
    if not named:
        return False
    powers = [(_normalised(u), power) for field in fields for u, power in units_of(field).items()]
    others = (_FOREIGN - dict(powers).keys()) | {unit for unit, power in powers if power}
    return any(_normalised(unit) in others for unit in named)
