"""The routes that read a DXF file."""

from tests.support.drawings import HOUSE, dxf, lines, tags
from tests.support.pages import on_one_database

pytestmark = on_one_database

PLAN = {"file": dxf(lines(HOUSE, scale=100) + tags((0, "TEXT"), (8, "Rooms")), units=0)}


def test_a_file_gives_its_layers_and_with_a_layer_and_a_unit_its_walls(viewer):
    listed = viewer.api.post("/masonry/dxf", files=PLAN).json()
    assert (listed["stated_unit"], listed["walls"]) == (None, None)
    assert listed["layers"] == [
        {"name": "Rooms", "lines": 0, "size": [0, 0], "left_out": {"texts": 1}},
        {"name": "Walls", "lines": 5, "size": [1200, 800], "left_out": {}},
    ]
    chosen = {"layer": "walls", "unit": "cm"}
    found = viewer.api.post("/masonry/dxf", files=PLAN, data=chosen).json()
    assert found["walls"] == [{"start": [*a], "end": [*b], "thickness": None} for a, b in HOUSE]
    assert found["summary"] == "5 walls, on a plan of 12.00 × 8.00 m"
    assert viewer.submit("/masonry/dxf", chosen, files=PLAN).json() == found


def test_the_page_refuses_with_the_same_document_as_the_api(owner):
    for files, data, field, code in [
        (PLAN, {"layer": "Walls"}, "unit", "question"),
        (PLAN, {"layer": "Walls", "unit": "yd"}, "unit", "literal_error"),
        (PLAN, {"layer": "Roof"}, "layer", "invalid"),
        ({"file": b"AC1032"}, {}, "file", "invalid"),
        (None, {}, "file", "missing"),
    ]:
        problem = owner.api.post("/masonry/dxf", files=files, data=data).json()
        assert [(error["field"], error["code"]) for error in problem["errors"]] == [(field, code)]
        answer = owner.submit("/masonry/dxf", data, files=files)
        assert (answer.status_code, answer.json()) == (422, problem)


def test_it_needs_a_signed_in_user_and_the_page_its_csrf_token(owner, visitor):
    assert visitor.api.post("/masonry/dxf", files=PLAN).status_code == 401
    assert visitor.submit("/masonry/dxf", files=PLAN).url.path == "/sign-in"
    assert owner.browser.post("/masonry/dxf", files=PLAN).status_code == 403
