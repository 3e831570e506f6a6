"""Hazard curves in the JSON of EFEHR's service: probabilities of levels in g, on rock."""

import math
from contextlib import suppress
from typing import Any

import numpy as np

from app.core.errors import Invalid
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.hazard import words
from app.formats.hazard.found import CurveTraits, FoundCurve, HazardFileContents, Statistic
from app.formats.json_text import read_json
from app.formats.tables.errors import refusal

MAX_BYTES = 2_000_000
_STATISTICS: dict[str, Statistic] = {"arithmetic": "mean", "ordinal": "fractile"}


def is_json(content: bytes) -> bool:
    """Whether the content starts with a brace, in any encoding."""
    return content[:1000].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")


def read_efehr(content: bytes) -> HazardFileContents:
    if len(content) > MAX_BYTES:
        raise refusal(_("A JSON file may have %(limit)s MB at most.", limit=MAX_BYTES // 10**6))
    try:
        whole = read_json(content)
    except Invalid as invalid:
        raise refusal(str(invalid)) from None
    listed = enumerate(_objects(whole, "curves", None), 1)
    curves = [_curve(curve, whole, _("curve %(number)s", number=n)) for n, curve in listed]
    note = _(
        "EFEHR's curves hold for rock of 800 m/s; softer ground needs an amplification. Their "
        "model is not the one behind SIA 261."
    )
    return HazardFileContents(curves, [note])


def _curve(curve: dict[str, Any], whole: dict[str, Any], name: str) -> FoundCurve:
    kind = curve.get("aggregation_type")
    statistic = _STATISTICS.get(str(kind).strip().lower(), "other") if kind else None
    has_years = curve.get("investigation_time") is not None
    traits = CurveTraits(
        measure=_measure(curve.get("imt") or whole.get("imt")),
        unit="g",
        quantity="probability",
        years=_number(curve, "investigation_time", name) if has_years else None,
        statistic=statistic,
        # A mean has the level 0.5 too, although it is no median.
        fractile=_number(curve, "aggregation_level", name) if statistic == "fractile" else None,
    )
    points = _objects(curve, "points", name)
    places = [
        _("%(curve)s, point %(number)s", curve=name, number=n + 1) for n in range(len(points))
    ]
    levels, values = (
        np.array([_number(point, key, at) for point, at in zip(points, places, strict=True)])
        for key in ("iml", "poe")
    )
    return FoundCurve(
        traits=traits, levels=levels, values=values, rows=[None], columns=places, name=name
    )


def _measure(name: object) -> str | None:
    if not isinstance(name, str) or name.strip().upper() == "SA":
        return None
    return words.measure_in(name[: words.MAX_LENGTH], alone=True) or shortened(name)


def _objects(holder: dict[str, Any], key: str, place: str | None) -> list[dict[str, Any]]:
    found = holder.get(key)
    if not (found and isinstance(found, list) and all(isinstance(each, dict) for each in found)):
        message = _("The list “%(name)s” of EFEHR's JSON is missing or empty.", name=key)
        raise refusal(message, column=place)
    return found


def _number(holder: dict[str, Any], key: str, place: str) -> float:
    with suppress(ValueError):
        if math.isfinite(value := float(str(holder.get(key)))):  # it may stand in quotes
            return value
    raise refusal(_("“%(name)s” must be a number.", name=key), column=place)
