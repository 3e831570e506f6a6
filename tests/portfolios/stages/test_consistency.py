"""A built retrofit through edits and imports. The office goes from 0.30 to 0.80 with Retrofit."""

import pytest
from sqlalchemy import update

from app.portfolios.store.consistency import renamed_variants
from app.portfolios.store.models import Building
from tests.support.jobs import finished
from tests.support.pages import on_one_database, send, visit
from tests.support.people import OFFICE
from tests.support.transfers import checked, exported, imported, past_the_job, states, table

RETROFIT = OFFICE["variants"][0]
BUILT = (0.8, "done", "Retrofit", 0.3)
TAKEN_BACK = (0.3, "verified", None, None)


@pytest.fixture
def path(building):
    return f"/buildings/{building['id']}"


@pytest.fixture
def built(owner, path):
    return owner.api.post(f"{path}/built", json={"variant": "Retrofit"}).json()


@pytest.fixture
def standing(owner, path):
    def read():
        record = owner.api.get(path).json()
        assert (record["done_on"] is None) == (record["built_variant"] is None)
        return tuple(record[n] for n in ("alpha_eff", "stage", "built_variant", "alpha_before"))

    return read


def codes(response):
    assert response.status_code == 409, response.text
    return [error["code"] for error in response.json()["errors"]]


def undo_latest(person, path):
    change = person.api.get(f"{path}/changes").json()[0]
    assert finished(person, person.api.post(f"/changes/{change['id']}/undo"))["status"] == "done"


@on_one_database
@pytest.mark.parametrize(
    ("edit", "after"),
    [
        ({"alpha_eff": 0.3}, TAKEN_BACK),
        ({"alpha_eff": 0.2}, (0.2, "verified", None, None)),
        ({"alpha_eff": None}, (None, "to_verify", None, None)),
        ({"variants": [RETROFIT | {"alpha_int": 0.3}]}, TAKEN_BACK),
    ],
)
def test_an_edit_takes_a_retrofit_back_only_when_confirmed(
    owner, path, built, standing, edit, after
):
    assert codes(owner.api.put(path, json=built | edit)) == ["retrofit_taken_back"]
    assert standing() == BUILT
    owner.api.put(path, json=built | edit, params={"confirmed": True})
    assert standing() == after
    undo_latest(owner, path)
    assert standing() == BUILT


@on_one_database
@pytest.mark.parametrize(
    ("edit", "code", "after", "names"),
    [
        ({"alpha_eff": 0.7}, "factor_lowered", (0.7, *BUILT[1:]), ["Retrofit"]),
        (
            {"variants": [RETROFIT | {"alpha_int": 0.6}]},
            "factor_lowered",
            (0.6, *BUILT[1:]),
            ["Retrofit"],
        ),
        (
            {"variants": [RETROFIT | {"name": "Walls"}]},
            "built_variant_renamed",
            (0.8, "done", "Walls", 0.3),
            ["Walls"],
        ),
        (
            {"variants": [RETROFIT | {"name": "First"}, RETROFIT | {"alpha_int": 1, "cost": 9}]},
            "built_variant_renamed",
            (0.8, "done", "First", 0.3),
            ["First", "Retrofit"],
        ),
        ({"variants": [], "notes": "Tidied"}, "built_variant_kept", BUILT, ["Retrofit"]),
    ],
)
def test_an_edit_that_destroys_nothing_is_asked_about_only_on_request(
    owner, path, built, standing, edit, code, after, names
):
    assert codes(owner.api.put(path, json=built | edit, params={"confirmed": False})) == [code]
    saved = owner.api.put(path, json=built | edit).json()
    assert (standing(), [variant["name"] for variant in saved["variants"]]) == (after, names)
    undo_latest(owner, path)
    assert standing() == BUILT


@on_one_database
def test_other_edits_of_a_retrofitted_building_ask_nothing(owner, path, built, standing):
    edit = {"occupancy": 5, "egid": 7, "alpha_eff": 0.9, "variants": [RETROFIT | {"cost": 1}]}
    assert owner.api.put(path, json=built | edit, params={"confirmed": False}).status_code == 200
    assert standing() == (0.9, *BUILT[1:])


@on_one_database
def test_the_page_says_it_first_and_a_confirmation_holds_only_for_what_it_said(
    owner, path, built, standing
):
    asked = send(owner, visit(owner, path).workbench, {"variants.0.name": "Walls"})
    assert (asked.status, standing()) == (409, BUILT)
    assert "“Retrofit” is renamed to “Walls”" in asked.text
    asked = send(owner, asked.workbench, {"alpha_eff": "0.3"})
    assert ("goes from 0.80 to 0.30" in asked.text, standing()) == (True, BUILT)
    assert "Stage: Verified" in send(owner, asked.workbench).text
    assert standing() == TAKEN_BACK


@on_one_database
def test_another_egid_is_asked_about_on_the_page_and_taken_from_a_program(owner, path):
    owner.api.put(path, json=OFFICE | {"egid": 111})
    asked = send(owner, visit(owner, path).workbench, {"egid": "222"})
    assert "The EGID changes from 111 to 222" in asked.text
    assert owner.api.get(path).json()["egid"] == 111
    send(owner, asked.workbench)
    assert owner.api.get(path).json()["egid"] == 222
    assert owner.api.put(path, json=OFFICE | {"egid": 333}).json()["egid"] == 333


@on_one_database
def test_going_back_from_done_takes_the_retrofit_back_after_asking(owner, path, built, standing):
    stage = f"{path}/stage"
    assert codes(owner.api.put(stage, json={"stage": "planned"})) == ["retrofit_taken_back"]
    asked = send(owner, visit(owner, stage).form(action=stage), {"stage": "in_work"})
    assert standing() == BUILT
    send(owner, asked.form(action=stage))
    assert standing() == (0.3, "in_work", None, None)


@on_one_database
def test_a_stronger_variant_can_be_planned_after_the_first_is_built(owner, path, built):
    cores = {"name": "Cores", "alpha_int": 1.1, "cost": 900_000}
    owner.api.put(path, json=built | {"variants": [RETROFIT, cores]})
    planned = owner.api.put(f"{path}/stage", json={"stage": "planned"}).json()
    assert (planned["alpha_eff"], planned["built_variant"]) == (0.8, "Retrofit")


@pytest.mark.parametrize("sheet", ["export", "factor", "stage", "measure"])
def test_an_old_sheet_takes_a_retrofit_back_only_when_confirmed(
    owner, portfolio, path, standing, sheet
):
    content = {
        "export": exported(owner, portfolio),
        "factor": b"reference,alpha_eff\nB-0001,0.3",
        "stage": b"reference,stage\nB-0001,verified",
        "measure": b"reference,built_variant\nB-0001,",
    }[sheet]
    owner.api.post(f"{path}/built", json={"variant": "Retrofit"})
    [said] = imported(owner, portfolio, content, dry_run="true")["result"]["consequences"]
    assert (said["code"], said["reference"]) == ("retrofit_taken_back", "B-0001")
    assert said["message"] in imported(owner, portfolio, content)["errors"][0]["message"]
    assert standing() == BUILT
    imported(owner, portfolio, content, confirmed="true")
    assert standing() == TAKEN_BACK


@on_one_database
def test_the_preview_of_an_old_sheet_says_what_confirming_does(owner, portfolio, built, standing):
    preview = checked(owner, portfolio, b"reference,alpha_eff\nB-0001,0.3")
    assert "“Retrofit” no longer counts as built" in preview.text
    assert "Stage Done → Verified" in preview.text
    past_the_job(owner, send(owner, preview.form(action=f"{preview.url.path}/confirm")))
    assert standing() == TAKEN_BACK


@on_one_database
def test_a_sheet_that_lowers_the_factor_of_finished_work_needs_a_confirmation(
    owner, portfolio, path
):
    owner.api.put(f"{path}/stage", json={"stage": "done"})
    job = imported(owner, portfolio, b"reference,alpha_eff\nB-0001,0.25")
    assert "falls from 0.30 to 0.25" in job["errors"][0]["message"]
    job = imported(owner, portfolio, b"reference,alpha_eff,stage\nB-0001,0.25,planned")
    assert "The retrofit is taken back" in job["errors"][0]["message"]


@on_one_database
def test_an_export_in_which_the_built_variant_is_renamed_keeps_it_built(
    owner, portfolio, built, standing
):
    content = exported(owner, portfolio).replace(b";Retrofit;0.8;", b";Walls;0.8;")
    [said] = imported(owner, portfolio, content)["result"]["consequences"]
    assert (said["code"], standing()) == ("built_variant_renamed", (0.8, "done", "Walls", 0.3))


@on_one_database
@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("B-0001,Office,I,50,4,0.8,Walls,", "no such variant"),
        ("B-0001,Office,I,50,4,0.3,Retrofit,", "no higher than before"),
        ("B-0001,Office,I,50,4,0.8,Retrofit,planned", "not “Done”"),
        ("New,Hall,I,50,4,0.8,Walls,done", "no such variant"),
    ],
)
def test_a_sheet_cannot_mark_as_built_what_contradicts_it(owner, portfolio, building, row, cause):
    header = "reference,name,BWK,RND,PB,alpha_eff,built_variant,stage"
    [error] = imported(owner, portfolio, table(row, header=header), confirmed="true")["errors"]
    assert (error["row"], error["column"], cause in error["message"]) == (2, "built_variant", True)


@on_one_database
def test_a_sheet_can_mark_a_variant_as_built(owner, portfolio, building):
    imported(owner, portfolio, b"reference,alpha_eff,built_variant\nB-0001,0.8,Retrofit")
    [state] = states(owner, portfolio)
    assert (state["stage"], state["built_variant"]) == ("done", "Retrofit")


@on_one_database
def test_a_contradiction_from_an_earlier_release_is_shown_and_kept(
    owner, portfolio, path, built, database
):
    with database.writing() as session:
        session.execute(update(Building).values(built_variant="Gone"))
    assert "“Gone” is marked as built, but there is no such variant." in visit(owner, path).text
    assert owner.api.put(path, json=built | {"occupancy": 5}).json()["built_variant"] == "Gone"
    other = owner.create("/portfolios", {"name": "Other"})
    [note] = imported(owner, other, exported(owner, portfolio))["result"]["notes"]
    assert ("check them: 2." in note, states(owner, other)) == (True, states(owner, portfolio))


@on_one_database
def test_undoing_an_earlier_change_of_stage_asks_before_it_takes_a_retrofit_back(
    owner, path, standing
):
    owner.api.put(f"{path}/stage", json={"stage": "done"})
    undo = f"/changes/{owner.api.get(f'{path}/changes').json()[0]['id']}/undo"
    owner.api.post(f"{path}/built", json={"variant": "Retrofit"})
    assert codes(owner.api.post(undo)) == ["retrofit_taken_back"]
    finished(owner, owner.api.post(undo, params={"confirmed": True}))
    assert standing() == TAKEN_BACK


def test_variants_that_swap_their_names_are_known_by_their_numbers():
    a, b = {"alpha_int": 0.5, "cost": 1}, {"alpha_int": 0.9, "cost": 2}
    before = [a | {"name": "A"}, b | {"name": "B"}]
    assert renamed_variants(before, [a | {"name": "B"}, b | {"name": "A"}]) == {"A": "B", "B": "A"}
    assert renamed_variants(before, [before[1], before[0] | {"cost": 2}]) == {}


@on_one_database
def test_a_sheet_from_between_two_retrofits_names_the_one_that_it_takes_back(
    owner, portfolio, path, built, standing
):
    cores = {"name": "Cores", "alpha_int": 1.1, "cost": 900_000}
    owner.api.put(path, json=built | {"variants": [RETROFIT, cores]})
    between = exported(owner, portfolio)
    owner.api.post(f"{path}/built", json={"variant": "Cores"})
    refusal = imported(owner, portfolio, between)["errors"][0]["message"]
    assert "“Cores” no longer counts as built, but “Retrofit” does" in refusal
    assert standing() == (1.1, "done", "Cores", 0.3)
    imported(owner, portfolio, between, confirmed="true")
    assert standing() == BUILT
