import pytest
from sqlalchemy import update

from app.assessments.facts import FACTS
from app.portfolios.store.models import Revision
from tests.support.jobs import finished
from tests.support.people import OFFICE

KNOWN = {
    "postcode": "1950",
    "seismic_zone": "Z3b",
    "ground_class": "C",
    "use": "office",
    "floor_area": 1400.5,
    "dwellings": 1,
    "structure_type": "mixed",
    "storeys": 2,
    "weaknesses": ["soft_storey", "poor_condition"],
    "floors": [{"height": 3.2, "mass": 410.0}, {"height": 2.9, "mass": 300.0}],
    "works_planned": True,
    "responsible": "Team Nord",
    "due_on": "2028-03-31",
    "extra": {"Kostenstelle": "0327", "Akte <b>": "=1+1"},
    "estimated": ["occupancy", "ground_class"],
}
SCHOOL = {"name": "School", "use": "school", "floor_area": 2000, "seismic_zone": "Z2"}


@pytest.fixture
def add(owner, portfolio):
    def added(body):
        answer = owner.api.post(f"/portfolios/{portfolio['id']}/buildings", json=body)
        assert answer.status_code == 201, answer.text
        return answer.json()

    return added


def put(owner, building, body):
    answer = owner.api.put(f"/buildings/{building['id']}", json=body | {"version": None})
    assert answer.status_code == 200, answer.text
    return answer.json()


def facts_of(building):
    return {name: building[name] for name in FACTS}


def test_an_older_program_keeps_the_facts_and_null_clears_them(owner, add):
    building = add(OFFICE | KNOWN)
    assert facts_of(building) == KNOWN
    assert facts_of(put(owner, building, OFFICE | {"name": "Renamed"})) == KNOWN
    assert not any(facts_of(put(owner, building, OFFICE | dict.fromkeys(FACTS))).values())


def test_an_estimate_lasts_until_it_is_entered_or_confirmed(owner, add):
    building = add(SCHOOL)
    assert put(owner, building, building)["estimated"] == building["estimated"]
    entered = put(owner, building, building | {"occupancy": 55})
    assert entered["estimated"] == ["importance_class", "remaining_life_years", "replacement_value"]
    old_program = {k: v for k, v in entered.items() if k not in FACTS} | {"replacement_value": 1e6}
    entered = put(owner, building, old_program)
    assert entered["estimated"] == ["importance_class", "remaining_life_years"]
    confirmed = put(owner, building, entered | {"estimated": []})
    assert (confirmed["estimated"], confirmed["importance_class"]) == ([], "II-s")
    assert confirmed["assessment"]["warnings"] == []


def test_suggestions_follow_the_use_and_the_area_but_other_estimates_stay(owner, add):
    building = add(SCHOOL | {"replacement_value": 5e6, "estimated": ["replacement_value"]})
    changed = put(owner, building, building | {"use": "hospital", "floor_area": 3000})
    assert (changed["importance_class"], changed["occupancy"]) == ("III", 60)
    assert (changed["replacement_value"], changed["estimated"]) == (5e6, building["estimated"])
    assert put(owner, building, changed | {"use": "house"})["small_house"]


def test_a_class_that_needs_a_value_is_warned_of_where_there_is_none(owner, add):
    building = add({"name": "A", "use": "office", "occupancy": 20})
    changed = put(owner, building, building | {"use": "hospital"})
    assert changed["importance_class"] == "I"
    assert "class_too_low" in [warning["code"] for warning in changed["assessment"]["warnings"]]


def test_a_portfolio_suggests_and_screens_with_its_own_tables(owner, add):
    tables = {"occupancy.school": 4, "weight.II-s": 2, "index.timber": 0.447}
    own = owner.api.post("/portfolios", json={"name": "Own", "screening": tables}).json()
    assert own["screening"] == {"weight.II-s": 2, "occupancy.school": 4}
    usual = add(SCHOOL)["assessment"]["screening"]
    stored = owner.api.post(f"/portfolios/{own['id']}/buildings", json=SCHOOL).json()["assessment"]
    assert stored["screening"]["priority"] == pytest.approx(2 * 80 * usual["casualty_risk"])
    assert owner.api.post(f"/portfolios/{own['id']}/assess", json=SCHOOL).json() == stored


@pytest.mark.parametrize(
    "tables",
    [
        {"colour": 1},
        {"index.timber": 44.7},
        {"index.timber": "low"},
        {"class.school": 2},
        {"weight.III": 1},
        {"share.from_2006.high.concrete_walls": 0},
    ],
)
def test_tables_that_cannot_be_right_are_refused(owner, tables):
    answer = owner.api.post("/portfolios", json={"name": "Own", "screening": tables})
    assert answer.status_code == 422
    assert "screening" in answer.text


def test_own_columns_are_searched_and_only_unverified_buildings_give_concern(owner, portfolio, add):
    add(OFFICE | KNOWN)
    add(SCHOOL)

    def names(**filters):
        answer = owner.api.get(f"/portfolios/{portfolio['id']}/buildings", params=filters)
        return [building["name"] for building in answer.json()["items"]]

    assert names(q="0327") == names(seismic_zone="Z3b") == [OFFICE["name"]]
    assert names(concern="high") == names(use="school") == ["School"]


def test_a_building_that_was_deleted_before_it_had_facts_comes_back(
    owner, portfolio, add, database
):
    building = add(OFFICE)
    owner.api.delete(f"/buildings/{building['id']}")
    with database.writing() as session:
        removed = Revision.kind == "removed"
        before = session.query(Revision).where(removed).one().before
        earlier = {name: value for name, value in before.items() if name not in FACTS}
        session.execute(update(Revision).where(removed).values(before=earlier))
    change = owner.api.get(f"/portfolios/{portfolio['id']}/changes").json()[0]
    finished(owner, owner.api.post(f"/changes/{change['id']}/undo"))
    assert facts_of(owner.api.get(f"/buildings/{building['id']}").json()) == facts_of(building)
