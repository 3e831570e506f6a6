"""DXF files for tests: written by ezdxf as a CAD program would, or tag by tag."""

import io

HOUSE = [
    ((0, 0), (4, 0)),
    ((5, 0), (12, 0)),
    ((12, 0), (12, 8)),
    ((12, 8), (0, 8)),
    ((0, 8), (0, 0)),
]
"""In metres, with one door."""


def new_drawing(version="R2018", units=6):
    import ezdxf

    return ezdxf.new(version, units=units)


def saved(drawing, form="asc"):
    stream = io.StringIO() if form == "asc" else io.BytesIO()
    drawing.write(stream, fmt=form)
    return drawing.encode(stream.getvalue()) if form == "asc" else stream.getvalue()


def tags(*pairs):
    return "".join(f"{code:>3}\n{value}\n" for code, value in pairs)


def line(start, end, layer="Walls"):
    ends = zip((10, 20, 11, 21), (*start, *end), strict=True)
    return tags((0, "LINE"), (8, layer), *ends)


def lines(walls, layer="Walls", scale=1):
    return "".join(line(*((x * scale, y * scale) for x, y in wall), layer) for wall in walls)


def polyline(*points, closed=False, width=0, layer="Walls"):
    corners = (tag for x, y in points for tag in ((10, x), (20, y)))
    return tags((0, "LWPOLYLINE"), (8, layer), (70, int(closed)), (43, width), *corners)


def rectangle(left, bottom, right, top):
    return polyline((left, bottom), (right, bottom), (right, top), (left, top), closed=True)


def insert(name, *more):
    return tags((0, "INSERT"), (8, "Walls"), (2, name), *more)


def block(name, content):
    return tags((0, "BLOCK"), (2, name)) + content + tags((0, "ENDBLK"))


def dxf(entities, *, units=6, blocks="", header="", encoding="utf-8"):
    sections = {
        "HEADER": tags((9, "$INSUNITS"), (70, units)) + header,
        "BLOCKS": blocks,
        "ENTITIES": entities,
    }
    text = "".join(
        tags((0, "SECTION"), (2, name)) + content + tags((0, "ENDSEC"))
        for name, content in sections.items()
    )
    return (text + tags((0, "EOF"))).encode(encoding)
