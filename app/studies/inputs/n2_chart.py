"""The chart of a pushover curve against the spectrum, as acceleration over displacement."""

from collections.abc import Sequence

import numpy as np

from app.core.language import figures
from app.core.language.catalog import _
from app.domain.hazard.intensity import GRAVITY
from app.domain.hazard.spectrum import CodeSpectrum
from app.rendering.charts import scales
from app.rendering.charts.legend import dot_key, line_key
from app.rendering.charts.plot import Plot
from app.rendering.charts.svg import Text
from app.rendering.palette import ACCENT, INK, MUTED, ZONE_COLOURS, Pen

_CURVE = Pen(ACCENT, 2.4)
_BILINEAR = Pen(INK, 1.1, "6 3")
_SPECTRUM = Pen(ZONE_COLOURS["mandatory"].strong, 1.6)
_SCALED = Pen("#c58a1b", 1.4, "4 3")
_GUIDE = Pen(MUTED, 1, "2 3")
_MAX_POINTS = 400


def millimetres(metres: float) -> str:
    return f"{figures.significant(1000 * metres)}\N{NO-BREAK SPACE}mm"


def n2_chart(
    displacements: Sequence[float],
    accelerations: Sequence[float],
    *,
    yield_point: tuple[float, float],
    spectrum: CodeSpectrum,
    period: float,
    target: float,
    capacity: float,
    alpha: float,
    participation: float,
) -> str:
    """Draws the N2 chart.

    Displacements are the roof's, in m. Accelerations are the equivalent oscillator's, in g.
    `capacity` is the design value.
    """
    at_yield, strength = 1000 * yield_point[0], yield_point[1]
    curve, target, capacity = 1000 * np.array(displacements), 1000 * target, 1000 * capacity
    periods = np.union1d(np.geomspace(0.01, 12, 160), [0, spectrum.tb, spectrum.tc, spectrum.td])
    se = spectrum(periods)
    sd = 1000 * participation * GRAVITY * se * (periods / (2 * np.pi)) ** 2
    plot = Plot(
        scales.linear(0, 1.2 * max(curve[-1], target), steps=6),
        scales.linear(0, 1.05 * max(strength, se.max() * np.clip(alpha, 1, 2))),
        x_title=_("Roof displacement in mm"),
        y_title=_("Acceleration F*/m* in g"),
    )
    demand = float(spectrum(period))
    reach = max(demand, alpha * demand)
    plot.line([0, at_yield * reach / strength], [0, reach], _GUIDE)
    plot.line(sd, se, _SPECTRUM)
    plot.line(alpha * sd, alpha * se, _SCALED)
    plot.line([0, at_yield, max(curve[-1], target, at_yield)], [0, strength, strength], _BILINEAR)
    shown = np.unique(np.linspace(0, len(curve) - 1, _MAX_POINTS).astype(int))
    plot.line(curve[shown], np.array(accelerations)[shown], _CURVE)
    marks = [(target, _("Target"), _SPECTRUM.colour), (capacity, _("Design capacity"), INK)]
    spots = [plot.point(at, strength * min(at / at_yield, 1)) for at, _label, _colour in marks]
    for spot, (_at, label, colour) in zip(spots, marks, strict=True):
        plot.dot(spot, colour)
        plot.keys.append(dot_key(label, colour))
    for spot, (at, _label, colour) in zip(spots, marks, strict=True):
        plot.name_dot(spot, Text(f"{figures.significant(at)} mm", colour, bold=True))
    plot.keys[:0] = [
        line_key(_("Pushover curve"), _CURVE),
        line_key(_("Bilinear"), _BILINEAR),
        line_key(f"T* = {figures.number(period, 2)} s", _GUIDE),
        line_key(_("Elastic spectrum"), _SPECTRUM),
        line_key(_("Spectrum times α"), _SCALED),
    ]
    gamma = figures.number(participation, 3)
    plot.notes.append(
        _("The roof moves %(gamma)s times as far as the equivalent oscillator.", gamma=gamma)
    )
    description = _(
        "The spectrum demands %(target)s mm, and the design capacity is %(capacity)s mm.",
        target=figures.significant(target),
        capacity=figures.significant(capacity),
    )
    return plot.render(title=_("Capacity against the spectrum"), description=description)
