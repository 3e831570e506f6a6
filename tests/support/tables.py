"""Small tables in each format, and short ways to read them."""

import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from app.core.errors import InvalidTable
from app.portfolios.spreadsheets.reading import ReadingOptions, read_buildings
from app.portfolios.store.states import StoredBuilding

CASES = Path(__file__).parents[1] / "cases/imports"
FILES = Path(__file__).parents[1] / "cases/files"
SAMPLES = Path(__file__).parents[1] / "formats/tables/samples"
CLEAN = (CASES / "clean.csv").read_text(encoding="utf-8")
BASICS = {"importance_class": "I", "remaining_life_years": 50, "occupancy": 10}


def read(content, stored=(), remembered=None, **options):
    """Against a portfolio of the states `stored`."""
    portfolio = [StoredBuilding(key, 1, state) for key, state in enumerate(stored, 1)]

    def existing(key, values):
        return [each for each in portfolio if each.state[key] in values]

    data = content.encode() if isinstance(content, str) else content
    return read_buildings(data, "table", ReadingOptions(**options), remembered, existing)


def refused(content, *args, **options):
    with pytest.raises(InvalidTable) as refusal:
        read(content, *args, **options)
    return refusal.value


def places(refusal):
    return [(error.row, error.column) for error in refusal.cells]


def column(header, *cells):
    """A table of named buildings with one more column, to be read with the defaults BASICS."""
    return "\n".join([f"name\t{header}", *(f"B{at}\t{cell}" for at, cell in enumerate(cells))])


def values(field, content, **options):
    return [state[field] for state in read(content, defaults=BASICS, **options).new]


def xlsx(edit=None, **sheets):
    """A cell is a value, or a value with its number format. `edit` gets the last sheet."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for row, cells in enumerate(rows):
                for at, cell in enumerate(cells):
                    value, code = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(row, at, value, code and workbook.add_format({"num_format": code}))
        if edit:
            edit(sheet)
    return output.getvalue()


def zipped(parts):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return output.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def ods(rows, styles=""):
    """From the XML of its rows. The cell style `padded` has the format 000."""
    styles += (
        '<number:number-style style:name="N1">'
        '<number:number number:decimal-places="0" number:min-integer-digits="3"/>'
        "</number:number-style>"
        '<style:style style:name="padded" style:family="table-cell" style:data-style-name="N1"/>'
    )
    table = f'<office:body><table:table table:name="S">{rows}</table:table></office:body>'
    return zipped({"content.xml": f"<d>{styles}{table}</d>"})
