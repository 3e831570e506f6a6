import json

import pytest

from tests.support.masonry import box
from tests.support.pages import on_one_database, send, visit
from tests.support.people import OFFICE
from tests.support.pictures import picture

pytestmark = on_one_database


@pytest.fixture
def new(owner):
    """The address of a new study of a building with two storeys."""
    portfolio = owner.create("/portfolios", {"name": "Town"})
    building = owner.create(f"/portfolios/{portfolio['id']}/buildings", OFFICE | {"storeys": 2})
    return f"/buildings/{building['id']}/studies/masonry"


def form_of(page):
    return page.form(having="confidence_factor")


def test_a_new_study_invents_no_height_no_load_and_no_zone(owner, new):
    inputs = form_of(visit(owner, new)).inputs
    names = ("storeys.0.height", "storeys.1.load", "seismic_zone", "walls.0.name", "picture")
    assert [inputs[name] for name in names] == [""] * 5


def test_the_picture_survives_a_calculation_an_error_and_saving_until_it_is_removed(owner, new):
    study = owner.create(new, {"name": "Walls", "inputs": box()})
    address, placed = f"/studies/{study['id']}", picture() | {"rotation": -1.5}

    def stored():
        return owner.api.get(address).json()["inputs"]["picture"]

    page = visit(owner, address)
    page = send(owner, form_of(page), {"picture": json.dumps(placed), "action": "run"})
    page = send(owner, form_of(page), {"confidence_factor": "much"})
    assert (page.status, stored()) == (422, None)
    page = send(owner, form_of(page), {"confidence_factor": "1.2"})
    assert stored() == placed | {"opacity": 0.6, "is_scaled": True}
    page = send(owner, form_of(page), {"confidence_factor": "1"})
    assert stored()["image"] == placed["image"]
    send(owner, form_of(page), {"picture": ""})
    assert stored() is None


@pytest.mark.parametrize("text", ["{", "[1]", json.dumps(picture("plan.png"))])
def test_a_broken_picture_gets_a_message_and_is_not_saved(owner, new, text):
    page = send(owner, form_of(visit(owner, f"{new}?example=yes")), {"picture": text})
    assert page.status == 422
    assert page.errors["picture"]
