import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.core.number_parsing import Unreadable
from app.formats import points as reader
from app.formats.points import write_points

CURVE = [[0.25, 0.002], [0.4, 0.001], [1.0, 0.0]]


def read_points(text, **more):
    return reader.read_points(text, **more).points


PASTED = {
    "spaces": "0.25 0.002\n  0.4   0.001 \n1 0",
    "spreadsheet columns": "0.25\t0.002\r\n0.4\t0.001\r\n1\t0\r\n",
    "spreadsheet rows": "0.25\t0.4\t1\r\n0.002\t0.001\t0\r\n",
    "labelled rows": "α\t0.25\t0.4\t1\nBRF [1/a]\t0.002\t0.001\t0",
    "rows under a title": "Upper curve\n0.25\t0.4\t1\n0.002\t0.001\t0",
    "an empty column and row": "\t0.25\t\t0.002\n\t\t\t\n\t0.4\t\t0.001\n\t1\t\t0\t",
    "decimal commas": "0,25 0,002\n0,4 0,001\n1,0 0",
    "semicolons": "0,25;0,002;\n0,4;0,001;\n;;\n1;0;",
    "comma and space": "0,25, 0,002\n0,4, 0,001\n1, 0",
    "CSV with whole numbers": "alpha,BRF\n0.25,0.002\n0.4,0.001\n1,0",
    "quoted CSV": '"0,25","0,002"\n"0,4","0,001"\n"1","0"',
    "percent": "25 % 0,2 %\n40% 1 ‰\n100 % 0 %",
    "exponents": "0.25 2.00E-03\n0.4 1 × 10⁻³\n1 0,00E+00",
    "brackets": "[\n [0.25, 0.002],\n (0.4, 0.001),\n [1, 0]\n]",
    "headings": "Upper curve\nα\tBRF [1/Jahr]\n0.25\t0.002\n0.4\t0.001\n1\t0",
    "a byte-order mark": "\ufeff0.25;0.002\n0.4;0.001\n1;0",
    "a separator a line": "0.25; 0.002\n0.4 | 0.001\n1.0,0",
}


@pytest.mark.parametrize("text", PASTED.values(), ids=PASTED)
def test_a_curve_is_read_as_engineers_paste_it(text):
    assert read_points(text) == CURVE


def test_two_labelled_rows_of_two_values_are_rows():
    assert read_points("years\t10\t80\nα\t0.38\t0.83") == [[10, 0.38], [80, 0.83]]


def test_three_decimals_are_never_thousands():
    assert read_points("1,125 0,001\n1.250 0") == [[1.125, 0.001], [1.25, 0]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0.25\t0.4\t\t1\n1e-5\t\t2e-6\t1e-6", "Line 1: A value is missing"),
        ("0.25\t0.4\t0.7\t1\n1e-5\t5e-6\t1e-6", "Line 2: A value is missing"),
        ("0.25\t1e-5\t\n0.4\t\t2e-6\n1\t1e-6", "Line 2 .* two numbers"),
        ("0,25\n0,4", "Line 1 .* two numbers"),
        ("0.25 1e-5\n1,0", "Line 2 .* two numbers"),
        ("0.4 1 2\n0.7 1 2\n1 1 2", "Line 1 .* two numbers"),
        ("0.25\t1e-5\n\n0.4\t#DIV/0!", "Line 3: “#DIV/0!”"),
        ("0.25 1e-5\nTotal 1e-5", "Line 2: “Total”"),
        ("α\tPRF\nn/a\t1e-5\n1\t0", "Line 2: “n/a”"),
        ("0.25 1e999\n1 0", "Line 1: Enter a finite number"),
        ("0.4 1e-5\n" * 3000, "at most 20'000 characters"),
    ],
    ids=lambda value: value[:30],
)
def test_what_could_be_misread_is_refused_with_its_line(text, message):
    with pytest.raises(Unreadable, match=message):
        read_points(text)


@pytest.mark.parametrize("unit", ["[%]", "‰", "× 10⁻⁶", "in Prozent", "per million", "pour mille"])
@pytest.mark.parametrize("layout", ["α;BRF {}\n0.4;0.04\n1;0", "α;0.4;1\nBRF {};0.04;0"])
def test_a_heading_that_scales_the_values_is_not_passed_over(layout, unit):
    with pytest.raises(Unreadable, match="heading with a unit"):
        read_points(layout.format(unit))


@given(st.lists(st.tuples(st.floats(0, 200), st.floats(0, 1)).map(list), max_size=6))
def test_written_points_are_read_back_exactly(points):
    assert read_points(write_points(points)) == points


@given(st.text('01.,;e-% \t\n"|[α'))
def test_any_text_gives_pairs_or_a_message(text):
    try:
        points = read_points(text)
    except Unreadable as error:
        points, message = [], str(error)
        assert message.startswith("Line ")
    assert all(len(point) == 2 for point in points)
