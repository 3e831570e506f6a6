"""Estimates among a building's inputs: marking them, and keeping suggested ones up to date.

The functions take a building's values as a dict, and change it in place.
"""

from collections.abc import Container, Iterable, Mapping
from typing import Any

from app.assessments.schemas import ESTIMABLE, BuildingInput
from app.domain.assessment.inputs import CLASS_NAMES
from app.domain.screening.suggestions import SUGGESTED, suggestion
from app.domain.screening.tables import DEFAULT_TABLES, ScreeningTables

Values = dict[str, Any]


def mark(values: Values, names: Iterable[str]) -> None:
    """List `names` as estimates too. What is not known cannot be one."""
    marked = {*values["estimated"], *names}
    values["estimated"] = [n for n in ESTIMABLE if n in marked and values[n] not in (None, [])]


def confirm(values: Values, names: Iterable[str]) -> None:
    confirmed = set(names)
    values["estimated"] = [name for name in values["estimated"] if name not in confirmed]


def confirm_entered(values: Values, old: Mapping[str, Any], tables: ScreeningTables) -> None:
    """A former estimate that somebody has replaced is none any more, unless it was suggested."""
    changed = (name for name in old["estimated"] if values[name] != old[name])
    confirm(values, [n for n in changed if not is_suggested(n, values, tables, DEFAULT_TABLES)])


def marked(text: str, name: str, estimated: Container[str]) -> str:
    """The text of a field's value, with ≈ if it is an estimate."""
    return f"≈\N{NO-BREAK SPACE}{text}" if text and name in estimated else text


def is_suggested(name: str, values: Mapping[str, Any], *tables: ScreeningTables) -> bool:
    """Whether the value is an estimate, and the one that the use gives with any of the tables."""
    return (
        name in SUGGESTED
        and name in values["estimated"]
        and any(values[name] == suggestion(name, values, each) for each in tables)
    )


def suggest_value(values: Values, old: Mapping[str, Any]) -> None:
    """Suggest the replacement value once the facts allow it. Until then, 0 meant “not known”."""
    name = "replacement_value"
    if values[name] or suggestion(name, old, DEFAULT_TABLES):
        return
    if value := suggestion(name, values, DEFAULT_TABLES):
        values[name] = value
        mark(values, [name])


def follow(
    values: Values,
    old: Mapping[str, Any] | None,
    tables: ScreeningTables,
    former_tables: ScreeningTables | None = None,
) -> None:
    """Let the suggested values follow the use, the size and the tables, after any of them changed.

    Validation knows no portfolio, so what it suggested with the default tables follows too. Other
    estimates stay: they came from a person, a file or a look-up. Only a class that is too low for
    a new use follows, such as an import's default for a building that turns out to be a school.
    """
    if old and values["small_house"] == old["small_house"]:
        uses = {values["use"], old["use"]}
        if values["use"] and len(uses) == 2 and "house" in uses:
            values["small_house"] = values["use"] == "house"
    if not values["estimated"] or (old is None and tables == DEFAULT_TABLES):
        return
    following = [
        name
        for name in SUGGESTED
        if is_suggested(name, values, DEFAULT_TABLES)
        or (
            old
            and name in values["estimated"]
            and values[name] == old[name]
            and (
                is_suggested(name, old, former_tables or tables)
                or (name == "importance_class" and _new_use_raises_class(values, old, tables))
            )
        )
    ]
    for name in following:
        value = suggestion(name, values, tables)
        # Without its value, infrastructure cannot be assessed. `class_too_low` then warns.
        lacks_value = value in ("II-i", "III") and not values["replacement_value"]
        if value is not None and not lacks_value:
            values[name] = value


def _new_use_raises_class(values: Values, old: Mapping[str, Any], tables: ScreeningTables) -> bool:
    if values["use"] in (None, old["use"]):
        return False
    rank = CLASS_NAMES.index
    return rank(suggestion("importance_class", values, tables)) > rank(values["importance_class"])


def following(
    building: BuildingInput, old: Mapping[str, Any] | None, tables: ScreeningTables
) -> BuildingInput:
    """A building that is not being saved, with the values that `follow` would give it."""
    values = dict(building)
    follow(values, old, tables)
    return building.model_copy(update=values)
