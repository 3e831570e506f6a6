"""From a DXF file to its layers."""

import random
import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest

from app.core.errors import Invalid
from app.formats.drawings.reading import read_drawing
from app.formats.drawings.walls import walls_of
from tests.support.drawings import HOUSE, block, dxf, insert, line, lines, new_drawing, saved, tags

ROWS = [[*start, *end, 0] for start, end in HOUSE]
PLAIN = dxf(lines(HOUSE, "Wände"))
ON_WALLS = {"layer": "Walls"}


def rows(drawing, layer="Walls"):
    return read_drawing(saved(drawing)).layer(layer).lines.round(6).tolist()


def house(version, layer):
    drawing = new_drawing(version, units=0 if version == "R12" else 4)
    drawing.modelspace().add_line(*HOUSE[0], {"layer": layer})
    corners = [start for start, _end in HOUSE[1:]] + [(0, 0)]
    drawing.modelspace().add_polyline2d(corners, dxfattribs={"layer": layer})
    return drawing


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2007", "R2018"])
def test_every_version_reads_alike_as_text_and_in_binary(version, form):
    found = read_drawing(saved(house(version, "Wände Ω"), form))
    assert [(layer.name, layer.lines.tolist()) for layer in found.layers] == [("Wände Ω", ROWS)]
    assert (found.layers[0].size, found.unit) == ((12, 8), None if version == "R12" else "mm")


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.replace(b"\n", b"\r\n"),
        PLAIN.replace(b"\n", b"\r"),
        PLAIN.replace(b"\n", b" \n"),
        b"\xef\xbb\xbf" + PLAIN,
        PLAIN.decode().encode("utf-16"),
        PLAIN.decode().encode("cp1252"),
        b"\n999\nA comment\n" + PLAIN + b"\n\x1a",
        PLAIN.removesuffix(b"  0\nEOF\n"),
        PLAIN.replace("ä".encode(), rb"\U+00E4"),
        PLAIN.replace(b"W\xc3\xa4nde", "WÄNDE".encode()).replace(b"W\xc3\x84NDE", b"W\xe4nde", 1),
        dxf(lines(HOUSE, "Wände"), header=tags((9, "$DWGCODEPAGE"), (3, "dos850")), encoding="850"),
    ],
    ids=range(11),
)
def test_a_file_reads_alike_however_its_text_was_saved(content):
    [layer] = read_drawing(content).layers
    assert (layer.name, layer.lines.tolist()) == ("Wände", ROWS)


def test_a_layer_s_name_follows_the_file_s_code_page():
    header = tags((9, "$DWGCODEPAGE"), (3, "ANSI_1250"))
    content = dxf(lines(HOUSE, "Stěny"), header=header, encoding="cp1250")
    assert read_drawing(content).layers[0].name == "Stěny"


def test_a_polyline_gives_its_straight_sides_and_their_constant_widths():
    drawing = new_drawing()
    corners = [(0, 0, 0.3, 0.3, 0), (6, 0, 0, 0, 1), (6, 4, 0.2, 0.4, 0), (0, 4, 0, 0, 0)]
    drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs=ON_WALLS)
    assert rows(drawing) == [[0, 0, 6, 0, 0.3], [6, 4, 0, 4, 0], [0, 4, 0, 0, 0]]
    assert read_drawing(saved(drawing)).layer("Walls").left_out == {"bulges": 1}


def test_a_mirrored_polyline_has_its_x_reversed_and_a_line_has_not():
    drawing, below = new_drawing(), ON_WALLS | {"extrusion": (0, 0, -1)}
    drawing.modelspace().add_lwpolyline([(1, 2), (5, 2)], dxfattribs=below | {"const_width": 0.2})
    drawing.modelspace().add_line((1, 2, 7), (5, 2, 9), below)
    drawing.modelspace().add_polyline3d([(1, 3, 1), (5, 3, 2)], dxfattribs=ON_WALLS)
    assert rows(drawing) == [[-1, 2, -5, 2, 0.2], [1, 2, 5, 2, 0], [1, 3, 5, 3, 0]]


def test_a_multiline_gives_the_middle_between_its_faces():
    drawing = new_drawing()
    along_its_left_face = ON_WALLS | {"scale_factor": 0.3, "justification": 0}
    drawing.modelspace().add_mline([(0, 0), (6, 0), (6, 4)], dxfattribs=along_its_left_face)
    assert rows(drawing) == [[0, -0.15, 6.15, -0.15, 0.3], [6.15, -0.15, 6.15, 4, 0.3]]


def test_a_block_is_scaled_turned_and_mirrored_with_its_widths():
    drawing = new_drawing()
    pier = drawing.blocks.new("Pier", base_point=(1, 1))
    pier.add_lwpolyline([(1, 1), (3, 1)], dxfattribs={"const_width": 0.1})
    turned = ON_WALLS | {"xscale": 2, "yscale": 3, "rotation": 90, "extrusion": (0, 0, -1)}
    drawing.modelspace().add_blockref("PIER", (10, 5), turned)
    assert rows(drawing) == [[-10, 5, -10, 9, 0.3]]


@pytest.mark.parametrize("seed", range(5))
def test_nested_arrays_of_blocks_lie_where_ezdxf_puts_them(seed):
    chance, drawing = random.Random(seed), new_drawing()

    def placed(layout, name):
        scale = chance.uniform(0.5, 2)
        settings = {
            "xscale": chance.choice([scale, -scale]),
            "yscale": scale,
            "zscale": scale,
            "rotation": chance.uniform(0, 360),
            "extrusion": (0, 0, chance.choice([1, -1])),
        }
        return layout.add_blockref(name, (chance.uniform(-9, 9), 4), settings)

    drawing.blocks.new("Inner", base_point=(1, 2)).add_line((0, 1), (3, 2), ON_WALLS)
    placed(drawing.blocks.new("Outer", base_point=(-3, 1)), "Inner")
    array = placed(drawing.modelspace(), "Outer").grid(size=(2, 3), spacing=(5, 7))
    expected = [
        [*one.dxf.start.vec2, *one.dxf.end.vec2, 0]
        for cell in array.multi_insert()
        for inner in cell.virtual_entities()
        for one in inner.virtual_entities()
    ]
    np.testing.assert_allclose(sorted(rows(drawing)), sorted(expected), atol=1e-5)


def test_a_clipped_block_is_read_whole_with_a_note():
    from ezdxf.xclip import XClip

    drawing = new_drawing()
    drawing.blocks.new("Plan").add_line((0, 0), (12, 0))
    placed = drawing.modelspace().add_blockref("Plan", (0, 0), ON_WALLS)
    XClip(placed).set_block_clipping_path([(0, -1), (6, 1)])
    found = walls_of(read_drawing(saved(drawing)).layer("Walls"), "m", None)
    assert (found.size, "clipped blocks" in found.notes[0]) == ((12, 0), True)


def test_only_what_a_block_has_on_layer_0_takes_the_layer_of_its_insert():
    inner = block("A", line((0, 0), (1, 0), "0") + line((0, 0), (2, 0), "Doors"))
    outer = block("B", tags((0, "INSERT"), (8, "0"), (2, "A")))
    layers = read_drawing(dxf(insert("B"), blocks=inner + outer)).layers
    assert [(layer.name, layer.size) for layer in layers] == [("Doors", (2, 0)), ("Walls", (1, 0))]


def test_what_is_not_a_visible_straight_line_is_counted_and_layouts_are_not_read():
    drawing = house("R2018", "Walls")
    model = drawing.modelspace()
    model.add_arc((0, 0), 1, 0, 90, dxfattribs=ON_WALLS)
    model.add_spline([(0, 0), (1, 1), (2, 0)], dxfattribs=ON_WALLS)
    model.add_hatch(dxfattribs=ON_WALLS).paths.add_polyline_path([(0, 0), (1, 1), (2, 0)])
    model.add_text("Kitchen", dxfattribs=ON_WALLS)
    model.add_point((0, 0), ON_WALLS)
    model.add_line((0, 0), (9, 9), ON_WALLS | {"invisible": 1})
    drawing.add_xref_def("other.dwg", "Other")
    model.add_blockref("Other", (0, 0), ON_WALLS)
    drawing.layers.add("Former").freeze()
    drawing.blocks.new("Demolished").add_line((0, 4), (12, 4), ON_WALLS)
    model.add_blockref("Demolished", (0, 0), {"layer": "Former"})
    drawing.layout("Layout1").add_line((0, 0), (420, 297), ON_WALLS)
    [layer] = read_drawing(saved(drawing)).layers
    once = dict.fromkeys(["arcs", "splines", "hatches", "texts", "other", "references"], 1)
    assert (layer.lines.tolist(), layer.left_out) == (ROWS, once | {"hidden": 2})


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b" \r\n", "empty"),
        (b"AC1032\0\0\0\0\0\x01", "DWG"),
        (b"%PDF-1.7\n", "PDF"),
        (b"x;y\n1;2\n", "not a DXF"),
        (dxf(""), "model space is empty"),
        (PLAIN[:-60], "ends too early"),
        (PLAIN[: PLAIN.index(b"ENDSEC") + 7], "ends too early"),
        (PLAIN.replace(b"ENTITIES\n", b"ENTITIES\n\n"), "damaged at line 21"),
        (dxf(line((0, 0), ("4,5", 0))), "Line 30 of the DXF file has “4,5”"),
        (dxf(line((0, 0), ("nan", 0))), "“nan”"),
        (
            dxf(insert("A"), blocks=block("A", insert("B")) + block("B", insert("a"))),
            "“A” contains",
        ),
        (dxf(insert("A", (41, 1e15)), blocks=block("A", lines(HOUSE))), "impossible scale"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(content, words):
    with pytest.raises(Invalid, match=words):
        read_drawing(content)


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_a_cut_file_never_loses_walls_and_a_garbled_one_never_crashes(form):
    content, chance = saved(house("R12", "Walls"), form), random.Random(1)
    entities = content.index(b"ENTITIES")
    for at in chance.sample(range(entities, len(content)), 60):
        with suppress(Invalid):
            assert read_drawing(content[:at]).layer("Walls").lines.tolist() == ROWS
        with suppress(Invalid):
            garbled = content[:at] + chance.randbytes(1) + content[at + 1 :]
            assert walls_of(read_drawing(garbled).layer("Walls"), None, "m").walls


def test_ezdxf_is_not_loaded_before_the_first_file():
    imports = "import sys, app.formats.drawings.reading, app.formats.drawings.walls"
    subprocess.run(
        [sys.executable, "-c", f"{imports}; assert 'ezdxf' not in sys.modules"], check=True
    )
