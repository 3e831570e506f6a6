"""What the sections of a DXF file say: its unit, its blocks and its model space."""

from collections.abc import Iterable, Iterator

from app.core.language.catalog import _
from app.core.text_folding import sort_key
from app.formats.drawings.blocks import Block, Blocks, Insert
from app.formats.drawings.found import (
    MAX_ELEMENTS,
    Drawing,
    LeftOut,
    LengthUnit,
    too_many_elements,
    unreadable,
)
from app.formats.drawings.records import Record, code_page_of, cut_off, records
from app.formats.drawings.shapes import Piece, pieces_of

_UNITS: dict[object, LengthUnit] = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 14: "dm"}
_FROZEN, _EXTERNAL = 1, 4
_INVISIBLE, _ON_PAPER = 60, 67


def drawing_of(content: bytes) -> Drawing:
    blocks, header = Blocks(), Record("SECTION")
    section, code_page, last_kind = "", code_page_of(header), ""
    block: Block | None = None
    has_entities, count = False, 0
    for record, vertices in _with_vertices(records(content)):
        last_kind = record.kind
        match record.kind:
            case "SECTION":
                section = record.name(2, code_page).upper()
                block = blocks.model if section == "ENTITIES" else None
                has_entities |= section == "ENTITIES"
                if section == "HEADER":
                    header, code_page = record, code_page_of(record)
            case "ENDSEC" | "ENDBLK" | "EOF":
                block = None
            case "LAYER" if record.has_flag(_FROZEN):
                blocks.frozen.add(record.name(2, code_page).lower())
            case "SPATIAL_FILTER":
                blocks.has_clips = True
            case "BLOCK":
                block = Block(record.name(2, code_page), record.point(10))
                if not record.has_flag(_EXTERNAL):
                    blocks.defined[block.name.lower()] = block
            case _ if block and not (block is blocks.model and record.number(_ON_PAPER)):
                layer = record.name(8, code_page) or "0"
                before = len(block.items)
                block.items.extend((layer, item) for item in _items(record, vertices, code_page))
                count += max(len(block.items) - before - 1, 0)
        count += section != "OBJECTS" or block is not None
        if count > MAX_ELEMENTS:
            raise too_many_elements()
    if last_kind != "EOF" and not (last_kind == "ENDSEC" and has_entities):
        raise cut_off()
    layers = sorted(blocks.layers(), key=lambda layer: sort_key(layer.name))
    if not layers:
        raise unreadable(_("The drawing's model space is empty. Layouts are not read."))
    return Drawing(layers, _UNITS.get(header.variable("$INSUNITS")))


def _with_vertices(found: Iterable[Record]) -> Iterator[tuple[Record, list[Record]]]:
    """A POLYLINE's vertices, and an INSERT's attributes, are records that follow it."""
    owner: Record | None = None
    vertices: list[Record] = []
    for record in found:
        if record.kind == "VERTEX":
            record.tags.clear()  # its values are enough, and many vertices are kept at once
            vertices.append(record)
            if len(vertices) > MAX_ELEMENTS:
                raise too_many_elements()
        elif record.kind not in ("SEQEND", "ATTRIB"):
            if owner:
                yield owner, vertices
            owner, vertices = record, []
    if owner:
        yield owner, vertices


def _items(
    record: Record, vertices: list[Record], code_page: str
) -> Iterable[Piece | Insert | LeftOut]:
    if record.number(_INVISIBLE):
        return ["hidden"]
    if record.kind == "INSERT":
        return [Insert.of(record, record.name(2, code_page).lower())]
    return pieces_of(record, vertices)
