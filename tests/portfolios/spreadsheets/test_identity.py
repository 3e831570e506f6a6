"""Which stored building a row is, and what an export says of its origin and its settings."""

import csv
import io

import pytest

from tests.support.pages import on_one_database, send, visit
from tests.support.people import OFFICE
from tests.support.portfolios import change_settings
from tests.support.server import PROJECT
from tests.support.transfers import HEADER, checked, exported, imported, past_the_job, states, table

both_formats = pytest.mark.parametrize("extension", ["csv", "xlsx"])


def filled(person, *buildings):
    """A new portfolio whose buildings, given by name or by values, have generated references."""
    portfolio = person.create("/portfolios", {"name": "Stock"})
    for each in buildings:
        values = {"name": each} if isinstance(each, str) else each
        person.create(f"/portfolios/{portfolio['id']}/buildings", OFFICE | values)
    return portfolio


def held(person, portfolio, *fields):
    return [tuple(s[n] for n in ("reference", "name", *fields)) for s in states(person, portfolio)]


def unmarked(content):
    """The export as release 40c0079 wrote it, without its last two columns."""
    rows = csv.reader(io.StringIO(content.decode()), delimiter=";")
    return "\n".join(";".join(row[:-2]) for row in rows).encode()


def with_egids(*rows):
    return table(*rows, header=f"{HEADER},egid")


@on_one_database
def test_equal_references_with_different_egids_are_two_buildings(owner, portfolio):
    imported(owner, portfolio, with_egids("1,School,I,50,4,111"))
    [note] = imported(owner, portfolio, with_egids("1,Barn,I,50,4,222"))["result"]["notes"]
    assert "added under new references" in note
    imported(owner, portfolio, with_egids("1,Barn,I,50,9,222"))
    assert held(owner, portfolio, "egid", "occupancy") == [
        ("1", "School", 111, 4),
        ("B-0001", "Barn", 222, 9),
    ]
    both = with_egids("2,Hall,I,50,4,333", "2,Hall,I,50,4,444")
    assert [error["column"] for error in imported(owner, portfolio, both)["errors"]] == ["egid"]


@on_one_database
def test_a_file_corrects_an_egid_only_when_confirmed(owner, portfolio):
    imported(owner, portfolio, with_egids("1,School,I,50,4,111"))
    moved = with_egids("1,School,I,50,4,222")
    assert "from 111 to 222" in imported(owner, portfolio, moved)["errors"][0]["message"]
    assert held(owner, portfolio, "egid") == [("1", "School", 111)]
    imported(owner, portfolio, moved, confirmed="true")
    assert held(owner, portfolio, "egid") == [("1", "School", 222)]


@both_formats
def test_another_organisations_export_adds_its_buildings_and_later_updates_them(
    owner, stranger, extension
):
    theirs, ours = filled(stranger, "Barn", "Mill"), filled(owner, "School")
    imported(owner, ours, exported(stranger, theirs, extension))
    assert held(owner, ours) == [("B-0001", "School"), ("B-0003", "Barn"), ("B-0002", "Mill")]
    stranger.create(f"/portfolios/{theirs['id']}/buildings", OFFICE | {"name": "Shed"})
    imported(stranger, theirs, b"reference,name\nB-0001,Old barn\nB-0002,Old mill")
    imported(owner, ours, exported(stranger, theirs, extension))
    assert held(owner, ours) == [
        ("B-0001", "School"),
        ("B-0003", "Old barn"),
        ("B-0002", "Old mill"),
        ("B-0004", "Shed"),
    ]


@on_one_database
def test_a_portfolios_own_export_updates_it_whatever_was_edited(owner):
    ours = filled(owner, {"name": "School", "address": "Rue 1"})
    edited = exported(owner, ours).replace(b"School", b"Hall").replace(b"Rue 1", b"Via 2")
    assert imported(owner, ours, edited)["result"]["notes"] == []
    assert held(owner, ours, "address") == [("B-0001", "Hall", "Via 2")]


@on_one_database
@pytest.mark.parametrize(
    ("answer", "after"),
    [
        ("same", [("B-0001", "School", 99)]),
        ("different", [("B-0001", "School", 21), ("B-0002", "School", 99)]),
    ],
)
def test_a_namesake_from_another_portfolio_is_asked_about(owner, answer, after):
    theirs, ours = filled(owner, {"name": "School", "occupancy": 99}), filled(owner, "School")
    asked = checked(owner, ours, exported(owner, theirs))
    assert "Are these the same buildings?" in asked.text
    [form] = [form for form in asked.forms if form.action.endswith("/answer")]
    preview = past_the_job(owner, send(owner, form, {"equal_references": answer}))
    past_the_job(owner, send(owner, preview.form(action=f"{preview.url.path}/confirm")))
    assert held(owner, ours, "occupancy") == after


@on_one_database
@pytest.mark.parametrize("fact", [{"egid": 111}, {"address": "Rue 1"}])
def test_a_building_that_two_portfolios_share_is_known_by_its_egid_or_address(owner, fact):
    theirs, ours = filled(owner, fact | {"occupancy": 99}), filled(owner, "Barn", fact)
    imported(owner, ours, exported(owner, theirs))
    assert held(owner, ours, "occupancy") == [
        ("B-0001", "Barn", 21),
        ("B-0002", OFFICE["name"], 99),
    ]


@on_one_database
def test_an_export_without_marks_still_updates_its_own_portfolio(owner):
    ours = filled(owner, "School", "Barn")
    content = unmarked(exported(owner, ours)).replace(b";21;", b";30;")
    assert imported(owner, ours, content)["result"]["changed"] == 2
    renamed = content.replace(b"Barn", b"Shed")
    [question] = imported(owner, ours, renamed)["errors"]
    assert "Is “Shed” the building “Barn” (B-0002)" in question["message"]
    imported(owner, ours, renamed, options={"equal_references": "same"})
    assert held(owner, ours) == [("B-0001", "School"), ("B-0002", "Shed")]


@on_one_database
@pytest.mark.parametrize(
    ("names", "is_asked"),
    [(["Barn", "Mill"], False), (["Barn"], True), (["School", "Mill"], True)],
)
def test_an_export_without_marks_overwrites_nothing_in_another_portfolio(owner, names, is_asked):
    theirs = filled(owner, *({"name": name, "occupancy": 99} for name in names))
    ours, content = filled(owner, "School", "Hall"), unmarked(exported(owner, theirs))
    before = states(owner, ours)
    assert bool(imported(owner, ours, content)["errors"]) == is_asked
    if is_asked:
        imported(owner, ours, content, options={"equal_references": "different"})
    after = states(owner, ours)
    assert (after[:2], [state["name"] for state in after[2:]]) == (before, names)


@on_one_database
def test_a_real_export_of_the_first_release_leaves_other_buildings_alone(owner):
    content = (PROJECT / "tests/releases/40c0079/export.csv").read_bytes()
    ours = filled(owner, "Barn", "Mill")
    before = states(owner, ours)
    result = imported(owner, ours, content.replace(b"\nM-", b"\nB-00"))["result"]
    assert (result["added"], states(owner, ours)[:2]) == (30, before)


@both_formats
@on_one_database
@pytest.mark.parametrize("language", [{}, {"lang": "fr"}])
def test_an_import_says_which_settings_differ(owner, extension, language):
    source, target = filled(owner, "School"), filled(owner)
    change_settings(owner, source, discount_rate=0.05, least_step_efficiency=0.7)
    content = exported(owner, source, extension, **language)
    rate, step = imported(owner, target, content)["result"]["notes"]
    assert "Discount rate: 5 % in the file, 2 % here." in rate.replace("\xa0", " ")
    assert "0.70 in the file, 0.50 here." in step
    assert imported(owner, source, content)["result"]["notes"] == []


@on_one_database
def test_curve_sets_are_compared_by_their_values(owner, stranger):
    def using(person, name, last):
        curves = {"name": name, "people": {"points": [[0.25, 1e-5], [1, last]]}}
        portfolio = filled(person)
        change_settings(person, portfolio, curve_set_id=person.create("/curve-sets", curves)["id"])
        return portfolio

    source = using(stranger, "SIA", 1e-6)
    stranger.create(f"/portfolios/{source['id']}/buildings", OFFICE)
    content = exported(stranger, source)
    assert imported(owner, using(owner, "Ours", 1e-6), content)["result"]["notes"] == []
    [note] = imported(owner, using(owner, "SIA", 2e-6), content)["result"]["notes"]
    assert "Curve set: “SIA” in the file, other values here." in note
    assert "Curve set: “SIA” in the file" in checked(owner, filled(owner), content).text
    unknown, curves = imported(owner, filled(owner), unmarked(content))["result"]["notes"]
    assert ("does not say which settings" in unknown, "“SIA” in the file" in curves) == (True, True)


@on_one_database
@pytest.mark.parametrize("text", [b"discount_rate=nan", b"discount_rate=", b"a=b=c", b"?"])
def test_settings_that_cannot_be_read_count_as_unknown(owner, text):
    ours = filled(owner, "School")
    [note] = imported(owner, ours, exported(owner, ours).replace(b"defaults", text))["result"][
        "notes"
    ]
    assert "does not say which settings" in note


@on_one_database
def test_the_export_page_says_what_stays_behind(owner, portfolio, building):
    text = visit(owner, f"/portfolios/{portfolio['id']}/transfers").text
    assert "leaves behind the studies, the budget plans, the history" in text
