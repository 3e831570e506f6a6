"""Workbooks as programs other than Excel write them, and text files with stray quotes."""

import pytest

from app.core.errors import InvalidTable
from app.formats.tables.table import open_table
from tests.support.tables import BASICS, FILES, places, read, refused, unzipped, xlsx, zipped

SHEET, STRINGS = "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"
LINKS = "xl/_rels/workbook.xml.rels"
PHONETIC = '<rPh sb="0" eb="1"><t>ni</t></rPh><phoneticPr fontId="1"/>'
TABLE = [["name", "share"], ["School", (7, "000")]]
ROWS = {1: ["name", "share"], 2: ["School", "007"]}


def rows(content):
    return dict(open_table(content, lambda _headers: 0).layout.sheet.rows())


def with_sheet(xml, **others):
    return zipped(unzipped(xlsx(S=[["shared"]])) | {SHEET: f"<w>{xml}</w>"} | others)


@pytest.mark.parametrize("name", ["b2-inline-string-with-value", "b7-parts-outside-xl"])
def test_the_school_has_21_people(name):
    assert [s["occupancy"] for s in read((FILES / f"{name}.xlsx").read_bytes()).new] == [21]


@pytest.mark.parametrize("prefix", ["", "x:"])
@pytest.mark.parametrize(
    ("kind", "content", "cell"),
    [
        ("inlineStr", "<is><t>21</t></is><v>21</v>", "21"),
        ("inlineStr", "<v>0</v><is><r><t>2</t></r><r><rPr><b/></rPr><t>1</t></r></is>", "21"),
        ("inlineStr", f"<is><t>21</t>{PHONETIC}</is>", "21"),
        ("inlineStr", "<v>21</v>", "21"),
        ("inlineStr", "<f>A9</f><is><t>21</t></is>", "21"),
        ("n", f"<is><t>21 people</t>{PHONETIC}</is><v>21</v>", 21),
        ("n", "<is><t>School</t></is>", "School"),
        ("str", "<v>21</v><is><t>21</t></is>", "21"),
        ("s", "<v>0</v><is><t>0</t></is>", "shared"),
        ("d", "<v>2027-03-31T00:00:00.000Z</v>", "2027-03-31"),
    ],
)
def test_a_cell_has_one_value(kind, content, cell, prefix):
    xml = f'<row><c t="{kind}">{content}</c><c><v>5</v></c></row>'
    xml = xml.replace("<", f"<{prefix}").replace(f"<{prefix}/", f"</{prefix}")
    assert rows(with_sheet(xml)) == {1: [cell, 5]}


def test_shared_rich_text_is_joined_without_its_phonetic_runs():
    strings = f"<sst><si/><si><r><t>Sch</t></r>{PHONETIC}<r><t>ool</t></r></si></sst>"
    content = with_sheet('<row><c t="s"><v>1</v></c></row>', **{STRINGS: strings})
    assert rows(content) == {1: ["School"]}


def test_a_row_without_a_number_takes_that_of_its_cells():
    assert rows(with_sheet('<row><c r="B4"><v>1</v></c></row>')) == {4: ["", 1]}


@pytest.mark.parametrize(
    ("target", "part"),
    [
        ("/data/one.xml", "data/one.xml"),
        ("../data/one.xml", "data/one.xml"),
        ("./my%20sheet.xml", "book/my sheet.xml"),
        ("my%20sheet.xml", "book/my%20sheet.xml"),
        ("sheets\\One.xml", "/book/sheets/one.xml"),
    ],
)
def test_parts_are_found_through_their_relationships(target, part):
    parts = unzipped(xlsx(S=TABLE))
    parts[part] = parts.pop(SHEET)
    parts["book/main.xml"] = parts.pop("xl/workbook.xml")
    links = parts.pop(LINKS).replace("worksheets/sheet1.xml", target)
    parts["book/_rels/main.xml.rels"] = links
    parts["_rels/.rels"] = parts["_rels/.rels"].replace("xl/workbook.xml", "/book/main.xml")
    assert rows(zipped({k.replace("xl/", "book/"): v for k, v in parts.items()})) == ROWS


def test_strict_namespaces_are_read():
    def strict(xml):
        for name in ("officeDocument", "spreadsheetml"):
            old = f"schemas.openxmlformats.org/{name}/2006"
            xml = xml.replace(old, f"purl.oclc.org/ooxml/{name}")
        return xml

    assert rows(zipped({k: strict(v) for k, v in unzipped(xlsx(S=TABLE)).items()})) == ROWS


@pytest.mark.parametrize(("part", "content"), [("word/d.xml", "<document/>"), ("xl/w.bin", "\x83")])
def test_another_kind_of_office_file_is_no_table(part, content):
    links = unzipped(xlsx(S=[]))["_rels/.rels"].replace("xl/workbook.xml", part)
    with pytest.raises(InvalidTable, match="not a table"):
        rows(zipped({"_rels/.rels": links, part: content}))


def test_stray_quotes_in_the_register_are_refused():
    [error] = refused((FILES / "b6-stray-quotes.tsv").read_bytes(), defaults=BASICS).cells
    assert (error.row, "joins 3 lines" in error.message) == (2, True)


@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize("separator", [";", ",", "\t", "|", ", "])
@pytest.mark.parametrize(
    "lines",
    [
        '"A;x;y\nB";x;y',
        'A;x;"y\nB;x;y"',
        'A;"x;y\n\nB;x;y\nC;x;y"',
        'A;";y\nB;";y',
        'A;"x\nB;x";y',
        'A;x;"y\nB";x;y',
        '"A;x;y\nB;x;y"',
        'A;"x;y"',
    ],
)
def test_stray_quotes_swallow_neither_rows_nor_cells(lines, separator, end):
    if separator == ", " and "\n" not in lines:
        lines = lines.replace("x;y", "x,y")
    table = f"name;address;notes\n{lines}\nZ;x;y\n".replace(";", separator).replace("\n", end)
    assert places(refused(table, defaults=BASICS)) == [(2, None)]


@pytest.mark.parametrize("separator", ";,\t|")
@pytest.mark.parametrize(
    "text", ["Roof\nWalls", "Roof, attic; stairs\nWalls, old; new, all\n\nEnd"]
)
def test_a_cell_of_several_lines_is_read(text, separator):
    table = f'name{separator}notes\nA{separator}"{text}"\nB{separator}x\n'
    assert [state["notes"] for state in read(table, defaults=BASICS).new] == [text, "x"]
