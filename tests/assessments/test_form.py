from urllib.parse import parse_qsl

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.assessments.form import BuildingForm
from app.assessments.schemas import BuildingInput
from app.domain.screening.tables import WEAKNESSES
from tests.strategies import buildings

LEAST = {"importance_class": "I", "remaining_life_years": "50", "occupancy": "21"}
STAFF = {
    "occupancy_groups.0.persons": "100",
    "occupancy_groups.0.hours_per_day": "8",
    "occupancy_groups.0.days_per_week": "5",
    "occupancy_groups.0.weeks_per_year": "47",
}


def test_every_input_of_a_building_has_a_field():
    own = {*BuildingForm().fields, *BuildingForm.groups, "weaknesses", "estimated"}
    assert own == {*BuildingInput.model_fields, *WEAKNESSES}


@settings(max_examples=50)
@given(buildings())
def test_a_building_survives_the_form_and_the_address_unchanged(values):
    building = BuildingInput(**values)
    address = BuildingForm().fill(building.model_dump()).query()
    assert BuildingForm(dict(parse_qsl(address))).building() == building


@given(
    st.sampled_from(
        [*BuildingForm().fields, *STAFF, "variants.7.cost", "extra.0.heading", "extra.0.text"]
    ),
    st.text(),
)
def test_any_text_gives_a_building_or_a_message_at_a_field(name, text):
    form = BuildingForm(LEAST | {name: text})
    assert (form.building() is None) == bool(form.errors)
    assert form.message is None


def test_groups_of_users_replace_the_typed_occupancy():
    form = BuildingForm(LEAST | STAFF | {"occupancy": "many"})
    assert form.building().occupancy == pytest.approx(100 * 8 * 5 * 47 / (24 * 7 * 52))
    assert form.texts["occupancy"] == "21.52"


def test_a_fault_finds_its_row_past_blank_and_removed_ones():
    rows = {"variants.2.name": " ", "variants.5.name": "A", "variants.5.alpha_int": "1"}
    form = BuildingForm(LEAST | rows)
    assert form.building() is None
    assert form.errors == {"variants.5.cost": "This is required."}


def test_removing_a_row_spares_one_whose_key_starts_alike():
    rows = {"variants.1.name": "A", "variants.10.name": "B"}
    assert BuildingForm(rows | {"action": "remove:variants.1"}).rows("variants") == ["10"]


def test_too_many_rows_are_refused_at_their_group():
    form = BuildingForm(LEAST | {f"variants.{key}.name": "A" for key in range(51)})
    assert form.building() is None
    assert "at most 50" in form.errors["variants"]
