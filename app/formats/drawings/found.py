"""What a drawing holds, and how much it may hold."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from app.core.errors import Invalid
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import shortened

MAX_BYTES = 20_000_000
MAX_ELEMENTS = 200_000
"""Entities and sides of polylines: in the file, and again with every block in its places."""
MAX_NESTING = 20
MAX_LAYERS = 2000
MAX_LAYER_LINES = 5000
MAX_WALLS = 500

LengthUnit = Literal["mm", "cm", "dm", "m", "in", "ft"]
METRES: dict[LengthUnit, float] = {
    "mm": 0.001,
    "cm": 0.01,
    "dm": 0.1,
    "m": 1.0,
    "in": 0.0254,
    "ft": 0.3048,
}
LeftOut = Literal["arcs", "bulges", "splines", "hatches", "texts", "references", "hidden", "other"]

Lines = NDArray[np.float64]
"""A row for each line: x and y of its start, x and y of its end, and its width or 0."""


@dataclass(frozen=True)
class Layer:
    """Its lengths are in the drawing's unit."""

    name: str
    lines: Lines
    rise: float
    """From its lowest point to its highest."""
    left_out: Counter[LeftOut]
    may_be_clipped: bool
    """It has lines from blocks, and the drawing shows only a part of some block."""

    @property
    def size(self) -> tuple[float, float]:
        return size_of(self.lines)


@dataclass(frozen=True)
class Drawing:
    layers: list[Layer]
    unit: LengthUnit | None
    """What the file states, which is often wrong."""

    def layer(self, name: str) -> Layer:
        for layer in self.layers:
            if layer.name.lower() == name.strip().lower():
                return layer
        message = _("The drawing has no layer “%(name)s”.", name=shortened(name))
        raise Invalid.at("layer", message)


def size_of(lines: Lines) -> tuple[float, float]:
    width, depth = np.ptp(lines[:, :4].reshape(-1, 2), axis=0) if len(lines) else (0, 0)
    return float(width), float(depth)


def unreadable(message: str) -> Invalid:
    return Invalid.at("file", message)


def too_many_elements() -> Invalid:
    return unreadable(
        _(
            "The drawing has more than %(limit)s elements, counting those in its blocks. "
            "Export only the layer of the wall axes.",
            limit=figures.number(MAX_ELEMENTS),
        )
    )
