"""ODS, read as a stream. A cell or a row can say that it is repeated a million times."""

import re

from app.formats.tables import limits
from app.formats.tables.cells import Broken, Cell, Labelled
from app.formats.tables.grid import Allowance, Grid
from app.formats.tables.package import Attributes, Package, locked
from app.formats.tables.styles import percentage

CONTENT = "content.xml"

_MANIFEST = "META-INF/manifest.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_ASIDES = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_REPETITION_COST = 4
"""Repeated cells take no room in the file, so a tiny one could keep the reader busy for long."""
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:[0-9]+")
_LABEL = re.compile(r"-?[0-9][0-9.,]*\s*(%|[^\W\d]+\.?(?: [^\W\d]+\.?)?)")


def open_ods(package: Package) -> list[Grid]:
    if _MANIFEST in package and "encryption-data" in dict(package.elements(_MANIFEST)):
        raise locked()
    reader = _Content()
    for _share in package.parse(CONTENT, reader.start, reader.end, reader.add):
        if len(reader.sheets) > limits.MAX_SHEETS:
            raise limits.too_many_cells()
    return reader.sheets


class _Content:
    def __init__(self) -> None:
        self.sheets: list[Grid] = []
        self.allowance = Allowance()
        self.style = ""
        self.hidden_styles: set[str] = set()
        self.merges: list[tuple[int, int, int]] = []
        self.row, self.height, self.column = 1, 1, 0
        self.cell: Attributes = {}
        self.text: str | None = None
        self.listening = False
        self.asides = 0

    def start(self, tag: str, given: Attributes) -> None:
        if tag in _ASIDES or self.asides:
            self.asides += 1
        elif tag in _CELLS:
            self.cell, self.text = given, None
        elif tag == "text:p":
            self.listening = True
            if self.text is None:
                self.text = ""
            else:
                self.add("\n")
        elif tag in _SPACES:
            self.add(_SPACES[tag] * min(int(given.get("text:c", 1)), limits.MAX_CELL_LENGTH))
        elif tag == "table:table-row":
            self.height, self.column = _count(given, "rows-repeated"), 0
        elif tag == "table:table":
            hidden = given.get("table:style-name") in self.hidden_styles
            self.sheets.append(Grid(given.get("table:name", ""), hidden, self.allowance))
            self.row, self.merges = 1, []
        elif tag == "style:style":
            self.style = given.get("style:name", "")
        elif tag == "style:table-properties" and given.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def add(self, text: str) -> None:
        wanted = self.listening and not self.asides
        if wanted and self.text is not None and len(self.text) <= limits.MAX_CELL_LENGTH:
            self.text += text

    def end(self, tag: str) -> None:
        if self.asides:
            self.asides -= 1
        elif tag == "text:p":
            self.listening = False
        elif tag in _CELLS:
            width = _count(self.cell, "columns-repeated")
            if (cell := _cell(self.cell, self.text)) != "":
                self._put(cell, width)
            self.column += width
        elif tag == "table:table-row":
            self.row += self.height
        elif tag == "table:table":
            for merge in self.merges:
                self.sheets[-1].merge_down(*merge)

    def _put(self, cell: Cell, width: int) -> None:
        sheet = self.sheets[-1]
        # The far corner goes first, so that a huge range is refused before it is filled.
        sheet.put(self.row + self.height - 1, self.column + width - 1, cell)
        if sheet.excess:
            return
        if (span := _count(self.cell, "rows-spanned")) > 1:
            self.merges.append((self.row, self.row + span - 1, self.column))
        if (area := self.height * width) > 1:
            self.allowance.take(area * _REPETITION_COST)
            for row in range(self.row, self.row + self.height):
                for column in range(self.column, self.column + width):
                    sheet.put(row, column, cell)


def _count(given: Attributes, what: str) -> int:
    return min(max(int(given.get(f"table:number-{what}", 1)), 1), 2**31)


def _cell(given: Attributes, text: str | None) -> Cell:
    kind, formula = given.get("office:value-type"), "table:formula" in given
    shown = text or ""
    if given.get("calcext:value-type") == "error" or (formula and _ERROR.fullmatch(shown)):
        return Broken(shown)
    if formula and kind is None and text is None:
        return Broken()
    if kind == "date":
        return given["office:date-value"].removesuffix("T00:00:00")
    if kind == "boolean":
        return given["office:boolean-value"].upper()
    if kind not in ("float", "percentage", "currency"):
        return given.get("office:string-value") or shown
    if "office:value" not in given:
        return Broken()
    value = float(given["office:value"])
    if kind == "percentage":
        return percentage(value)
    if currency := given.get("office:currency"):
        return Labelled(value, currency)
    return _as_shown(value, shown)


def _as_shown(value: float, shown: str) -> Cell:
    """With the leading zeros or the words that its format adds, unless that also divides it."""
    if re.fullmatch("0[0-9]+", shown) and float(shown) == value:
        return shown
    if label := _LABEL.fullmatch(shown):
        whole = re.split(r"[^-0-9]", shown)[0]
        if abs(float(whole) - value) < 1:
            return Labelled(value, label[1])
    return value
