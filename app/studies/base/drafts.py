"""A study before it is stored: its inputs, completed by its building's facts, and its result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from pydantic import BaseModel

from app.core.errors import Conflict, FieldError, Invalid
from app.core.input_checks import Input, validate
from app.core.language.catalog import _
from app.domain.assessment.evidence import PLACE
from app.platform.accounts.access import Access, Caller
from app.studies.base import fact_inputs
from app.studies.base.fact_inputs import Comparison, Origin, Values
from app.studies.base.method import METHODS, AnyMethod, StudyContext, Subject
from app.studies.base.models import Study
from app.studies.base.schemas import StudyInput


@dataclass(frozen=True)
class StudyDraft:
    """Inputs with their result. A long method's draft has none."""

    method: AnyMethod
    subject: Subject
    given: Input
    result: BaseModel | None
    sources: list[dict[str, Any]]
    origins: dict[str, Origin]

    @property
    def compared(self) -> list[Comparison]:
        return self.method.compare(self.given.model_dump(), self.subject, self.origins)


def inputs_of(study: Study) -> Input:
    given: Input = METHODS[study.method].inputs.model_validate(study.inputs)
    return given


def compared(study: Study, subject: Subject) -> list[Comparison]:
    """A stored study's inputs that are facts, beside the facts as they are now."""
    return METHODS[study.method].compare(study.inputs, subject, study.fact_origins)


def outdated(comparisons: Sequence[Comparison]) -> list[Comparison]:
    return [one for one in comparisons if one.status == "out_of_date"]


def start(access: Access, method: AnyMethod, subject: Subject) -> Values:
    """What a new study's form opens with: defaults, and facts, also in the parts not yet shown."""
    place = {each.name for each in method.fact_inputs if each.fact in PLACE}
    defaults = method.inputs.model_construct().model_dump(exclude=place)
    chosen = method.start(access, subject)
    values = fact_inputs.filled(method.fact_inputs, chosen, subject.facts)
    everywhere = [replace(each, when=lambda _values: True) for each in method.fact_inputs]
    return {**defaults, **fact_inputs.filled(everywhere, values, subject.facts)}


def draft(
    caller: Caller,
    method: AnyMethod,
    subject: Subject,
    given: Input,
    *,
    stored: Study | None = None,
    example: Input | None = None,
) -> StudyDraft:
    """`stored` is the study that it is to replace, and `example` the one that it started from."""
    context = StudyContext(caller, subject.organisation_id)
    result = None if method.is_long else method.calculate(given, context)
    invented = (
        each
        for each in method.fact_inputs
        if each.fact in PLACE
        and each.fact not in subject.facts
        and (
            each.name not in given.model_fields_set
            or getattr(given, each.name) == getattr(example, each.name, None)
        )
    )
    now = method.compare(given.model_dump(), subject, {})
    origins = fact_inputs.origins_of(now, compared(stored, subject) if stored else [], invented)
    return StudyDraft(method, subject, given, result, context.sources, dict(origins))


def draft_from(
    caller: Caller, method: AnyMethod, subject: Subject, body: StudyInput, stored: Study | None
) -> StudyDraft:
    """A draft from an API request. Errors name their place within the request's body."""
    example = None
    try:
        if body.inputs is not None:
            given = _completed(method, subject, body.inputs, stored)
        elif stored is not None:
            given = inputs_of(stored)
        else:
            with caller.reading() as access:
                given = example = method.example(access, subject)
        return draft(caller, method, subject, given, stored=stored, example=example)
    except Invalid as invalid:
        raise within_inputs(invalid) from None


def within_inputs(invalid: Invalid) -> Invalid:
    return Invalid([FieldError(("inputs", *f.place), f.message, f.code) for f in invalid.errors])


def _completed(method: AnyMethod, subject: Subject, values: Values, stored: Study | None) -> Input:
    """Inputs that are sent again unchanged still have the premises that they had."""
    schema: type[Input] = method.inputs
    premises = [each.name for each in method.fact_inputs if each.is_premise]
    if stored and premises:
        given = validate(schema, {n: stored.inputs.get(n) for n in premises} | values)
        if given == inputs_of(stored):
            return given
    return validate(schema, fact_inputs.filled(method.fact_inputs, values, subject.facts))


def todays_inputs(study: Study, subject: Subject) -> Values:
    """A stored study's inputs, with today's facts in place of those that are out of date."""
    changed = outdated(compared(study, subject))
    if reason := cannot_follow(changed):
        raise Conflict(reason)
    inputs = METHODS[study.method].fact_inputs
    return fact_inputs.brought_up_to_date(inputs, study.inputs, subject.facts, changed)


def cannot_follow(changed: Sequence[Comparison]) -> str | None:
    """Why a study cannot be brought up to date without its engineer."""
    if not any(one.input.is_premise for one in changed):
        return None
    return _(
        "The demands come from your own analysis. Repeat it with the building's action, then "
        "enter the new demands together with that action."
    )


def up_to_date(caller: Caller, study: Study, subject: Subject) -> StudyDraft:
    """Calculated again, with today's facts and library. Invalid if that needs a further input."""
    method = METHODS[study.method]
    values = fact_inputs.with_place(method.fact_inputs, todays_inputs(study, subject))
    return draft(caller, method, subject, validate(method.inputs, values), stored=study)
