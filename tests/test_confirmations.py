"""Before anything is deleted, the page and the API say what goes along."""

import pytest

from tests.support.estate import Estate, texts
from tests.support.pages import visit
from tests.support.risk import assign


@pytest.fixture
def estate(owner):
    return Estate(owner)


def preview(person, path):
    return person.api.get(f"{path}/deletion-preview").raise_for_status().json()


def test_a_portfolio_a_building_and_a_plan_list_their_parts(owner, estate):
    copy = owner.api.get(f"{estate.home}/copy-preview").json()
    parts = preview(owner, estate.home)["goes_along"]
    assert parts == copy["copied"] + copy["left_behind"]
    assert " ".join(texts(parts)) in visit(owner, f"{estate.home}/delete").text
    assert texts(preview(owner, estate.school)["goes_along"]) == [
        *("1 variant", "1 study", "1 factor adopted from a study"),
        "1 assignment of a site or a fragility",
    ]
    assert "Deleted with it 1 variant 1 study" in visit(owner, f"{estate.school}/delete").text
    plan, funded = f"/plans/{estate.plan['id']}", len(estate.plan["items"])
    assert preview(owner, plan)["remarks"][0].startswith(f"It funds work on {funded} building")
    assert preview(owner, plan)["remarks"][0] in visit(owner, f"{plan}/delete").text
    assert "adopted from it stays" in visit(owner, f"{estate.study}/delete").text


def test_a_library_entry_says_who_uses_it(owner, estate):
    site, fragility = f"/sites/{estate.site_id}", f"/fragilities/{estate.fragility_id}"
    for path in (site, fragility):
        refusal = owner.api.delete(path).json()["detail"]
        assert "“Estate”" in refusal
        assert preview(owner, path)["obstacle"] == refusal
        assert refusal in visit(owner, f"{path}/delete").text

    assign(owner, estate.portfolio, site_id=None, fragility_id=None)
    inputs = {"site_id": estate.site_id, "mechanical": "library"}
    body = {"name": "Risk", "inputs": inputs | {"mechanical_id": estate.fragility_id}}
    for subject in (site, estate.school, estate.hall):
        owner.create(f"{subject}/studies/site-risk", body)
    owner.api.delete(estate.hall)
    of_site, of_fragility = preview(owner, site), preview(owner, fragility)
    assert texts(of_site["goes_along"]) == ["1 hazard curve", "1 study"]
    assert of_site["remarks"][0].startswith("1 study uses it.")
    assert of_fragility["remarks"][0].startswith("2 studies use it.")
    assert of_site["obstacle"] is of_fragility["obstacle"] is None
    assert "1 hazard curve 1 study 1 study uses it." in visit(owner, f"{site}/delete").text


def test_a_curve_set_names_its_curves_and_every_portfolio_in_the_way(owner):
    given = {"name": "Own", "source": "SIA", "people": {"tolerance": 0.1}}
    key = owner.create("/curve-sets", given)["id"]
    assert texts(preview(owner, f"/curve-sets/{key}")["goes_along"]) == ["1 curve that was entered"]
    for name in ("Schools", "Ämter"):
        owner.create("/portfolios", {"name": name, "curve_set_id": key})
    assert preview(owner, f"/curve-sets/{key}")["obstacle"] == (
        "The portfolio “Ämter” uses this curve set. The portfolio “Schools” uses this curve set."
    )
    assert "“Ämter” uses this curve set" in visit(owner, f"/curve-sets/{key}/delete").text
