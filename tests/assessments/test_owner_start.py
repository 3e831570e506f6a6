import pytest

from tests.support.pages import on_one_database, send, visit

pytestmark = on_one_database
SION = {"seismic_zone": "Z3b", "year_built": "1955", "storeys": "4", "dwellings": "12"}


def answered(visitor, answers):
    return send(visitor, visit(visitor, "/assess").form("/assess/start"), answers)


def test_four_answers_give_a_next_step_and_say_what_is_estimated(visitor):
    page = answered(visitor, SION)
    assert "Next step: commission a verification." in page.text
    assert "≈ Apartment building" in page.text
    page = send(visitor, page.workbench, {"action": "confirm:importance_class:I"})
    assert "Estimate: 12.72 persons" in page.text
    newer = answered(visitor, SION | {"seismic_zone": "Z1a", "year_built": "2021"})
    assert "A verification can wait" in newer.text
    assert "Low concern" in newer.text


@pytest.mark.parametrize(
    "wrong", [{"seismic_zone": ""}, {"dwellings": "0"}, {"year_built": "55"}, {"storeys": "2.5"}]
)
def test_a_wrong_answer_is_named_at_its_field(visitor, wrong):
    [name] = wrong
    assert list(answered(visitor, SION | wrong).errors) == [f"owner-{name}"]
