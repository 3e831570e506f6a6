"""Comparing a building with what was found: what is empty is filled, and nothing is replaced."""

import math
from typing import Any

from app.assessments import estimates
from app.assessments.facts import MAX_OWN_COLUMNS
from app.core.base_models import now
from app.core.language.catalog import _, in_every_language
from app.formats.geodata.finding import MICROZONATION, Clues, Finding
from app.portfolios.lookups.models import Outcome
from app.portfolios.lookups.schemas import DifferingValue, FoundValue, LookupReport
from app.portfolios.store.states import State

CLUES = tuple(vars(Clues()))
SAME_PLACE_METRES = 50


def clues_of(state: State) -> Clues:
    return Clues(**{name: state[name] for name in CLUES})


def microzonation_of(own_columns: dict[str, str]) -> str | None:
    return next(filter(None, map(own_columns.get, in_every_language(MICROZONATION))), None)


def fill(old: State, found: Finding) -> tuple[State, LookupReport]:
    """If the register has the building elsewhere, it may be another. All is then an estimate."""
    filled, differences = [], []
    places = (n for n in ("address", "east") if old[n] is not None and n in found.facts)
    is_elsewhere = any(_differs(name, old, found) for name in places)
    for name, value in found.facts.items():
        is_estimate = is_elsewhere or name in found.estimated
        told = FoundValue(field=name, found=value, is_estimate=is_estimate)
        if old[name] is None:
            filled.append(told)
        elif _differs(name, old, found):
            differences.append(DifferingValue(**dict(told), entered=old[name]))
    state = old | {each.field: each.found for each in filled}
    estimates.mark(state, [each.field for each in filled if each.is_estimate])
    estimates.suggest_value(state, old)
    own = old["extra"]
    if not microzonation_of(own) and len(own) < MAX_OWN_COLUMNS:
        state["extra"] = own | found.own_columns
    notes = list(found.notes)
    if is_elsewhere:
        notes.insert(0, _("The register has this building at another place. Is it the right one?"))
    applies: dict[Outcome, Any] = {
        "unclear": found.matches,
        "not_found": not found.entrance or found.is_gone,
        "differs": differences,
        "filled": state != old,
        "unchanged": True,
    }
    return state, LookupReport(
        at=now(),
        outcome=next(outcome for outcome, does in applies.items() if does),
        filled=filled,
        differences=differences,
        matches=found.matches,
        ground_edition=found.ground_edition,
        notes=notes,
    )


def _differs(name: str, old: State, found: Finding) -> bool:
    """Another spelling is no difference, and neither is a rough guess from the register."""
    entered, value, entrance = old[name], found.facts[name], found.entrance
    if name in ("east", "north"):
        points = ((side["east"], side["north"]) for side in (old, found.facts))
        return math.dist(*points) > SAME_PLACE_METRES
    if entrance and name == "address":
        return not entrance.has_street_of(entered)
    if entrance and name == "municipality":
        return not entrance.lies_in(entered)
    if name == "canton":
        return len(entered) == len(value) and entered.upper() != value
    is_rough = value == "other" or (name in found.estimated and name != "ground_class")
    return not is_rough and entered != value
