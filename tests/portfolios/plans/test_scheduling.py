import pytest

from app.portfolios.store import listing
from benchmarks.inventory import fill
from tests.support.jobs import finished
from tests.support.pages import errors, on_one_database, send, visit
from tests.support.people import OFFICE
from tests.support.transfers import past_the_job

WEAK = OFFICE | {"alpha_eff": 0.1, "variants": [{"name": "Walls", "alpha_int": 0.8, "cost": 100}]}
UNVERIFIED = OFFICE | {"alpha_eff": None, "seismic_zone": "Z3b", "verification_cost": 10}
STREET = {
    "First": WEAK | {"occupancy": 900},
    "Second": WEAK,
    "Dated": WEAK | {"due_on": "2040-05-06"},
    **dict.fromkeys(("Begun", "Edited", "Gone"), WEAK),
    **dict.fromkeys(("Unverified", "Verified"), UNVERIFIED),
}


class Planned:
    """The first year's money suffices for the most urgent building only."""

    def __init__(self, owner):
        self.owner = owner
        contents = [values | {"name": name} for name, values in STREET.items()]
        self.home = f"/portfolios/{fill(owner.caller, contents)}"
        asked = {"yearly_budgets": [100, 500], "yearly_verification_budget": 20, "name": "Council"}
        self.path = f"/plans/{owner.api.post(f'{self.home}/plans', json=asked).json()['id']}"

    def buildings(self):
        return {b["name"]: b for b in self.owner.api.get(f"{self.home}/buildings").json()["items"]}

    def dates(self):
        return {name: (b["stage"], b["due_on"]) for name, b in self.buildings().items()}

    def outcomes(self, **choices):
        preview = self.owner.api.get(f"{self.path}/schedule-preview", params=choices).json()
        return {
            b["name"]: o for o, group in preview["outcomes"].items() for b in group["buildings"]
        }


@pytest.fixture
def plan(owner, monkeypatch):
    monkeypatch.setattr(listing, "BATCH", 4)
    return Planned(owner)


def test_a_plan_sets_stages_and_years_as_one_change_that_can_be_undone(owner, plan):
    paths = {name: f"/buildings/{each['id']}" for name, each in plan.buildings().items()}
    owner.api.put(f"{paths['Begun']}/stage", json={"stage": "in_work"})
    owner.api.put(paths["Edited"], json=WEAK | {"name": "Edited", "remaining_life_years": 5})
    owner.api.put(paths["Second"], json=WEAK | {"name": "Second", "responsible": "Ada"})
    owner.api.put(paths["Verified"], json=OFFICE | {"name": "Verified"})
    owner.api.delete(paths["Gone"])
    before = plan.dates()
    assert plan.outcomes(first_year=2029) == {
        "First": "planned",
        "Second": "planned",
        "Unverified": "to_verify",
        "Dated": "own_date",
        "Begun": "under_way",
        "Edited": "changed",
        "Gone": "deleted",
        "Verified": "verified",
    }
    job = finished(owner, owner.api.post(f"{plan.path}/schedule", json={"first_year": 2029}))
    assert plan.dates() == before | {
        "First": ("planned", "2029-12-31"),
        "Second": ("planned", "2030-12-31"),
        "Unverified": ("to_verify", "2029-12-31"),
    }
    assert plan.outcomes(first_year=2029)["First"] == "as_planned"
    finished(owner, owner.api.post(f"/changes/{job['result']['change_id']}/undo"))
    assert (job["result"]["changed"], plan.dates()) == (3, before)


@on_one_database
def test_the_page_saves_only_what_it_has_shown(owner, plan):
    path = f"{plan.path}/schedule"
    assert list(errors(owner.api.post(path, json={"first_year": 29}))) == ["first_year"]
    assert visit(owner, f"{path}?first_year=soon").status == 422
    shown = visit(owner, f"{path}?first_year=2031&overwrite=yes")
    assert "Due dates that will be replaced: 1" in shown.text
    owner.create(f"{plan.home}/buildings", OFFICE)
    again = send(owner, shown.form(having="revision"))
    assert (again.status, plan.dates()["Dated"]) == (412, ("verified", "2040-05-06"))
    assert "Council" in past_the_job(owner, send(owner, again.form(having="revision"))).text
    assert plan.dates()["Dated"] == ("planned", "2032-12-31")
