import pytest

from app.core.errors import Invalid
from app.formats.pushover.reading import read_curve


def read(text, **more):
    return read_curve(text, **{"displacement_unit": "mm", "shear_unit": "kN"} | more)


@pytest.mark.parametrize(
    "text",
    [
        "0;0\n2.5;800\n10.25;1200.5",
        "0,0\n2.5,800\n10.25,1200.5",
        "0, 0\n2.5, 800\n10.25, 1200.5",
        "0 0\n2,5 800\n10,25 1200,5",
        "  0.0e+00   0.0e+00\n  2.5E+00   8.0E+02\n  1.025e1   1.2005e3",
        "sep=;\nProjekt 12\n\nVerschiebung [mm];Querkraft [kN]\n0;0\n2,5;800\n10,25;1'200,5\nEnde",
        "Taglio\tSpostamento\nkN\tmm\n0\t0\n800\t2.5\n1 200.5\t10.25",
        "Base shear (kN) Roof displacement (mm)\n0 0\n800 2.5\n1200.5 10.25",
        "Case,Step,Displacement,BaseForce\nText,Unitless,mm,KN\nX,0,0,0\nX,1,2.5,800\nX,2,10.25,1200.5",
        'd,V\n"0","0"\n"2,5","800"\n"10,25","1.200,5"',
    ],
)
def test_a_curve_reads_the_same_however_it_is_written(text):
    found = read(text)
    assert found.displacements == pytest.approx([0, 0.0025, 0.01025])
    assert found.shears == pytest.approx([0, 800, 1200.5])


def test_the_stated_units_columns_and_decimal_sign_are_used():
    chosen = {"displacement_column": 3, "shear_column": 2, "decimal_sign": ","}
    found = read("1;1.500;2\n2;2.500;4", displacement_unit="cm", shear_unit="daN", **chosen)
    assert [*found.displacements, *found.shears] == pytest.approx([0.02, 0.04, 15, 25])


@pytest.mark.parametrize(
    ("text", "field", "words"),
    [
        ("words", "curve", "on each line"),
        ("1;2", "curve", "two points"),
        ("0;0\n1;x\n2;3", "curve", "row 2, B"),
        ("1;1OO\n2;300\n3;400", "curve", "row 1, B"),
        ("0;0\n1;\n2;3", "curve", "missing"),
        ("0,0\n1,5,100\n2,200", "curve", "row 2"),
        ("0;0\n1;1e300", "curve", "too large"),
        ("0;0;0\n1;2;3", "displacement_column", "1, 2, 3"),
        ("Step;Displacement;Shear\n1;n/a;5\n2;3;9", "curve", "row 2, Displacement"),
        ("Step;Shear\n1;5\n2;9", "displacement_column", "which column"),
        ("A;1;10\nA;3;20\nA;7;25\nTotal;11;55", "curve", "sum"),
        ("0;0\n1;1.250", "decimal_sign", "1.250"),
        ("u [m];V [kN]\n0;0\n1;2", "displacement_unit", "says m,"),
        ("Drift [%];V\n0;0\n1;2", "displacement_unit", "says %"),
        ("Roof displacement [mm] Base shear [MN]\n0 0\n1 2", "shear_unit", "says MN"),
        pytest.param("1;1\n" * 10_001, "curve", "10'000", id="long"),
    ],
)
def test_what_cannot_be_read_for_certain_is_refused_where_it_can_be_put_right(text, field, words):
    with pytest.raises(Invalid) as refused:
        read(text)
    [error] = refused.value.errors
    assert error.field == field
    assert words in error.message
