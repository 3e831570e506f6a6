import pytest

from app.assessments.schemas import BuildingInput
from app.core.errors import Invalid
from app.core.input_checks import validate
from tests.strategies import assessed, codes, office

ALL = ["importance_class", "remaining_life_years", "occupancy", "replacement_value"]


def building(**given):
    return validate(BuildingInput, {"name": "A", **given})


@pytest.mark.parametrize(
    ("given", "importance_class", "occupancy"),
    [
        ({"use": "school"}, "II-s", 30),
        ({"use": "hospital"}, "III", 40),
        ({"use": "utility"}, "II-i", 2),
        ({"use": "retail"}, "II", 140),
        ({"use": "apartments"}, "I", 20),
        ({"use": "apartments", "dwellings": 0}, "I", 20),
        ({"use": "apartments", "dwellings": 12}, "I", 12.72),
        ({"use": "apartments", "dwellings": 48}, "II", 50.88),
        ({"use": "office", "dwellings": 1}, "I", 30),
    ],
)
def test_the_use_and_the_size_suggest_what_is_left_out(given, importance_class, occupancy):
    found = building(floor_area=2000, **given)
    assert (found.importance_class, found.occupancy) == (importance_class, occupancy)
    assert (found.replacement_value, found.remaining_life_years) == (7_000_000, 50)
    assert found.estimated == ALL


def test_what_is_given_stays_and_counts_for_the_class():
    found = building(use="office", floor_area=100, occupancy=80, replacement_value=0)
    assert (found.importance_class, found.occupancy, found.replacement_value) == ("II", 80, 0)
    assert found.estimated == ALL[:2]
    group = {"persons": 900, "hours_per_day": 8, "days_per_week": 5, "weeks_per_year": 52}
    assert building(use="office", occupancy_groups=[group]).importance_class == "II"


def test_a_house_is_small_and_has_no_value_without_an_area():
    found = building(use="house", dwellings=1)
    assert (found.small_house, found.replacement_value, found.estimated) == (True, 0, ALL[:3])


@pytest.mark.parametrize(
    ("given", "places"),
    [
        ({"use": "school", "dwellings": 1}, ["occupancy"]),
        ({"floor_area": 500}, ["importance_class", "remaining_life_years", "occupancy"]),
        ({"use": "hospital", "occupancy": 5}, ["replacement_value"]),
        ({"use": "school", "occupancy": 5, "floor_area": "big"}, ["floor_area"]),
        ({"use": ["school"], **office()}, ["use"]),
        ({**office(), "estimated": ["colour"]}, ["estimated"]),
    ],
)
def test_what_cannot_be_suggested_is_asked_for(given, places):
    with pytest.raises(Invalid) as refused:
        building(**given)
    assert [error.place[0] for error in refused.value.errors] == places


def test_a_verdict_names_the_estimates_that_it_rests_on():
    found = assessed(office(year_built=1960, estimated=["year_built", "occupancy", "storeys"]))
    [warning] = [w for w in found.warnings if w.code == "rests_on_estimates"]
    assert "estimates: Mean occupancy." in warning.message
    assert codes(assessed(office(year_built=1960, estimated=["year_built"]))) == set()


def test_a_class_below_that_of_the_use_is_not_accepted():
    found = assessed(office(use="school", alpha_eff=0.9))
    assert codes(found) == {"class_too_low"}
    assert "too low for this use" in found.verdict.headline
    assert "class II-s" in found.warnings[0].message
    assert codes(assessed(office(use="school", importance_class="II-s", alpha_eff=0.9))) == set()


SION = {
    "use": "apartments",
    "dwellings": 12,
    "storeys": 4,
    "year_built": 1955,
    "seismic_zone": "Z3b",
}
SCHAFFHAUSEN = SION | {"year_built": 2021, "seismic_zone": "Z1a"}
HOUSE = SION | {"use": "house", "dwellings": 1, "storeys": 2}
NOT_WORTH_IT = HOUSE | {"floor_area": 200, "verification_cost": 50_000}


@pytest.mark.parametrize(
    ("given", "headline", "details"),
    [
        (SION, "commission a verification.", "may put people at more risk"),
        (SCHAFFHAUSEN, "can wait", "proves nothing about this one"),
        (SCHAFFHAUSEN | {"works_planned": True}, "before the works", "ask the building authority"),
        (SCHAFFHAUSEN | {"project_cost": 9e5}, "before the works", "ask the building authority"),
        (SCHAFFHAUSEN | {"use": "care", "importance_class": "I", "occupancy": 9}, "check the", ""),
        (HOUSE, "so small a house", "one or two families"),
        (HOUSE | {"year_built": 2021, "seismic_zone": "Z1a"}, "A verification can wait", "little"),
        (HOUSE | {"year_built": 1900}, "commission a verification.", "more risk"),
        (HOUSE | {"weaknesses": ["soft_storey"]}, "commission a verification.", ""),
        (HOUSE | {"works_planned": True}, "before the works", "ask the building authority"),
        (HOUSE | {"floor_area": 200, "verification_cost": 10}, "commission a verification.", ""),
        (NOT_WORTH_IT, "can wait", "one or two families"),
        (NOT_WORTH_IT | {"weaknesses": ["soft_storey"]}, "commission a verification.", ""),
        (NOT_WORTH_IT | {"works_planned": True}, "ask the building authority", "Several cantons"),
        (SION | {"seismic_zone": None}, "is not known.", "Enter the seismic zone"),
    ],
)
def test_the_verdict_on_an_unverified_building_ends_with_what_to_do(given, headline, details):
    verdict = assessed({"name": "A", **given}).verdict
    assert verdict.headline.startswith("Not verified yet")
    assert headline in verdict.headline
    assert details in " ".join(verdict.details)
    assert " safe" not in " ".join([verdict.headline, *verdict.details])


def test_the_screening_has_no_say_in_a_verified_buildings_verdict():
    assert assessed(office(**SION)).verdict == assessed(office()).verdict
