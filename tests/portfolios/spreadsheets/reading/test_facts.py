"""A building's facts and the owner's own columns, under the headers that people use."""

import pytest

from app.portfolios.spreadsheets.reading.vocabulary import meaning_of
from tests.support.tables import BASICS, column, places, read, refused, values, xlsx

HEADERS = {
    "replacement_value": "Gebäudeversicherungswert|Valeur ECA|Valore assicurato|Neuwert [CHF]",
    "address": "Strasse|Straße / Nr.|Rue|Via",
    "postcode": "PLZ|NPA|CAP|Postal code",
    "municipality": "Ort|Localité|Località",
    "storeys": "Geschosse|Geschosse (Anzahl)|Nombre d'étages|Piani",
    "use": "Nutzung|Affectation|Destinazione d'uso",
    "structure_type": "Bauweise|Structure porteuse|Struttura",
    "seismic_zone": "Erdbebenzone|Zone sismique|Zona sismica",
    "ground_class": "Baugrundklasse|BGK|Classe de sol",
    "floor_area": "Geschossfläche|GF [m²]|Surface de plancher en m2",
    "responsible": "Zuständig|Responsable",
}


def one(table, **options):
    [state] = read(table, defaults=BASICS, **options).new
    return state


@pytest.mark.parametrize("name", HEADERS)
def test_headers_are_known_in_four_languages(name):
    assert {meaning_of(header).field for header in HEADERS[name].split("|")} == {name}


def test_a_header_is_understood_whole_or_not_at_all():
    headers = (
        "Geschosse UG|Nutzung früher|Geschossfläche pro Person|Versicherungswert Mobiliar|Fläche"
        "|PLZ Eigentümer|Versicherungswert CHF/m2|Länge|Breite|Ort CHF|Geschosse m2"
    )
    assert [header for header in headers.split("|") if meaning_of(header)] == []


@pytest.mark.parametrize(
    "table",
    [
        "name;Strasse;Hausnummer;PLZ;Ort\nA;Seeweg;12a;3900;Brig",
        "name;Rue;N°;NPA;Lieu\nA;Seeweg;12a;3900.0;Brig",
        "name;Adresse;Haus-Nr.;PLZ/Ort\nA;Seeweg 12a;12a;CH-3900 Brig",
    ],
)
def test_an_address_may_come_in_parts(table):
    state = one(table)
    found = [state[name] for name in ("address", "postcode", "municipality", "extra")]
    assert found == ["Seeweg 12a", "3900", "Brig", {}]


def test_a_vague_header_yields_to_a_clear_one_and_to_its_values():
    state = one("name;Ort;Gemeinde;Zone;Typ;Floors;Hausnummer;X\nA;Glis;Brig;W2;Schulhaus;3;7;x")
    assert (state["municipality"], state["use"], state["storeys"]) == ("Brig", "school", 3)
    assert state["extra"] == {"Ort": "Glis", "Zone": "W2", "Hausnummer": "7", "X": "x"}


def test_a_row_of_units_and_a_total_of_areas_are_no_buildings():
    rows = "name;Nutzung;Geschossfläche;Neuwert;KST\n;;m²;CHF;\nA;Büro;100;5;1\nB;Büro;250;7;2"
    found = read(f"{rows}\nAlle Bauten total;;350;;3").new
    assert [state["floor_area"] for state in found] == [100, 250]


def test_floors_and_weaknesses_take_a_cell_each():
    state = one(
        "name\tfloors\tSchwachstellen\nA\t3,2 m × 250 t; 3 x 240\tmauvais état, Soft storey"
    )
    assert state["floors"] == [{"height": 3.2, "mass": 250}, {"height": 3, "mass": 240}]
    assert state["weaknesses"] == ["soft_storey", "poor_condition"]
    assert places(refused(column("floors", "3 m × 9 t", "3 m"), defaults=BASICS)) == [(3, "floors")]


def test_own_columns_keep_their_text_and_can_be_left_out():
    table = "name;Kostenstelle;Dach;Dach;\nA;0327;flach;grün;?"
    assert one(table)["extra"] == {"Kostenstelle": "0327", "Dach": "flach", "Dach (D)": "grün"}
    assert one(table, mapping={"Dach": None})["extra"] == {"Kostenstelle": "0327"}
    assert one(table, own_columns=False, mapping={"E": "extra"})["extra"] == {"(E)": "?"}
    assert one(xlsx(S=[["name", "KST"], ["A", (327, "0000")]]))["extra"] == {"KST": "0327"}


def test_invisible_characters_are_taken_out_of_a_heading():
    assert one("name;a\x7fb;\u200b\nA;1;2")["extra"] == {"ab": "1", "(C)": "2"}


def test_an_own_column_that_differs_between_variants_keeps_each_text():
    table = "reference;name;Massnahme;α_int;Kosten;Offerte\n1;A;V;1;5;O-1\n1;A;W;1;6;O-2\n;;;;;x"
    assert one(table)["extra"] == {"Offerte": "O-1\nO-2"}


def test_an_update_touches_only_the_own_columns_of_the_file():
    stored = one("reference;name;a;b;c\n1;A;1;2;3")
    [(_old, new)] = read("reference;a;b\n1;9;", [stored]).updated
    assert new["extra"] == {"a": "9", "c": "3"}


def test_own_columns_have_limits():
    headers = ";".join(f"own {n}" for n in range(102))
    found = read(f"name;{headers}\nA{';x' * 102}", defaults=BASICS)
    assert (len(found.new[0]["extra"]), found.notes) == (
        100,
        ["Columns ignored: own 100, own 101."],
    )
    too_long = column("Text", "a", "b" * 5001)
    assert places(refused(too_long, defaults=BASICS, suggest_first=True)) == [(3, "Text")]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("E;N", "2'700'000;1'100'000"),
        ("X;Y", "1100000;2700000"),
        ("Y (LV03);X (LV03)", "700.000;100.000"),
        ("Koordinate X;Koordinate Y", "700000;100000"),
        ("lat;lon", "46.044127778;8.730499333"),
        ("Längengrad;Breitengrad", "8°43′49.80″ E;46°02'38.86″N"),
        ("Koordinaten", "2 700 000 / 1 100 000"),
        ("Coordonnées WGS84", "46.044128, 8.730499"),
        ("lat;lon;GKODE;GKODN", "47;8;2700000;1100000"),
    ],
)
def test_coordinates_come_in_three_systems(headers, cells):
    """The point is swisstopo's example."""
    state = one(f"name;{headers}\nA;{cells}")
    assert (state["east"], state["north"]) == pytest.approx((2_700_000, 1_100_000), abs=1)


def test_degrees_with_three_decimals_need_no_question():
    [east] = values("east", "name;lon;lat\nA;8.730;46.044")
    assert east == pytest.approx(2_700_000, abs=50)


@pytest.mark.parametrize(
    ("cells", "columns"),
    [
        ("9.19;45.46", ["lat"]),
        ("0;0", ["lon", "lat"]),
        ("2600000;200000", ["lat"]),
        ("7.4;8.5", ["lat"]),
        ("7.4;", ["lat"]),
    ],
)
def test_coordinates_that_are_unclear_or_abroad_are_errors_at_their_cells(cells, columns):
    refusal = refused(f"name;lon;lat\nA;7;47\nB;{cells}", defaults=BASICS, suggest_first=True)
    assert places(refusal) == [(3, each) for each in columns]


def test_a_coordinate_that_is_left_empty_takes_the_other_along():
    state = one("name;lon;lat\nA;9.19;45.46", leave_empty=["north"])
    assert (state["east"], state["north"], state["notes"]) == (None, None, "lat: 45.46 / 9.19")
