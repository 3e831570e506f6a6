"""Without assignments, a building's facts stand in for its site and its fragility."""

import pytest

from tests.support.jobs import finished
from tests.support.pages import on_one_database, visit
from tests.support.people import OFFICE
from tests.support.risk import add_fragility, add_site, assign, calculated, closed_form

KNOWN = {"seismic_zone": "Z3b", "ground_class": "C", "storeys": 4, "year_built": 1957}
FACTS = {
    "K": KNOWN | {"structure_type": "masonry_concrete_floors", "weaknesses": ["soft_storey"]},
    "M": KNOWN | {"ground_class": None, "estimated": ["storeys"]},
    "F": {"seismic_zone": "Z1a", "ground_class": "F"},
    "N": {"structure_type": "timber"},
    "B": KNOWN | {"secondary_elements": "low"},
}


@pytest.fixture
def described(owner, portfolio):
    path = f"/portfolios/{portfolio['id']}/buildings"
    return {k: owner.create(path, OFFICE | facts | {"reference": k}) for k, facts in FACTS.items()}


def rows(owner, home):
    return {row["reference"]: row for row in owner.api.get(f"{home}/buildings").json()["items"]}


def test_the_risk_is_the_screenings_and_what_is_assumed_is_said(owner, portfolio, home, described):
    result, found = calculated(owner, portfolio), rows(owner, home)
    for key in "KMF":
        screened = described[key]["assessment"]["screening"]["casualty_risk"]
        assert found[key]["casualty_risk"] == pytest.approx(screened, rel=1e-12)
    assumed = {k: [w for w in found[k]["warnings"] if w.startswith("assumed")] for k in "KMF"}
    both = ["assumed_ground", "assumed_structure"]
    assert assumed == {"K": [], "M": both, "F": both}
    assert [found[key]["ground_class"] for key in "MF"] == ["C", "D"]
    assert (found["N"]["deaths"], found["B"]["deaths"]) == (None, None)
    assert result["not_known"] == {"no_site": 1, "no_fragility": 1}
    assert result["warnings"]["estimates"] == 1
    assert "Masonry with concrete floors, V 0.68" in visit(owner, home).text

    owner.api.put(f"/buildings/{described['N']['id']}", json=described["N"] | KNOWN)
    assert owner.api.get(home).json()["result"]["outdated"] == ["portfolio"]


@on_one_database
def test_the_loss_is_that_of_a_study_with_the_same_index(owner, portfolio, home, described):
    inputs = {"empirical": "index", "vulnerability_index": 0.616 + 0.02 + 0.04}
    path = f"/buildings/{described['K']['id']}/studies/site-risk"
    [own] = owner.create(path, {"name": "A", "inputs": inputs})["result"]["estimates"]
    calculated(owner, portfolio)
    found = rows(owner, home)["K"]
    assert found["property_risk"] == pytest.approx(own["property_risk"], rel=1e-9)
    assert found["casualty_risk"] == pytest.approx(own["casualty_risk"], rel=1e-3)


@on_one_database
def test_assignments_win(owner, portfolio, home, described):
    assign(owner, portfolio, site_id=add_site(owner), fragility_id=add_fragility(owner))
    assert calculated(owner, portfolio)["pairs"] == 1
    assert rows(owner, home)["K"]["casualty_risk"] == pytest.approx(closed_form()[0], rel=1e-6)


@on_one_database
def test_societal_risk_takes_the_fragility_from_the_facts_too(owner, portfolio, described):
    site = owner.create("/sites", {"name": "Sion", "seismic_zone": "Z3b", "ground_class": "C"})
    assign(owner, portfolio, {"reference": "M"}, site_id=site["id"])
    path = f"/portfolios/{portfolio['id']}/societal-risk"
    finished(owner, owner.api.post(path, json={}))
    result = owner.api.get(path).json()["result"]
    assert (result["from_facts"], result["not_known"]) == (1, {"no_site": 4})
    screened = described["M"]["assessment"]["screening"]["casualty_risk"]
    assert result["curve"]["expected"] == pytest.approx(21 * screened, rel=0.01)
