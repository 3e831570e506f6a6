"""The measure of shaking that a fragility is a function of, named as a site's curves are."""

import re
from typing import Annotated

from pydantic import AfterValidator, Field

from app.formats.hazard.found import INTENSITY
from app.formats.hazard.words import at_period
from app.formats.numbers import shortened
from app.language.catalog import _
from app.validation import refuse

LONGEST_PERIOD = 20

_MACROSEISMIC = re.compile(r"intensity|ems(?:-?98)?|mmi|mcs|msk(?:-?64)?")
_SPECTRAL = re.compile(r"sa\(([0-9]{1,2}(?:[.,][0-9]{0,6})?|[.,][0-9]{1,6})s?\)")


def _measure(text: str) -> str:
    """Stricter than a table's header: `SA(0.3) m/s2` or `AvgSA(0.3)` must not pass for SA in g."""
    written = "".join(text.lower().split())
    if written == "pga":
        return "PGA"
    if written == INTENSITY.lower() or _MACROSEISMIC.fullmatch(written):
        return INTENSITY
    spectral = _SPECTRAL.fullmatch(written)
    if spectral and (period := float(spectral[1].replace(",", "."))) <= LONGEST_PERIOD:
        return at_period(period)
    message = _(
        "“%(text)s” is not PGA, intensity, or SA with a period up to %(limit)s s, as in SA(0.3).",
        text=shortened(text),
        limit=LONGEST_PERIOD,
    )
    raise refuse("unknown_measure", message)


Measure = Annotated[str, Field(max_length=200), AfterValidator(_measure)]


def axis_title(measure: str) -> str:
    if measure == INTENSITY:
        return _("Intensity (EMS-98)")
    return _("%(measure)s in g", measure=measure)
