"""Telling the axes of walls from their outlines. Two faces taken as axes would double a wall."""

import numpy as np

from app.core.errors import Invalid
from app.core.language import figures
from app.core.language.catalog import _, ngettext
from app.formats.drawings.found import Lines
from app.formats.drawings.geometry import TOUCHING, Pair, lengths, pairs, rectangles

THINNEST, THICKEST = 0.08 - TOUCHING, 0.8 + TOUCHING
MASSIVE = 1.5 + TOUCHING
"""Few walls are thicker than THICKEST, and a corridor may be narrower than this."""
_PAIRED_SHARE = 1 / 3
"""Of the lines' length. A double wall between two houses stays below it."""
_SLENDER = 3
"""The length of a rectangle over its width, from which it is no shaft or chimney."""


def axes_of_rectangles(lines: Lines, notes: list[str]) -> Lines:
    """The axes, if the layer has nothing but thin rectangles. Otherwise the lines themselves.

    Among other lines, a thin rectangle may as well be a window as a wall, so it is refused.
    """
    found = rectangles(lines)
    thin = found[(found[:, 4] >= THINNEST) & (found[:, 4] <= THICKEST)]
    is_slender = lengths(thin) >= _SLENDER * thin[:, 4]
    if 4 * len(thin) < len(lines):
        if is_slender.any():
            raise _outlines(thin[is_slender][0])
        return lines
    notes.append(
        _("The layer holds rectangles. Each gave a wall: its long axis, and its thickness.")
    )
    if stubby := int((~is_slender).sum()):
        notes.append(
            ngettext(
                "%(num)s rectangle is not much longer than thick. Check its wall's direction.",
                "%(num)s rectangles are not much longer than thick. Check their walls' directions.",
                stubby,
            )
        )
    return thin


def check_axes(lines: Lines, notes: list[str]) -> None:
    """Refuses lines that would count a wall twice, and notes those that might."""
    near = list(pairs(lines, MASSIVE))
    bare = [pair for pair in near if not (lines[pair.first, 4] and lines[pair.second, 4])]
    faces = [pair for pair in bare if pair.distance <= THICKEST]
    if _share(faces, lines) > _PAIRED_SHARE and (
        apart := [pair for pair in faces if pair.distance >= THINNEST]
    ):
        raise _outlines(lines[apart[0].second])
    for first, second, distance, _stretch in near:
        if distance < max(THINNEST, (lines[first, 4] + lines[second, 4]) / 2 - 2 * TOUCHING):
            message = _(
                "Two walls lie on top of each other near %(place)s, so one would count twice. "
                "Remove one of them in the drawing.",
                place=_place(lines[second]),
            )
            raise Invalid.at("layer", message, "overlap")
    doubtful = [pair for pair in near if pair.distance <= THICKEST]
    if not doubtful and _share(bare, lines) > 2 * _PAIRED_SHARE:
        doubtful = bare
    if doubtful:
        notes.append(
            ngettext(
                "%(num)s pair of walls runs close together, near %(place)s. If these are the two "
                "faces of one wall, it counts twice: keep only its axis.",
                "%(num)s pairs of walls run close together, the first near %(place)s. If these are "
                "the two faces of one wall, it counts twice: keep only its axis.",
                len(doubtful),
                place=_place(lines[doubtful[0].second]),
            )
        )


def _share(found: list[Pair], lines: Lines) -> float:
    return 2 * sum(pair.stretch for pair in found) / float(lengths(lines).sum())


def _place(line: Lines) -> str:
    x, y = (figures.number(value, 2) for value in np.add(line[:2], line[2:4]) / 2)
    return f"x = {x} m, y = {y} m".replace(" m", "\N{NO-BREAK SPACE}m")


def _outlines(line: Lines) -> Invalid:
    message = _(
        "This layer seems to hold the outlines of walls, as near %(place)s. Each wall would count "
        "twice. Check the unit, or choose a layer with one line along the middle of each wall.",
        place=_place(line),
    )
    return Invalid.at("layer", message, "outlines")
