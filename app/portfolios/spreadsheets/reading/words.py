"""What the words in a column of choices mean. They are model-translated."""

import re
from functools import cache

from app.core.fields import Choice
from app.core.language.catalog import in_every_language
from app.core.text_folding import folded
from app.formats.tables.cells import as_code
from app.portfolios.spreadsheets.reading.columns import COLUMNS
from app.portfolios.spreadsheets.reading.vocabulary import compact

MAPPED = ("use", "structure_type", "seismic_zone", "ground_class")
"""The fields for which each owner has words of their own."""
MASONRY = "masonry"
"""No structure type, but a choice for a word: the floors follow from each building's year."""


def _with_floors(floors: str) -> str:
    walls = "Masonry|MW|Mauerwerk|Backstein|Maçonnerie|Muratura"
    return "|".join(
        f"{wall} {link} {floor}"
        for wall in walls.split("|")
        for link in ("", "with", "mit", "und", "avec", "et", "con", "e")
        for floor in floors.split("|")
    )


_CERTAIN = {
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
    "use": {
        "hospital": "Spital|Krankenhaus|Akutspital|Kantonsspital|Regionalspital|Hôpital|Ospedale",
        "emergency": "fire station|police station|Feuerwehr|Feuerwehrmagazin|Feuerwehrdepot"
        "|Feuerwehrgebäude|Feuerwache|Rettungsdienst|Ambulanz|Einsatzzentrale|Pompiers"
        "|Caserne de pompiers|Caserne des pompiers|Service du feu|Pompieri|Caserma dei pompieri",
        "utility": "waterworks|power station|substation|Wasserwerk|Wasserversorgung|Pumpwerk"
        "|Kraftwerk|Unterwerk|Kläranlage|ARA|STEP|Station de pompage|Station d'épuration"
        "|Centrale électrique|Acquedotto|Centrale elettrica|Depuratore",
        "school": "primary school|secondary school|kindergarten|Schule|Schulhaus|Schulgebäude"
        "|Schulanlage|Primarschule|Primarschulhaus|Sekundarschule|Oberstufe|Kantonsschule"
        "|Berufsschule|Gymnasium|Hochschule|École|École primaire|École enfantine|Collège"
        "|Bâtiment scolaire|Scuola|Scuola elementare|Scuola media|Scuola dell'infanzia|Liceo",
        "retail": "shop|store|supermarket|shopping centre|Laden|Verkauf|Einkaufszentrum|Supermarkt"
        "|Detailhandel|Magasin|Commerce|Centre commercial|Negozio|Centro commerciale",
        "care": "nursing home|retirement home|Altersheim|Pflegeheim|Alters- und Pflegeheim"
        "|Alterszentrum|Pflegezentrum|EMS|Maison de retraite|Casa anziani|Casa per anziani"
        "|Casa di riposo|Casa di cura",
        "assembly": "sports hall|gym|church|theatre|museum|library|Turnhalle|Sporthalle"
        "|Mehrzweckhalle|Hallenbad|Kirche|Kapelle|Theater|Kino|Bibliothek|Aula|Gemeindesaal"
        "|Salle de gymnastique|Salle de gym|Salle de sport|Salle polyvalente|Église|Musée"
        "|Bibliothèque|Palestra|Sala multiuso|Chiesa|Teatro|Museo|Biblioteca",
        "office": "administration|town hall|Büro|Büros|Bürogebäude|Bürohaus|Verwaltung"
        "|Verwaltungsgebäude|Gemeindehaus|Rathaus|Bureau|Bureaux|Bâtiment administratif"
        "|Hôtel de ville|Ufficio|Uffici|Amministrazione|Municipio",
        "apartments": "flats|block of flats|MFH|Mehrfamilienhaus|Wohnblock|Immeuble locatif"
        "|Immeuble d'habitation|Immeuble résidentiel|Casa plurifamiliare|Palazzina|Condominio",
        "house": "detached house|single-family house|EFH|Einfamilienhaus|Zweifamilienhaus"
        "|Gebäude mit einer Wohnung|Gebäude mit zwei Wohnungen|Maison à un logement"
        "|Maison à deux logements|Edifici ad una abitazione|Edifici a due abitazioni"
        "|Reiheneinfamilienhaus|Doppeleinfamilienhaus|Villa|Maison individuelle|Maison familiale"
        "|Casa unifamiliare|Casa monofamiliare|Casa bifamiliare",
        "industry": "workshop|factory|warehouse|depot|Werkhof|Werkstatt|Industrie|Gewerbe|Fabrik"
        "|Lager|Lagerhalle|Atelier|Usine|Entrepôt|Voirie|Officina|Fabbrica|Magazzino|Industria",
        "other": "andere|Sonstiges|übrige|Garage|Scheune|Stall|autre|Grange|altro|Autorimessa",
    },
    "structure_type": {
        "rubble_masonry": "rubble|stone|natural stone|Naturstein|Natursteinmauerwerk|Bruchstein"
        "|Bruchsteinmauerwerk|Moellons|Pierre|Pierre naturelle|Maçonnerie de moellons|Pietra"
        "|Pietra naturale|Pietrame|Muratura in pietra",
        "masonry_timber_floors": _with_floors(
            "timber floors|Holzdecke|Holzdecken|Holzbalkendecken|planchers bois|planchers en bois"
            "|solai in legno|solai di legno"
        ),
        "masonry_concrete_floors": _with_floors(
            "concrete floors|Betondecke|Betondecken|Stahlbetondecken|dalles béton|dalles en béton"
            "|solai in calcestruzzo|solette in calcestruzzo"
        ),
        "mixed": _with_floors("Betonwände|Stahlbetonwände|murs en béton|pareti in calcestruzzo"),
        "concrete_frame": "RC frame|Betonrahmen|Stahlbetonrahmen|Betonskelett|Stahlbetonskelett"
        "|Cadres en béton|Cadres en béton armé|Ossature en béton|Telaio in calcestruzzo",
        "timber": "wood|Holz|Holzbau|Holzrahmenbau|Blockbau|Bois|Ossature bois|Legno",
        "concrete_walls": "RC walls|shear walls|Betonwände|Stahlbetonwände|Stahlbetontragwände"
        "|Murs en béton|Murs en béton armé|Refends en béton|Pareti in calcestruzzo",
        "steel": "steel frame|Stahl|Stahlbau|Stahlrahmen|Stahlskelett|Acier|Charpente métallique"
        "|Acciaio",
    },
    "weaknesses": {
        "soft_storey": "soft story|weiches Geschoss|weiches Erdgeschoss|étage souple|piano soffice",
        "irregular_plan": "unregelmässiger Grundriss|plan irrégulier|pianta irregolare",
        "poor_condition": "schlechter Zustand|mauvais état|cattivo stato",
    },
}
"""Uses and structures stand in the order of caution: by class, and by vulnerability."""
_OPEN = {
    "use": {
        "hospital": "clinic|Klinik|Clinique|Clinica",
        "emergency": "police|Polizei|Polizia|Zivilschutz|Protection civile|Protezione civile",
        "school": "education|Bildung|Unterricht|Kita|Krippe|Enseignement|Crèche|Asilo|Gymnase",
        "care": "Heim|Wohnheim|Home|Foyer",
        "assembly": "hall|sports|Halle|Saal|Sport|Kultur|Restaurant|Salle|Culture|Sala|Ristorante",
        "apartments": "residential|housing|Wohnen|Wohnhaus|Wohngebäude|Wohnung|Habitation|Logement"
        "|Immeuble|Maison|Abitazione|Residenziale",
    },
    "structure_type": {
        MASONRY: "brick|URM|MW|Mauerwerk|Backstein|Kalksandstein|Ziegel|Massiv|Massivbau"
        "|Maçonnerie|Brique|Muratura|Mattoni",
        "masonry_timber_floors": _with_floors("timber|Holz|bois|legno"),
        "masonry_concrete_floors": _with_floors(
            "concrete|Beton|Stahlbeton|béton armé|calcestruzzo|cemento armato"
        )
        + "|Mischbau|Mischbauweise|gemischt|mixte|mista",
        "concrete_frame": "concrete|reinforced concrete|RC|Beton|Stahlbeton|STB|Ortbeton|Skelettbau"
        "|Béton armé|BA|Calcestruzzo|Calcestruzzo armato|Cemento armato|CA",
    },
}
"""Words that leave it open, each with its cautious reading."""
_NOUNS = re.compile(r"\b(erdbebenzone|zon[ae]|baugrundklasse|bgk|klasse|classe?|type?)(?![a-z])")
_SHORTEST_PART = 5
"""A shorter word counts only where it stands alone, and not within another."""


def certain(field: Choice, text: str) -> str | None:
    """The value that a word means beyond doubt."""
    if field.name in ("seismic_zone", "ground_class"):
        code = _NOUNS.sub("", folded(as_code(text))).replace(" ", "").strip(":")
        return next((o for o in field.options if o.lower() in (code, f"z{code}")), None)
    return _certain_words(field).get(compact(text))


def is_known(name: str, text: str) -> bool:
    """Whether a text shows that its column holds this field, as a planning zone does not."""
    field = COLUMNS[name]
    return isinstance(field, Choice) and bool(
        certain(field, text) or (name in _OPEN and cautious(field, text))
    )


def cautious(field: Choice, text: str) -> str | None:
    """The most cautious value that a word may mean, or one of the words within it."""
    plain = _NOUNS.sub("", folded(text))
    if field.name == "seismic_zone":
        zones = re.findall(r"(?<![^\Wz])([123]) ?([ab]?)\b", plain)
        return max(("Z2" if n == "2" else f"Z{n}{half or 'b'}" for n, half in zones), default=None)
    if field.name == "ground_class":
        return max(re.findall(r"\b([A-F])[12]?\b", plain.upper()), default=None)
    if field.name not in _OPEN:
        return None
    words, whole = _open_words(field.name) | _certain_words(field), compact(text)
    if whole in words:
        return words[whole]
    parts = set(map(compact, re.findall(r"\w+", text)))
    found = {v for w, v in words.items() if w in parts or (len(w) >= _SHORTEST_PART and w in whole)}
    order = list(_CERTAIN[field.name])
    order.insert(2, MASONRY)  # the floors may be of timber
    return min(found, key=order.index, default=None)


@cache
def _certain_words(field: Choice) -> dict[str, str]:
    return {
        compact(word): value
        for value, label in field.options.items()
        for word in (value, *in_every_language(label), *_CERTAIN[field.name][value].split("|"))
    }


@cache
def _open_words(name: str) -> dict[str, str]:
    return {compact(w): value for value, words in _OPEN[name].items() for w in words.split("|")}
