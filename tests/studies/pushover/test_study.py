import math
import random
from collections import Counter
from itertools import accumulate

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.core.errors import Invalid
from app.core.input_checks import validate
from app.studies.pushover.calculation import calculate
from app.studies.pushover.finding import finding
from app.studies.pushover.inputs import PushoverInput
from tests.support.pages import Page, on_one_database, pdf_text, send, visit

FRAME = {
    "curve": "0;0\n8.15;1108.9\n20;1108.9",
    "displacement_unit": "cm",
    "shear_unit": "kN",
    "storeys": [
        {"mass": mass, "shape": shape}
        for mass, shape in ((87, 0.28), (86, 0.52), (86, 0.76), (83, 1))
    ],
    "seismic_zone": "Z3b",
    "ground_class": "C",
    "importance_factor": 1.2,
}
"""A frame with Γ = 1.336 and T* = 0.794 s."""


def run(**changes):
    return calculate(validate(PushoverInput, FRAME | changes))


def test_the_frame_meets_its_roof_displacement_under_its_own_spectrum():
    found = run(ground_acceleration=5.886, soil_factor=1, tc=0.6, importance_factor=1)
    assert found.roof_target == pytest.approx(0.2373, abs=1e-4)
    assert found.alpha == pytest.approx(0.2 / 1.3 / 0.2373, rel=1e-3)


def test_the_codes_spectrum_takes_the_importance_factor_and_the_shape_any_scale():
    se = 1.2 * 2.5 * 1.6 * 1.45 * 0.4 / 0.794
    storeys = [storey | {"shape": -0.03 * storey["shape"]} for storey in FRAME["storeys"]]
    roof = 1.336 * se * (0.794 / 6.2832) ** 2
    assert run(storeys=storeys).roof_target == pytest.approx(roof, rel=2e-3)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"displacement_unit": "m"}, "displacement_unit"),
        ({"shear_unit": "N"}, "shear_unit"),
        ({"shear_unit": "MN"}, "shear_unit"),
        ({"curve": "0;0\n10;100\n12;900"}, "curve"),
        ({"displacement_capacity": 201}, "displacement_capacity"),
        ({"storeys": FRAME["storeys"][::-1]}, "storeys.0.shape"),
        ({"ground_class": "F"}, "ground_class"),
        ({"tc": 3}, "tc"),
    ],
)
def test_what_cannot_be_a_building_is_refused_by_name(changes, field):
    with pytest.raises(Invalid) as refused:
        run(**changes)
    assert [error.field for error in refused.value.errors] == [field]


def assert_sound(inputs, result):
    assert 0 < result.alpha < math.inf
    assert (result.alpha >= 1) == (result.design_capacity >= result.roof_target)
    assert "nan" not in finding(inputs, result, None, {}).blocks[0].left[0].svg


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    st.lists(st.tuples(st.integers(1, 9), st.integers(20, 400)), min_size=1, max_size=5),
    st.booleans(),
)
def test_any_curve_that_softens_gives_a_factor_with_its_chart(pieces, collapses):
    """Each piece has a length in cm and a stiffness in kN/cm, and the stiffest comes first.

    A last piece that falls to no shear has lost 20 % of the peak after a fifth of its 5 cm.
    """
    points = [(0, 0)]
    for length, stiffness in sorted(pieces, key=lambda piece: -piece[1]):
        points.append((points[-1][0] + length, points[-1][1] + length * stiffness))
    end, peak = points[-1]
    if collapses:
        points.append((end + 5, 0))
    inputs = validate(PushoverInput, FRAME | {"curve": "\n".join(f"{d};{v}" for d, v in points)})
    result = calculate(inputs)
    assert result.capacity == pytest.approx((end + 1 if collapses else end) / 100)
    assert result.yield_force == pytest.approx(peak / 1.336, rel=5e-4)
    assert_sound(inputs, result)


def test_any_points_give_a_factor_with_its_chart_or_a_refusal_of_the_curve():
    chance, outcomes = random.Random(1), Counter()
    for _ in range(80):
        roofs = accumulate(chance.randint(-1, 9) for _ in range(chance.randint(1, 6)))
        curve = "\n".join(f"{roof};{50 * chance.randint(-9, 30)}" for roof in roofs)
        inputs = validate(PushoverInput, FRAME | {"curve": curve})
        try:
            result = calculate(inputs)
        except Invalid as refusal:
            outcomes.update(error.field for error in refusal.errors)
        else:
            assert_sound(inputs, result)
            outcomes["factor"] += 1
    refusals = {"curve", "displacement_unit", "shear_unit", "displacement_column"}
    assert outcomes.keys() <= {"factor", *refusals}
    assert min(outcomes["factor"], outcomes["curve"]) >= 10, outcomes


@on_one_database
def test_the_api_warns_of_a_curve_without_failure_and_of_another_class(owner, building):
    body = {"name": "X", "inputs": FRAME}
    study = owner.create(f"/buildings/{building['id']}/studies/pushover", body)
    assert ["Importance factor" in study["cautions"][0], len(study["cautions"])] == [True, 2]
    assert "no failure" in study["cautions"][1]
    assert "Yield displacement dy*" in pdf_text(owner.api.get(f"/studies/{study['id']}/report.pdf"))
    assert "Base shear [kN]" in owner.api.get(f"/studies/{study['id']}/export.csv").text


@on_one_database
def test_a_file_needs_its_units_and_what_is_left_of_the_example_is_named(owner, building):
    form = visit(owner, f"/buildings/{building['id']}/studies/pushover?example=yes").form(
        having="curve"
    )
    files = {"curve_file": ("push.out", b"-0.01 900\n-0.04 1300\n")}
    page = Page(owner.browser.post(form.action, data=form.inputs, files=files))
    assert set(page.errors) == {"displacement_unit", "shear_unit"}
    saved = send(owner, page.form(having="curve"), {"displacement_unit": "m", "shear_unit": "kN"})
    proposal = owner.api.get(f"{saved.url.path}/adoption").json()
    assert proposal["invented"] == ["Masses and mode shape", "Seismic zone and ground class"]
    assert "1'300 kN" in proposal["source"]
