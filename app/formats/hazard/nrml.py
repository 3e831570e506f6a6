"""Hazard curves in NRML, in which accelerations are in g: EFEHR's 0.3, and OpenQuake's."""

from collections.abc import Iterator

import numpy as np

from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.hazard import words
from app.formats.hazard.found import CurveTraits, FoundCurve, HazardFileContents
from app.formats.xml import XmlElement, read_xml


def read_nrml(content: bytes) -> HazardFileContents:
    root = read_xml(content)
    if not (curves := [*_efehr(root), *_openquake(root)]):
        raise root.refusal(_("This XML file holds no hazard curve in NRML 0.3, 0.4 or 0.5."))
    return HazardFileContents(curves)


def _efehr(root: XmlElement) -> Iterator[FoundCurve]:
    for result in root.all("hazardResult"):
        processing = result.first("hazardProcessing") or result
        for field in result.all("hazardCurveField"):
            scale = field.require("IML")
            traits = _traits(field, scale, processing, "investigationTimeSpan")
            yield from _curves(traits, scale, field.all("HCNode"), "poE")


def _openquake(root: XmlElement) -> Iterator[FoundCurve]:
    for field in root.all("hazardCurves"):
        traits = _traits(field, field, field, "investigationTime")
        yield from _curves(traits, field.require("IMLs"), field.all("hazardCurve"), "poEs")


def _traits(field: XmlElement, named: XmlElement, settings: XmlElement, span: str) -> CurveTraits:
    unit = named.get("imlUnit")
    return _statistic(field) | CurveTraits(
        measure=_measure(named.get("IMT") or "", settings),
        unit=words.unit_in(unit) if unit else "g",
        quantity="probability",
        years=settings.number(span) if settings.get(span) else None,
    )


def _curves(
    traits: CurveTraits, scale: XmlElement, nodes: Iterator[XmlElement], values_name: str
) -> Iterator[FoundCurve]:
    levels = np.array(scale.numbers())
    for node in nodes:
        listed, position = node.require(values_name), node.first("pos")
        values = np.array(listed.numbers())
        if len(values) != len(levels):
            raise listed.refusal(
                _(
                    "There are %(values)s probabilities for %(levels)s levels.",
                    values=len(values),
                    levels=len(levels),
                )
            )
        line = _("line %(number)s", number=listed.line)
        yield FoundCurve(
            traits=traits,
            levels=levels,
            values=values,
            rows=[None],
            columns=[line],
            name=line,
            location=shortened(", ".join(position.text.split())) if position else "",
        )


def _measure(name: str, settings: XmlElement) -> str | None:
    """The intensity measure. Only SA uses the period, which EFEHR gives even for PGA."""
    if name.upper() == "SA":
        if not settings.get("saPeriod"):
            return None
        name = f"SA({settings.number('saPeriod'):f})"
    if name.upper().startswith("SA") and settings.get("saDamping"):
        name += f" damping {settings.number('saDamping'):f}"
    return words.measure_in(name[: words.MAX_LENGTH], alone=True) or shortened(name) or None


def _statistic(field: XmlElement) -> CurveTraits:
    """The statistic. Only a fractile uses the quantile, which EFEHR gives for a mean too."""
    name = (field.get("statistics") or "").lower()
    if name == "quantile":
        return CurveTraits(statistic="fractile", fractile=field.number("quantileValue"))
    if field.get("endBranchLabel"):
        return CurveTraits(statistic="branch")
    said = words.statistic_in(name[: words.MAX_LENGTH])
    return said if said.statistic or not name else CurveTraits(statistic="other")
