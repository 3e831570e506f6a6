"""No amount is counted twice: subtotals, and cells that are merged over several buildings."""

import pytest

from tests.formats.tables.xls_files import label, merged, number, xls
from tests.support.tables import BASICS, FILES, ods, places, read, refused, values, xlsx

HEAD = "name;occupancy;replacement_value\nSchule;10;1000000\nHalle;5;3000000\n"


def names(table):
    return values("name", table)


def test_subtotals_are_skipped_and_named():
    found = read((FILES / "b3-subtotals.csv").read_bytes(), defaults=BASICS)
    assert [state["replacement_value"] for state in found.new] == [1e6, 3e6, 2.5e6]
    assert found.notes == ["Skipped as totals, remarks or headers: row 4, 6, 7."]


@pytest.mark.parametrize(
    "text",
    [
        *("Zwischensumme", "Summe Schulen", "Schulen Ergebnis", "Zwischentotal Nord", "Tot. A"),
        *("Sous-total", "Sous total écoles", "Total des écoles", "Totale scuole", "Subtotale"),
        *("Schools total", "** TOTAL: schools", "Schulen (gesamt)", "Σ Schulen"),
        *("Alle Schulen", "Schulen zusammen", "Ensemble des écoles", "Gemeindesumme", "Übertrag"),
        *("Kreistotal Nord", "Gesamtportfolio", "Carried forward", "Riporto", "2 Gebäude"),
    ],
)
def test_a_subtotal_is_known_in_four_languages(text):
    assert names(f"{HEAD}{text};15;CHF 4'000'000\nHof;2;9") == ["Schule", "Halle", "Hof"]


@pytest.mark.parametrize(
    "table",
    [
        "Gemeinde;name;PB\nThun;A;10\nThun;B;5\nThun;Total Thun;15",
        "Art;name;PB\nSchule;A;10\nSchule;B;5\nTotal Schulen;2 Gebäude;15",
        "Gemeinde;Art;name;PB\nThun;x;A;10\nThun;x;B;5\nThun;Total x;;15",
        "name;PB\nTotal Schulen;10\nA;10\nB;0",
        "name;PB\nSchulen;\nA;10\nB;5\nTotal Schulen;15",
        "name;PB;alpha_eff\nA;10;0.2\nB;5;0.4\nTotal Nord;15;0.3\nTotal Kanton;15;0.3",
        "name;PB;BW\nA;10;7\nTotal Nord;10;7\nB;5;2\nTotal Süd;5;2\nTotal Kanton;15;9",
        "name;BW\nA;7\nTotal Nord;7\nB;2\nTotal Süd;2\nTotal Kanton;9",
        "EGID;name;PB\n1;A;10\n2;B;5\nTotal Thun;;15",
        "name;PB\nA;10\nB;5\nZwischensumme Nord;99",
        "name;PB\nA;10\nB;5\n-----;-----\nTotal Nord;15\n```",
        "Adresse;name;PB\nVia Roma 1;A;10\nVia Somma 3;B;5",
    ],
    ids=range(12),
)
def test_a_total_may_stand_in_any_column_and_above_or_below_its_rows(table):
    assert names(table) == ["A", "B"]


def test_a_building_with_the_name_of_a_total_is_kept_named_and_summed():
    table = f"{HEAD}Total Tankstelle;3;800000\nSummerhalde;18;4800000\nTotal Thun;36;9600000"
    found = read(table, defaults=BASICS)
    assert [state["name"] for state in found.new][2:] == ["Total Tankstelle", "Summerhalde"]
    assert found.notes[0].endswith("row 6.")
    assert "row 4 (Total Tankstelle). Check that they are not totals" in found.notes[1]


@pytest.mark.parametrize(
    "table",
    [
        f"{HEAD}Total Schulen;15;9000000",
        f"{HEAD}Total Schulen;14;3900000",
        "name;BWK;PB\nA;II;10\nB;II;5\nTotal Schulen;II;15",
        "name;BWK;PB\nA;II;10\nB;II;5\nTotal Tankstelle;;3",
        "name;EGID;PB\nA;901;10\nB;902;5\nTotal;2;15",
    ],
    ids=["one sum fits", "near the sums", "a class and the sum", "no class or sum", "a count"],
)
def test_a_row_in_doubt_is_asked_about(table):
    [error] = refused(table, defaults=BASICS).cells
    assert (error.row, "a total or a building?" in error.message) == (4, True)


@pytest.mark.parametrize("text", ["Mittelwert Schulen", "Moyenne", "Ø", "Maximum", "davon Aula"])
def test_a_statistic_or_a_part_is_no_building(text):
    assert names(f"{HEAD}{text};7.5;2000000") == ["Schule", "Halle"]


@pytest.mark.parametrize("text", ["Scuola media", "Ensemble scolaire", "Gesamtschule", "Le Pont"])
def test_a_vague_word_without_the_sums_is_a_name(text):
    found = read(f"{HEAD}{text};14;3900000", defaults=BASICS)
    assert (len(found.new), found.notes) == (3, [])


@pytest.mark.parametrize(
    ("rows", "named"),
    [
        ("A;10;7\nB;5;2\nÉcoles;15;9\nC;1;1\nD;2;5\nSport;3;6", "4 (Écoles), 7 (Sport)"),
        ("Écoles;15;9\nA;10;7\nB;5;2\nSport;3;6\nC;1;1\nD;2;5", "2 (Écoles), 5 (Sport)"),
        ("Écoles;;\nA;10;7\nB;5;2\nSport;;\nC;1;1", "2 (Écoles), 5 (Sport)"),
    ],
    ids=["sums below", "sums above", "headings"],
)
def test_a_sum_or_a_heading_that_no_word_marks_is_named(rows, named):
    [note] = read(f"name;PB;BW\n{rows}", defaults=BASICS).notes
    assert f"row {named}. Check that they are not headings or totals" in note


def test_a_reference_with_a_class_settles_it():
    table = "name;PB;reference;BWK\nA;10;1;I\nB;5;2;I\nTotal;15;3;II"
    found = read(table, defaults=BASICS)
    assert (len(found.new), found.notes) == (3, [])


def test_a_total_without_amounts_is_named_with_its_text():
    found = read("name;Baujahr;Fläche\nA;1960;80\nTotal Schulen;;80", defaults=BASICS)
    assert len(found.new) == 1
    assert "by their names alone: row 3 (Total Schulen)" in found.notes[-1]


def test_the_rows_above_the_header_are_named():
    found = read(f"Inventory\n\nOld hall;7;100\n{HEAD}", defaults=BASICS)
    assert found.notes == ["Not read, being above the header: row 1, 3."]


def merged_in_xlsx(rows):
    def edit(sheet):
        sheet.merge_range(1, 2, 2, 2, rows[1][2])

    return xlsx(edit, S=rows)


def merged_in_xls(rows):
    cells = (
        (label if isinstance(cell, str) else number)(row, at, cell)
        for row, cells in enumerate(rows)
        for at, cell in enumerate(cells)
        if cell != ""
    )
    return xls(b"".join(cells) + merged((1, 2, 2, 2)))


def merged_in_ods(rows):
    def cell(row, at, value):
        span = 'table:number-rows-spanned="2"' if (row, at) == (1, 2) else ""
        return f"<table:table-cell {span}><text:p>{value}</text:p></table:table-cell>"

    lines = ("".join(cell(n, *each) for each in enumerate(cells)) for n, cells in enumerate(rows))
    return ods("".join(f"<table:table-row>{line}</table:table-row>" for line in lines))


WORKBOOKS = pytest.mark.parametrize("workbook", [merged_in_xlsx, merged_in_xls, merged_in_ods])


def test_a_value_merged_over_three_buildings_is_asked_about():
    [error] = refused((FILES / "b4-amount-merged-over-buildings.xlsx").read_bytes()).cells
    assert (error.row, error.column) == (2, "replacement_value")
    assert "rows 2 to 4. Is it their total" in error.message


@WORKBOOKS
@pytest.mark.parametrize(
    ("header", "cell"),
    [("PB", 30), ("Sachwert", "1.2 Mio."), ("project_cost", 9), ("Nutzergruppen", "9x8x5x40")],
)
def test_no_amount_is_spread_over_buildings(workbook, header, cell):
    content = workbook([["reference", "name", header], ["1", "Haus", cell], ["2", "Haus"]])
    assert places(refused(content, defaults=BASICS)) == [(2, header)]


@WORKBOOKS
@pytest.mark.parametrize(
    ("field", "cell"), [("municipality", "Thun"), ("year_built", 1960), ("contents_value", 0)]
)
def test_what_is_not_added_up_is_spread(workbook, field, cell):
    content = workbook([["reference", "name", field], ["1", "A", cell], ["2", "B"]])
    assert values(field, content) == [cell, cell]


@WORKBOOKS
def test_a_buildings_amount_may_span_its_variants_but_a_cost_may_not(workbook):
    def table(merged_header, other):
        head = ["name", "Massnahme", merged_header, other, "αint", "αeff"]
        first, second = ["A", "Wall", 9, 9, 0.8, 0.3], ["A", "Core", "", 9, 0.9]
        return workbook([head, first, second])

    assert values("replacement_value", table("BW", "Kosten")) == [9]
    assert places(refused(table("Kosten", "BW"), defaults=BASICS))[0] == (2, "Kosten")
