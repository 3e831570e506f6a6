from tests.support.pages import on_one_database, send, visit
from tests.support.people import OFFICE


def count(person, portfolio):
    return person.api.get(f"/portfolios/{portfolio['id']}").json()["building_count"]


def test_a_copy_has_the_inputs_and_a_reference_of_its_own(owner, portfolio, building):
    copy = owner.create(f"/buildings/{building['id']}/copies", None)
    differing = {name for name in building if copy[name] != building[name]}
    assert differing == {"id", "name", "reference", "updated_at"}
    assert (copy["name"], count(owner, portfolio)) == ("Office building (copy)", 2)


@on_one_database
def test_the_copy_of_a_building_with_the_longest_name_can_be_saved(owner, building):
    path = f"/buildings/{building['id']}"
    owner.api.put(path, json=OFFICE | {"name": "x" * 200})
    copy = send(owner, visit(owner, f"{path}/copy").form())
    assert copy.url.path != path
    assert send(owner, copy.workbench).status == 200


def test_a_deleted_building_is_gone_and_its_address_is_not_reused(owner, portfolio, building):
    path = f"/buildings/{building['id']}"
    assert owner.api.delete(path).status_code == 204
    assert count(owner, portfolio) == 0
    owner.create(f"/portfolios/{portfolio['id']}/buildings", OFFICE)
    assert owner.api.get(path).status_code == owner.api.delete(path).status_code == 404


@on_one_database
def test_the_page_asks_first_and_spares_a_building_changed_since(owner, portfolio, building):
    path = f"/buildings/{building['id']}"
    question = visit(owner, f"{path}/delete")
    assert "Delete the building “Office building”?" in question.text
    owner.api.put(path, json=OFFICE)
    assert (send(owner, question.form()).status, count(owner, portfolio)) == (412, 1)
    after = send(owner, visit(owner, f"{path}/delete").form())
    assert (after.url.path, count(owner, portfolio)) == (f"/portfolios/{portfolio['id']}", 0)
