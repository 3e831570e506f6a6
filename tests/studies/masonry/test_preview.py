import json

import pytest

from app.domain.assessment.evidence import rounded_down
from tests.support.masonry import PLACE, box, changed
from tests.support.pages import on_one_database, send, visit
from tests.support.people import OFFICE

pytestmark = on_one_database

COLUMNS = ("name", "x1", "y1", "x2", "y2")
SIDES = ("S 0 0 10 0", "N 0 6 10 6", "W 0 0 0 6", "E 10 0 10 6")
WALLS = [
    dict(zip(COLUMNS, side.split(), strict=True)) | {"thickness": "0,3", "material": "Solid brick"}
    for side in SIDES
]
"""Those of `box`, as they are typed."""


@pytest.fixture
def preview(owner):
    portfolio = owner.create("/portfolios", {"name": "Town"})
    place = {name: PLACE[name] for name in ("seismic_zone", "ground_class")}
    building = owner.create(f"/portfolios/{portfolio['id']}/buildings", OFFICE | place)
    home = f"/buildings/{building['id']}"
    form = visit(owner, f"{home}/studies/masonry").form(having="confidence_factor")

    def preview(walls=WALLS, measures=(), **typed):
        grids = {"walls": walls, "storeys": [{"height": "3", "load": "5"}] * 2}
        rows = {f"{k}.rows": json.dumps(v) for k, v in (grids | {"measures": measures}).items()}
        answer = owner.browser.post(f"{home}/masonry-preview", data=form.inputs | rows | typed)
        assert owner.api.get(f"{home}/studies").json() == []
        return answer.raise_for_status().json()

    return preview


def test_it_gives_what_the_api_gives_for_the_same_walls_even_before_the_study_has_a_name(
    owner, preview
):
    found = preview([*WALLS[:2], WALLS[2] | {"gable": "3"}, WALLS[3]], name="")["result"]
    expected = owner.api.post("/masonry", json=changed(box(), "W", gable=3)).json()
    assert found["alpha"] == f"{rounded_down(expected['alpha']):.2f}"
    assert found["cause"].endswith("out of its plane, free gable")
    assert (found["governing"]["wall"], found["tipping"][0]) == ("W", "W")
    assert [w["usage"] for w in found["walls"]] == [w["usage"] for w in expected["walls"]]
    assert [s["centre"] for s in found["storeys"]] == [s["centre"] for s in expected["storeys"]]
    assert len(found["shear_spans"]) == 3


def test_an_error_takes_the_result_away_and_names_its_row_on_the_page_or_its_field(preview):
    answer = preview([{}, *WALLS[:3], WALLS[3] | {"thickness": "300"}], confidence_factor="much")
    assert answer["result"] is None
    [in_grid], [beside] = answer["grids"]["walls"], answer["errors"]
    assert (in_grid["row"], in_grid["column"]) == (4, "thickness")
    assert (beside["field"], beside["label"]) == ("confidence_factor", "Confidence factor")


def test_it_says_where_the_inputs_differ_from_the_facts_of_the_building(preview):
    other = preview(ground_class="E")["result"]["cautions"]
    assert "Ground class" in other[0]
    assert not any("Ground class" in each for each in preview()["result"]["cautions"])


def test_the_zone_of_an_example_is_called_invented_before_and_after_it_is_saved(owner):
    portfolio = owner.create("/portfolios", {"name": "Town"})
    building = owner.create(f"/portfolios/{portfolio['id']}/buildings", OFFICE)
    home = f"/buildings/{building['id']}"
    example = visit(owner, f"{home}/studies/masonry?example=yes").form(having="confidence_factor")
    saved = send(owner, example)
    stored = {"study_id": saved.url.path.rpartition("/")[2]}
    for form, params in ((example, {}), (saved.form(having="confidence_factor"), stored)):
        answer = owner.browser.post(f"{home}/masonry-preview", params=params, data=form.inputs)
        assert any("Z3a is invented" in each for each in answer.json()["result"]["cautions"])


def test_an_empty_table_and_forces_between_commas_are_told_what_to_do(preview):
    assert preview([])["grids"]["walls"][0]["message"] == "Fill in at least one row."
    [error] = preview([WALLS[0] | {"axial_forces": "300, 90"}, *WALLS[1:]])["grids"]["walls"]
    assert "semicolons" in error["message"]


def test_what_the_method_does_not_cover_is_said_at_its_wall(preview):
    answer = preview([*WALLS, WALLS[0] | {"name": "Twin"}])
    assert answer["result"] is None
    assert "overlaps" in answer["grids"]["walls"][0]["message"]


def test_a_half_entered_measure_keeps_the_factor_unless_the_result_includes_it(preview):
    without_cost = {"name": "Jacket", "kind": "jacket", "walls": "W, E"}
    answer = preview(measures=[without_cost])
    assert answer["result"] == preview()["result"]
    assert answer["grids"]["measures"][0]["column"] == "cost"
    assert preview(measures=[without_cost | {"applied": "yes"}])["result"] is None
