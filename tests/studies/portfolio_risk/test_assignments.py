from tests.support.pages import errors, on_one_database, send, visit
from tests.support.people import OFFICE, Person
from tests.support.risk import add_fragility, add_site, assign


def assigned(person, home):
    items = person.api.get(f"{home}/assignments").json()["items"]
    return {item["reference"]: (item["site"], item["fragility"]) for item in items}


def test_each_filter_reaches_its_buildings_and_what_is_left_out_stays(
    owner, portfolio, buildings, home
):
    other = owner.create("/portfolios", {"name": "Other"})
    owner.create(f"/portfolios/{other['id']}/buildings", OFFICE | {"reference": "O"})
    visp, sion, walls = add_site(owner), add_site(owner, "Sion"), add_fragility(owner)
    for chosen, ids, count in [
        ({"built_from": 1960, "built_until": 1970}, {"site_id": visp, "fragility_id": walls}, 2),
        ({"lacking": "site"}, {"site_id": sion}, 2),
        ({"zone": "unverified"}, {"fragility_id": walls}, 1),
        ({"reference": "O"}, {"site_id": None}, 1),
    ]:
        assert assign(owner, portfolio, chosen, **ids).json() == {"buildings": count}
    assert assigned(owner, home) == {
        "O": (None, "Masonry"),
        "S": ("Visp", "Masonry"),
        "V": ("Sion", "Masonry"),
        "U": ("Sion", None),
    }
    coverage = {"buildings": 4, "with_site": 3, "with_fragility": 3, "with_both": 2}
    coverage["with_hazard"] = 3
    assert owner.api.get(home).json() == {"coverage": coverage, "result": None}
    assert assigned(owner, f"/portfolios/{other['id']}/site-risk") == {"O": (None, None)}


@on_one_database
def test_a_misspelt_filter_does_not_select_everything(owner, portfolio, buildings):
    refused = assign(owner, portfolio, {"built_before": 1970}, site_id=add_site(owner))
    assert list(errors(refused)) == ["buildings.built_before"]


def test_not_even_a_member_of_both_can_assign_another_organisations(
    app, owner, portfolio, buildings, home
):
    there = Person(app, owner.email, "Elsewhere", "owner")
    own = {"site_id": add_site(owner), "fragility_id": add_fragility(owner)}
    form = visit(there, f"{home}/assignments").form(having="site_id")
    for name, key in {"site_id": add_site(there), "fragility_id": add_fragility(there)}.items():
        assert list(errors(assign(there, portfolio, **own | {name: key}))) == [name]
        assert "no such entry" in send(there, form, {name: str(key)}).errors[name]
    assert set(assigned(owner, home).values()) == {(None, None)}


def test_an_entry_cannot_be_deleted_until_its_building_is(owner, portfolio, buildings):
    walls = add_fragility(owner)
    assign(owner, portfolio, {"reference": "O"}, fragility_id=walls)
    refused = owner.api.delete(f"/fragilities/{walls}")
    assert (refused.status_code, "“Schools”" in refused.text) == (409, True)
    owner.api.delete(f"/buildings/{buildings['O']['id']}")
    assert owner.api.delete(f"/fragilities/{walls}").status_code == 204


@on_one_database
def test_the_page_assigns_to_the_buildings_that_it_lists(owner, buildings, home):
    visp = str(add_site(owner))
    filters = visit(owner, f"{home}/assignments").form(having="q")
    page = send(owner, filters, {"built_until": "1970", "depends_on_curves": ""})
    assert "Assign to 2 buildings" in page.text
    assert "Choose a site, a fragility or both." in send(owner, page.form(having="site_id")).text
    done = send(owner, page.form(having="site_id"), {"site_id": visp})
    assert "Saved for 2 buildings." in done.text
    one = visit(owner, f"{home}/assignments?reference=S").form(having="site_id")
    send(owner, one, {"site_id": "remove"})
    assert [name for name, (site, _) in assigned(owner, home).items() if site] == ["O"]
