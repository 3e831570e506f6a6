"""Creating, renaming, copying and deleting a portfolio."""

from app.portfolios.store.models import Building
from tests.support.pages import errors, on_one_database, send, visit
from tests.support.people import OFFICE, Person


def test_a_new_portfolio_has_the_codes_settings_and_is_shared(viewer, stranger, portfolio):
    assert (portfolio["discount_rate"], portfolio["value_of_life"]) == (0.02, 10_000_000)
    assert viewer.api.get("/portfolios").json() == [portfolio]
    assert stranger.api.get("/portfolios").json() == []
    assert "Schools" in visit(viewer, "/").text
    assert "Schools" not in visit(stranger, "/").text


@on_one_database
def test_the_start_page_makes_a_portfolio_once_it_has_a_name(owner):
    page = send(owner, visit(owner, "/").form(action="/portfolios"))
    assert (page.status, page.errors) == (422, {"name": "This is required."})
    page = send(owner, page.form(action="/portfolios"), {"name": "Bridges"})
    assert owner.api.get(page.url.path).json()["name"] == "Bridges"


@on_one_database
def test_somebody_in_two_organisations_must_choose_one(app, owner, stranger):
    owner = Person(app, owner.email, "Elsewhere", "editor")
    assert list(errors(owner.api.post("/portfolios", json={"name": "A"}))) == ["organisation_id"]
    [elsewhere] = stranger.api.get("/account").json()["organisations"]
    made = owner.create("/portfolios", {"name": "A", "organisation_id": elsewhere["id"]})
    assert stranger.api.get("/portfolios").json() == [made]


def test_a_rename_is_not_overwritten_from_an_older_version(owner, portfolio):
    path = f"/portfolios/{portfolio['id']}"
    stale = {"If-Match": owner.api.get(path).headers["ETag"]}
    form = visit(owner, f"{path}/settings").form(action=f"{path}/name")
    assert send(owner, form, {"name": "First"}).status == 200
    assert send(owner, form, {"name": "Second"}).status == 412
    assert owner.api.put(path, json={"name": "Second"}, headers=stale).status_code == 412
    assert owner.api.delete(path, headers=stale).status_code == 412
    assert owner.api.get(path).json()["name"] == "First"
    assert owner.api.put(path, json={"name": "Third"}).json()["name"] == "Third"


def test_a_copy_has_the_settings_and_buildings_of_its_own(owner):
    original = owner.create("/portfolios", {"name": "Schools", "discount_rate": 0.03})
    building = owner.create(f"/portfolios/{original['id']}/buildings", OFFICE)
    copy = owner.create(f"/portfolios/{original['id']}/copies", None)
    assert (copy["name"], copy["building_count"]) == ("Schools (copy)", 1)
    owner.api.delete(f"/portfolios/{original['id']}")
    [twin] = owner.api.get(f"/portfolios/{copy['id']}/buildings").json()["items"]
    assert twin == building | {"id": twin["id"], "portfolio_id": copy["id"]}
    assert owner.create(f"/portfolios/{copy['id']}/buildings", OFFICE)["reference"] == "B-0002"


def test_the_page_copies_and_after_asking_deletes_with_the_buildings(owner, building):
    path = f"/portfolios/{building['portfolio_id']}"
    copy = send(owner, visit(owner, f"{path}/copy").form())
    question = visit(owner, f"{copy.url.path}/delete")
    assert "Deleted with it 1 building 1 variant The library" in question.text
    assert "(copy)" not in send(owner, question.form()).text
    with owner.caller.reading() as access:
        assert [each.id for each in access.session.scalars(access.select(Building))] == [
            building["id"]
        ]


@on_one_database
def test_the_start_page_names_a_single_organisation_and_the_role_in_it(viewer):
    assert "Agency You are a viewer here." in visit(viewer, "/").text
