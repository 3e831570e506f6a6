"""The checks of a portfolio's own settings for the screening."""

from itertools import pairwise, product
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from app.core.input_checks import refuse
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.domain.assessment.inputs import CLASS_NAMES
from app.domain.screening.tables import DEFAULTS, HEIGHTS, PERIODS, SHARED_TYPES, ScreeningTables

_Changed = Annotated[dict[str, float | str], Field(max_length=len(DEFAULTS))]
_RISING = (
    [f"weight.{name}" for name in CLASS_NAMES],
    ["concern.medium", "concern.high"],
    ["code_from.middle", "code_from.recent"],
)


def _each_in_range(given: Any) -> Any:
    for key, value in given.items() if isinstance(given, dict) else ():
        if (setting := DEFAULTS.get(key)) is None:
            raise refuse("extra_forbidden", _("There is no such field."), shortened(key))
        if setting.options:
            if value not in setting.options:
                message = _("Choose one of %(expected)s.", expected=", ".join(setting.options))
                raise refuse("literal_error", message, key)
        elif type(value) not in (int, float) or not setting.low <= value <= setting.high:
            low, high = figures.exact(setting.low), figures.exact(setting.high)
            raise refuse(
                "range", _("Enter a number from %(low)s to %(high)s.", low=low, high=high), key
            )
    return {} if given is None else given


def _fitting_together(given: dict[str, float | str]) -> dict[str, float | str]:
    """The settings that differ from their defaults, if they fit together."""
    number = ScreeningTables(given).number
    for lower, higher in (pair for keys in _RISING for pair in pairwise(keys)):
        if number(higher) < number(lower):
            raise refuse("order", _("This must not be less than the value before it."), higher)
    for period, height in product(PERIODS, HEIGHTS):
        keys = [f"share.{period}.{height}.{name}" for name in SHARED_TYPES]
        if abs(sum(map(number, keys)) - 100) > 0.5:
            raise refuse("sum", _("The shares of this row must add up to 100."), keys[0])
    return {
        k: given[k] for k, default in DEFAULTS.items() if given.get(k) not in (None, default.value)
    }


ScreeningSettings = Annotated[
    _Changed,
    AfterValidator(_fitting_together),
    BeforeValidator(_each_in_range, json_schema_input_type=_Changed | None),
]
