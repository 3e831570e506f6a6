"""The export of the federal register of buildings and dwellings (GWR), read by column name.

Its columns and their values may be codes, or labels in German, French or Italian.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache

from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import Unit, Unreadable, read_number, shortened
from app.formats.register_codes import PERIOD_YEARS
from app.formats.tables.body import Body
from app.formats.tables.cells import Cell, ErrorCell, means_nothing, text_of
from app.formats.tables.errors import CellErrors
from app.formats.tables.table import Layout, listed
from app.portfolios.spreadsheets.reading.headings import are_export_headers
from app.portfolios.spreadsheets.reading.vocabulary import compact, meaning_of
from app.portfolios.spreadsheets.reading.words import is_known

_STATUS, _USE = "GSTAT", "GKLAS"
_LABELS = {
    _STATUS: "Gebäudestatus|Status des Gebäudes|Statut du bâtiment|Stato dell'edificio"
    "|Stato edificio|Building status",
    _USE: "Gebäudeklasse|Classe de bâtiment|Classe du bâtiment|Classe dell'edificio"
    "|Classe di edificio",
    "GKAT": "Gebäudekategorie|Catégorie de bâtiment|Catégorie du bâtiment|Categoria di edificio"
    "|Categoria dell'edificio",
    "GBAUP": "Bauperiode|Époque de construction|Période de construction|Epoca di costruzione"
    "|Periodo di costruzione",
    "GAREA": "Gebäudefläche|Surface du bâtiment|Superficie dell'edificio",
    "EDID": "Eidgenössischer Eingangsidentifikator|Identificateur fédéral de l'entrée"
    "|Identificatore federale dell'entrata",
    "DOFFADR": "Offizielle Adresse|Adresse officielle|Indirizzo ufficiale",
}
_VAGUE_STATUS = ("status", "statut", "stato")
_OWN_HEADERS = (
    "GDEKT|GGDENAME|GBEZ|GKODE|GBAUJ|Kantonskürzel|E-Gebäudekoordinate|Baujahr des Gebäudes"
    "|Coordonnée E du bâtiment|Année de construction du bâtiment|Coordinata E dell'edificio"
    "|Anno di costruzione dell'edificio"
)
_TECHNICAL = re.compile(
    r"(e[dgw]a?id|egrid|esid|ggdenr|gebnr|[gdw]expdat|lgbkr|lparz(sx)?|ltyp|gksce|gbaum|gabbj|gazzi"
    r"|gvol(norm|sce)?|gschutzr|gebf|gwa?e?r(z|sce|dat)[hw][12]|gen[hw][12]|str(name|namk|indx|sp)"
    r"|stroffiziel|dplz(z|name)|plzplz6|dkod[en]|whgnr|w(stwk|mehrg|einr|bez|stat|bauj|abbj|area)"
    r"|wazim|wkche|(create|update)date)$"
    r"|.*(heizung|warmwasser|chauffage|eauchaude|riscaldamento|acquacalda|grundbuch|grundstuck"
    r"|registrefoncier|registrofondiario|identifi[kc]at|koordinat|coordonne|coordinat|gebaudevolumen"
    r"|volumed|bfs|ofs|amtliche|baumonat|moisdeconstr|mesedicostr|abbruch|demoli|energ|zivilschutz"
    r"|export|publi[kc])"
)
"""Matches the register's other columns, by their codes or by a part of their labels."""
_STANDING, _SCHOOL, _HOSPITAL = "1004", "1263", "1264"
_CODES = {
    _STATUS: {
        "1001": "projektiert|en projet|in progetto|projeté|progettato|planned",
        "1002": "bewilligt|autorisé|autorizzato|authorised",
        "1003": "im Bau|en construction|in costruzione|under construction",
        _STANDING: "bestehend|existant|esistente|existing",
        "1005": "nicht nutzbar|non utilisable|non utilizzabile|not usable",
        "1007": "abgebrochen|démoli|demolito|demolished",
        "1008": "nicht realisiert|non réalisé|non realizzato|not built",
    },
    _USE: {
        _SCHOOL: "Schul- und Hochschulgebäude, Forschungseinrichtungen|Schul-/Hochschulgebäude"
        "|pour l'enseignement et la recherche|Bât. enseign./recherche|Ed. scol / ist. ricerca"
        "|Edifici scolastici, universitari ed edifici di ricerca",
        _HOSPITAL: "Krankenhäuser und Facheinrichtungen des Gesundheitswesens|Krankenhaus"
        "|Hôpital et établissement de santé|Hôpital/établ. de santé|Ospedali"
        "|Edifici per fini ospedalieri e di assistenza sociale",
    },
}
"""The codes that matter, with their labels. Those of the Federal Statistical Office come first."""
_NOUNS = ("", "Gebäude", "Bâtiment", "Edificio")


class RegisterExport:
    def __init__(self, layout: Layout) -> None:
        meanings = filter(None, map(meaning_of, layout.headers))
        has_egid = any(meaning.field == "egid" for meaning in meanings)
        self._layout = layout
        self.columns = {
            code: at
            for code in (() if are_export_headers(layout.headers) else _LABELS)
            if (at := _place(layout, code, has_egid=has_egid)) is not None
        }
        """The positions of the register's columns that are read although they fill no field."""
        own = set(map(compact, _OWN_HEADERS.split("|"))).intersection(map(compact, layout.headers))
        if not own and self.columns.keys() <= {"GBAUP", "GAREA"}:
            # An owner's own “Gebäudefläche” need not be the footprint.
            self.columns = {
                c: at for c, at in self.columns.items() if layout.header(at).upper() == c
            }
        self.recognised = has_egid and bool(self.columns or own)
        self.lists_entrances = has_egid and "EDID" in self.columns
        """Whether it has a row for each entrance of a building."""
        self.has_only_entrances = self.lists_entrances and not (
            own or self.columns.keys() - {"EDID", "DOFFADR"}
        )

    def is_technical(self, at: int) -> bool:
        """Whether a column is the register's, and so not the owner's own."""
        header = self._layout.header(at)
        return at in self.columns.values() or (
            self.recognised and _TECHNICAL.match(compact(header)) is not None
        )

    def purposes(self) -> dict[int, str]:
        """What each column is read for, in a few words."""
        words = {
            _STATUS: _("(used to skip what is not standing)"),
            **dict.fromkeys((_USE, "GKAT"), _("(gives the use)")),
            "GBAUP": _("(gives a year where there is none)"),
            "GAREA": _("(gives the floor area, with the storeys)"),
            **dict.fromkeys(("EDID", "DOFFADR"), _("(used to choose the main entrance)")),
        }
        return {at: words[code] for code, at in self.columns.items()}

    def keep_standing(self, body: Body, *, sets_no_class: bool) -> Iterator[str]:
        """Take the buildings that are not standing out of `body`, and yield the notes.

        Raises InvalidTable if a status is not one of the register's.
        """
        statuses = self._codes(body, _STATUS)
        self._refuse_unknown(body, statuses)
        standing = [code in (_STANDING, "") for code in statuses]
        if not all(standing):
            gone = [row for row, kept in zip(body.rows, standing, strict=True) if not kept]
            yield _(
                "Buildings skipped because the register does not list them as standing "
                "(GSTAT 1004): %(count)s, in rows %(rows)s.",
                count=figures.number(len(gone)),
                rows=listed(gone),
            )
            body.keep(standing)
        if not sets_no_class:
            return
        uses = list(zip(body.rows, self._codes(body, _USE), strict=False))
        if schools := [row for row, use in uses if use == _SCHOOL]:
            yield _(
                "The register lists schools (GKLAS 1263) in rows %(rows)s. That suggests class "
                "II-s, which was not set for you: check their class.",
                rows=listed(schools),
            )
        if hospitals := [row for row, use in uses if use == _HOSPITAL]:
            yield _(
                "The register lists hospitals (GKLAS 1264) in rows %(rows)s. That suggests class "
                "II-i or III, which was not set for you: check their class.",
                rows=listed(hospitals),
            )

    def _refuse_unknown(self, body: Body, statuses: list[str | None]) -> None:
        errors = CellErrors()
        for at, status in enumerate(statuses):
            if status is None:
                column = body.columns[self.columns[_STATUS]]
                message = _(
                    "“%(text)s” is not a status of the register. Write 1004 for a building that "
                    "is standing, or 1007 for one that is demolished.",
                    text=shortened(text_of(column.cells[at])),
                )
                errors.add(body.rows[at], column.label, message)
        errors.refuse_if_any()

    def _codes(self, body: Body, header: str) -> list[str | None]:
        if header not in self.columns:
            return []
        column = body.columns[self.columns[header]]
        codes = {cell: _code(header, cell) for cell in column.distinct}
        return [codes[cell] for cell in column.cells]


def _place(layout: Layout, code: str, *, has_egid: bool) -> int | None:
    """The column with this code as its header, or else one with its label and its values.

    An owner's own “Gebäudestatus”, with words such as “vermietet”, is not the register's.
    """
    headers = list(map(compact, layout.headers))
    if compact(code) in headers:
        return headers.index(compact(code))
    labels = {
        compact(spelling)
        for label in _LABELS[code].split("|")
        for added in ("", code, "Code", "Codice", "Bezeichnung")
        for spelling in (f"{label} {added}", f"{added} {label}")
    }
    for at, header in enumerate(headers if has_egid else ()):
        is_vague = code == _STATUS and header in _VAGUE_STATUS
        for text in layout.samples(at, 50) if header in labels or is_vague else ():
            is_code = re.match("1[0-2][0-9]{2}(?![0-9])", text)
            if is_code or (not is_vague and _is_value(code, text)):
                return at
    return None


def _is_value(header: str, text: str) -> bool:
    if header == _STATUS:
        return bool(_code(header, text))
    if header == "GBAUP":
        return code_in(header, text) in PERIOD_YEARS
    if header == _USE:
        return bool(_code(_USE, text)) or is_known("use", text)
    return header != "GKAT"


def code_in(header: str, cell: Cell) -> float | None:
    """The number in a cell of any column but the status. A period or a class may be in words."""
    text = text_of(cell)
    years = [int(year) for year in re.findall(r"\b(?:19|20)[0-9]{2}\b", text)]
    if header == "GBAUP" and years:
        # A period with one end is the first or the last.
        year = sum(years) / len(years) if len(years) > 1 else years[0] - 19 * (years[0] == 1919)
        return min(PERIOD_YEARS, key=lambda period: abs(PERIOD_YEARS[period] - year))
    if header == _USE and (code := _code(header, cell)):
        return int(code)
    with suppress(Unreadable):
        return read_number(text, Unit.AREA).value(".")
    found = re.search(r"\b[0-9]{4}\b", text)
    return int(found[0]) if found else None


def _code(header: str, cell: Cell) -> str | None:
    """The code in `1004.0`, `bestehend` or `1004 bestehend`: "" if empty, and None if unknown."""
    text = text_of(cell)
    if means_nothing(text):
        return None if isinstance(cell, ErrorCell) else ""
    with suppress(Unreadable):
        reading = read_number(text)
        codes = (f"{value:.15g}" for value in (reading.value("."), reading.value(",")))
        return next((code for code in codes if code in _CODES[header]), None)
    return _labelled_codes(header).get(compact(text))


@cache
def _labelled_codes(header: str) -> Mapping[str, str]:
    return {
        compact(spelling): code
        for code, labels in _CODES[header].items()
        for label in (f"{noun} {each}" for noun in _NOUNS for each in labels.split("|"))
        for spelling in (label, f"{code} {label}", f"{label} {code}")
    }
