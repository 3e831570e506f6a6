"""DXF files past a limit, and small ones that stand for something huge."""

import pytest

from tests.limits.capped import capped, refused
from tests.support.drawings import HOUSE, block, dxf, insert, line, lines, tags


def sent(site, content):
    return site.owner.api.post("/masonry/dxf", files={"file": content}, data={"layer": "Walls"})


def nested(levels, copies):
    inner = "".join(block(f"B{n}", insert(f"B{n + 1}") * copies) for n in range(1, levels))
    return dxf(insert("B1"), blocks=inner + block(f"B{levels}", lines(HOUSE)))


@capped()
def test_a_drawing_has_at_most_20_mb(site):
    refused(sent(site, bytes(20_000_001)), 413, "20 MB")


@capped()
def test_blocks_lie_at_most_20_deep_and_cannot_multiply_without_end(site):
    assert sent(site, nested(20, 1)).status_code == 200
    refused(sent(site, nested(21, 1)), 422, "20 deep")
    refused(sent(site, nested(2000, 1)), 422, "20 deep")
    refused(sent(site, nested(19, 10)), 422, "200'000 elements")
    array = insert("Empty", (70, 32_000), (71, 32_000))
    refused(sent(site, dxf(array, blocks=block("Empty", ""))), 422, "200'000 elements")


@pytest.mark.parametrize(
    ("first", "repeated"), [("", "0\nX\n"), ("0\nLWPOLYLINE\n", "10\n1\n")], ids=["many", "long"]
)
@capped(seconds=10)
def test_a_drawing_has_at_most_200_000_elements(site, first, repeated):
    refused(sent(site, dxf(first + repeated * 3_000_000)), 422, "200'000 elements")


@capped()
def test_a_drawing_has_at_most_2000_layers_and_a_chosen_one_5000_lines(site):
    refused(sent(site, dxf("".join(tags((0, "ARC"), (8, n)) for n in range(2001)))), 422, "2'000")
    refused(sent(site, dxf(line(*HOUSE[0]) * 5001)), 422, "5'000 lines")
