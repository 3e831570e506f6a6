import math

import numpy as np
import pytest

from tests.support.pages import errors, on_one_database, pdf_text, send, visit
from tests.support.records import add_record
from tests.support.shared_data import shared_file

pytestmark = on_one_database

STOREY = {"height": 3, "mass": 1, "stiffness": 4 * math.pi**2, "yield_shear": 0.981}
HALL = {"model": "storeys", "rows": [STOREY]}
BLOCK = {"storeys": 3, "floor_area": 200, "period": 0.4}


@pytest.fixture
def route(building):
    return f"/buildings/{building['id']}/studies/response"


@pytest.fixture
def study(owner, route):
    return lambda **inputs: owner.create(route, {"name": "Run", "inputs": inputs})


def test_the_example_runs_at_once_and_says_what_it_is(owner, route):
    page = visit(owner, f"{route}?example=yes")
    assert "Example only. Under this motion" in page.text
    assert "The motion is synthetic" in page.text
    saved = send(owner, page.form(having="model"), {"name": "Run"})
    report = pdf_text(owner.api.get(f"{saved.url.path}/report.pdf"))
    assert "Storey by storey" in report
    assert "1 synthetic motion for zone Z2, ground class C, seed 1" in report
    table = owner.api.get(f"{saved.url.path}/export.csv").text.splitlines()
    assert (len(table), "Damage index" in table[0]) == (6, True)
    assert owner.api.get(f"{saved.url.path}/export.xlsx").content.startswith(b"PK")


def test_a_sudden_push_doubles_the_static_drift(owner, study):
    """Undamped and far from yielding, the drift is a (1 − cos ωt) / ω²."""
    push = add_record(owner, accelerations=[1.0] * 101)
    strong = {"model": "storeys", "rows": [STOREY | {"yield_shear": 1e4}], "damping_ratio": 0}
    scaling = {"scaling": "factor", "scale_factor": 3}
    result = study(**strong, **scaling, motion_source="library", record_id=push)["result"]
    assert result["period"] == pytest.approx(1)
    assert result["peak_roof"] == pytest.approx(2 * 3 / (4 * math.pi**2), rel=1e-3)
    expected = -3 * (1 - np.cos(2 * np.pi * np.array(result["roof"]["times"]))) / (4 * math.pi**2)
    assert result["roof"]["values"] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("degradation", "drift", "energy"),
    [
        ({}, 0.0924411, 0.259223),
        ({"strength_degradation": 0.5, "stiffness_degradation": 1}, 0.0929405, 0.258231),
    ],
)
def test_el_centro_gives_what_opensees_gives(owner, study, degradation, drift, energy):
    """Its damper follows the mass alone, which for one storey is the same 5 %."""
    el_centro = np.loadtxt(shared_file("records/elcentro_NS_trunc.dat"))
    record = add_record(owner, accelerations=el_centro[:, 1])
    found = study(**HALL, **degradation, motion_source="library", record_id=record)
    [storey] = found["result"]["storeys"]
    assert (storey["peak_drift"], storey["hysteretic_energy"]) == pytest.approx(
        (drift, energy), rel=0.005
    )
    assert storey["damage"] == pytest.approx((drift + 0.1 * energy / 0.981) / 0.09, rel=0.005)
    assert "collapse is more likely than not" in found["headline"]
    assert "passes its ultimate drift" in found["cautions"][0]


def test_scaling_reaches_its_level_and_thinning_keeps_the_peaks(study):
    by_pga = study(**BLOCK, scaling="pga", scale_level=0.6)["result"]
    assert by_pga["pga"] == pytest.approx(0.6)
    assert np.abs(by_pga["ground"]["values"]).max() == pytest.approx(0.6)
    assert np.abs(by_pga["roof"]["values"]).max() == pytest.approx(by_pga["peak_roof"], rel=0.005)
    for storey in by_pga["storeys"]:
        assert len(storey["drift"]["values"]) <= 402
        for drifts in (storey["drift"]["values"], storey["loop"]["drifts"]):
            assert np.abs(drifts).max() == pytest.approx(storey["peak_drift"], rel=0.005)
    by_sa = study(**BLOCK, scaling="sa", scale_level=0.74)["result"]
    assert by_sa["spectral_acceleration"] == pytest.approx(0.74)
    assert by_sa["scale"] == pytest.approx(0.74 / (2.5 * 1.45 / 9.80665), rel=0.12)


def test_a_weak_storey_takes_the_damage(owner, route):
    form = visit(owner, f"{route}?example=yes").form(having="model")
    typed = {"model": "storeys", "action": "run"}
    for at, strength in enumerate(("5000", "300", "5000")):
        row = {"height": "3", "mass": "200", "stiffness": "200'000", "yield_shear": strength}
        typed |= {f"rows.{at}.{name}": text for name, text in row.items()}
    assert "in storey 2, which drifts" in send(owner, form, typed).text


def test_a_study_outlives_its_record(owner, study):
    record = add_record(owner)
    found = study(**BLOCK, motion_source="library", record_id=record)
    owner.api.delete(f"/records/{record}").raise_for_status()
    later = owner.api.get(f"/studies/{found['id']}").json()
    assert later["result"] == found["result"]
    assert "Wave" in later["cautions"][0]


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"storeys": 3, "floor_area": 200}, "period"),
        (HALL | {"period": 1}, "period"),
        ({"model": "storeys", "rows": [STOREY | {"mass": 1e5}]}, "rows"),
        (BLOCK | {"shown_storey": 4}, "shown_storey"),
        (BLOCK | {"scaling": "pga"}, "scale_level"),
        (BLOCK | {"scale_factor": 2}, "scale_factor"),
        (BLOCK | {"scaling": "factor", "scale_factor": 100}, "scale_factor"),
        (BLOCK | {"motion_source": "library", "record_id": 999}, "record_id"),
        (BLOCK | {"storeys": 30, "period": 0.02}, "model"),
    ],
)
def test_what_has_no_answer_is_refused_at_its_field(owner, route, inputs, field):
    answer = owner.api.post(route, json={"name": "Run", "inputs": inputs})
    assert errors(answer).keys() == {f"inputs.{field}"}
