"""A building's state: everything that users enter, as plain values. And what follows from it."""

from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from app.assessments.facts import BuildingFacts, Floor
from app.assessments.schemas import BuildingInput, OccupancyGroup, VariantInput
from app.core.text_folding import folded
from app.portfolios.store.models import Building
from app.portfolios.store.stages import Tracking

State = dict[str, Any]
"""A building's inputs and stages as a dict: the keys STATE, with values as `model_dump` gives."""
STATE = (*BuildingInput.model_fields, *Tracking.model_fields)

_searched = itemgetter(
    "reference", "name", "address", "postcode", "municipality", "canton", "egid", "responsible"
)


def new_state(given: BuildingInput) -> State:
    return Tracking().model_dump() | given.model_dump()


def with_all_fields(stored: State) -> State:
    """A state from the history, with the facts that its release lacked as not known."""
    return BuildingFacts().model_dump() | stored


def state_of(row: Building) -> State:
    return {name: getattr(row, name) for name in STATE}


def inputs_of(row: Building) -> BuildingInput:
    """The row's inputs, not validated again: what was stored under earlier rules must open."""
    values = {name: getattr(row, name) for name in BuildingInput.model_fields}
    values["variants"] = [VariantInput.model_construct(**variant) for variant in row.variants]
    values["occupancy_groups"] = [
        OccupancyGroup.model_construct(**group) for group in row.occupancy_groups
    ]
    values["floors"] = [Floor.model_construct(**floor) for floor in row.floors]
    return BuildingInput.model_construct(**values)


def search_text(state: State) -> str:
    return folded(" ".join(map(str, filter(None, (*_searched(state), *state["extra"].values())))))


@dataclass(frozen=True, slots=True)
class StoredBuilding:
    id: int
    version: int
    state: State
