"""The intensity measure of a fragility, named in the same way as a site's curves."""

import re
from typing import Annotated

from pydantic import BeforeValidator

from app.core.errors import Invalid
from app.core.input_checks import Input, refuse, validate
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.fragility import NrmlFunction
from app.formats.hazard.found import INTENSITY
from app.formats.hazard.words import MAX_LENGTH, unit_in
from app.library.sites import measures

_WITHOUT_PERIOD = re.compile(r"p?s_?a ?(\( ?t_?[0-9]? ?\))?", re.IGNORECASE)


def _in_g(text: object) -> object:
    """Refuses a measure with a unit other than g, since its levels would be read as g."""
    if isinstance(text, str) and unit_in(text[:MAX_LENGTH]) not in (None, "g"):
        raise refuse("wrong_unit", _("Give accelerations in g, and the measure without a unit."))
    return text


Measure = Annotated[measures.Measure, BeforeValidator(_in_g)]


def axis_title(measure: str) -> str:
    label = measures.measure_label(measure)
    return label if measure == INTENSITY else _("%(measure)s in g", measure=label)


class _Named(Input):
    measure: Measure


def agreed_measure(function: NrmlFunction, answer: str | None) -> str:
    """The measure of a file's function. The answer fills a gap; a contradiction is refused."""
    written, own = shortened(function.measure or ""), _own_measure(function)
    lacks_period = own is None and function.measure is not None
    measure = own or answer
    if measure is None:
        message = (
            _("“%(measure)s” has no period. Write it as in SA(0.3).", measure=written)
            if lacks_period
            else _("The attribute “imt” is missing. Which measure is it: PGA, SA(0.3), intensity?")
        )
        raise Invalid.at("measure", message, "question")
    if answer not in (None, measure) or (lacks_period and not measures.period_of(measure)):
        message = _(
            "The file says that its measure is %(own)s, not %(stated)s.",
            own=own or written,
            stated=answer,
        )
        raise Invalid.at("measure", message, "conflict")
    return measure


def _own_measure(function: NrmlFunction) -> str | None:
    """The measure that the file states whole, if it does."""
    texts = [f"SA({function.period:f})"] if function.period else []
    if function.measure and not _WITHOUT_PERIOD.fullmatch(function.measure):
        texts.append(function.measure)
    try:
        named = sorted({validate(_Named, {"measure": text}).measure for text in texts})
    except Invalid as invalid:
        raise Invalid.at("functions", invalid.errors[0].message, invalid.errors[0].code) from None
    if len(named) > 1:
        message = _("The file states both %(one)s and %(other)s.", one=named[0], other=named[1])
        raise Invalid.at("functions", message, "conflict")
    return named[0] if named else None


def unit_of(function: NrmlFunction) -> str:
    """The unit of a function's accelerations."""
    if function.unit is None:
        return "g"
    if (unit := unit_in(function.unit)) is None:
        message = _("“%(unit)s” is not a unit of acceleration.", unit=shortened(function.unit))
        raise Invalid.at("functions", message)
    if unit_in(function.measure or "") not in (None, unit):
        message = _("The file states both %(one)s and %(other)s.", one="g", other=unit)
        raise Invalid.at("functions", message, "conflict")
    return unit
