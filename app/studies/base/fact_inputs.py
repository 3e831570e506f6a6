"""The inputs of a study that are facts of its building: filling them in, and comparing them.

A method declares them as `FactInput`s. Inputs are plain values here, and need not be valid yet.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from app.core.errors import FieldError, Invalid
from app.core.language.catalog import _
from app.domain.assessment.evidence import PLACE

Values = dict[str, Any]
Facts = Mapping[str, Any]
"""What is known of a building or a site, by the names of `known_facts.FACTS`."""
Origin = Literal["taken", "departs", "invented"]
"""How an input stood to its fact when it was entered. An answer to an unknown fact has none."""
Status = Literal["same", "departs", "out_of_date", "invented", "not_known"]


@dataclass(frozen=True)
class FactInput:
    name: str
    fact: str
    when: Callable[[Values], bool] = lambda _values: True
    """Whether the study uses this input."""
    unless: str = ""
    """Another input that stands in for this one."""
    implies: Mapping[str, str] = field(default_factory=dict)
    """The choices that go with this input."""
    is_premise: bool = False
    """Other inputs were worked out from it elsewhere, so only the engineer can replace it."""
    is_kept: bool = True
    """Whether its value may be kept on a building that lacks the fact."""

    @property
    def key(self) -> str:
        return f"{self.name}:{self.fact}"

    def applies(self, values: Values) -> bool:
        return self.when(values) and values.get(self.unless) in (None, [])

    def read(self, values: Values) -> Any:
        return None if values.get(self.name) == [] else values.get(self.name)

    def filled(self, values: Values, known: Any) -> Values:
        """The inputs with the fact, unless they have a value of their own."""
        return values if self.name in values else {**self.implies, **values, self.name: known}

    def emptied(self, values: Values, known: Any) -> Values:
        gone = {self.name, *(self.implies if known is None else ())}
        return {name: value for name, value in values.items() if name not in gone}


class RowCount(FactInput):
    """A list with a row for each storey."""

    def read(self, values: Values) -> Any:
        return len(values.get(self.name) or ()) or None

    def filled(self, values: Values, known: Any) -> Values:
        return super().filled(values, [{}] * known)


@dataclass(frozen=True)
class RowValues(FactInput):
    """One `column` of a list with a row for each floor."""

    column: str = field(kw_only=True)

    def read(self, values: Values) -> Any:
        return [row.get(self.column) for row in values.get(self.name) or ()] or None

    def filled(self, values: Values, known: Any) -> Values:
        rows = values.get(self.name, [{}] * len(known))
        if not isinstance(rows, list) or [type(row) for row in rows] != [dict] * len(known):
            return values
        rows = [{self.column: value} | row for row, value in zip(rows, known, strict=True)]
        return {**self.implies, **values, self.name: rows}

    def emptied(self, values: Values, known: Any) -> Values:
        """With another number of floors, the rest of each row is void too."""
        rows = values.get(self.name, ())
        if known and len(known) != len(rows):
            return super().emptied(values, known)
        rest = [{name: row[name] for name in row if name != self.column} for row in rows]
        return values | {self.name: rest}


@dataclass(frozen=True)
class Comparison:
    """An input that a study uses, beside the fact as it is now."""

    input: FactInput
    used: Any
    known: Any
    origin: Origin | None

    @property
    def status(self) -> Status:
        if self.known is None:
            if self.origin == "taken":
                return "out_of_date"
            return "invented" if self.origin == "invented" else "not_known"
        if _same(self.used, self.known):
            return "same"
        return "departs" if self.origin == "departs" else "out_of_date"

    def on_purpose(self) -> Origin | None:
        """The origin of a value that somebody has just chosen."""
        if self.known is None:
            return None
        return "taken" if self.status == "same" else "departs"


def filled(inputs: Iterable[FactInput], values: Values, facts: Facts) -> Values:
    """The inputs, with the facts for those that are needed but left out."""
    for each in inputs:
        if each.fact in facts and each.applies(values):
            values = each.filled(values, facts[each.fact])
    return values


def with_place(inputs: Iterable[FactInput], values: Values) -> Values:
    """A zone or a ground class is asked for once. No default stands in for one that is missing."""
    place = [each for each in inputs if each.fact in PLACE and each.applies(values)]
    answers = {each.fact: values[each.name] for each in place if values.get(each.name)}
    needed = [each for each in place if not each.is_premise]
    if missing := [each.name for each in needed if each.fact not in answers]:
        raise Invalid([FieldError((name,), _("This is required."), "missing") for name in missing])
    return filled(needed, values, answers)


def compare(
    inputs: Iterable[FactInput], values: Values, facts: Facts, origins: Mapping[str, Origin]
) -> list[Comparison]:
    return [
        Comparison(each, used, facts.get(each.fact), origins.get(each.key))
        for each in inputs
        if each.applies(values) and (used := each.read(values)) is not None
    ]


def origins_of(
    now: Sequence[Comparison], before: Sequence[Comparison], invented: Iterable[FactInput]
) -> Iterator[tuple[str, Origin]]:
    """An input that is saved unchanged keeps its origin, so saving hides no change of a fact."""
    earlier, made_up = {one.input.key: one for one in before}, {each.key for each in invented}
    for one in now:
        key, origin = one.input.key, one.on_purpose()
        if origin != "taken" and key in earlier and _same(one.used, earlier[key].used):
            origin = earlier[key].origin
        elif origin is None and key in made_up:
            origin = "invented"
        if origin:
            yield key, origin


def brought_up_to_date(
    inputs: Sequence[FactInput], values: Values, facts: Facts, outdated: Iterable[Comparison]
) -> Values:
    """The inputs with today's facts. Where one is no longer known, its input is left out."""
    idle = [each for each in inputs if not each.applies(values)]
    for one in outdated:
        values = one.input.emptied(values, one.known)
    for each in idle:  # what it held while it was not used says nothing of the building
        if each.applies(values):
            values = each.emptied(values, facts.get(each.fact))
    return filled(inputs, values, facts)


def _same(one: Any, other: Any) -> bool:
    """Numbers may have lost their last digits in a form."""
    if isinstance(one, dict) and isinstance(other, dict):
        return all(_same(one.get(name), other.get(name)) for name in {*one, *other})
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_same, one, other))
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-7)
    return bool(one == other)
