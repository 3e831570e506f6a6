"""The units in which a member table may give its values."""

import re
import unicodedata
from enum import Enum

from app.core.fields import Number, Whole
from app.core.language.catalog import _
from app.core.number_parsing import Unreadable, shortened


class Dimension(Enum):
    """A kind of quantity. Each of its units has the power of ten that converts it to the first."""

    LENGTH = (("mm", 0), ("cm", 1), ("m", 3))
    AREA = (("mm²", 0), ("cm²", 2), ("m²", 6))
    STRESS = (("MPa", 0), ("N/mm²", 0), ("MN/m²", 0), ("kN/cm²", 1), ("kPa", -3), ("kN/m²", -3))
    FORCE = (("kN", 0), ("N", -3), ("MN", 3))
    ROTATION = (("rad", 0), ("mrad", -3), ("%", -2), ("‰", -3))
    SHARE = (("–", 0), ("%", -2))
    COUNT = (("–", 0), ("Stk", 0), ("pcs", 0), ("pce", 0), ("pz", 0))

    @classmethod
    def of(cls, field: Number) -> "Dimension":
        if not field.suffix:
            return cls.COUNT if isinstance(field, Whole) else cls.SHARE
        return next(each for each in cls if each.base == field.suffix)

    @property
    def base(self) -> str:
        return str(self.value[0][0])

    def power(self, unit: str) -> int:
        """The power of ten from `unit` to the base unit. Raises Unreadable if it does not fit."""
        for name, power in self.value:
            if _normalised(name) == _normalised(unit):
                return int(power)
        raise Unreadable(
            _(
                "The unit “%(unit)s” does not fit this column. It takes %(units)s.",
                unit=shortened(unit.strip()),
                units=", ".join(name for name, _power in self.value),
            )
        )


def _normalised(unit: str) -> str:
    """Normalises a unit's spelling, so that `[N/mm^2]` and `n/mm²` are the same."""
    plain = re.sub(r"[\s^·*.()\[\]]", "", unicodedata.normalize("NFKC", unit).lower())
    return re.sub("^[–—−]$", "-", plain)


_UNSUPPORTED = "dm|in|inch|inches|ft|in2|psi|ksi|gpa|pa|kip|kips|lb|kg|t|kp|knm|deg|°|grad"
_UNITS = {_normalised(name) for each in Dimension for name, _power in each.value}
_UNITS.update(_UNSUPPORTED.split("|"))


def is_unit(text: str) -> bool:
    """Whether the text is a unit, including those that are known only in order to refuse them."""
    return _normalised(text) in _UNITS


def is_force(text: str) -> bool:
    return any(_normalised(text) == _normalised(name) for name, _power in Dimension.FORCE.value)


def announces_unit(title: str) -> bool:
    """Whether a title or a footnote says “in cm”, or another unit that is not a default."""
    defaults = {_normalised(each.base) for each in Dimension} | {"n/mm2", "in", "knm"}
    named = re.findall(r"(?i)(?:\b(?:in|en) |[\[(:,] ?)([^\s,;:()\[\]]+)", title)
    return any(is_unit(unit) and _normalised(unit) not in defaults for unit in named)
