"""No import makes a building count twice without a word."""

import pytest

from tests.support.jobs import finished
from tests.support.pages import on_one_database
from tests.support.people import OFFICE
from tests.support.transfers import HEADER, exported, imported, states, table


def test_an_export_finds_its_building_after_the_reference_was_replaced(owner, portfolio, building):
    content = exported(owner, portfolio).replace(b";21;", b";30;")
    for reference in ("S-1", "S-12"):
        owner.api.put(f"/buildings/{building['id']}", json=OFFICE | {"reference": reference})
    imported(owner, portfolio, content)
    assert [(s["reference"], s["occupancy"]) for s in states(owner, portfolio)] == [("S-12", 30)]


@on_one_database
@pytest.mark.parametrize(
    ("rows", "is_twin"),
    [
        (["2,Old school,I,50,4,111,"], True),
        (["2,School,I,50,4,,Rue 1"], True),
        (["2,School,I,50,4,,"], False),
        (["2,School,I,50,4,222,Rue 1"], False),
        (["1,School,I,50,4,111,Rue 1", "2,Wing,I,50,4,111,Rue 1"], False),
    ],
)
def test_a_known_building_under_a_new_reference_is_named(owner, portfolio, rows, is_twin):
    header = f"{HEADER},egid,address"
    imported(owner, portfolio, table("1,School,I,50,4,111,Rue 1", "9,Barn,I,50,4,,", header=header))
    result = imported(owner, portfolio, table(*rows, header=header))["result"]
    named = "seems to have already (1): School (1)." in " ".join(result["notes"])
    assert (result["added"], named) == (1, is_twin)


@on_one_database
def test_a_building_that_returns_from_another_portfolio_is_named(owner, portfolio, building):
    theirs = owner.create("/portfolios", {"name": "Engineer"})
    owner.create(f"/portfolios/{theirs['id']}/buildings", OFFICE | {"name": "Barn"})
    imported(owner, theirs, exported(owner, portfolio))
    [note] = imported(owner, portfolio, exported(owner, theirs, q="Office"))["result"]["notes"]
    assert "seems to have already (1): Office building (B-0001)." in note


@on_one_database
def test_a_deleted_building_that_was_imported_again_says_how_it_comes_back(
    owner, portfolio, building
):
    path, content = f"/buildings/{building['id']}", exported(owner, portfolio)
    owner.api.delete(path)
    added = imported(owner, portfolio, content)["result"]["change_id"]
    undoing = f"/changes/{added - 1}/undo"
    [error] = finished(owner, owner.api.post(undoing))["errors"]
    assert error["message"].startswith("“Office building” needs its reference “B-0001” back")
    finished(owner, owner.api.post(f"/changes/{added}/undo"))
    finished(owner, owner.api.post(undoing))
    assert owner.api.get(path).status_code == 200
