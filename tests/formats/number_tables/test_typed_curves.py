import pytest

from app.core.number_parsing import Unreadable
from app.formats.fragility_table import read_fragility_table
from app.formats.points import read_points
from tests.support.pages import on_one_database, send, visit

GRADES = [[0.5, 1], [0.4, 0.9], [0.3, 0.8], [0.2, 0.7], [0.1, 0.6]]
ROWS = "\n0.1;0.5;0.4;0.3;0.2;0.1\n1;1;0.9;0.8;0.7;0.6"


@pytest.mark.parametrize(
    "text",
    [
        ROWS,
        ROWS.replace(".", ",").replace(";", " "),
        ROWS.replace(";", ","),
        "Walls\nPGA [g];DG1;DG2;DG3;DG4;DG5" + ROWS,
        "Level;P(D≥1);P(D≥2);P(D≥3);P(D≥4);P(D≥5)" + ROWS,
        "PGA;1;2;3;4;5" + ROWS,
        "PGA [%g];DS5;DS4;DS3;DS2;DS1\n10;0.1;0.2;0.3;0.4;0.5\n100;0.6;0.7;0.8;0.9;1",
        "PGA;SG1;SG2;SG3;SG4;SG5\nm/s²;%;%;%;%;%\n0.980665;50;40;30;20;10\n9.80665;100;90;80;70;60",
    ],
)
def test_a_fragility_table_is_read_as_its_headings_say(text):
    found = read_fragility_table(text)
    assert found.levels == pytest.approx([0.1, 1])
    assert found.probabilities.tolist() == GRADES


@pytest.mark.parametrize(
    "headings", ["PGA;DG0;DG1;DG2;DG3;DG4", "ln PGA;DG1;DG2;DG3;DG4;DG5", "Drift;1;2;3;4;5"]
)
def test_a_fragility_table_with_other_headings_is_refused(headings):
    with pytest.raises(Unreadable, match=r"Line 1: The heading .* was not understood"):
        read_fragility_table(headings + ROWS)


def test_a_curve_whose_headings_are_the_other_way_round_is_refused():
    text = "Risk;α\n0.002;0.25\n0.001;0.4"
    with pytest.raises(Unreadable, match="other way round"):
        read_points(text, alpha_at=0)
    assert read_points(text, alpha_at=1).points == [[0.002, 0.25], [0.001, 0.4]]


def test_a_curves_title_is_named_as_not_read():
    assert read_points("Upper curve\n0.25;0.002\n1;0").notes == [
        "Lines that were not read: 1 (“Upper curve”)."
    ]


@on_one_database
def test_a_fragility_tables_heading_is_held_against_the_forms_measure(owner):
    form = visit(owner, "/fragilities/new").form()
    typed = {"name": "Walls", "kind": "tabulated", "tabulated": "Walls\nPGA;1;2;3;4;5" + ROWS}
    refused = send(owner, form, typed | {"measure": "SA(0.3)"})
    assert "its measure is PGA, not SA(0.3)" in refused.errors["tabulated"]
    assert (
        "Lines that were not read: 1 (“Walls”)"
        in send(owner, form, typed | {"measure": "PGA"}).text
    )


@on_one_database
def test_the_form_of_a_curve_set_names_the_lines_that_it_did_not_read(owner):
    typed = {"name": "Own", "people_points": "Upper curve\n0.25; 2e-4\n1; 1e-6"}
    page = send(owner, visit(owner, "/curve-sets/new").form(), typed)
    assert "Lines that were not read: 1 (“Upper curve”)" in page.text


@pytest.mark.parametrize(
    "names",
    [
        "Slight;Moderate;Extensive;Complete;Collapse",
        "slight damage;moderate damage;heavy damage;very heavy damage;destruction",
        "leicht;mässig;schwer;sehr schwer;Zerstörung",
        "léger;modéré;important;très important;effondrement",
        "lieve;moderato;grave;molto grave;crollo",
    ],
)
def test_five_limit_states_are_the_grades_in_order(names):
    found = read_fragility_table(f"PGA [g];{names}{ROWS}")
    assert found.probabilities.tolist() == GRADES
    assert found.notes[0].endswith("were taken as grades 1 to 5.")


@pytest.mark.parametrize(
    "text",
    [
        "PGA;slight;moderate;extensive;complete\n0.1;0.5;0.4;0.3;0.2\n1;1;0.9;0.8;0.7",
        "slight; moderate; extensive; complete\n0.1;0.5;0.4;0.3;0.2\n1;1;0.9;0.8;0.7",
        "Fractile;PGA;leicht;mittel;schwer;vollständig" + ROWS,
        "PGA;none;slight;moderate;extensive;complete" + ROWS,
        "none;slight;moderate;extensive;complete" + ROWS,
        "PGA;collapse;complete;extensive;moderate;slight" + ROWS,
        "PGA;slight;moderate;extensive;complete;collapse\n1;0.1;0.2;0.4;0.2;0.1",
    ],
    ids=range(7),
)
def test_other_limit_states_are_refused_with_what_to_do(text):
    with pytest.raises(Unreadable, match=r"Line 1: .* Give five columns headed DG1 to DG5"):
        read_fragility_table(text)
