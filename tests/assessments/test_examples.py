import json
import math
from importlib.resources import files

import pytest

from app.assessments.results import STATUSES, ZONES
from app.assessments.schemas import BuildingInput
from app.assessments.service import assess_all
from app.core.input_checks import validate
from app.domain.assessment.advice import ABOUT_EVIDENCE, Advice
from tests.strategies import CLASSES, codes


def load(name):
    data = json.loads(files("app.assessments.examples").joinpath(name).read_text("utf-8"))
    return [validate(BuildingInput, building) for building in data]


IN_LAKE_GENEVA = (2_551_000, 1_142_800)
PAPER, MUNICIPALITY = load("paper.json"), load("municipality.json")


def test_the_papers_examples_give_their_efficiencies_and_name_their_tables():
    efficiencies = [result.variants[0].efficiency for result in assess_all(PAPER)]
    assert efficiencies == pytest.approx([1.27, 1.99, 6.04, 2.00], abs=0.005)
    for table, building in enumerate(PAPER, 1):
        assert building.reference == f"D-{table}"
        assert f"Duvernay 2021, Table {table}" in building.notes


def test_the_municipality_covers_every_class_zone_and_status_and_the_common_warnings():
    results = assess_all(MUNICIPALITY)
    variants = [variant for result in results for variant in result.variants]
    assert {building.importance_class for building in MUNICIPALITY} == set(CLASSES)
    assert {result.zone for result in results} == set(ZONES)
    assert {variant.status for variant in variants} == set(STATUSES)
    rare = (Advice.CLASS_TOO_LOW, Advice.CLOSE_CHOICE, Advice.PAYS_ALTHOUGH_ACCEPTABLE)
    found = {code for subject in results + variants for code in codes(subject)}
    assert found == set(Advice) - {*ABOUT_EVIDENCE, *rare, Advice.RESTS_ON_ESTIMATES}


def test_a_third_of_the_municipality_is_unverified_and_several_list_their_users():
    assert sum(building.alpha_eff is None for building in MUNICIPALITY) == len(MUNICIPALITY) // 3
    assert sum(bool(building.occupancy_groups) for building in MUNICIPALITY) >= 5


def test_invented_buildings_say_so_and_point_to_no_real_one():
    for building in MUNICIPALITY:
        assert building.notes.startswith("Invented")
        assert building.egid is None
        assert math.dist((building.east, building.north), IN_LAKE_GENEVA) < 1000


def test_references_are_unique():
    references = [building.reference for building in PAPER + MUNICIPALITY]
    assert len(set(references)) == len(references)


def test_the_first_building_shows_a_step_beyond_the_mandatory_variant():
    [school] = assess_all(MUNICIPALITY[:1])
    assert (MUNICIPALITY[0].reference, MUNICIPALITY[0].name) == ("M-01", "Primary school")
    assert (school.mandatory_variant, school.recommended_variant) == ("Two walls", "Four walls")
