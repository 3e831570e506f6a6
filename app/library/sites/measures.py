"""Intensity measures, which are named `PGA`, `SA(0.3)` and `intensity`."""

from typing import Annotated

from pydantic import AfterValidator, Field

from app.core.input_checks import refuse
from app.core.language import figures
from app.core.language.catalog import _
from app.domain.hazard.curves import ShakingScale
from app.formats.hazard.found import INTENSITY
from app.formats.hazard.words import at_period, is_usable, measure_in
from app.formats.number_tables.headings import unit_label

LONGEST_PERIOD = 20.0


def measure_at(period: float | None) -> str:
    """The name of the measure at a period in s: `PGA` for 0, and `intensity` for None."""
    return INTENSITY if period is None else at_period(float(period))


def period_of(measure: str) -> float | None:
    """The period of a measure in s: 0 for PGA, and None for intensity."""
    if measure == INTENSITY:
        return None
    return 0.0 if measure == "PGA" else float(measure.removeprefix("SA(").removesuffix(")"))


def scale_of(measure: str) -> ShakingScale:
    return ShakingScale.EMS if measure == INTENSITY else ShakingScale.G


def measure_label(measure: str) -> str:
    period = period_of(measure)
    if period is None:
        return _("EMS-98 intensity")
    return f"SA({figures.exact(period)}\N{NO-BREAK SPACE}s)" if period else "PGA"


def level_label(level: float, measure: str) -> str:
    """A level of shaking with its unit, such as “0.02 g” or “intensity 4.5”."""
    figure = figures.significant(level, 4)
    if measure == INTENSITY:
        return _("intensity %(level)s", level=figure)
    return f"{figure}\N{NO-BREAK SPACE}g"


def _named(text: str) -> str:
    measure = measure_in(text, alone=True)
    if measure is None or not is_usable(measure):
        raise refuse("measure", _("Write PGA, intensity, or SA with its period, as in SA(0.3)."))
    if (period_of(measure) or 0) > LONGEST_PERIOD:
        limit = figures.exact(LONGEST_PERIOD)
        raise refuse("measure", _("A period may be %(limit)s s at most.", limit=limit))
    return measure


Measure = Annotated[
    str,
    Field(max_length=40, description="`PGA`, `SA(0.3)` with the period in s, or `intensity`."),
    AfterValidator(_named),
]


def unit_read(unit: str | None) -> str:
    """The unit in which levels of shaking were read, in words. None stands for an intensity."""
    if unit is None:
        return _("Degrees of EMS-98")
    return unit if unit == "g" else _("%(unit)s, shown in g", unit=unit_label(unit))
