"""A file that the first release imported, ignoring some columns, still imports for a program."""

import pytest

from tests.support.pages import on_one_database
from tests.support.transfers import HEADER, checked, imported, states, table

pytestmark = on_one_database


def sheet(headers, first, second):
    rows = (f"1,A,I,50,4,{first}", f"2,B,I,50,4,{second}")
    return table(*rows, header=f"{HEADER},Erdbebenzone,{headers}").replace(b",4,", b",4,Z2,")


@pytest.mark.parametrize(
    ("headers", "first", "second"),
    [
        ("Bauweise", "Holz", "Stahlbeton"),
        ("Geschosse", "3", "3+DG"),
        ("Geschossfläche", "900", "gross"),
        ("Gebäudeversicherungswert", "4050000", "siehe Police"),
        ("Nutzung,Baugrundklasse", "Schulhaus,B", "Diverses (alt),weich"),
        ("Längengrad,Breitengrad", "7.36,46.23", "2.35,48.86"),
    ],
)
def test_a_column_with_an_error_is_kept_as_text_and_named(owner, portfolio, headers, first, second):
    result = imported(owner, portfolio, sheet(headers, first, second))["result"]
    assert result["own_columns"] == headers.split(",")
    assert "The first error: row 3" in " ".join(result["notes"])
    [_a, b] = states(owner, portfolio)
    assert b["extra"] == dict(zip(headers.split(","), second.split(","), strict=True))
    assert b["seismic_zone"] == "Z2"


def test_an_own_column_that_cannot_be_stored_is_ignored(owner, portfolio):
    result = imported(owner, portfolio, sheet("Akte", "x", "x" * 6000))["result"]
    assert (result["added"], result["ignored_columns"]) == (2, ["Akte"])


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("storeys", None),
        ("Baujahr", None),
        ("Geschosse", {"mapping": {"Geschosse": "storeys"}}),
        ("Geschosse", {"leave_empty": ["use"]}),
    ],
)
def test_a_column_that_is_meant_as_its_field_is_refused(owner, portfolio, header, options):
    job = imported(owner, portfolio, sheet(header, "", "many"), options=options)
    assert job["status"] == "failed"
    assert header in str(job["errors"])


def test_the_page_asks_instead(owner, portfolio):
    assert "Some values are not clear" in checked(owner, portfolio, sheet("Geschosse", 3, "x")).text
