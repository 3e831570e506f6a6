import json
import re

import pytest
from hypothesis import given

from app.assessments.batch import Basis
from app.assessments.schemas import BuildingInput
from app.assessments.service import assess_all, examine
from app.domain.assessment.inputs import Parameters
from tests.strategies import (
    assessed,
    bases,
    basis_with,
    buildings,
    entered,
    hospital,
    office,
    seeded,
    without_doubt,
)


def premises(building, basis=None):
    found = examine(BuildingInput(**building), basis).assessment.premises
    return [premise.provenance.value for premise in found]


@pytest.mark.filterwarnings("error")
@seeded
@given(buildings(), bases)
def test_any_valid_building_is_examined_without_a_warning_or_a_number_that_is_none(building, basis):
    record = examine(BuildingInput(**building), basis).assessment.model_dump()
    assert not re.search(r"\b(nan|inf|infinity)\b", json.dumps(record), re.IGNORECASE)


def test_no_buildings_give_no_assessments():
    assert assess_all([]) == []


def test_examining_adds_the_working_and_the_premises_and_changes_nothing_else():
    building = office(("A", 0.8, 150_000))
    examined = examine(BuildingInput(**building)).assessment
    assert examined.working
    assert examined.model_copy(update={"working": None, "premises": None}) == assessed(building)


def test_a_result_says_so_until_every_curve_that_it_uses_is_entered():
    partly = basis_with(people=entered({0.25: 1e-5, 1.0: 1e-6}))
    for basis in (None, partly):
        result = assessed(office(), basis)
        assert result.curves_reconstructed
        assert "reconstructed" in result.notices[0]
    own = assessed(office(), without_doubt())
    assert (own.curve_set, own.curves_reconstructed, own.notices) == ("Own", False, [])


@pytest.mark.parametrize("parameters", [Parameters(discount_rate=0), Parameters(value_of_life=7e6)])
def test_another_discount_rate_or_value_of_life_is_called_a_departure_from_the_code(parameters):
    assert "departs from the code" in assessed(office(), Basis(parameters=parameters)).notices[-1]


def test_the_premises_give_the_provenance_of_the_curves_that_the_building_uses():
    assert premises(office()) == ["reconstructed", "reconstructed", "unverified"]
    assert premises(hospital()) == ["reconstructed", "assumed", "unverified"]
    assert premises(office(secondary_elements="low")) == ["reconstructed", "unverified"]
    assert premises(office(), without_doubt()) == ["entered"] * 3


def test_the_choice_among_variants_and_the_negligible_share_are_listed_as_assumed():
    building = office(("A", 0.5, 1), ("B", 0.8, 2), project_cost=1e6)
    assert premises(building)[3:] == ["assumed", "assumed"]


@pytest.mark.parametrize(
    ("building", "depends"),
    [
        (office(("A", 0.8, 1000)), False),
        (office(("A", 0.8, 150_000)), True),
        (office(alpha_eff=0.75), True),
        (office(secondary_elements="low"), True),
    ],
)
def test_a_verdict_that_other_curves_could_overturn_is_flagged(building, depends):
    assert assessed(building).depends_on_curves == depends
