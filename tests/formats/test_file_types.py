from pathlib import Path

import pytest

from app.core.errors import Invalid
from app.formats.file_types import identify
from tests.support.attachments import PDF, photo
from tests.support.drawings import HOUSE, dxf, lines
from tests.support.tables import xlsx

SAMPLES = Path(__file__).parent / "tables/samples"
WORKBOOK = xlsx(Costs=[["Wall", 1]])
TABLE = "MZ;Fläche\r\n1;2\r\n"


@pytest.mark.parametrize(
    ("name", "content", "media_type"),
    [
        ("Bericht.PDF", PDF + bytes(5000), "application/pdf"),
        ("a.jpeg", photo(), "image/jpeg"),
        ("a.xlsx", WORKBOOK, "spreadsheetml.sheet"),
        ("a.zip", WORKBOOK, "application/zip"),
        ("a.xls", (SAMPLES / "buildings.xls").read_bytes(), "application/vnd.ms-excel"),
        ("a.ods", (SAMPLES / "buildings.ods").read_bytes(), "opendocument.spreadsheet"),
        ("a.doc", rb"{\rtf1 Offer}", "application/rtf"),
        ("a.dxf", dxf(lines(HOUSE)), "image/vnd.dxf"),
        ("a.dwg", b"AC1032\0\0\0\0\0", "image/vnd.dwg"),
        ("a.ifc", b"ISO-10303-21;\nHEADER;", "application/x-step"),
        ("a.txt", b"x", "text/plain"),
        ("a.txt", b"The <html> export is missing.", "text/plain"),
        *(("a.csv", TABLE.encode(code), "text/csv") for code in ("utf-8-sig", "cp1252", "utf-16")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_the_trade_attaches_is_taken(name, content, media_type):
    kept, found = identify(name, content)
    assert kept == name
    assert found.endswith(media_type)


def test_a_name_without_an_extension_gets_that_of_its_content():
    assert identify("Bericht 12.03.2024", PDF) == ("Bericht 12.03.2024.pdf", "application/pdf")
    assert identify("upload", b"Notes") == ("upload.txt", "text/plain")


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.pdf", b"", "empty"),
        ("a.pdf", PDF[:-8], "cut off"),
        ("a.xlsx", WORKBOOK[:-30], "cut off"),
        ("a.pdf", photo(), "ends in .pdf, but the content is that of a .jpg file"),
        ("a.docx", WORKBOOK, "that of a .xlsx file"),
        ("a.ifc", b"Notes", "that of a .txt file"),
        ("a.txt", bytes(100), "another type, or damaged"),
        ("a.jpg", b"\0\0\0\x18ftypheic\0\0\0\0", "Export the photo as JPEG"),
        ("a.txt", b"\xef\xbb\xbf\n<!DOCTYPE HTML><p>", "they can run"),
        ("a.txt", "<html>".encode("utf-16"), "they can run"),
        ("a.png", b'<?xml version="1.0"?>\n<!-- Plan -->\n<svg/>', "they can run"),
        ("a.txt", b"#!/bin/sh\n", "they can run"),
        ("a.pdf", b"MZ\x90\0\3\0", "they can run"),
        ("a.js", b"let a = 1;", "cannot be attached"),
        ("a.pdf.html", PDF, "cannot be attached"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(name, content, words):
    with pytest.raises(Invalid, match=words):
        identify(name, content)
