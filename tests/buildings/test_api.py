import pytest


def test_a_stored_building_comes_back_with_its_assessment(owner, building):
    stored = owner.api.get(f"/buildings/{building['id']}").json()
    assert stored["assessment"]["variants"][0]["efficiency"] == pytest.approx(1.27, abs=0.005)
