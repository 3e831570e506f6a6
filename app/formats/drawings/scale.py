"""The unit of a layer. It is what the user or the file says, and never a guess."""

from app.core.errors import Invalid
from app.core.language import figures
from app.core.language.catalog import _
from app.formats.drawings.found import METRES, LengthUnit

SMALLEST, LARGEST = 2, 200
"""The longer side of a building's plan, in metres."""
_USUAL = (5, 100)
_IMPERIAL = ("in", "ft")
"""CAD programs' templates state these, whatever is then drawn in them."""

Size = tuple[float, float]


def settled_unit(
    size: Size, stated: LengthUnit | None, chosen: LengthUnit | None, notes: list[str]
) -> LengthUnit:
    unit = chosen or stated
    if unit is None:
        raise _question(_("The file does not state its unit."), size)
    measures = _("In %(unit)s, the layer measures %(size)s.", unit=unit, size=_shown(size, unit))
    if not _fits(size, unit):
        limits = _(
            "A building should measure %(least)s to %(most)s m.", least=SMALLEST, most=LARGEST
        )
        raise _question(f"{measures} {limits}", size)
    if not chosen and unit in _IMPERIAL:
        raise _question(_("The file states inches or feet, which is often a mistake."), size)
    if stated and unit != stated:
        notes.append(
            _("The file states %(stated)s. It was read in %(unit)s.", stated=stated, unit=unit)
        )
    if not _USUAL[0] <= max(size) * METRES[unit] <= _USUAL[1]:
        notes.append(" ".join([measures, _("This is unusual for a building. Check the unit.")]))
    return unit


def _fits(size: Size, unit: LengthUnit) -> bool:
    return SMALLEST <= round(max(size) * METRES[unit], 3) <= LARGEST


def _shown(size: Size, unit: LengthUnit) -> str:
    width, depth = (figures.significant(side * METRES[unit], 4) for side in size)
    return f"{width} × {depth} m".replace(" ", "\N{NO-BREAK SPACE}")


def _question(cause: str, size: Size) -> Invalid:
    fitting = [unit for unit in METRES if unit not in _IMPERIAL and _fits(size, unit)]
    if fitting:
        sizes = "; ".join(f"{unit} → {_shown(size, unit)}" for unit in fitting)
        advice = _("Choose the unit: %(sizes)s.", sizes=sizes)
    else:
        advice = _("No metric unit fits. Look for stray lines far from the building.")
    return Invalid.at("unit", f"{cause} {advice}", "question")
