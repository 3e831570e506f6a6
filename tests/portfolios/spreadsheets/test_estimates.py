"""Which values an import marks as estimates, and what an update does to them."""

import pytest

from tests.support.pages import on_one_database
from tests.support.transfers import exported, imported, states

pytestmark = on_one_database

SUGGESTED = ["importance_class", "remaining_life_years", "occupancy", "replacement_value"]


@pytest.fixture
def load(owner, portfolio):
    """Imports a table twice, of which the second changes nothing, and gives the first building."""

    def load(table, **options):
        content = table.encode() if isinstance(table, str) else table
        first, second = (imported(owner, portfolio, content, options=options) for _ in range(2))
        assert (first["errors"], second["result"]["change_id"]) == ([], None)
        return states(owner, portfolio)[0]

    return load


@pytest.fixture
def school(load):
    return load("reference;name;use;floor_area\n1;A;Schulhaus;2000")


def test_use_and_area_suggest_the_rest(school):
    assert [school[name] for name in SUGGESTED] == ["II-s", 50, 30, 7_000_000]
    assert school["estimated"] == SUGGESTED


@pytest.mark.usefixtures("school")
def test_a_value_replaces_an_estimate_and_is_not_replaced_by_one(load):
    state = load("reference;occupancy;importance_class\n1;44;II-s")
    assert state["estimated"] == ["remaining_life_years", "replacement_value"]
    state = load("reference;occupancy;floor_area\n1;;4000")
    assert (state["occupancy"], state["replacement_value"]) == (44, 14_000_000)
    assert state["estimated"] == ["remaining_life_years", "replacement_value"]


@pytest.mark.usefixtures("school")
def test_a_bad_cell_does_not_replace_an_entered_value(load):
    load("reference;Baujahr\n1;1958")
    state = load("reference;Baujahr\n1;ca. 1961", accept_proposals=True)
    assert (state["year_built"], "year_built" in state["estimated"]) == (1958, False)
    assert load("reference;Baujahr\n1;alt", leave_empty=["year_built"])["year_built"] == 1958


def test_a_value_that_was_not_known_is_suggested_once_the_use_arrives(load):
    load("reference;name;BWK;RND;PB\n1;A;I;40;5")
    state = load("reference;use;floor_area\n1;office;100")
    assert [state[name] for name in SUGGESTED] == ["I", 40, 5, 350_000]
    assert state["estimated"] == ["replacement_value"]


@pytest.mark.parametrize(("first", "expected"), [(False, ["I", 40, 3]), (True, ["II-s", 40, 30])])
def test_defaults_are_estimates_and_may_yield_to_suggestions(load, first, expected):
    defaults = dict(zip(SUGGESTED, ("I", 40, 3), strict=False)) | {"seismic_zone": "2"}
    state = load("name;use;floor_area\nA;school;2000", defaults=defaults, suggest_first=first)
    assert [state[name] for name in SUGGESTED[:3]] == expected
    assert state["estimated"] == [*SUGGESTED, "seismic_zone"]


@pytest.mark.usefixtures("school")
def test_an_estimate_that_is_edited_in_an_export_counts_as_entered(owner, portfolio, load):
    edited = exported(owner, portfolio).replace(b";30;", b";31;").replace(b";2000;", b";1000;")
    state = load(edited)
    assert (state["occupancy"], state["replacement_value"]) == (31, 3_500_000)
    assert state["estimated"] == [name for name in SUGGESTED if name != "occupancy"]


@pytest.mark.usefixtures("school")
def test_an_old_export_leaves_what_was_entered_since(owner, portfolio, load):
    old = exported(owner, portfolio)
    entered = load("reference;occupancy\n1;44")
    assert load(old) == entered


@pytest.mark.usefixtures("school")
def test_the_column_of_estimates_marks_and_confirms(load):
    assert "storeys" in load("reference;storeys;estimated\n1;3;Geschosse")["estimated"]
    assert load("reference;storeys;estimated\n1;3;")["estimated"] == SUGGESTED


@pytest.mark.parametrize(
    ("default", "use", "expected"),
    [("I", "school", "II-s"), ("II", "hospital", "III"), ("II", "office", "II")],
)
def test_a_default_class_rises_with_a_use_that_arrives_later(load, default, use, expected):
    load("reference;name;RND;PB\n1;A;40;5", defaults={"importance_class": default})
    state = load(f"reference;use;floor_area\n1;{use};100")
    assert (state["importance_class"], state["estimated"][0]) == (expected, "importance_class")


@pytest.mark.usefixtures("school")
def test_a_preview_marks_the_estimates_that_change(owner, portfolio):
    job = imported(owner, portfolio, b"reference;floor_area\n1;4000", dry_run="true")
    changes = {
        each["label"]: " ".join(f"{each['before']} to {each['after']}".split())
        for each in job["result"]["changes"][0]["differences"]
    }
    assert changes["Mean occupancy"] == "≈ 30 persons to ≈ 60 persons"
    assert "≈" not in changes["Floor area"]
