"""From a layer's lines to walls in metres, with notes on all that was changed or left out."""

from dataclasses import dataclass

import numpy as np

from app.core.errors import Invalid
from app.core.language import figures
from app.core.language.catalog import N_, _, ngettext
from app.formats.drawings.found import (
    MAX_LAYER_LINES,
    MAX_WALLS,
    METRES,
    Layer,
    LeftOut,
    LengthUnit,
    Lines,
    size_of,
)
from app.formats.drawings.geometry import joined, lengths, without_duplicates
from app.formats.drawings.outlines import MASSIVE, THINNEST, axes_of_rectangles, check_axes
from app.formats.drawings.scale import settled_unit

_POINT, _SHORTEST = 0.001, 0.05
_FAR, _GRID = 500, 100
"""A far plan moves by a multiple of the grid, so that a building's layers mostly move alike."""
_ONE_LEVEL = 1.0

_LEFT_OUT: dict[LeftOut, str] = {
    "arcs": N_("arcs and circles"),
    "bulges": N_("curved sides of polylines"),
    "splines": N_("splines"),
    "hatches": N_("hatches"),
    "texts": N_("texts and dimension lines"),
    "references": N_("external or missing blocks"),
    "hidden": N_("hidden elements"),
    "other": N_("other elements"),
}

Point = tuple[float, float]


@dataclass(frozen=True)
class FoundWall:
    start: Point
    end: Point
    thickness: float | None


@dataclass(frozen=True)
class FoundWalls:
    walls: list[FoundWall]
    unit: LengthUnit
    size: Point
    origin: Point
    """The point of the drawing, in metres, that has become 0, 0."""
    notes: list[str]


def walls_of(layer: Layer, stated: LengthUnit | None, chosen: LengthUnit | None) -> FoundWalls:
    """`stated` is the file's unit, and `chosen` the user's."""
    if len(layer.lines) > MAX_LAYER_LINES:
        limit = figures.number(MAX_LAYER_LINES)
        raise _too_many(_("A layer may have %(limit)s lines at most.", limit=limit))
    notes: list[str] = []
    lines = _not_empty(layer.lines[lengths(layer.lines) > 0])
    unit = settled_unit(size_of(lines), stated, chosen, notes)
    lines = lines * METRES[unit]
    lines = _not_empty(lines[lengths(lines) >= _POINT])
    points = len(layer.lines) - len(lines)

    lines = axes_of_rectangles(_with_likely_widths(lines, notes), notes)
    single = without_duplicates(lines)
    whole = joined(single)
    axes = _not_empty(whole[lengths(whole) >= _SHORTEST])
    check_axes(axes, notes)
    if len(axes) > MAX_WALLS:
        raise _too_many(
            _(
                "This layer gives %(count)s walls, and the limit is %(limit)s.",
                count=figures.number(len(axes)),
                limit=MAX_WALLS,
            )
        )

    if merged := len(single) - len(whole):
        notes.append(
            ngettext(
                "%(num)s line was joined to another that it continues. A wall runs from one "
                "opening to the next.",
                "%(num)s lines were joined to others that they continue. A wall runs from one "
                "opening to the next.",
                merged,
            )
        )
    if layer.rise * METRES[unit] > _ONE_LEVEL:
        notes.append(
            _("The lines lie at different heights. Check that they all belong to one storey.")
        )
    if layer.may_be_clipped:
        notes.append(
            _("The drawing has clipped blocks, which are read whole. Check for extra walls.")
        )
    dropped = {_(words): layer.left_out[kind] for kind, words in _LEFT_OUT.items()}
    dropped[_("duplicate lines")] = len(lines) - len(single)
    dropped[_("lines shorter than 5 cm")] = points + len(whole) - len(axes)
    if counts := [f"{words} ({figures.number(n)})" for words, n in dropped.items() if n]:
        notes.append(_("Not imported: %(elements)s.", elements=", ".join(counts)))

    origin = _origin(axes, notes)
    rows = ((axes - [*origin, *origin, 0]).round(3) + 0.0).tolist()
    walls = [FoundWall((x, y), (x2, y2), width or None) for x, y, x2, y2, width in rows]
    width, depth = size_of(axes)
    return FoundWalls(walls, unit, (round(width, 3), round(depth, 3)), origin, notes)


def _not_empty(lines: Lines) -> Lines:
    if not len(lines):
        raise Invalid.at("layer", _("This layer has no straight lines that could be walls."))
    return lines


def _too_many(cause: str) -> Invalid:
    return Invalid.at(
        "layer", " ".join([cause, _("Put the wall axes of one storey on their own layer.")])
    )


def _with_likely_widths(lines: Lines, notes: list[str]) -> Lines:
    """A polyline's width may be that of a pen, not of a wall."""
    widths = lines[:, 4]
    likely = (widths >= THINNEST) & (widths <= MASSIVE)
    if likely.any():
        notes.append(_("Where a line has a width, it was taken as the wall's thickness."))
    if widths[~likely].any():
        notes.append(_("Line widths under 8 cm or over 1.5 m were not taken as a thickness."))
    return np.column_stack([lines[:, :4], np.where(likely, widths, 0.0)])


def _origin(axes: Lines, notes: list[str]) -> Point:
    points = axes[:, :4].reshape(-1, 2).round(3)
    if np.abs(points).max() <= _FAR:
        return 0.0, 0.0
    x, y = (np.floor(points.min(axis=0) / _GRID) * _GRID + 0.0).tolist()
    notes.append(
        _(
            "The walls were moved near the origin: by %(x)s m in x, and by %(y)s m in y.",
            x=figures.number(-x),
            y=figures.number(-y),
        )
    )
    return x, y
