"""The federal register's export, and headers that only seem to name a field."""

import pytest

from app.portfolios.spreadsheets.reading import ReadingOptions, survey
from app.portfolios.spreadsheets.reading.vocabulary import meaning_of
from tests.support.tables import BASICS, FILES, column, places, read, refused, values


def case(name, stored=()):
    return read((FILES / name).read_bytes(), stored, defaults=BASICS)


def fields(table, **options):
    return [each.field for each in survey(table.encode(), "", ReadingOptions(**options)).columns]


def test_two_buildings_with_one_local_number_stay_two():
    both = case("b1-register-both.tsv")
    assert [(s["egid"], s["reference"]) for s in both.new] == [(900001, None), (900002, None)]
    assert both.notes == ["Columns ignored: GEBNR."]
    [first] = case("b1-register-first.tsv").new
    second = case("b1-register-second.tsv", [first | {"reference": "12"}])
    assert ([state["name"] for state in second.new], second.updated) == (["Werkhof"], [])


@pytest.mark.parametrize(
    "header",
    ["gebnr", "Gebäudenummer", "Geb.-Nr.", "Building no", "ID", "OBJECTID", "Parzelle", "Nr."],
)
def test_a_local_number_is_no_key_beside_an_egid_unless_it_is_chosen(header):
    table = f"{header};EGID;name\n12;900001;A"
    assert fields(table) == ["extra", "egid", "name"]
    assert fields(table, mapping={header: "reference"})[0] == "reference"


def test_a_building_number_is_a_key_only_where_nothing_shows_it_to_be_local():
    assert fields("Gebäudenummer;Gemeinde;name\n12;Adorf;A")[0] == "extra"
    assert fields("GEBNR;GBEZ\n12;A")[0] == "extra"
    assert fields("Gebäudenummer;EGID;name\n12;;A")[0] == "reference"
    assert fields("Objekt-Nr.;EGID;Gemeinde\n12;900001;Adorf")[0] == "reference"


def test_a_header_that_only_contains_a_term_is_unknown():
    headers = (
        "Value per m²|Building value / m|Year of renovation|Building year|Anzahl Gebäude"
        "|Kosten p.a.|Cost/year|Kosten / Person|Belegung/Jahr|Massnahme CHF|Measures (yes/no)"
        "|No de bâtiment|No commune|Variant no|Objekt %|Sachwert (ja/nein)|Gebäudewert Jahr"
    )
    assert [header for header in headers.split("|") if meaning_of(header)] == []


def test_codes_and_years_may_be_written_as_floats():
    found = case("b5-status-as-float.csv").new
    assert [(s["egid"], s["year_built"]) for s in found] == [(900001, 1964), (900002, None)]
    assert values("egid", column("EGID", "900001.0", "9.00002E+05")) == [900001, 900002]
    assert values("small_house", column("small_house", "1.0", "0,0")) == [True, False]


def test_an_egid_that_a_spreadsheet_has_rounded_is_refused():
    assert "lost digits" in str(refused(column("EGID", "1.9E+08"), defaults=BASICS))


@pytest.mark.parametrize("header", ["GSTAT", "Gebäudestatus (GSTAT)", "Statut"])
@pytest.mark.parametrize(
    ("standing", "gone"),
    [
        ("1004,00", "1007.0"),
        ("1'004", "1001"),
        ("1004 bestehend", "Gebäude abgebrochen"),
        ("Bâtiment existant", "1007 - démoli"),
        ("NaN", "1008"),
    ],
)
def test_a_status_is_read_however_it_is_written(header, standing, gone):
    assert values("egid", f"EGID;{header}\n1;{standing}\n2;{gone}") == [1]


@pytest.mark.parametrize("status", ["1040", "1004.5", "0", "in Betrieb", "1004 abgebrochen"])
def test_an_unknown_status_is_an_error(status):
    assert places(refused(f"EGID;GSTAT\n1;1004\n2;{status}", defaults=BASICS)) == [(3, "GSTAT")]


def test_an_owners_own_status_is_an_own_column():
    found = read("EGID;name;Gebäudestatus\n1;A;vermietet", defaults=BASICS)
    assert [state["extra"] for state in found.new] == [{"Gebäudestatus": "vermietet"}]


@pytest.mark.parametrize(
    "header",
    [
        None,
        "Identificateur fédéral de bâtiment;Nom de la commune;Nom du bâtiment;Coordonnée E du "
        "bâtiment;Coordonnée N du bâtiment;Statut du bâtiment;Année de construction du bâtiment",
        "Identificatore federale dell’edificio;Nome del comune;Nome dell'edificio;Coordinata E "
        "dell'edificio;Coordinata N dell'edificio;Stato dell'edificio;Anno di costruzione",
        "Eidg. Gebäudeidentifikator (EGID);Gemeindename (GGDENAME);GBEZ Name des Gebäudes;"
        "E-Gebaeudekoordinate;N-Gebaeudekoordinate;Gebaeudestatus_Code;Baujahr (GBAUJ)",
    ],
    ids=["de", "fr", "it", "with codes"],
)
def test_the_register_is_read_under_its_labels(header):
    own, rows = (FILES / "b8-register-with-labels.csv").read_text("utf-8").split("\n", 1)
    found = read(f"{header or own}\n{rows}", defaults=BASICS)
    names = ("egid", "municipality", "name", "east", "north", "year_built")
    assert [[state[name] for name in names] for state in found.new] == [
        [900001, "Adorf", "Schulhaus", 2611234.1, 1267234.4, 1902]
    ]
    [note] = found.notes
    assert note.endswith("1, in rows 3.")


@pytest.mark.parametrize("use", ["1263.0", "Bâtiment pour l'enseignement et la recherche"])
def test_a_school_is_named_under_the_registers_labels(use):
    [note] = read(f"EGID;Classe de bâtiment\n1;{use}", defaults=BASICS).notes
    assert "schools (GKLAS 1263) in rows 2" in note


BUILDINGS = """EGID;GDEKT;EGRID;GSTAT;GKAT;GKLAS;GBAUJ;GBAUP;GAREA;GASTW;GANZWHG;GWAERZH1;Team
1;VS;CH1;1004;1060;1263;1957;8013;400;3;;7430;Nord
2;VS;CH2;1004;1020;1122;;8014;200;4;8;7430;"""
ENTRANCES = """EGID;EDID;EGAID;DEINR;STRNAME;STRSP;DPLZ4;DPLZNAME;DKODE;DKODN;DOFFADR
1;0;11;2;Hof;9901;3900;Brig;2640000;1130000;0
2;1;21;7b;Seeweg;9901;3902;Glis;2640000;1130000;1
1;1;12;4;Schulweg;9901;3900;Brig;2640000;1130000;1
2;0;20;7a;Seeweg;9901;3902;Glis;2640000;1130000;1
3;0;30;1;Fern;9901;3902;Glis;2640000;1130000;1"""


def test_the_buildings_file_brings_facts_and_no_technical_columns():
    school, flats = read(BUILDINGS).new
    names = ("use", "year_built", "storeys", "floor_area", "importance_class", "occupancy", "extra")
    assert [school[n] for n in names] == ["school", 1957, 3, 1200, "II-s", 18, {"Team": "Nord"}]
    assert [flats[n] for n in names] == ["apartments", 1965, 4, 800, "I", 8.48, {}]
    assert {"floor_area", "year_built", "use"} & {*school["estimated"]} == {"floor_area"}
    assert "year_built" in flats["estimated"]


def test_the_register_keeps_what_the_owner_knows_better():
    entered = {"year_built": 1962, "floor_area": 750.0, "use": "emergency", "estimated": []}
    stored = read(BUILDINGS).new[1] | entered
    [(_old, new)] = read(BUILDINGS.replace("1122", "1274"), [stored]).updated
    assert new == stored


def test_the_entrances_file_gives_known_buildings_their_main_address():
    stored = read(BUILDINGS).new
    found = read(ENTRANCES, stored)
    assert [new for _old, new in found.updated] == [
        stored[0] | {"address": "Schulweg 4", "postcode": "3900"},
        stored[1] | {"address": "Seeweg 7a", "postcode": "3902"},
    ]
    assert found.new == []
    assert "no building with their EGID: 1." in found.notes[-1]


def test_a_class_and_a_period_may_be_in_words():
    header = "EGID;Gebäudeklasse;Bauperiode;Gebäudefläche;Anzahl Geschosse;Energiequelle Heizung 1"
    rows = "1;Bürogebäude;Periode von 1946 bis 1960;100;2;Gas\n2;1110 Haus;Vor 1919;80;1;Holz"
    found = [(s["use"], s["year_built"], s["extra"]) for s in read(f"{header}\n{rows}").new]
    assert found == [("office", 1953, {}), ("house", 1900, {})]


def test_an_owners_area_beside_an_egid_is_not_taken_for_the_footprint():
    [state] = read("EGID;name;Gebäudefläche;Geschosse\n1;A;900;3", defaults=BASICS).new
    assert (state["floor_area"], state["extra"]) == (None, {"Gebäudefläche": "900"})


def test_a_building_without_a_size_needs_a_default():
    table = BUILDINGS.replace(";400;", ";;")
    assert places(refused(table)) == [(2, "occupancy")]
    found = read(table, defaults={"occupancy": 5}, suggest_first=True).new
    assert [state["occupancy"] for state in found] == [5, 8.48]
