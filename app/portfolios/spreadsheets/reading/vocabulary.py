"""What headers and choices are called in English, German, French and Italian.

Terms beyond the glossary's are model-translated. Case, accents and punctuation do not matter.
"""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from app.core.fields import Day, Field, Flag, Number
from app.core.language.catalog import in_every_language
from app.core.number_parsing import Unit
from app.formats.tables.headers import could_be_unit_of, is_link, is_unit, words_of
from app.portfolios.spreadsheets.reading.columns import COLUMNS

_FACTOR = "Compliance factor|Erfüllungsfaktor|Facteur de conformité|Fattore di conformità"
_TERMS = {
    "reference": "Ref|Object number|Building ID|Objektnummer|Objekt-Nr|Objekt-ID|Referenz"
    "|Référence|Numéro d'objet|N° d'objet|Riferimento|Numero oggetto|Obj.-Nr|Obj.-Nummer"
    "|Obj.-ID|Object no|Object ID|Ref.-Nr|Referenz-Nr|Referenznummer|No d'objet|N° objet|No objet"
    "|N. oggetto|No. oggetto",
    "name": "Building name|Bezeichnung|Gebäudename|Objektname|Objektbezeichnung"
    "|Gebäudebezeichnung|Désignation|Nom|Designazione|Denominazione|Nome"
    "|Name des Gebäudes|Nom du bâtiment|Nom de bâtiment|Nome dell'edificio|Nome edificio"
    "|Denominazione dell'edificio|Designazione dell'edificio|Désignation du bâtiment",
    "importance_class": "Bauwerksklasse|Bauwerkklasse|Classe d'ouvrage|Classe d'opera",
    "remaining_life_years": "Remaining life|Restnutzungsdauer|Durée d'utilisation restante"
    "|Durata di utilizzo residua",
    "occupancy": "Personenbelegung|Mittlere Personenbelegung|Belegung|Occupation"
    "|Occupation moyenne|Occupazione|Occupazione media",
    "occupancy_groups": "Nutzergruppen|Groupes d'utilisateurs|Gruppi di utenti",
    "alpha_eff": f"{_FACTOR}|Erfüllungsgrad",
    "replacement_value": "Building value|Bauwerkswert|Gebäudewert|Valeur de l'ouvrage"
    "|Valore dell'opera|Wiederbeschaffungswert|Valeur de remplacement|Valeur du bâtiment"
    "|Valore di sostituzione",
    "contents_value": "Sachwert|Valeur des biens|Valore dei beni",
    "interruption_cost": "Unterbrechungskosten|Coûts d'interruption|Costi d'interruzione",
    "secondary_elements": "Sekundäre Bauteile|Éléments secondaires|Elementi secondari",
    "contents_factor": "Sachwertfaktor|Facteur des biens|Fattore dei beni",
    "project_cost": "Projektkosten|Coûts du projet|Costi del progetto",
    "verification_cost": "Überprüfungskosten|Coûts de l'examen|Costi della verifica",
    "small_house": "Ein- oder Zweifamilienhaus|Maison à un ou deux logements"
    "|Casa mono o bifamiliare",
    "address": "Adresse|Indirizzo",
    "municipality": "Gemeinde|Gemeindename|Commune|Comune|Nom de la commune|Nom de commune"
    "|Nome del comune|Nome comune|Municipality name",
    "canton": "Kanton|Cantone|Kantonskürzel|Abréviation du canton|Sigle du canton"
    "|Abbreviazione del cantone|Sigla del cantone|Sigla cantonale",
    "egid": "Federal building number|Eidgenössischer Gebäudeidentifikator"
    "|Eidg. Gebäudeidentifikator|Gebäudeidentifikator|Eidg. Gebäudenummer|EGID-Nr|EGID-Nummer"
    "|GWR-EGID|N° EGID|No EGID|Federal building identifier|Identificateur fédéral de bâtiment"
    "|Identificateur fédéral du bâtiment|Id. fédéral de bâtiment|Identifiant fédéral du bâtiment"
    "|Identificatore federale dell'edificio|Identificatore federale degli edifici",
    "east": "Easting|Ost|E-Koordinate|Koordinate E|Est|Coordonnée E|Coordinata E"
    "|E-Gebäudekoordinate|Gebäudekoordinate E|Coordonnée E du bâtiment|Coordinata E dell'edificio",
    "north": "Northing|Nord|N-Koordinate|Koordinate N|Coordonnée N|Coordinata N"
    "|N-Gebäudekoordinate|Gebäudekoordinate N|Coordonnée N du bâtiment|Coordinata N dell'edificio",
    "year_built": "Baujahr|Année de construction|Anno di costruzione|Baujahr des Gebäudes"
    "|Année de construction du bâtiment|Anno di costruzione dell'edificio|Year of construction"
    "|Construction year",
    "notes": "Note|Remarks|Comments|Comment|Bemerkung|Bemerkungen|Notizen|Kommentar|Remarque"
    "|Remarques|Osservazioni",
    "stage": "Bearbeitungsstand|Étape|Stadio",
    "verified_on": "Überprüft am|Examiné le|Verificato il",
    "planned_on": "Geplant am|Planifié le|Pianificato il",
    "started_on": "Baubeginn|Début des travaux|Inizio dei lavori",
    "done_on": "Abgeschlossen am|Terminé le|Concluso il",
    "built_variant": "Ausgeführte Massnahme|Mesure réalisée|Misura realizzata",
    "alpha_before": "Erfüllungsfaktor vor Ausführung|Facteur de conformité avant travaux"
    "|Fattore di conformità prima dei lavori",
    "variant_name": "Measures|Variant|Massnahme|Massnahmen|Variante|Mesure|Mesures|Misura|Misure",
    "variant_alpha_int": "Compliance factor after measures|Erfüllungsfaktor nach Massnahmen"
    "|Erfüllungsfaktor nach Massnahme|Facteur de conformité après intervention"
    "|Fattore di conformità dopo l'intervento|Facteur de conformité après mesures"
    "|Facteur de conformité après mesure|α après mesures|α après mesure|α nach Massnahmen",
    "variant_cost": "Cost|Costs|Kosten|Massnahmenkosten|Coûts|Coût|Costi|Costo"
    "|Kosten der Massnahmen|Coût des mesures|Coûts des mesures|Coût de la mesure"
    "|Costi delle misure|Costo della misura",
    "variant_description": "Description of the measure|Beschreibung der Massnahme"
    "|Description de la mesure|Descrizione della misura",
}
_SYMBOLS = {
    "importance_class": "CO|BWK",
    "remaining_life_years": "dr|RND",
    "occupancy": "PB",
    "replacement_value": "BW",
    "contents_value": "SW",
    "interruption_cost": "UK",
    "alpha_eff": "α|αeff|aeff",
    "variant_alpha_int": "αint|aint",
    "variant_cost": "SIC",
    "egid": "EGID",
    "name": "GBEZ",
    "municipality": "GGDENAME",
    "canton": "GDEKT",
    "east": "GKODE",
    "north": "GKODN",
    "year_built": "GBAUJ",
}
_LOCAL_NUMBERS = "Building no|Building number|Gebäudenummer|Gebäude-Nr|Geb.-Nr"
"""What an owner may call their own key, but also the numbers that each municipality gives out."""
_NO_KEYS = ("GEBNR", "OBJECTID")
"""The register's local number and a GIS's row number. With a space or a stop, they are terms."""
_LOOSE_TERMS = {
    "reference": f"ID|Geb.-ID|Gebäude-ID|{_LOCAL_NUMBERS}",
    "name": "Building|Gebäude|Objekt|Bâtiment|Objet|Edificio",
    "importance_class": "Class|Klasse|Classe",
}
"""Vague headers, which count only where no other column matches the field."""
_ANSWERS = ("yes", "no", "ja", "nein", "oui", "non", "si")
_WORDS_OF_UNITS = {"lv95": Unit.METRES, "mn95": Unit.METRES, "anzahl": Unit.PERSONS}
_REMARKS = ("optional", "required")
_PER_UNIT = re.compile(r"(chf|fr\.?) ?/|/ ?m(?![a-z]| ?chf)", re.IGNORECASE)

OPTIONS = {
    "secondary_elements": {
        "high": "many|hoch|viele|élevé|nombreux|beaucoup|alto|molti",
        "low": "few|tief|niedrig|gering|wenige|faible|bas|peu|basso|pochi",
    },
    "stage": {
        "to_verify": "zu überprüfen|zu prüfen|à examiner|à vérifier|da verificare",
        "verified": "überprüft|geprüft|examiné|vérifié|verificato",
        "planned": "geplant|planifié|prévu|pianificato",
        "in_work": "in progress|in Arbeit|in Ausführung|im Bau|en cours|en travaux|in corso",
        "done": "completed|erledigt|abgeschlossen|fertig|ausgeführt|terminé|réalisé|concluso"
        "|completato",
    },
}
FLAGS = {
    True: "yes|y|true|1|x|ja|j|wahr|oui|o|vrai|sì|s|vero|✓|✔",
    False: "no|n|false|0|nein|falsch|non|faux|falso",
}


class HeaderMeaning(NamedTuple):
    field: str
    loose: bool = False


def compact(text: str) -> str:
    """The text's letters and digits, for comparing. “ü”, “ue” and “u” become the same."""
    return _joined(words_of(text)) or text


def _joined(words: list[str]) -> str:
    return re.sub("(?<=[aou])e", "", "".join(words))


@cache
def _meanings() -> dict[str, HeaderMeaning]:
    """The field of each known term. In a conflict the API's name wins, then the glossary's term."""
    claims = [(name, HeaderMeaning(name)) for name in COLUMNS]
    claims += [
        (term, HeaderMeaning(name)) for name, terms in _TERMS.items() for term in terms.split("|")
    ]
    for name, field in COLUMNS.items():
        loose = name == "variant_description"
        claims += [(label, HeaderMeaning(name, loose)) for label in in_every_language(field.label)]
    for name, symbols in _SYMBOLS.items():
        terms = [term for term, meaning in claims if meaning.field == name]
        terms += _FACTOR.split("|") if name == "variant_alpha_int" else []
        for symbol in symbols.split("|"):
            spellings = [symbol, *(f"{term} {symbol}" for term in terms)]
            spellings += [f"{symbol} {term}" for term in terms]
            claims += [(spelling, HeaderMeaning(name)) for spelling in spellings]
    for name, loose_terms in _LOOSE_TERMS.items():
        claims += [(term, HeaderMeaning(name, loose=True)) for term in loose_terms.split("|")]
    return {compact(term): meaning for term, meaning in reversed(claims)}


def meaning_of(header: str) -> HeaderMeaning | None:
    """The field that a header names, if any.

    Only a unit of that field may be added to a term: “Occupancy (peak)”, “Cost per m²”, “Cost p.a.”
    and “Building year” are not recognised.
    """
    return _meaning_of(header) if 0 < len(header) < 200 else None


@lru_cache(maxsize=4096)
def _meaning_of(header: str) -> HeaderMeaning | None:
    if _PER_UNIT.search(header) or header.strip().upper() in _NO_KEYS:
        return None
    words = words_of(header)
    added: list[str] = []
    while words:
        if meaning := _meanings().get(_joined(words)):
            return meaning if all(_fits(word, COLUMNS[meaning.field]) for word in added) else None
        extras = [
            at
            for at, word in enumerate(words)
            if is_unit(word) or word in (*_ANSWERS, *_WORDS_OF_UNITS, *_REMARKS)
        ]
        if not extras:
            break
        added.append(words.pop(extras[-1]))
    return None


def _fits(word: str, field: Field) -> bool:
    """Whether a word beside a field's term leaves its meaning as it is."""
    if is_link(word) or word in _REMARKS:
        return True
    if isinstance(field, Day) or field.name == "year_built":
        return could_be_unit_of(word, Unit.YEARS)
    if isinstance(field, Number):
        return _WORDS_OF_UNITS.get(word) is field.unit or could_be_unit_of(word, field.unit)
    if field.name == "contents_factor":
        return could_be_unit_of(word, Unit.SHARE)
    return isinstance(field, Flag) and word in _ANSWERS


def is_local_number(header: str) -> bool:
    """Whether a header could mean a number that is unique only within a municipality."""
    return compact(header) in map(compact, _LOCAL_NUMBERS.split("|"))
