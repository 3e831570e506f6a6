import pytest

from app.studies.base.grid import text_state
from app.studies.base.grid.mapping import ColumnMapping
from app.studies.base.grid.text_state import GridOfText
from app.studies.members.capacity.fields import MEMBER_FIELDS
from app.studies.members.form import TABLE
from app.studies.members.table import read_members
from tests.support.member_tables import COLUMN, capacity, table_of
from tests.support.members import BOX, CIRCLE, STEEL
from tests.support.pages import on_one_database, send, visit

OWN_HEADERS = {
    "bar_offset": "d1",
    "bar_diameter": "Ø längs",
    "tension_bars": "n unten",
    "compression_bars": "n oben",
    "hoop_diameter": "Ø Bügel",
    "hoop_spacing": "s [cm]",
    "fyw": "fs Bügel",
    "shear_span": "Ls [m]",
}
UNTIDY = (
    "Ground floor\n"
    + table_of(COLUMN | {"Floor": "EG; Nord"}).replace("EG; Nord", '"EG; Nord"')
    + "Total;;;"
)


@pytest.fixture
def route(building):
    return f"/buildings/{building['id']}/studies/member-capacity"


def posted(text, edits):
    """The grid as it comes back from a page that showed `text`."""
    shown = GridOfText(TABLE, {"table": text})
    assert not shown.is_text
    cells = {f"table.{at}.{k}": v for at, row in enumerate(shown.rows) for k, v in row.items()}
    texts = {"table": text, "table.kept": shown.packed_headers}
    return GridOfText(TABLE, texts | cells | edits)


@on_one_database
def test_a_table_with_eight_unknown_headers_takes_one_step(owner, route):
    values = COLUMN | {"hoop_spacing": 10, "shear_span": 3, "rotation_demand": 0.1}
    text = table_of({OWN_HEADERS.get(name, name): value for name, value in values.items()})
    page = send(owner, visit(owner, route).form(having="table"), {"table.paste": text})
    named = page.text.partition("No column was found for:")[2].partition("Column in the table")[0]
    assert named.count(";") == 7
    assert all(word in named for word in ("Bar diameter", "Hoop spacing", "Compression bars"))

    answers = {f"table.map.means.{list(values).index(name)}": name for name in OWN_HEADERS}
    page = send(owner, page.form(having="table"), answers | {"action": "replace:table"})
    assert (page.status, "α is 0.22." in page.text) == (200, True)
    saved = owner.api.get(send(owner, page.form(having="table")).url.path).json()
    assert saved["result"]["governing"]["alpha"] == pytest.approx(capacity(1.35) / 0.1, rel=1e-4)


@on_one_database
def test_a_stored_table_stays_as_it_is_and_its_errors_stand_at_their_cells(owner, route):
    study = f"/studies/{owner.create(route, {'name': 'X', 'inputs': {'table': UNTIDY}})['id']}"
    form = visit(owner, study).form(having="table")
    send(owner, form, {"name": "Y", "klg": "2"})
    assert owner.api.get(study).json()["inputs"]["table"] == UNTIDY

    page = send(owner, form, {"table.0.width": "0.4", "action": "run"})
    assert "Width b, row 2 : Give this in mm" in page.text
    page = send(owner, form, {"table.0.fc": "", "table.0.fy": "", "action": "run"})
    assert page.text.count("row 2 : This is required.") == 2


def test_an_edited_table_keeps_the_columns_that_are_not_read():
    text = posted(UNTIDY, {"table.0.depth": "45 cm"}).value({})
    assert text.splitlines()[1].endswith(';"EG; Nord"')
    found = read_members(text)
    assert (found.members[0].depth, found.reading_notes.ignored_columns) == (450, ["Floor"])


def test_members_of_every_shape_read_the_same_after_an_edit():
    rare = {"diagonal_ratio": "0.5 %", "axial_force": "-1.1250", "own_klg": 2, "name": "'=A"}
    rows = [BOX, CIRCLE, STEEL, COLUMN | rare | {"rotation_demand": "1.125 %"}]
    text = table_of(*({name: row.get(name, "") for name in MEMBER_FIELDS} for row in rows))
    edited = posted(text, {"table.0.secondary": "no"}).value({})
    assert edited != text.strip()
    assert read_members(edited).members == read_members(text).members


def test_a_typed_number_that_has_two_readings_is_not_settled_by_the_others():
    errors = {}
    posted(table_of(COLUMN), {"table.0.axial_force": "1,250"}).value(errors)
    assert "two ways" in errors["table.0.axial_force"]


@pytest.mark.parametrize(
    ("columns", "asked"),
    [({"N": 8, "Druckkraft": 950}, ["N", "Druckkraft"]), ({"NEd": 800, "Vy": 340}, ["Vy"])],
)
def test_a_force_in_doubt_must_be_assigned(columns, asked):
    text = table_of({k: value for k, value in COLUMN.items() if k != "axial_force"} | columns)
    mapping = ColumnMapping(TABLE, text, {})
    assert ([c.header for c in mapping.columns if not c.means], mapping.is_clear) == (asked, False)
    assert GridOfText(TABLE, {"table": text}).is_text


def test_a_known_column_that_is_only_kept_is_not_read_later():
    paste = {"table.paste": table_of(COLUMN), "table.map.means.1": "+"}
    grid = GridOfText(TABLE, paste)
    grid.map_columns("replace:table")
    found = read_members(grid.value({}))
    assert found.reading_notes.ignored_columns == ["Not read: seismic_detailing"]
    assert not found.members[0].seismic_detailing


def test_a_missing_column_may_get_one_value_for_all_rows():
    text = table_of(*[{name: value for name, value in COLUMN.items() if name != "fc"}] * 2)
    grid = GridOfText(TABLE, {"table.paste": text, "table.map.all.fc": "30"})
    grid.map_columns("replace:table")
    assert [member.fc for member in read_members(grid.value({})).members] == [30, 30]


def test_a_large_table_is_text_and_can_still_be_added_to(monkeypatch):
    monkeypatch.setattr(text_state, "MAX_CELLS", 100)
    more = table_of(COLUMN | {"name": "B", "Axis": "7", "Floor": "OG"})
    grid = GridOfText(
        TABLE, {"table": table_of(*[COLUMN | {"Floor": "EG"}] * 5), "table.paste": more}
    )
    assert grid.is_text
    grid.map_columns("append:table")
    ends = [line.split(";")[-2:] for line in grid.value({}).splitlines()]
    assert (grid.is_text, ends) == (True, [["Floor", "Axis"], *[["EG", ""]] * 5, ["OG", "7"]])
