"""What the headings and titles of a pushover curve say, in four languages."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from app.core.errors import Invalid
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.number_tables.headings import (
    ACCELERATIONS,
    FORCES,
    LENGTHS,
    RATIOS,
    SECONDS,
    VELOCITIES,
    Heading,
    parse_heading,
    parse_title,
    unit_label,
)


@dataclass(frozen=True)
class Quantity:
    name: str
    """The start of the names of its inputs, such as `shear` in `shear_unit`."""
    names: re.Pattern[str]
    """Matches the words that name it."""
    qualifiers: re.Pattern[str]
    """Matches the words that may stand beside its name."""
    units: tuple[str, ...]
    """Its units, including those that cannot be chosen, so that they are noticed."""

    def is_named_by(self, heading: Heading) -> bool:
        """Whether the heading is about this quantity, though it may have further words."""
        is_spelt = any(len(word) > 1 and self.names.fullmatch(word) for word in heading.words)
        return is_spelt or self.is_all_of(heading)

    def is_all_of(self, heading: Heading) -> bool:
        """Whether the heading says this quantity and nothing else."""
        is_named = any(map(self.names.fullmatch, heading.words)) or heading.unit_among(self.units)
        return bool(is_named) and all(
            self.names.fullmatch(word) or self.qualifiers.fullmatch(word) or _LINK.fullmatch(word)
            for word in heading.words
        )


DISPLACEMENT = Quantity(
    "displacement",
    re.compile(
        r"(?:roof|top|lateral|monitored)?disp(?:l|lacements?)?[xy]?|drift|deflection|deformation"
        r"|(?:dach|kopf|horizontal)?(?:verschiebung|verformung|auslenkung)|weg|deplacements?"
        r"|spostament[oi]|spost|delta|[duwδ](?:[xyc]|roof|top)?"
    ),
    re.compile(
        r"roof|top|tip|monitored|control|node|joint|point|dach|kopf|oben|knoten|kontrollknoten"
        r"|toit(?:ure)?|sommet|tete|noeud|controle|sommita|tetto|copertura|nodo|controllo|punto"
    ),
    LENGTHS,
)
SHEAR = Quantity(
    "shear",
    re.compile(
        r"(?:base)?(?:shear|force|reaction)[xy]?|(?:basis|fuss|gesamt|horizontal)?"
        r"(?:quer|schub)?kraft|(?:basis)?schub|effort|cisaillement|taglio|tagliante|forza|load"
        r"|last|[vf](?:b|base)?[xy]?"
    ),
    re.compile(r"base|basis|fuss|total|totale|tranchant|sum"),
    FORCES,
)
QUANTITIES = DISPLACEMENT, SHEAR

_LINK = re.compile(
    r"[xybc]|col(?:umn)?|in|of|at|the|am|des|der|an|a|au|en|de|du|la|al|alla|di|del|dir|direction|richtung"
    r"|direzione|horizontale?|orizzontale|laterale?|push|pushover|text|dof"
)
_COUNTER = re.compile(
    r"steps?|stepnum|schritt|pas|passo|time|zeit|temps|tempo|fa[ck]tor|facteur|fattore|nr|no"
    r"|increment|index|lambda|λ"
)
_CASE = re.compile(
    r"(?:load|output)?(?:case|pattern)|last(?:fall|muster)|cas|caso|combo|combination|analysis"
    r"|direction|dir|richtung|direzione"
)
_OTHER_QUANTITY = re.compile(
    r"ratio|rotation|rotazione|verhaltnis|rapport|rapporto|schiefstellung|coefficient\w*"
    r"|koeffizient|beiwert|normali[sz]\w+|normiert\w*|spe[ck]tral\w*|spettrale|s[ad]|sdof|idr"
    r"|inter(?:store?y)?|stockwerk\w+|moment[oe]?|accel\w*|beschleunigung|[*/]"
)
_DRIFT = frozenset(("drift", "derive", "deriva", "θ", "theta"))
"""Ratios, unless they have the unit of a length."""
_OTHER_UNITS = (*ACCELERATIONS, *VELOCITIES, *LENGTHS, *FORCES, *RATIOS, *SECONDS)
_BRACKETED = re.compile(r"\[([^\[\]]+)\]\s*$")
_ANNOUNCES_UNITS = re.compile(r"unit|einheit|[(\[]|\b(?:in|en) ", re.IGNORECASE)


def is_known(text: str) -> bool:
    heading = parse_heading(text)
    return is_counter(heading) or is_case(heading) or any(q.is_all_of(heading) for q in QUANTITIES)


def known(headings: Sequence[str]) -> int:
    """How many of the two quantities these headings name."""
    parsed = list(map(parse_heading, headings))
    return sum(any(map(quantity.is_named_by, parsed)) for quantity in QUANTITIES)


def is_counter(heading: Heading) -> bool:
    return _says_only(_COUNTER, heading)


def is_case(heading: Heading) -> bool:
    return _says_only(_CASE, heading)


def speaks_of_a_case(title: str) -> bool:
    return any(
        word.startswith("push") or _CASE.fullmatch(word) for word in parse_title(title).words
    )


def says_nothing(heading: Heading) -> bool:
    return not heading.units and all(map(_LINK.fullmatch, heading.words))


def check_heading(quantity: Quantity, heading: Heading, stated: str, titles: Sequence[str]) -> None:
    """Refuse a column that holds something else, or has another unit than the user stated."""
    own, at = heading.unit_among(quantity.units), f"{quantity.name}_unit"
    written = own or heading.unit_among(_OTHER_UNITS) or _unknown_unit(quantity, heading)
    in_titles = [] if written else _units_in_titles(quantity, titles)
    if in_titles and stated not in in_titles:
        written = in_titles[0]
    text = shortened(heading.text)
    if heading.is_scaled:
        message = _("The heading “%(text)s” has a multiplier. Convert the values.", text=text)
        raise Invalid.at(at, message, "conflict")
    if written not in (None, "-", stated):
        message = _(
            "The curve's heading says %(written)s, not %(stated)s. Correct one of them.",
            written=unit_label(written or ""),
            stated=stated,
        )
        raise Invalid.at(at, message, "conflict")
    is_ratio = written == "-" or (not _DRIFT.isdisjoint(heading.words) and not own)
    if is_ratio or any(map(_OTHER_QUANTITY.fullmatch, heading.words)):
        message = _(
            "The column “%(text)s” holds a ratio or another quantity. Give the roof's displacement "
            "as a length, and the base shear as a force.",
            text=text,
        )
        raise Invalid.at(f"{quantity.name}_column", message, "wrong_quantity")


def names_shear_first(title: str) -> bool:
    """Whether a line that does not line up with the columns has them in the unusual order."""
    named = (q for word in parse_title(title).words for q in QUANTITIES if q.names.fullmatch(word))
    return list(dict.fromkeys(named)) == [SHEAR, DISPLACEMENT]


def _says_only(names: re.Pattern[str], heading: Heading) -> bool:
    others = [word for word in heading.words if not names.fullmatch(word)]
    return len(others) < len(heading.words) and all(
        _LINK.fullmatch(word) or word in ("load", "output", "pseudo", "charge", "carico")
        for word in others
    )


def _unknown_unit(quantity: Quantity, heading: Heading) -> str | None:
    """What stands in square brackets in the place of a unit, though it is none that is known."""
    found = _BRACKETED.search(heading.text)
    inner = parse_heading(found[1] if found else "")
    if not found or says_nothing(inner) or quantity.is_all_of(inner):
        return None
    return shortened(found[1], 20)


def _units_in_titles(quantity: Quantity, titles: Sequence[str]) -> list[str]:
    """The quantity's units in lines such as “Units: kN, m”."""
    parsed = [parse_title(title) for title in titles]
    return [
        unit
        for title in parsed
        if not title.words or _ANNOUNCES_UNITS.search(title.text) or quantity.is_named_by(title)
        for unit in title.units
        if unit in quantity.units
    ]
