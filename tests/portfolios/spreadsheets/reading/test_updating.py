import gc

import pytest

from app.core.progress import Progress
from app.portfolios.spreadsheets.reading import ReadingOptions, read_buildings
from tests.support.tables import BASICS, CLEAN, places, read, refused


@pytest.fixture
def office():
    state = read(CLEAN).new[0] | {"stage": "planned", "notes": "Listed"}
    state["variants"][0]["description"] = "Two of them"
    return state


def updated(table, stored, **options):
    found = read(table, [stored], **options)
    assert found.new == []
    ((old, state),) = found.updated
    assert old.state is stored
    return state


def portfolio(table):
    states = read(table, defaults=BASICS).new
    return [state | {"reference": f"B-{at}"} for at, state in enumerate(states)]


def test_a_column_that_the_file_lacks_keeps_its_value(office):
    assert updated("reference,occupancy\n007,30", office) == office | {"occupancy": 30}


def test_an_empty_cell_clears_its_value_unless_that_is_required(office):
    assert updated("reference,notes,BW\n007,,", office) == office | {
        "notes": None,
        "replacement_value": 0,
    }
    assert places(refused("reference,name\n007,", [office])) == [(2, "name")]


def test_defaults_fill_gaps_and_overwrite_nothing(office):
    defaults = BASICS | {"canton": "BE", "notes": "None"}
    filled = {"canton": "BE", "estimated": ["canton"]}
    assert updated("reference,PB\n007,", office, defaults=defaults) == office | filled


def test_the_files_variants_replace_the_stored_ones_but_keep_what_it_lacks(office):
    state = updated("reference,Measure,Cost\n007,Wände,99", office)
    assert state["variants"] == [office["variants"][0] | {"cost": 99}]
    assert updated("reference,Measure,Cost\n007,,", office)["variants"] == []


def test_new_groups_replace_the_stored_mean(office):
    state = updated("reference,occupancy_groups\n007,0 × 1 × 1 × 1", office)
    assert state["occupancy"] == 0


def test_rows_of_one_building_may_lie_apart_and_complete_each_other():
    table = "reference,name,PB,Measure,αint,Cost\n1,A,,V,1,5\n2,B,3,,,\n1,,{},W,1,{}"
    first, _second = read(table.format(7, 6), defaults=BASICS).new
    assert (first["occupancy"], [v["name"] for v in first["variants"]]) == (7, ["V", "W"])
    assert places(refused(table.format(-7, ""), defaults=BASICS)) == [(4, "PB"), (4, "Cost")]
    assert places(refused(table.replace("W", "V").format(7, 6), defaults=BASICS)) == [
        (4, "Measure")
    ]


@pytest.mark.parametrize(
    "table",
    [
        "name,EGID\nGarage,1\nGarage,2",
        "name\nSchool\nGarage",
        "name,Gemeinde\nSchool,Bern\nSchool,Thun",
        "name,Gemeinde\nSchool,\nSchool,Thun",
        "reference,name\n,School\n,Garage",
        "name,Measure,αint,Cost\nSchool,V,1,5\nSchool,W,1,6\nGarage,,,",
    ],
)
def test_a_file_without_references_makes_no_duplicates(table):
    stored = portfolio(table)
    again = read(table, stored, defaults=BASICS)
    assert (len(stored), again.new) == (2, [])
    assert [state for _old, state in again.updated] == stored


def test_the_egid_finds_a_renamed_building_and_the_name_one_without_an_egid():
    found = read("name,EGID\nNew,1\nB,2", portfolio("name,EGID\nA,1\nB,"))
    assert [state["reference"] for _old, state in found.updated] == ["B-0", "B-1"]


def test_a_namesake_elsewhere_is_another_building():
    stored = portfolio("name,Gemeinde\nSchool,Bern")
    assert len(read("name,Gemeinde\nSchool,Thun", stored, defaults=BASICS).new) == 1


def test_a_name_that_does_not_tell_buildings_apart_is_a_fault():
    assert places(refused("name,PB\nGarage,1\nGarage,2", defaults=BASICS)) == [(3, "name")]
    stored = portfolio("name,EGID\nGarage,1\nGarage,2")
    assert places(refused("name,PB\nGarage,1", stored)) == [(2, "name")]


def test_a_reference_that_lost_its_zeros_makes_no_duplicate(office):
    refusal = refused(CLEAN.replace("007", "7"), [office])
    assert places(refusal) == [(2, "reference")]
    assert "“007”" in str(refusal)


def test_progress_rises_to_the_end_and_can_stop_the_reading():
    shares = []
    read_buildings(CLEAN.encode(), "", ReadingOptions(), progress=Progress(shares.append))
    assert (shares, shares[-1]) == (sorted(shares), 1)

    def stop(_share):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        read_buildings(CLEAN.encode(), "", ReadingOptions(), progress=Progress(stop))
    assert gc.isenabled()
