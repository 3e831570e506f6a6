from tests.support.pages import TYPED, on_one_database, send, visit
from tests.support.people import Person

pytestmark = on_one_database


def destination(person, **typed):
    return visit(person, "/assess/save", params=TYPED | typed).form()


def test_a_quick_check_is_saved_to_the_portfolio_offered(owner, portfolio):
    page = send(owner, destination(owner))
    stored = owner.api.get(page.url.path).json()
    assert (stored["portfolio_id"], stored["name"]) == (portfolio["id"], TYPED["name"])
    assert "Efficiency 1.27" in page.text


def test_missing_names_are_asked_for_and_a_new_portfolio_is_made(owner):
    page = send(owner, destination(owner, name=""))
    assert "name" in page.errors
    page = send(owner, page.form(), {"name": "Office"})
    assert list(page.errors) == ["new_portfolio"]
    send(owner, page.form(), {"new_portfolio": "Mine"})
    [made] = owner.api.get("/portfolios").json()
    assert (made["name"], made["building_count"]) == ("Mine", 1)


def test_a_taken_reference_is_reported(owner, building):
    page = send(owner, destination(owner, reference=building["reference"]))
    assert page.status == 422
    assert "Another building in this portfolio has the reference" in page.text


def test_it_cannot_be_saved_to_a_strangers_portfolio(stranger, portfolio):
    form = destination(stranger)
    assert send(stranger, form, {"portfolio_id": str(portfolio["id"])}).status == 404


def test_an_unfinished_one_leads_back_to_its_form(owner):
    page = visit(owner, "/assess/save", params=TYPED | {"occupancy": "-1"})
    assert (page.url.path, list(page.errors)) == ("/assess", ["occupancy"])


def test_somebody_in_two_organisations_sees_whose_each_portfolio_is(app, owner, stranger):
    for person in (owner, stranger):
        person.create("/portfolios", {"name": "Schools"})
    both = Person(app, owner.email, "Elsewhere", "editor")
    page = both.browser.get("/assess/save", params=TYPED).text
    assert ("Agency: Schools" in page, "Elsewhere: Schools" in page) == (True, True)


def test_a_viewer_is_told_and_offered_no_form(viewer):
    text = visit(viewer, "/assess/save", params=TYPED).text
    assert ("Only editors and owners" in text, "Name of the building" in text) == (True, False)
