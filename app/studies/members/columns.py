"""What the columns of a member table are called. Other languages' terms are model-translated."""

import re
from collections.abc import Mapping
from typing import Any

from app.portfolios.spreadsheets.reading.vocabulary import compact
from app.studies.base.grid.table import Table
from app.studies.base.grid.units import is_force, is_unit
from app.studies.base.grid.vocabulary import BRACKETED, LONGEST_HEADER, TRAILING, Vocabulary
from app.studies.members.capacity.fields import MEMBER_FIELDS
from app.studies.members.capacity.section_inputs import REQUIRED

_TERMS = {
    "name": "ID|Element|Bauteil|Bezeichnung|Élément|Nom|Elemento|Nome",
    "section": "Shape|Querschnitt|Sezione",
    "kind": "Type|Art|Typ|Bauteilart|Tipo",
    "width": "Breite|Largeur|Larghezza",
    "depth": "Höhe|Hauteur|Altezza",
    "bar_diameter": "Stabdurchmesser|Diamètre des barres|Diametro delle barre",
    "hoop_diameter": "Stirrup diameter|Bügeldurchmesser|Diamètre des étriers|Diametro delle staffe",
    "hoop_spacing": "Stirrup spacing|Bügelabstand|Espacement des étriers|Passo delle staffe",
    "fc": "Concrete strength",
    "fy": "Yield strength",
    "axial_force": "Axial load|Normal force|Normalkraft|Axialkraft|Effort normal|Effort axial"
    "|Sforzo normale|Sforzo assiale|Forza assiale|Forza normale",
    "shear_span": "Schubspannweite|Portée d'effort tranchant|Luce di taglio",
    "rotation_demand": "Chord rotation|Sehnenverdrehung|Rotation de corde|Rotazione alla corda",
    "shear_demand": "Shear force|Querkraft|Effort tranchant|Taglio|Seismic shear|Erdbebenquerkraft"
    "|Shear|Schubkraft|Forza di taglio|Sforzo di taglio"
    "|Querkraft aus Erdbeben|Effort tranchant sismique|Taglio sismico",
    "gravity_shear": "Querkraft aus Schwerelasten|Querkraft aus ständigen Lasten"
    "|Ständige Querkraft|Effort tranchant gravitaire|Effort tranchant dû aux charges gravitaires"
    "|Taglio gravitazionale|Taglio da carichi gravitazionali",
    "own_klg": "KLG",
    "own_kld": "KLD",
    "own_klm": "KLM",
}
_SYMBOLS = {
    "width": "b|bw",
    "depth": "h",
    "fc": "fc|fcm",
    "fy": "fy|fym",
    "fyw": "fyw|fywm",
    "axial_force": "N|NEd|NSd|Nd",
    "shear_span": "Lv",
    "rotation_demand": "θ|θE|θEd|theta|thetaE|thetaEd",
    "shear_demand": "V|VEd|VSd|Vd",
    "gravity_shear": "Vg",
}
_WORDS = {
    "rectangular": "rectangle|rect|rechteckig|Rechteck|rectangulaire|rettangolare",
    "circular": "circle|round|rund|Kreis|circulaire|circolare",
    "hollow": "box|hohl|Hohlkasten|caisson|creuse|cava",
    "steel": "Stahl|acier|acciaio",
    "column": "Stütze|poteau|colonne|pilastro|colonna",
    "beam": "Träger|Balken|Unterzug|poutre|sommier|trave",
    "wall": "Wand|mur|voile|refend|parete",
}
VOCABULARY = Vocabulary(MEMBER_FIELDS, _TERMS, _SYMBOLS, _WORDS, loose=("fc", "fy", "name"))
meaning_of = VOCABULARY.meaning_of

_HOOPS = {"hoop_diameter": "hoop_area"}
_FACES = _HOOPS | {"tension_bars": "tension_area", "compression_bars": "compression_area"}
_BARS = {"rectangular": _FACES, "hollow": _FACES, "circular": _HOOPS | {"bars": "bar_area"}}
"""The bars that each section needs, with the area that may stand for them."""
_AXIAL = re.compile(r"(?i)(n|p|fx|fz)(?![a-z]{4})|.*(axial|assiale|normal)")
_LOAD = re.compile(
    r"druckkraft|belastung|auflast|vertikal(last|kraft)|(charge|carico)verticale"
    r"|vertical(load|force)|^compressione?(force|load|kn|$)"
)
_SHEAR = re.compile(
    r"(?:max|min)?(?:v(?:[xyz23]|[es]d?|d|g|q|max|min|tot|sis|seis|abs|[ij1])+"
    r"|q(?:[xyz]|e?d|max)+)|(?:max|min)v|.*(?:shear|qurkraft|schubkraft|tranchant|taglio).*"
)
"""Matches a header as `compact` writes it, with “u” for “ue”."""
_NO_DEMAND = re.compile(
    r"resist|capacit|strength|widerstand|tragf|vr|span|luce|portee|reinf|ratio|util|ausnutz|area"
    r"|modul|alpha|α|factor|mode|check|nachweis|bewehr|armat|plastic|shearwall"
)


def may_be_axial_force(header: str) -> bool:
    """Whether an unknown header, such as `N_Ed,max [kN]`, looks like that of an axial force."""
    found = BRACKETED.fullmatch(header[:LONGEST_HEADER]) or TRAILING.fullmatch(
        header[:LONGEST_HEADER]
    )
    is_symbol = compact(header).startswith(("ned", "nsd", "nmax", "nmin"))
    is_load = bool(_LOAD.search(compact(header)))
    return is_symbol or is_load or bool(found and is_force(found[2]) and _AXIAL.match(found[1]))


def may_be_shear(header: str) -> bool:
    """Whether an unknown header, such as `Vy` or `V_Ed,max [kN]`, looks like a shear demand's."""
    found = BRACKETED.fullmatch(header[:LONGEST_HEADER]) or TRAILING.fullmatch(
        header[:LONGEST_HEADER]
    )
    term, unit = (
        (found[1], found[2]) if found and is_unit(found[2]) else (header[:LONGEST_HEADER], "")
    )
    letters = compact(term)
    if (unit and not is_force(unit) and unit not in ("t", "kip", "kips")) or _NO_DEMAND.search(
        letters
    ):
        return False
    is_symbol = re.match(r"V(?![a-zà-ÿ]{2}|[A-Z]{2})" + r"|[QT](?![a-z]{2})" * bool(unit), term)
    return bool(is_symbol or _SHEAR.fullmatch(letters))


def unknown_shears(table: Table) -> list[int]:
    """The positions of the ignored columns that look like a shear."""
    headers = enumerate(table.layout.headers)
    return [at for at, h in headers if at in table.filled and not meaning_of(h) and may_be_shear(h)]


def rivals_of_v(table: Table, places: Mapping[str, int]) -> list[int]:
    """Where no shear demand is read, an ignored column may be it."""
    return [] if places.get("shear_demand") in table.filled else unknown_shears(table)


def rivals_of_n(table: Table, places: Mapping[str, int]) -> list[int]:
    """A column “N” may be a count or a number, if another one could hold the axial force."""
    headers = table.layout.headers
    if "axial_force" not in places or headers[places["axial_force"]] != "N":
        return []
    return [at for at, h in enumerate(headers) if not meaning_of(h) and may_be_axial_force(h)]


def lacking(row: Mapping[str, Any]) -> list[str]:
    """All the inputs that a member with these values still needs."""
    section = row.get("section", "rectangular")
    needed = ["depth", "fy", "shear_span", *REQUIRED.get(section, ())]
    needed += ["axial_force"] * (row.get("kind") != "beam")
    needed += [bars for bars, area in _BARS.get(section, {}).items() if area not in row]
    return [name for name in MEMBER_FIELDS if name in needed and name not in row]
