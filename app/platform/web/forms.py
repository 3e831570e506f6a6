"""HTML forms. They keep what was typed, and put each error beside its field."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, Any, Self

from fastapi import Depends, Request

from app.core.errors import (
    Busy,
    CannotSave,
    Conflict,
    FieldError,
    Invalid,
    Outdated,
    ServiceFailed,
    TooFrequent,
    TooLarge,
)
from app.core.fields import Field, Records, Secret
from app.core.input_checks import Schema, validate
from app.core.language.catalog import N_, _
from app.core.number_parsing import Unreadable
from app.platform.accounts.access import Caller

Texts = Mapping[str, str]

MAX_ROWS = 110
"""The most rows in a repeated group.

It is more than any schema takes, so that a few rows too many are shown as an error.
"""


async def _posted(request: Request) -> Texts:
    """The texts of a posted form.

    Of two inputs with one name the last counts, so a ticked box overrides its hidden “no”.
    """
    form = await request.form()
    return {key: value for key, value in form.multi_items() if isinstance(value, str)}


Posted = Annotated[Texts, Depends(_posted)]


def organisation_field(caller: Caller) -> Field:
    """The choice of an organisation. Forms show it only to those who may write in several."""
    return Records("organisation_id", N_("Organisation"), options=caller.writable)


class Form:
    """A form's fields, with the texts that were typed and their errors.

    An input has the name of its error's place: `name`, or `variants.3.cost` in a repeated group.
    """

    groups: Mapping[str, Mapping[str, Field]] = {}
    """The fields of each repeated group. A row's key is any number, kept while the page lives."""

    def __init__(self, fields: Mapping[str, Field], texts: Texts | None = None) -> None:
        self.fields = fields
        self.texts = dict(texts or {})
        self.errors: dict[str, str] = {}
        self.message: str | None = None
        """What is wrong with the form as a whole."""
        self.status = 200
        if any(len(self.rows(group)) > MAX_ROWS for group in self.groups):
            raise TooLarge(_("A form may have %(limit)s rows of a kind at most.", limit=MAX_ROWS))

    def fill(self, values: Mapping[str, Any]) -> Self:
        self.texts |= _written(self.fields, values, "")
        for group, fields in self.groups.items():
            for key, row in enumerate(values.get(group, ())):
                self.texts |= _written(fields, row, f"{group}.{key}.")
        return self

    def field(self, name: str) -> Field:
        group, _dot, rest = name.partition(".")
        return self.groups[group][rest.rpartition(".")[2]] if rest else self.fields[name]

    def rows(self, group: str) -> list[str]:
        pattern = re.compile(rf"{group}\.([0-9]{{1,9}})\.\w+")
        matches = map(pattern.fullmatch, self.texts)
        return list(dict.fromkeys(match[1] for match in matches if match))

    def filled_rows(self, group: str) -> list[str]:
        """The keys of a group's rows that hold any text. Blank rows are ignored."""
        return [
            key
            for key in self.rows(group)
            if any(
                self.texts.get(f"{group}.{key}.{name}", "").strip() for name in self.groups[group]
            )
        ]

    def take_action(self) -> str | None:
        """Return the pressed button's action, after adding or removing a row if it asks for that.

        Without JavaScript, such buttons are how rows are added and removed.
        """
        action = self.texts.pop("action", None)
        verb, _colon, target = (action or "").partition(":")
        if verb == "add" and target in self.groups:
            self.add_row(target)
        elif verb == "remove":
            self.remove_row(target)
        return action

    def has_errors(self, names: Collection[str]) -> bool:
        return any(name.partition(".")[0] in names for name in self.errors)

    def add_row(self, group: str) -> None:
        key = max(map(int, self.rows(group)), default=-1) + 1
        self.texts |= {f"{group}.{key}.{name}": "" for name in self.groups[group]}

    def remove_row(self, row: str) -> None:
        self.texts = {k: text for k, text in self.texts.items() if not k.startswith(f"{row}.")}

    def values(self) -> dict[str, Any]:
        """The readable values. Unreadable ones are left out, and noted in `errors`."""
        values = self._read(self.fields, "")
        for group, fields in self.groups.items():
            values[group] = [
                self._read(fields, f"{group}.{key}.") for key in self.filled_rows(group)
            ]
        return values

    def parse(self, schema: type[Schema], **more: object) -> Schema:
        """The values as a `schema`. Raises Invalid with the errors, so use it within `catching`."""
        parsed = validate(schema, self.values() | more)
        if self.errors:
            raise Invalid([])
        return parsed

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Catch the block's refusals as errors, so that the form can be shown again as typed."""
        try:
            yield
        except Invalid as invalid:
            self.status = invalid.status
            for error in invalid.errors:
                self._note(error)
        except (Busy, CannotSave, Conflict, Outdated, ServiceFailed, TooFrequent) as refusal:
            self.status, self.message = refusal.status, str(refusal)

    def input_name(self, error: FieldError) -> str | None:
        match error.place:
            case (str(name), *_) if name in self.fields:
                return name
            case (str(group), int(index), str(name)) if group in self.groups:
                return f"{group}.{self.filled_rows(group)[index]}.{name}"
            case (str(group),) if group in self.groups:
                return group
        return None

    def _note(self, error: FieldError) -> None:
        if name := self.input_name(error):
            self.errors.setdefault(name, error.message)
        elif error.place or not self.errors:  # the whole cannot be judged without its parts
            self.message = str(error)

    def _read(self, fields: Mapping[str, Field], prefix: str) -> dict[str, Any]:
        values = {}
        for name, field in fields.items():
            text = self.texts.get(prefix + name, "")
            if text.strip():
                try:
                    values[name] = field.read(text if isinstance(field, Secret) else text.strip())
                except Unreadable as error:
                    self.errors[prefix + name] = str(error)
        return values


def _written(fields: Mapping[str, Field], values: Mapping[str, Any], prefix: str) -> dict[str, str]:
    return {
        prefix + name: "" if values.get(name) is None else field.write(values[name])
        for name, field in fields.items()
    }
