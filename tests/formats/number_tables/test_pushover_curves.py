from pathlib import Path

import pytest
from sqlalchemy import select

from app.cli.upgrade import rebuild_portfolio
from app.core.errors import Invalid
from app.core.input_checks import validate
from app.portfolios.store.models import Portfolio
from app.studies.base.models import Study
from app.studies.pushover.calculation import calculate
from app.studies.pushover.inputs import PushoverInput
from tests.support.pages import on_one_database

FILES = Path(__file__).parents[2] / "cases/files"
BUILDING = {
    "displacement_unit": "mm",
    "shear_unit": "kN",
    "storeys": [{"mass": 240, "shape": shape} for shape in (0.25, 0.5, 0.75, 1)],
    "seismic_zone": "Z3b",
    "ground_class": "C",
    "importance_factor": 1,
}
POINTS = [(0, 0), (6, 520), (12, 930), (20, 1230), (30, 1390), (42, 1450), (52, 1400), (62, 1090)]
WEAKER = [(0, 0), (4, 300), (8, 520), (14, 680), (22, 720), (28, 700)]
ALPHA = pytest.approx(0.97, abs=0.005)
"""The factor of POINTS, as the case files give it. That of WEAKER is 0.433."""


def rows(points=POINTS, layout="{};{}"):
    return "".join("\n" + layout.format(*point) for point in points)


def run(curve, **changes):
    text = (FILES / curve).read_text() if curve.endswith(".txt") else curve
    return calculate(validate(PushoverInput, BUILDING | {"curve": text} | changes))


def refusal(curve, **changes):
    with pytest.raises(Invalid) as refused:
        run(curve, **changes)
    [error] = refused.value.errors
    return error


def test_a_table_with_two_load_cases_asks_which_to_use():
    error = refusal("p1-two-load-cases.txt", displacement_unit="m")
    assert (error.field, error.code) == ("load_case", "question")
    assert "PUSHX, PUSHY" in error.message
    first, second = (
        run("p1-two-load-cases.txt", displacement_unit="m", load_case=name)
        for name in ("PUSHX", "pushy")
    )
    assert (first.alpha, second.alpha) == pytest.approx((0.845, 0.433), abs=0.001)
    assert second.notes == [
        "Load cases that were not read: PUSHX.",
        "Columns that were not read: Step [Unitless].",
    ]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (rows(layout="X;{};{}") + rows(WEAKER, "Y;{};{}"), "Y"),
        ("Lastfall;u;V" + rows(layout="1;{};{}") + rows(WEAKER, "2;{};{}"), "2"),
        (
            "Name;u;V\nA;0;0" + rows(POINTS[1:], ";{};{}") + "\nB;0;0" + rows(WEAKER[1:], ";{};{}"),
            "B",
        ),
    ],
)
def test_load_cases_are_found_however_they_are_named(text, name):
    assert refusal(text).field == "load_case"
    assert run(text, load_case=name).alpha == pytest.approx(0.433, abs=0.001)


def test_curves_side_by_side_are_asked_about_and_may_differ_in_length():
    beside = [(*a, *b) for a, b in zip(POINTS, [*WEAKER, ("", ""), ("", "")], strict=True)]
    text = "ux;Vx;uy;Vy" + rows(beside, "{};{};{};{}")
    assert refusal(text).field == "displacement_column"
    assert run(text, displacement_column=3, shear_column=4).alpha == pytest.approx(0.433, abs=0.001)


def test_a_row_of_units_holds_though_it_is_shorter_than_the_headings():
    columns = {"displacement_column": 2, "shear_column": 3}
    assert "says cm, not mm" in refusal("p2-units-row-short.txt", **columns).message
    assert run("p2-units-row-short.txt", displacement_unit="cm").alpha == ALPHA


def test_a_drift_ratio_is_not_a_displacement():
    assert "holds a ratio" in refusal("p3-drift-ratio.txt", displacement_unit="m").message


def test_gravity_steps_before_the_push_are_left_out():
    assert run("p4-gravity-steps.txt").alpha == ALPHA


def test_a_recorder_with_the_load_factor_first_is_asked_about():
    error = refusal("p5-load-factor-first.txt")
    assert (error.field, error.code) == ("displacement_column", "question")
    assert run("p5-load-factor-first.txt", displacement_column=2).alpha == ALPHA


@pytest.mark.parametrize(
    "text",
    [
        "p6-cyclic.txt",
        rows() + rows(WEAKER),
        "d;V" + rows() + "\nd;V" + rows(WEAKER),
        rows() + rows(WEAKER, "-{};-{}"),
        rows([*POINTS[:3], (9, 600), *POINTS[2:]]),
    ],
    ids=["cycles", "two pushes", "two tables", "both directions", "one unloading"],
)
def test_a_curve_that_is_loaded_again_is_refused(text):
    assert "it is cyclic, or holds several pushes" in refusal(text).message


@pytest.mark.parametrize("end", [[(50, 300), (55, 350), (70, 360)], [(30, 500), (10, 0)]])
def test_a_snap_back_or_an_unloading_after_failure_changes_nothing(end):
    assert run(rows([*POINTS, *end])).alpha == ALPHA


@pytest.mark.parametrize(
    "text",
    [
        "Roof displacement at node 12 (mm);Total base shear X (kN)" + rows(),
        "Dachverschiebung in mm;Basisschub in kN" + rows(),
        "Effort tranchant à la base;Déplacement au sommet" + rows(layout="{1};{0}"),
        "Base shear Roof displacement" + rows(layout="{1} {0}"),
        "Building 12 m high\nUnits: kN, mm\nx;y" + rows(),
        "Roof drift [mm];Force" + rows(),
        "Time;Load factor;Disp;Reaction" + rows(layout="1;2;{};{}"),
        "State;d;V" + rows(POINTS[:3], "elastic;{};{}") + rows(POINTS[3:], "plastic;{};{}"),
    ],
    ids=lambda text: text[:20],
)
def test_headings_that_are_understood_whole_choose_the_columns(text):
    assert run(text).alpha == ALPHA


@pytest.mark.parametrize(
    ("heading", "field", "words"),
    [
        ("Units: kN, cm\nd;V", "displacement_unit", "says cm"),
        ("d;V\ncm;kN", "displacement_unit", "says cm"),
        ("Disp_m;V", "displacement_unit", "says m,"),
        ("d [in];V", "displacement_unit", "says in,"),
        ("d;V [t]", "shear_unit", "says tonf"),
        ("d;V [kp]", "shear_unit", "says kp"),
        ("d;V [1000 kN]", "shear_unit", "multiplier"),
        ("d;V x 10^3", "shear_unit", "multiplier"),
        ("Roof drift;V", "displacement_column", "holds a ratio"),
        ("Interstorey drift [mm];V", "displacement_column", "holds a ratio"),
        ("Sd [mm];V", "displacement_column", "holds a ratio"),
        ("d*;F*", "displacement_column", "holds a ratio"),
        ("d;V/W", "shear_column", "holds a ratio"),
        ("d;Sa [g]", "shear_unit", "says g"),
        ("Base shear;Displacement", "displacement_column", "heading is “Base shear”"),
    ],
)
def test_the_users_answer_never_overrules_a_heading(heading, field, words):
    error = refusal(heading + rows(), displacement_column=1, shear_column=2)
    assert (error.field, words in error.message) == (field, True), error


@pytest.mark.parametrize(
    ("heading", "field"),
    [("Displacement of storey 2;V", "displacement_column"), ("d;Shear in wall W3", "shear_column")],
)
def test_a_heading_with_further_words_is_asked_about(heading, field):
    error = refusal(heading + rows())
    assert (error.field, error.code) == (field, "question")
    assert run(heading + rows(), displacement_column=1, shear_column=2).alpha == ALPHA


@on_one_database
def test_a_stored_study_of_a_misread_curve_is_marked_on_upgrade(owner, building, database):
    """The first release read the curve of cycles up to its first unloading."""
    path = f"/buildings/{building['id']}/studies/pushover"
    body = {"name": "X", "inputs": BUILDING | {"curve": rows()}}
    sound, misread = (owner.create(path, body)["id"] for _ in range(2))
    with database.writing() as session:
        session.get(Study, misread).inputs = BUILDING | {
            "curve": (FILES / "p6-cyclic.txt").read_text()
        }
        for study in session.scalars(select(Study)):
            study.rules_version = 1
        portfolio = session.get(Portfolio, building["portfolio_id"])
        portfolio.rules_version, keys = 2, (portfolio.organisation_id, portfolio.id)
    rebuild_portfolio(database, *keys)
    with database.reading() as session:
        corrections = [session.get(Study, key).correction for key in (sound, misread)]
    assert corrections == [None, {"alpha": None}]


@pytest.mark.parametrize("drift", ["Dérive", "Deriva", "θ"])
def test_a_drift_without_a_length_is_refused_in_any_language(drift):
    error = refusal(f"{drift};V{rows()}", displacement_column=1, shear_column=2)
    assert error.code == "wrong_quantity"


@pytest.mark.parametrize(
    ("first", "second", "layout", "names"),
    [
        ("Push X\nd;V", "\nPush Y\nd;V", "{};{}", ("Push X", "push y")),
        ("Push X", "Push -X", "{} {}", ("X", "-X")),
        ("School\nLoad case: 1\nNode 7\nd V", "Load case: 2\nNode 7\nd V", "{} {}", ("1", "2")),
        ("# modal", "# uniform", "{},{}", ("modal", "uniform")),
        ("V;d\nLastfall;1", "Lastfall;2", "{1};{0}", ("Lastfall 1", "Lastfall 2")),
        ("X\nStep\td\tV\n\tmm\tkN", "Y", "0\t{}\t{}", ("X", "Y")),
        ("Pushover\nd;V", "Pushover\nd;V", "{};{}", ("Pushover (1)", "Pushover (2)")),
    ],
    ids=range(7),
)
def test_load_cases_in_titled_blocks_are_chosen_by_their_titles(first, second, layout, names):
    text = f"{first}{rows(POINTS, layout)}\n{second}{rows(WEAKER, layout)}"
    error = refusal(text)
    assert (error.field, error.code) == ("load_case", "question")
    strong, weak = (run(text, load_case=name) for name in names)
    assert (strong.alpha, weak.alpha) == (ALPHA, pytest.approx(0.433, abs=0.001))
    assert weak.notes[0].startswith("Load cases that were not read")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("X\nV [kN];d [mm]", "Y\nd [cm];V [kN]"),
        ("Case X\nUnits: kN, mm\nV;d", "Case Y\nUnits: kN, cm\nd;V"),
        ("X in mm\nV;d", "Y in cm\nd;V"),
    ],
)
def test_a_block_has_its_own_units_and_order_of_columns(first, second):
    in_cm = [(d / 10, v) for d, v in WEAKER]
    text = f"{first}{rows(layout='{1};{0}')}\n{second}{rows(in_cm)}"
    assert "says cm, not mm" in refusal(text, load_case="Y").message
    assert run(text, load_case="Y", displacement_unit="cm").alpha == pytest.approx(0.433, abs=0.001)


def test_a_remark_within_a_curve_starts_no_load_case():
    assert run(f"Push X{rows()}\n# failure\n63;200").alpha == ALPHA
    assert "“abc” is not a number" in refusal(f"Push X{rows()}\nabc;900\n70;300").message
