"""Headings that name a quantity which is no ground motion, or name a motion by its symbol."""

import re

from app.formats.number_tables.headings import Heading

_QUANTITY = re.compile(
    r"(?:base)?(?:forces?|shear|reaction)[xyz]?|loads?|moment[oe]?|torque|stress|strain|pressure"
    r"|rotation|drift|energy|energi[ea]|arias|temperatur[ea]?|voltage|jerk|speed|position"
    r"|\w*kraft|\w*schub|last|spannung|dehnung|\w*druck|\w*drehung|weg|auslenkung|verformung"
    r"|effort|contrainte|deformation|pression|forza|taglio|sforzo|tensione|deformazione"
    r"|pressione|rotazione|[km]pa|knm|volts?|mv"
)
_SYMBOL = re.compile(r"[vudf]g?[xyz]?")
_UNITS = frozenset(("daN", "kN", "MN", "kip", "lbf", "kgf", "rad"))
"""Not N and t: these are also north and transverse."""
_DIRECTION = re.compile(r"(?i)\W*(?:[hlnewxy]|n-?s|e-?w|north|east|long\w*|hor\w*)[\W\d]*(?:\[.*)?")


def has_other_unit(heading: Heading) -> bool:
    return not _UNITS.isdisjoint(heading.units)


def names_other_quantity(heading: Heading) -> bool:
    return any(map(_QUANTITY.fullmatch, heading.words)) or "[N]" in heading.text


def is_other_symbol(heading: Heading) -> bool:
    """Whether the heading is a symbol such as v or u_x. With its dots, ü is an acceleration."""
    return bool(_SYMBOL.fullmatch("".join(heading.words))) and "ü" not in heading.text.lower()


def is_direction(text: str) -> bool:
    """Whether the heading is a horizontal direction. Beside one, V and U mean vertical and up."""
    return bool(_DIRECTION.fullmatch(text[:40]))
