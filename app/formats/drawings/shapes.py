"""The straight pieces of one entity, in the coordinates of the block that holds it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from ezdxf.math import OCS, Z_AXIS, Vec3

from app.formats.drawings.found import LeftOut
from app.formats.drawings.records import Record

_KINDS: dict[LeftOut, tuple[str, ...]] = {
    "arcs": ("ARC", "CIRCLE", "ELLIPSE"),
    "splines": ("SPLINE", "HELIX"),
    "hatches": ("HATCH", "MPOLYGON", "SOLID", "TRACE"),
    "texts": ("TEXT", "MTEXT", "ATTDEF", "DIMENSION", "LEADER", "MULTILEADER", "MLEADER"),
}
_LEFT_OUT = {kind: group for group, kinds in _KINDS.items() for kind in kinds}
_CLOSED, _FITTED, _IN_SPACE, _MESH = 1, 2 | 4, 8, 16 | 64
_STRAIGHT = 1e-6
"""A smaller bulge is the noise of an export."""

Corner = TypeVar("Corner")


class Piece(NamedTuple):
    start: Vec3
    end: Vec3
    across: Vec3 | None = None
    """From one face to the other, if it has a constant width. A vector scales with its block."""


def plane_of(record: Record) -> OCS:
    """The entity's own coordinate system. That of a mirrored one looks down."""
    normal = Vec3(record.number(210), record.number(220), record.number(230, 1))
    return OCS(Z_AXIS if normal.is_null else normal)


def pieces_of(record: Record, vertices: Sequence[Record]) -> Iterator[Piece | LeftOut]:
    match record.kind:
        case "LINE":
            yield Piece(record.point(10), record.point(11))
        case "LWPOLYLINE":
            width = record.number(43)
            yield from _polyline(record, _split(record, 10), record.number(38), (width, width))
        case "POLYLINE" if record.has_flag(_MESH):
            yield "other"
        case "POLYLINE" if record.has_flag(_FITTED):
            yield "splines"
        case "POLYLINE" if record.has_flag(_IN_SPACE):
            for start, end in _sides(vertices, record.has_flag(_CLOSED)):
                yield Piece(start.point(10), end.point(10))
        case "POLYLINE":
            widths = record.number(40), record.number(41)
            yield from _polyline(record, vertices, record.number(30), widths)
        case "MLINE":
            yield from _multiline(record)
        case kind:
            yield _LEFT_OUT.get(kind, "other")


def _split(record: Record, first_code: int) -> list[Record]:
    """The vertices of an entity that lists them among its own tags."""
    vertices: list[Record] = []
    for code, value in record.tags:
        if code == first_code:
            vertices.append(Record("VERTEX"))
        if vertices:
            vertices[-1].tags.append((code, value))
            vertices[-1].values.setdefault(code, value)
    return vertices


def _sides(corners: Sequence[Corner], closed: bool) -> Iterator[tuple[Corner, Corner]]:
    return pairwise([*corners, *corners[:1]] if closed else corners)


def _polyline(
    record: Record, vertices: Sequence[Record], height: float, widths: tuple[float, float]
) -> Iterator[Piece | LeftOut]:
    plane = plane_of(record)
    for first, second in _sides(vertices, record.has_flag(_CLOSED)):
        if abs(first.number(42)) > _STRAIGHT:
            yield "bulges"
            continue
        start, end = (Vec3(v.number(10), v.number(20), height) for v in (first, second))
        width, end_width = first.number(40) or widths[0], first.number(41) or widths[1]
        across = None
        if width > 0 and width == end_width and not (end - start).is_null:
            across = plane.to_wcs((end - start).orthogonal().normalize(width))
        yield Piece(plane.to_wcs(start), plane.to_wcs(end), across)


def _multiline(record: Record) -> Iterator[Piece | LeftOut]:
    """The middle between its outer lines, whichever of them the vertices follow."""
    corners = [_mitre(vertex) for vertex in _split(record, 11)]
    for (start, across, is_whole), (end, *_) in _sides(corners, record.has_flag(2, code=71)):
        yield Piece(start, end, across) if is_whole else "other"


def _mitre(vertex: Record) -> tuple[Vec3, Vec3, bool]:
    """Its middle, the vector across it, and whether the side that starts here has no cuts."""
    lines = _split(vertex, 74)
    offsets = [line.number(41) for line in lines] or [0.0]
    low, high, along = min(offsets), max(offsets), vertex.point(13)
    is_whole = bool(lines) and all(line.number(74) <= 2 for line in lines)
    return vertex.point(11) + along * (low + high) / 2, along * (high - low), is_whole
