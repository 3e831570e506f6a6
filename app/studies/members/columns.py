"""What the columns of a member table are called. Other languages' terms are model-translated."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from app.core.language.catalog import in_every_language
from app.portfolios.spreadsheets.reading.vocabulary import compact
from app.studies.members.capacity.fields import MEMBER_FIELDS
from app.studies.members.units import is_force, is_unit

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
"""Each is known alone, and before or after a term of its field."""
_COUNTING = ("n", "v", "nd", "vd")
"""In lower case these are a count or a ratio, unless they have the unit of a force."""
OPTIONS = {
    "rectangular": "rectangle|rect|rechteckig|Rechteck|rectangulaire|rettangolare",
    "circular": "circle|round|rund|Kreis|circulaire|circolare",
    "hollow": "box|hohl|Hohlkasten|caisson|creuse|cava",
    "steel": "Stahl|acier|acciaio",
    "column": "Stütze|poteau|colonne|pilastro|colonna",
    "beam": "Träger|Balken|Unterzug|poutre|sommier|trave",
    "wall": "Wand|mur|voile|refend|parete",
}

_BRACKETED = re.compile(r"(.*?) ?[\[(] ?(?:(?:in|en) )?([^\[\]()]*)[\])]:?", re.IGNORECASE)
_TRAILING = re.compile(r"(.+?)[ _,/]+(?:(?:in|en)[ _])?([^ _,]+)", re.IGNORECASE)
_SYMBOL = re.compile(r"[\w ,]+[ *:]*")
"""A prime, a degree sign or a stroke makes another symbol of it: b′, N°, b/w."""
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
_LONGEST = 120


@cache
def _names() -> dict[str, str]:
    claims = [(name, name) for name in MEMBER_FIELDS]
    claims += [(term, name) for name, terms in _TERMS.items() for term in terms.split("|")]
    claims += [(t, name) for name, f in MEMBER_FIELDS.items() for t in in_every_language(f.label)]
    for name, symbols in _SYMBOLS.items():
        terms = [term for term, field in claims if field == name and len(term) > 3]
        for symbol in symbols.split("|"):
            spellings = [symbol, *(f"{term} {symbol}" for term in terms)]
            spellings += [f"{symbol} {term}" for term in terms]
            claims += [(spelling, name) for spelling in spellings]
    return {compact(term): name for term, name in reversed(claims)}


def _field(term: str, unit: str = "") -> str | None:
    term, letters = term.strip(), compact(term)
    name = _names().get(letters)
    if name in ("fc", "fy", "name") or len(letters) > 3:
        return name
    is_count = term.islower() and letters in _COUNTING and not is_force(unit)
    return name if _SYMBOL.fullmatch(term) and not is_count else None


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> tuple[str, str] | None:
    """The field that a header names, and its unit text, which may be empty or not a known unit."""
    if not 0 < len(header) < _LONGEST:
        return None
    whole = _field(header)
    # “Axial force [N]” gives a unit, but “Axial force N” and “Width (b)” give a symbol.
    found = _BRACKETED.fullmatch(header)
    if found and (name := _field(found[1], found[2])) and (is_unit(found[2]) or not whole):
        return name, found[2]
    found = _TRAILING.fullmatch(header)
    if found and is_unit(found[2]) and (name := _field(found[1], found[2])):
        is_symbol = whole and found[2].lower() == "n"
        return name, "" if is_symbol else found[2]
    return (whole, "") if whole else None


def may_be_axial_force(header: str) -> bool:
    """Whether an unknown header, such as `N_Ed,max [kN]`, looks like that of an axial force."""
    found = _BRACKETED.fullmatch(header[:_LONGEST]) or _TRAILING.fullmatch(header[:_LONGEST])
    is_symbol = compact(header).startswith(("ned", "nsd", "nmax", "nmin"))
    is_load = bool(_LOAD.search(compact(header)))
    return is_symbol or is_load or bool(found and is_force(found[2]) and _AXIAL.match(found[1]))


def may_be_shear(header: str) -> bool:
    """Whether an unknown header, such as `Vy` or `V_Ed,max [kN]`, looks like a shear demand's."""
    found = _BRACKETED.fullmatch(header[:_LONGEST]) or _TRAILING.fullmatch(header[:_LONGEST])
    term, unit = (found[1], found[2]) if found and is_unit(found[2]) else (header[:_LONGEST], "")
    letters = compact(term)
    if (unit and not is_force(unit) and unit not in ("t", "kip", "kips")) or _NO_DEMAND.search(
        letters
    ):
        return False
    is_symbol = re.match(r"V(?![a-zà-ÿ]{2}|[A-Z]{2})" + r"|[QT](?![a-z]{2})" * bool(unit), term)
    return bool(is_symbol or _SHEAR.fullmatch(letters))


def count_known(headers: Sequence[str]) -> int:
    return len({meaning[0] for meaning in map(meaning_of, headers) if meaning})
