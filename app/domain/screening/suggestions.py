"""What a building's use and size suggest for the inputs of an assessment."""

from collections.abc import Mapping
from typing import Any

from app.domain.screening.tables import ScreeningTables

SUGGESTED = ("occupancy", "importance_class", "replacement_value", "remaining_life_years")
"""The inputs that can be suggested. The class depends on the occupancy, so that comes first."""
HOMES = ("house", "apartments")


def suggestion(name: str, facts: Mapping[str, Any], tables: ScreeningTables) -> float | str | None:
    """The value suggested for one of SUGGESTED, or None where the facts do not give one.

    `facts` has a building's `use`, `floor_area` in m², `dwellings` and `occupancy`, as far as they
    are known.
    """
    use, area = facts.get("use"), facts.get("floor_area")
    if use is None:
        return None
    if name == "occupancy":
        if use in HOMES and facts.get("dwellings"):
            return _rounded(facts["dwellings"] * tables.number("dwelling_occupancy"))
        return _rounded(area / 100 * tables.number(f"occupancy.{use}")) if area else None
    if name == "importance_class":
        of_use = tables.option(f"class.{use}")
        is_crowded = (facts.get("occupancy") or 0) > tables.class_i_occupancy
        return "II" if of_use == "I" and is_crowded else of_use
    if name == "replacement_value":
        return _rounded(area * tables.number("value_of_area")) if area else None
    return tables.number("remaining_life")


def use_of_home(dwellings: int) -> str:
    """The use of a building of which only the number of flats is known."""
    return "house" if dwellings <= 2 else "apartments"


def _rounded(value: float) -> float:
    """Without the noise of binary fractions, so that a value read back from a file is equal."""
    return float(f"{value:.8g}")
