import pytest

from app.core.errors import Invalid
from app.core.fields import Factor, Field
from app.core.number_parsing import Unit
from app.studies.base.grid.fields import RowGrid
from app.studies.base.grid.mapping import ColumnMapping
from app.studies.base.grid.state import Grid
from tests.studies.base.beams import GRID


def mapped(text, answers=None):
    return ColumnMapping(GRID, text, answers or {})


def typed(**cells):
    errors = {}
    grid = Grid(GRID, {f"beams.0.{name}": text for name, text in cells.items()})
    return grid.value(errors), errors


@pytest.mark.parametrize(
    "text",
    [
        "Name\tLength [cm]\tLoad (MN)\tTimber\tOld\nA\t250\t0,012\tsilver fir\tja",
        "Old;timber;Spannweite in mm;name;load\nx;fir;2'500;A;12",
        "Roof\nName,L,Load,Timber,Old\n-,mm,N,-,-\nA,2500,12000,Fir,yes\nTotal,2500,12000,,",
        "Name;L [mm];Load;Timber;Old\nA;2.5 m;12 kN;fir;1",
    ],
)
def test_headers_units_and_words_are_understood(text):
    row = {"name": "A", "length": "2.5", "load": "12", "timber": "fir", "is_old": "yes"}
    assert (mapped(text).is_answered, mapped(text).taken.rows) == (True, [row])


@pytest.mark.parametrize("text", ["Name;Weite [cm]\nA;250", "Name;Weite\n-;cm\nA;250"])
def test_a_column_that_is_assigned_keeps_the_unit_of_its_header(text):
    assert (mapped(text).missing, mapped(text).is_answered) == (["length"], False)
    assert mapped(text, {"means.1": "length"}).taken.rows == [{"name": "A", "length": "2.5"}]


@pytest.mark.parametrize(
    "text",
    [
        "Name;L [ft]\nA;250",
        "Name;Weite (netto)\nA;250",
        "Name;Weite t\nA;250",
        "All in cm\nName;L\nA;250",
        "Name;L;Load\nA;250;1\n\nNote: lengths in cm",
    ],
)
def test_a_unit_in_doubt_is_asked_for(text):
    assert not mapped(text, {"means.1": "length"}).is_answered
    assert not mapped(text, {"means.1": "length", "unit.1": ""}).is_answered
    answered = mapped(text, {"means.1": "length", "unit.1": "cm", "unit.2": "kN"})
    assert (answered.is_answered, answered.taken.rows[0]["length"]) == (True, "2.5")


def test_of_two_columns_for_one_field_neither_is_presumed():
    text = "Name;L;Length\nA;1;2"
    assert [column.means for column in mapped(text).columns] == ["name", "", ""]
    assert not mapped(text, {"means.1": "length", "means.2": "length"}).is_answered
    taken = mapped(text, {"means.1": "-", "means.2": "length"}).taken
    assert (taken.rows[0]["length"], taken.notes) == ("2", ["These columns were left out: L."])


def test_the_decimal_sign_is_not_guessed():
    text = "Name;L\nA;1,250"
    assert "Choose the decimal sign" in mapped(text).errors[0]
    assert mapped(text, {"sign": ","}).taken.rows[0]["length"] == "1.25"


def test_thousands_of_a_small_unit_are_not_taken_for_decimals():
    grid = RowGrid("g", "G", columns=[Factor("x", "x", unit=Unit.NONE, suffix="m")], max_rows=5)
    assert ColumnMapping(grid, "x [m];y\n12,500;a", {}).taken.rows == [{"x": "12.50"}]
    for text in ("x [mm];y\n12,500;a", "x;y\n12,500 mm;a"):
        assert "Choose the decimal sign" in ColumnMapping(grid, text, {}).errors[0]
    errors = {}
    Grid(grid, {"g.0.x": "12,500 mm"}).value(errors)
    assert "two ways" in errors["g.0.x"]


def test_a_list_of_numbers_takes_no_unit_but_that_of_its_label():
    grid = RowGrid("g", "G", columns=[Field("forces", "Forces [kN]")], max_rows=5)
    found = [
        ColumnMapping(grid, f"F [{u}]\ta\n3; 2\tb", {"means.0": "forces"}) for u in ("kN", "MN")
    ]
    assert [mapping.is_clear for mapping in found] == [True, False]


def test_a_bad_cell_keeps_its_unit_for_when_it_is_corrected():
    assert mapped("Name;L [cm]\nA;25o").taken.rows[0]["length"] == "25o cm"
    assert typed(length="250 cm") == ([{"size": {"length": 2.5}}], {})
    assert "does not fit" in typed(length="250 kN")[1]["beams.0.length"]


def test_a_table_without_a_header_loses_no_row():
    taken = mapped("A\t1\nB\t2", {"means.0": "name", "means.1": "length"}).taken
    assert [row["name"] for row in taken.rows] == ["A", "B"]


def test_shifted_cells_and_too_many_rows_refuse_the_table():
    assert "more cells than the header" in mapped("Name,L,Load\nA,2,5,7\nB,1,1").errors[0]
    assert "5 rows at most" in mapped("Name;L\n" + "A;1\n" * 6).errors[0]
    with pytest.raises(Invalid, match="no row beneath its header"):
        mapped("Name;L")
