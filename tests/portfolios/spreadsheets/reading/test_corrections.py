"""Owners' words, and cells that cannot be read as they stand."""

import pytest

from app.portfolios.spreadsheets.reading.corrections import MAX_LISTED
from tests.support.tables import BASICS, column, places, read, refused, values


def states(table, **options):
    return read(table, defaults=BASICS, **options).new


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("use", "Schulhaus", "school"),
        ("use", "ECOLE PRIMAIRE", "school"),
        ("use", "Buero", "office"),
        ("use", "k.A.", None),
        ("structure_type", "MW/Holzdecken", "masonry_timber_floors"),
        ("structure_type", "Mauerwerk mit Betondecken", "masonry_concrete_floors"),
        ("seismic_zone", "1b", "Z1b"),
        ("seismic_zone", "Zone Z 3a", "Z3a"),
        ("seismic_zone", "2.0", "Z2"),
        ("ground_class", "BGK c", "C"),
    ],
)
def test_a_certain_word_is_read_and_is_no_estimate(name, text, value):
    [state] = states(column(name, text))
    assert (state[name], name in state["estimated"], state["notes"]) == (value, False, None)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("structure_type", "Stahlbeton", "concrete_frame"),
        ("structure_type", "MW/Beton", "masonry_concrete_floors"),
        ("structure_type", "Holz und Naturstein", "rubble_masonry"),
        ("use", "Turnhalle mit Schulhaus", "school"),
        ("use", "Wohnhaus", "apartments"),
        ("seismic_zone", "Z3", "Z3b"),
        ("seismic_zone", "1b/2", "Z2"),
        ("ground_class", "B-C", "C"),
        ("year_built", "ca. 1961", 1961),
        ("year_built", "um 1900", 1900),
        ("year_built", "1998/1905", 1905),
        ("year_built", "vor 1946", 1945),
        ("year_built", "19. Jh.", 1850),
        ("year_built", "XIXe siècle", 1850),
        ("year_built", "fin du XVIIIème s.", 1750),
        ("year_built", "XVI secolo", 1550),
        ("storeys", "R+3", 4),
        ("storeys", "EG + 2 OG", 3),
        ("alpha_eff", ">1.0", 1),
        ("alpha_eff", "0,4-0,3", 0.3),
        ("storeys", "3-4", 4),
        ("replacement_value", "ca. 1.2 Mio.", 1_200_000),
    ],
)
def test_a_proposal_counts_only_once_it_is_accepted_and_then_as_an_estimate(name, text, value):
    table = column(name, text)
    assert places(refused(table, defaults=BASICS)) == [(2, name)]
    [state] = states(table, accept_proposals=True)
    assert (state[name], name in state["estimated"]) == (value, True)
    assert state["notes"] == f"{name}: {text}"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("alpha_eff", "<0.25"),
        ("alpha_eff", "30"),
        ("storeys", "0"),
        ("storeys", "2.5"),
        ("egid", "ca. 5"),
        ("use", "Zoo"),
        ("seismic_zone", "W2"),
    ],
)
def test_a_cell_without_a_proposal_can_be_left_empty(name, text):
    table = column(name, text)
    assert places(refused(table, defaults=BASICS, accept_proposals=True)) == [(2, name)]
    for options in ({"leave_empty": [name]}, {"values": {name: {text: None}}}):
        [state] = states(table, **options)
        assert (state[name], state["notes"]) == (None, f"{name}: {text}")


def test_masonry_gets_the_floors_of_its_year():
    table = "name;Baujahr;Bauweise\nA;1945;Mauerwerk\nB;1946;mauerwerk\nC;;Mauerwerk"
    found = states(table, values={"structure_type": {"Mauerwerk": "masonry"}})
    floors = [state["structure_type"].split("_")[1] for state in found]
    assert floors == ["timber", "concrete", "timber"]
    assert all("structure_type" in state["estimated"] for state in found)


def test_each_open_word_is_one_error_and_causes_no_other():
    refusal = refused("name;use;floor_area\nA;Zoo;90\nB;Heim;90\nC;Zoo;90\nD;Spital;90")
    zoo, home = (error.message for error in refusal.cells)
    assert zoo.startswith("“Zoo” is not a known word.")
    assert zoo.endswith("Rows: 2, 4.")
    assert "the cautious one is care" in home


def test_a_choice_beats_the_vocabulary_but_not_a_value_of_the_api():
    chosen = {"use": {"Turnhalle": "school", "office": "retail"}}
    table = column("use", "Turnhalle", "office")
    assert values("use", table, values=chosen) == ["school", "office"]


def test_a_correction_is_read_as_a_cell_of_its_column():
    table = column("Gebäudewert TCHF", "etwa viel")
    [state] = states(table, values={"replacement_value": {"etwa viel": 150}})
    assert (state["replacement_value"], "replacement_value" in state["estimated"]) == (
        150_000,
        False,
    )
    refusal = refused(table, defaults=BASICS, values={"replacement_value": {"etwa viel": "-1"}})
    assert [(each.value, each.problem) for each in refusal.values] == [
        ("-1", "This cannot be negative.")
    ]


def test_open_values_are_listed_before_settled_ones_and_all_are_counted():
    rows = "".join(f"\nB{n};Schulhaus;ca. {1000 + n}" for n in range(MAX_LISTED + 5))
    refusal = refused(f"name;use;Baujahr{rows}", defaults=BASICS)
    assert {each.field for each in refusal.values} == {"year_built"}
    assert (len(refusal.values), refusal.open_count) == (MAX_LISTED, MAX_LISTED + 5)
