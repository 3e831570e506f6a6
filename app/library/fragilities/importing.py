"""Imports the fragility functions of an NRML file as entries of the library."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

from pydantic import ConfigDict, Field

from app.core.errors import Invalid, InvalidTable
from app.core.input_checks import Id, Input, Name, OptionalName, validate
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.domain.risk.fragility import GRADES
from app.formats.fragility import ContinuousCurves, FragilityFile, NrmlFunction, read_fragilities
from app.formats.hazard.found import INTENSITY
from app.formats.number_tables.headings import per_g
from app.formats.tables.table import listed
from app.library.fragilities import service
from app.library.fragilities.measures import Measure, agreed_measure, unit_of
from app.library.fragilities.schemas import FragilityInput
from app.library.models import StoredFragility
from app.platform.accounts.access import Access

MAX_BYTES = 1_500_000
MAX_FUNCTIONS = 500
"""The most fragility functions in one import."""

EXAMPLE = """<nrml><fragilityModel><limitStates>a b c d e</limitStates>
<fragilityFunction id="Invented" format="continuous" shape="logncdf"><imls imt="PGA"/>
<params ls="a" mean="0.1" stddev="0.05"/><params ls="b" mean="0.2" stddev="0.1"/>
<params ls="c" mean="0.3" stddev="0.15"/><params ls="d" mean="0.4" stddev="0.2"/>
<params ls="e" mean="0.6" stddev="0.3"/></fragilityFunction></fragilityModel></nrml>"""


class ImportChoices(Input):
    functions: list[Name] | None = Field(
        default=None, min_length=1, max_length=MAX_FUNCTIONS, description="By id. Left out: all."
    )
    grades: list[Name] | None = Field(
        default=None,
        min_length=GRADES,
        max_length=GRADES,
        description="The limit state at which each damage grade is reached; one may serve several. "
        "Needed unless the file has five.",
    )
    measure: Measure | None = Field(
        default=None, description="Needed where the file states no measure, or SA with no period."
    )
    name: OptionalName = Field(
        default=None, description="In place of the function's id; for several, in front of it."
    )
    organisation_id: Id | None = None


class ImportInput(ImportChoices):
    model_config = ConfigDict(json_schema_extra={"examples": [{"nrml": EXAMPLE}]})

    nrml: str = Field(max_length=MAX_BYTES, description="The text of the file.")


@dataclass(frozen=True)
class ReadFunction:
    """A function of a file, as it would be saved."""

    name: str
    """The function's name in the file."""
    entry: FragilityInput
    states: list[str]
    """The limit state of each damage grade."""
    unit: str | None
    """The unit in which the levels were read. None for an intensity."""
    notes: list[str]


def read(content: bytes, *, at: str) -> FragilityFile:
    if len(content) > MAX_BYTES:
        raise Invalid.at(at, _("A fragility file may have 1.5 MB at most."), "too_long")
    try:
        return read_fragilities(content)
    except InvalidTable as invalid:
        raise Invalid.at(at, str(invalid)) from None


def read_functions(file: FragilityFile, given: ImportChoices) -> list[ReadFunction]:
    """The chosen functions of the file, checked. Nothing is saved."""
    states, names = _states(file, given.grades), _chosen(file, given.functions)
    functions = []
    for name in names:
        title = (given.name or name) if len(names) == 1 else f"{given.name or ''} {name}"
        with _errors_named_after(name):
            functions.append(_read_function(file, name, states, given, title))
    return functions


def add(access: Access, functions: list[ReadFunction]) -> list[StoredFragility]:
    """Adds functions to the library, all or none."""
    stored = []
    for function in functions:
        with _errors_named_after(function.name):
            stored.append(service.create(access, function.entry))
    return stored


def evident_states(file: FragilityFile) -> list[str] | None:
    """The file's limit states, if they can be taken as the five grades without asking."""
    if len(file.states) != GRADES:
        return None
    for name in list(file.elements)[:MAX_FUNCTIONS]:
        with suppress(Invalid):  # reported when the function is chosen
            if _first_reversed(file.function(name), file.states):
                return None
    return file.states


@contextmanager
def _errors_named_after(function: str) -> Iterator[None]:
    try:
        yield
    except Invalid as invalid:
        error = invalid.errors[0]
        at = error.field if error.field in ImportChoices.model_fields else "functions"
        message = _("%(curve)s: %(cause)s", curve=shortened(function), cause=error.message)
        raise Invalid.at(at, message, error.code) from None


def _chosen(file: FragilityFile, wanted: list[str] | None) -> list[str]:
    names = list(dict.fromkeys(wanted or file.elements))
    if missing := [name for name in names if name not in file.elements]:
        message = _(
            "The file has no function “%(name)s”. It has %(names)s.",
            name=shortened(missing[0]),
            names=listed(list(file.elements)),
        )
        raise Invalid.at("functions", message)
    if len(names) > MAX_FUNCTIONS:
        message = _("Choose %(limit)s functions at most.", limit=MAX_FUNCTIONS)
        raise Invalid.at("functions", message, "too_long")
    return names


def _states(file: FragilityFile, grades: list[str] | None) -> list[str]:
    states = grades or file.states
    if len(states) != GRADES or not set(states) <= set(file.states):
        message = _(
            "For each of the five damage grades, name one of the file's limit states: %(states)s.",
            states=listed(file.states),
        )
        raise Invalid.at("grades", message, "question")
    return states


def _first_reversed(function: NrmlFunction, states: list[str]) -> tuple[str, str] | None:
    """The first two of the states of which the later is the more likely."""
    pairs = combinations(states, 2)
    return next(((a, b) for a, b in pairs if function.curves.is_more_likely(b, a)), None)


def _check_order(file: FragilityFile, function: NrmlFunction, grades: list[str] | None) -> None:
    """Where the curves contradict the order in which the file lists its states, the user decides.

    The answer may depart from the file's order only where the curves do.
    """
    if grades is None and (pair := _first_reversed(function, file.states)):
        message = _(
            "“%(later)s” is listed after “%(earlier)s”, but it is more likely. Name the limit "
            "state of each damage grade.",
            earlier=shortened(pair[0]),
            later=shortened(pair[1]),
        )
        raise Invalid.at("grades", message, "question")
    for lower, higher in pairwise(grades or ()):
        departs = file.states.index(lower) > file.states.index(higher)
        if departs and not function.curves.is_more_likely(lower, higher):
            message = _(
                "A higher grade cannot be reached at a lighter limit state than a lower one."
            )
            raise Invalid.at("grades", message, "order")


def _read_function(
    file: FragilityFile, name: str, states: list[str], given: ImportChoices, title: str
) -> ReadFunction:
    function = file.function(name)
    measure = agreed_measure(function, given.measure)
    unit = None if measure == INTENSITY else unit_of(function)
    notes = list(_notes(file, function, states, unit))
    origin = _(
        "The function %(name)s of an NRML file, with grades 1 to 5 at its limit states %(states)s.",
        name=shortened(name),
        states=listed(states),
    )
    entry = {
        "name": title,
        "organisation_id": given.organisation_id,
        "description": "\n".join(filter(None, (origin, shortened(file.description, 1000), *notes))),
        "mechanical": {"measure": measure} | _curves(function, states, per_g(unit or "g")),
    }
    checked = validate(FragilityInput, entry)
    _check_order(file, function, given.grades)
    return ReadFunction(name, checked, states, unit, notes)


def _curves(function: NrmlFunction, states: list[str], per_g: float) -> dict[str, Any]:
    curves, limit = function.curves, function.no_damage_limit
    model: dict[str, Any] = {} if limit is None else {"no_damage_limit": limit / per_g}
    if isinstance(curves, ContinuousCurves):
        medians = [curves.medians[state] / per_g for state in states]
        betas = [curves.betas[state] for state in states]
        return model | {"lognormal": [{"medians": medians, "betas": betas}]}
    levels = [level / per_g for level in curves.levels]
    rows = [curves.probabilities[state] for state in states]
    return model | {"tabulated": [{"levels": levels, "probabilities": rows}]}


def _notes(
    file: FragilityFile, function: NrmlFunction, states: list[str], unit: str | None
) -> Iterator[str]:
    """Sentences on what was assumed, converted or ignored."""
    written = shortened(function.unit or "")
    if function.measure is None:
        yield _("The file states no measure, so your answer was used.")
    elif unit is None and "ems" not in function.measure.lower():
        yield _("The file's %(measure)s is taken as EMS-98.", measure=shortened(function.measure))
    if unit is None and written:
        yield _("An intensity has no unit, so the file's “%(unit)s” was ignored.", unit=written)
    elif unit not in (None, "g"):
        yield _("The levels were converted from %(unit)s to g.", unit=written)
    if unused := [state for state in file.states if state not in states]:
        yield _("These limit states were ignored: %(states)s.", states=listed(unused, 20))
    if isinstance(curves := function.curves, ContinuousCurves) and (
        curves.lowest or curves.highest
    ):
        yield _("The curves go on beyond minIML and maxIML, where OpenQuake holds them constant.")
