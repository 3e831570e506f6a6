"""What all input schemas share: strictness, kinds of text, and errors in plain words."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from itertools import islice
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import PydanticCustomError

from app.core.errors import FieldError, Invalid, Place
from app.core.language import figures
from app.core.language.catalog import N_, _
from app.core.number_parsing import shortened

MAX_ID = 2**31 - 1
MAX_ERRORS = 1000
"""The most errors in one answer: more than a building has fields, yet a bound on its size."""


class Input(BaseModel):
    """The base of all input schemas.

    It refuses unknown fields, NaN, infinity, and text or booleans in place of numbers.
    """

    model_config = ConfigDict(
        extra="forbid", strict=True, allow_inf_nan=False, str_strip_whitespace=True
    )


Schema = TypeVar("Schema", bound=BaseModel)


def refuse(code: str, message: str, *place: str | int) -> PydanticCustomError:
    """An error for a validator to raise.

    `place` is the path from the checked value to the wrong part.
    """
    return PydanticCustomError("refused", "{text}", {"text": message, "code": code, "at": place})


_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufffe\uffff]")


def _paragraphs(text: str) -> str:
    if found := _CONTROL.search(text):
        raise refuse(
            "control_character",
            _("Remove the invisible control character at position %(at)s.", at=found.start() + 1),
        )
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _line(text: str) -> str:
    return text if text.isprintable() else re.sub(r"\s*[\n\t]\s*", " ", _paragraphs(text))


def _optional(clean: Callable[[str], str]) -> AfterValidator:
    return AfterValidator(lambda text: clean(text) if text else None)


def _name(text: str) -> str:
    if text.isprintable():
        return text
    if not any(sign.isprintable() and sign.strip() for sign in text):
        raise refuse("missing", _("This is required."))
    return _line(text)


def _a_day(text: str) -> str:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = date.min
    if not 1900 <= day.year <= 2200:
        raise refuse("date", _("Enter a date from 1900 to 2200, as in 2027-03-31."))
    return day.isoformat()


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


WHOLE = BeforeValidator(_whole)
"""Accepts 1965.0 as 1965. JSON has one kind of number, and some programs write it so."""

Id = Annotated[int, Field(ge=1, le=MAX_ID), WHOLE]
Name = Annotated[str, Field(min_length=1, max_length=200), AfterValidator(_name)]
OptionalName = Annotated[str | None, Field(max_length=200), _optional(_line)]
OptionalKey = Annotated[str | None, Field(max_length=64), _optional(_line)]
Paragraphs = Annotated[str | None, Field(max_length=5000), _optional(_paragraphs)]
LongParagraphs = Annotated[str | None, Field(max_length=20_000), _optional(_paragraphs)]
IsoDate = Annotated[str, Field(json_schema_extra={"format": "date"}), AfterValidator(_a_day)]

_MESSAGES = {
    "missing": N_("This is required."),
    "extra_forbidden": N_("There is no such field."),
    "finite_number": N_("Enter a finite number."),
    "float_type": N_("Enter a number."),
    "float_parsing": N_("Enter a number."),
    "int_type": N_("Enter a whole number."),
    "int_parsing": N_("Enter a whole number."),
    "bool_type": N_("This must be true or false."),
    "bool_parsing": N_("This must be true or false."),
    "string_type": N_("This must be text."),
    "string_unicode": N_("This text holds a broken character."),
    "list_type": N_("This must be a list."),
    "dict_type": N_("This must be a JSON object."),
    "model_type": N_("This must be a JSON object."),
    "model_attributes_type": N_("This must be a JSON object."),
    "literal_error": N_("Choose one of %(expected)s."),
    "greater_than": N_("This must be more than %(gt)s."),
    "greater_than_equal": N_("This must be at least %(ge)s."),
    "less_than_equal": N_("This must be at most %(le)s."),
    "string_too_short": N_("Use at least %(min_length)s characters."),
    "string_too_long": N_("Use at most %(max_length)s characters."),
    "too_short": N_("Give at least %(min_length)s entries."),
    "too_long": N_("Give at most %(max_length)s entries."),
}
_OTHERWISE = N_("This value is not valid.")


def field_errors(errors: Iterable[Mapping[str, Any]]) -> list[FieldError]:
    """Pydantic's errors in the reader's language."""
    return [
        _error(error["type"], _place(error["loc"]), error.get("ctx", {}))
        for error in islice(errors, MAX_ERRORS)
    ]


def _place(steps: Iterable[str | int]) -> Place:
    """The path to an error, with long names shortened: an unknown field can have any name."""
    return tuple(shortened(step) if isinstance(step, str) else step for step in steps)


def _error(code: str, place: Place, context: Mapping[str, Any]) -> FieldError:
    if code == "refused":
        return FieldError((*place, *context["at"]), context["text"], context["code"])
    if code == "greater_than_equal" and context["ge"] == 0:
        return FieldError(place, _("This cannot be negative."), code)
    if code == "string_too_short" and context["min_length"] == 1:
        return FieldError(place, _("This is required."), code)
    values = {
        key: figures.exact(value) if isinstance(value, int | float) else str(value)
        for key, value in context.items()
    }
    if code == "literal_error":
        values["expected"] = values["expected"].replace("'", "").replace(" or ", ", ")
    return FieldError(place, _(_MESSAGES.get(code, _OTHERWISE), **values), code)


def validate(schema: type[Schema], data: object) -> Schema:
    """Check `data` against `schema`. Raises Invalid with every error."""
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        raise Invalid(field_errors(error.errors())) from None
