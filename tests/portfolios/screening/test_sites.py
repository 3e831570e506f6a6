"""A building with a site is screened on that site's curves."""

import pytest
from sqlalchemy import delete

from app.cli.migrate import rebuild_results
from app.portfolios.store import writer
from app.portfolios.store.models import Building, Portfolio, SiteEvidence
from tests.support.jobs import finished
from tests.support.people import OFFICE
from tests.support.risk import add_site, assign, power_law
from tests.support.together import at_once
from tests.validation.test_screening import risk

TIMBER = OFFICE | {"alpha_eff": None, "variants": [], "structure_type": "timber"}
IN_Z3B = risk(0.447, "Z3b", "A")


def like_z3b(times=1.0):
    """The code's line through 1.6 m/s², as a site's own curve."""
    return power_law("PGA", at_one_g=times * (1.6 / 9.81) ** 2 / 475)


@pytest.fixture
def building(owner, portfolio):
    body = TIMBER | {"seismic_zone": "Z1a", "ground_class": "A"}
    added = owner.create(f"/portfolios/{portfolio['id']}/buildings", body)
    return f"/buildings/{added['id']}"


def stored_risk(owner, portfolio):
    """From the result column, which the building's own page does not read."""
    with owner.caller.reading() as access:
        query = access.select(Building).where(Building.portfolio_id == portfolio["id"])
        return access.session.scalars(query).one().casualty_risk


def test_the_screening_follows_the_assignment_and_the_site(owner, portfolio, building):
    def expect(value, place):
        found = owner.api.get(building).json()["assessment"]["screening"]
        assert found["casualty_risk"] == pytest.approx(value, rel=5e-3)
        assert stored_risk(owner, portfolio) == pytest.approx(found["casualty_risk"])
        assert place in found["reason"]
        examined = owner.api.get(building, params={"working": True}).json()  # as page and PDF do
        assert examined["assessment"]["screening"] == found

    site = add_site(owner, curves=[like_z3b()])
    assign(owner, portfolio, {"lacking": "site"}, site_id=site).raise_for_status()
    expect(IN_Z3B, "site “Visp”")
    owner.api.put(f"/sites/{site}", json={"name": "Brig", "amplification": 2}).raise_for_status()
    expect(4 * IN_Z3B, "site “Brig”")
    owner.api.delete(f"/sites/{site}/curves/pga-mean").raise_for_status()
    expect(risk(0.447, "Z1a", "A"), "zone Z1a")
    branches = [{"weight": 0.5, "annual_rates": like_z3b(n)["annual_rates"]} for n in (1, 2)]
    curves = [like_z3b() | {"annual_rates": None, "branches": branches}]
    owner.api.post(f"/sites/{site}/curves", json={"curves": curves}).raise_for_status()
    expect(4 * 1.5 * IN_Z3B, "site “Brig”")
    assign(owner, portfolio, site_id=None).raise_for_status()
    expect(risk(0.447, "Z1a", "A"), "zone Z1a")
    assert owner.api.delete(f"/sites/{site}").status_code == 204


def test_a_copy_and_a_restored_building_follow_their_site(owner, portfolio, building):
    site, home = add_site(owner, curves=[like_z3b()]), f"/portfolios/{portfolio['id']}"
    assign(owner, portfolio, site_id=site)
    copy = owner.create(f"{home}/copies", None)
    owner.api.delete(building).raise_for_status()
    owner.api.put(f"/sites/{site}", json={"name": "Visp", "amplification": 2}).raise_for_status()
    deletion = owner.api.get(f"{home}/changes").json()[0]
    finished(owner, owner.api.post(f"/changes/{deletion['id']}/undo"))
    risks = [stored_risk(owner, each) for each in (portfolio, copy)]
    assert risks == pytest.approx([4 * IN_Z3B] * 2, rel=5e-3)


def test_an_upgrade_screens_on_the_sites_of_earlier_releases(database, owner, portfolio, building):
    assign(owner, portfolio, site_id=add_site(owner, curves=[like_z3b()]))
    with owner.caller.writing() as access:
        access.session.execute(delete(SiteEvidence))
        writer.rewrite_results(access, earlier := access.get(Portfolio, portfolio["id"]))
        earlier.rules_version = 3
    assert stored_risk(owner, portfolio) < IN_Z3B / 2
    rebuild_results(database)
    assert stored_risk(owner, portfolio) == pytest.approx(IN_Z3B, rel=5e-3)


def test_a_site_may_change_while_it_is_assigned(owner, portfolio, building):
    site = add_site(owner, curves=[like_z3b()])
    answers = at_once(
        lambda: assign(owner, portfolio, site_id=site),
        lambda: owner.api.put(f"/sites/{site}", json={"name": "Visp", "amplification": 2}),
    )
    assert [answer.status_code for answer in answers] == [200, 200]
    assert stored_risk(owner, portfolio) == pytest.approx(4 * IN_Z3B, rel=5e-3)
