"""The array calculation against a separate one that takes a building at a time."""

import pytest

from app.assessments.batch import Basis
from app.assessments.results import STATUSES, ZONES
from app.assessments.schemas import BuildingInput
from app.assessments.service import assess_all
from app.domain.assessment.inputs import Parameters
from benchmarks import plain_assessment as plain
from tests.strategies import about, assessed, basis_with, entered, sample

BUILDINGS = sample(1500, seed=269)
OF_VARIANT = (
    "status",
    "risk_reduction",
    "extra_cost",
    "annual_cost",
    "limit_cost",
    "efficiency",
    "efficiency_range",
    "efficiency_required",
    "efficiency_required_range",
)


def compare(buildings, results, **settings):
    for building, result in zip(buildings, results, strict=True):
        found, expected = result.model_dump(), plain.assess(building, **settings)
        for variant, other in zip(found["variants"], expected.pop("variants"), strict=True):
            for key in OF_VARIANT:
                assert variant[key] == about(other.get(key), rel=1e-9), (key, building)
        for key, value in expected.items():
            assert found[key] == about(value, rel=1e-9), (key, building)


def batch(buildings, basis=None):
    return assess_all([BuildingInput(**building) for building in buildings], basis)


def test_a_batch_agrees_in_every_zone_and_status():
    results = batch(BUILDINGS)
    compare(BUILDINGS, results)
    assert {result.zone for result in results} == set(ZONES)
    assert {variant.status for result in results for variant in result.variants} == set(STATUSES)


def test_single_buildings_agree():
    compare(BUILDINGS[:150], map(assessed, BUILDINGS[:150]))


@pytest.mark.parametrize(("rate", "life"), [(0, 1e7), (0.05, 6.5e6)])
def test_they_agree_on_another_discount_rate_and_value_of_life(rate, life):
    basis = Basis(parameters=Parameters(discount_rate=rate, value_of_life=life))
    compare(BUILDINGS[:300], batch(BUILDINGS[:300], basis), discount_rate=rate, value_of_life=life)


def test_they_agree_with_a_lower_construction_curve():
    lower = {alpha: 1e-4 / alpha for alpha in plain.BUILT_IN_CURVES["alpha"]}
    table = {"tolerance": 0.1, "values": list(lower.values())}
    bridges = [building | {"secondary_elements": "low"} for building in BUILDINGS[:300]]
    results = batch(bridges, basis_with(construction_low=entered(lower, tolerance=0.1)))
    compare(bridges, results, curves=plain.BUILT_IN_CURVES | {"construction_low": table})
