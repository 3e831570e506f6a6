"""The model space of a DXF file, with every block put in its places."""

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

import numpy as np
from ezdxf.math import Matrix44, Vec3

from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.drawings.found import (
    MAX_ELEMENTS,
    MAX_LAYERS,
    MAX_NESTING,
    Layer,
    LeftOut,
    too_many_elements,
    unreadable,
)
from app.formats.drawings.records import Record
from app.formats.drawings.shapes import Piece, plane_of

_INHERITING = "0"
"""What a block has on this layer goes to the layer of its insert."""
_MAX_COORDINATE = 1e15


@dataclass(frozen=True, slots=True)
class Insert:
    block: str
    scale: Vec3
    placement: Matrix44
    columns: int
    rows: int
    spacing: tuple[float, float]

    @classmethod
    def of(cls, record: Record, block: str) -> "Insert":
        plane = plane_of(record)
        placement = Matrix44.chain(
            Matrix44.z_rotate(math.radians(record.number(50))),
            Matrix44.translate(*record.point(10)),
            Matrix44.ucs(plane.ux, plane.uy, plane.uz),
        )
        scale = Vec3([record.number(code) or 1 for code in (41, 42, 43)])
        columns, rows = (max(int(record.number(code)), 1) for code in (70, 71))
        return cls(block, scale, placement, columns, rows, (record.number(44), record.number(45)))

    def matrices(self, base: Vec3) -> Iterator[Matrix44]:
        """An array's spacing turns with the insert, but is not scaled."""
        scaled = Matrix44.translate(*-base) * Matrix44.scale(*self.scale)
        for column, row in product(range(self.columns), range(self.rows)):
            step = Matrix44.translate(column * self.spacing[0], row * self.spacing[1], 0)
            yield scaled * step * self.placement


@dataclass
class Block:
    name: str = ""
    base: Vec3 = field(default_factory=Vec3)
    items: list[tuple[str, Piece | Insert | LeftOut]] = field(default_factory=list)
    """Each with its layer."""


class Blocks:
    """Names of blocks and layers are compared without their case, as CAD programs do."""

    def __init__(self) -> None:
        self.model = Block()
        self.defined: dict[str, Block] = {}
        self.frozen: set[str] = set()
        self.has_clips = False
        self._from_blocks: set[str] = set()
        self._measures: dict[str, tuple[int, int]] = {}
        self._names: dict[str, str] = {}
        self._lines: dict[str, array[float]] = defaultdict(lambda: array("d"))
        self._left_out: dict[str, Counter[LeftOut]] = defaultdict(Counter)

    def layers(self) -> list[Layer]:
        self._measure(self.model, ())
        self._place(self.model, Matrix44(), _INHERITING, None)
        return [self._layer(key, name) for key, name in self._names.items()]

    def _measure(self, block: Block, within: tuple[str, ...]) -> tuple[int, int]:
        """How many elements and levels it has. This refuses a bomb before anything is placed."""
        count = levels = 0
        for _layer, item in block.items:
            count += 1
            if not isinstance(item, Insert) or item.block not in self.defined:
                continue
            inner = self.defined[item.block]
            if item.block in within:
                raise unreadable(
                    _("The block “%(name)s” contains itself.", name=shortened(inner.name))
                )
            if item.block not in self._measures and len(within) < MAX_NESTING:
                self._measures[item.block] = self._measure(inner, (*within, item.block))
            elements, below = self._measures.get(item.block, (0, 0))
            count += item.columns * item.rows * (elements + 1) - 1
            levels = max(levels, below + 1)
        if len(within) + levels > MAX_NESTING:
            raise unreadable(
                _("Blocks may lie within each other %(limit)s deep at most.", limit=MAX_NESTING)
            )
        if count > MAX_ELEMENTS:
            raise too_many_elements()
        return count, levels

    def _place(self, block: Block, matrix: Matrix44, outer: str, frozen: str | None) -> None:
        """An insert on a `frozen` layer hides what its block has on all other layers."""
        for own, item in block.items:
            layer = outer if own == _INHERITING else own
            key = layer.lower()
            if isinstance(item, Insert) and (inner := self.defined.get(item.block)):
                hiding = frozen or (key if key in self.frozen else None)
                for placement in item.matrices(inner.base):
                    self._place(inner, placement * matrix, layer, hiding)
                continue
            self._names.setdefault(key, layer)
            if len(self._names) > MAX_LAYERS:
                limit = figures.number(MAX_LAYERS)
                raise unreadable(_("A drawing may have %(limit)s layers at most.", limit=limit))
            if frozen not in (None, key):
                self._left_out[key]["hidden"] += 1
            elif isinstance(item, Piece):
                self._lines[key].extend(_in_plan(item, matrix))
                if block is not self.model:
                    self._from_blocks.add(key)
            else:
                self._left_out[key]["references" if isinstance(item, Insert) else item] += 1

    def _layer(self, key: str, name: str) -> Layer:
        rows = np.array(self._lines[key]).reshape(-1, 7)
        if not (np.abs(rows) <= _MAX_COORDINATE).all():
            raise unreadable(
                _("A block on the layer “%(name)s” has an impossible scale.", name=shortened(name))
            )
        rise = float(np.ptp(rows[:, 5:])) if len(rows) else 0.0
        may_be_clipped = self.has_clips and key in self._from_blocks
        return Layer(name, rows[:, :5], rise, self._left_out[key], may_be_clipped)


def _in_plan(piece: Piece, matrix: Matrix44) -> tuple[float, ...]:
    start, end = matrix.transform(piece.start), matrix.transform(piece.end)
    dx, dy, width = end.x - start.x, end.y - start.y, 0.0
    if piece.across is not None and (length := math.hypot(dx, dy)):
        across = matrix.transform_direction(piece.across)
        width = abs(dx * across.y - dy * across.x) / length
    return start.x, start.y, end.x, end.y, width, start.z, end.z
