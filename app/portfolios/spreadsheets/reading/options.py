"""What a user can say about a file."""

from collections.abc import Collection
from typing import Annotated, Literal

from pydantic import Field, field_validator

from app.core.input_checks import Input, Name, refuse
from app.core.language.catalog import _
from app.core.number_parsing import DecimalSign, shortened, write_number
from app.portfolios.spreadsheets.reading.columns import COLUMNS, TARGETS
from app.portfolios.spreadsheets.reading.outcomes import Meaning

MAX_TEXT = 200
"""The longest text of a cell that can be replaced, which is that of a Name."""
MAX_REPLACED = 1000
"""The most different texts of one column that an option can replace."""
ON_VALUES = ("values", "estimated_values", "accept_proposals", "leave_empty", "suggest_first")
"""The options that hold whatever the file's layout is."""

_Replacements = Annotated[dict[Name, Name | int | float | None], Field(max_length=MAX_REPLACED)]


class ReadingOptions(Input):
    """How to read a table. What is left out is found from the file."""

    sheet: str | None = Field(default=None, max_length=200, description="Its name.")
    header_row: int | None = Field(default=None, ge=1, le=1_000_000, description="From 1.")
    mapping: dict[str, str | None] = Field(
        default_factory=dict,
        max_length=200,
        description="A column's header, or its letter, to its field. `extra` keeps it as an own "
        "column, and null ignores it.",
    )
    own_columns: bool = Field(
        default=True, description="Keep the columns that fill no field, in `extra`."
    )
    values: dict[str, _Replacements] = Field(
        default_factory=dict,
        description="For a field: a cell's text to the value in its place; null is “not known”.",
    )
    estimated_values: dict[str, _Replacements] = Field(
        default_factory=dict, description="As `values`, but each is marked as an estimate."
    )
    accept_proposals: bool = Field(
        default=False,
        description="Take what is proposed for open words and bad cells, as estimates.",
    )
    leave_empty: list[str] = Field(
        default_factory=list,
        max_length=200,
        description="The fields whose remaining open words and bad cells count as not known.",
    )
    decimal_sign: DecimalSign | None = None
    encoding: str | None = Field(default=None, max_length=40, description="Such as `cp1252`.")
    equal_references: Literal["same", "different"] | None = Field(
        default=None,
        description="Whether a building of an export is the stored one with the same generated "
        "reference, such as B-0001, where the file does not show it.",
    )
    defaults: dict[str, str | bool | int | float] = Field(
        default_factory=dict,
        max_length=200,
        description="Values for buildings that lack them. Text is read as a cell would be.",
    )
    suggest_first: bool = Field(
        default=False,
        description="A class, occupancy or value that the use suggests goes before its default.",
    )

    @property
    def knows_facts(self) -> bool:
        """Whether they come from the page, or from a program that knows how to settle a value."""
        return any(getattr(self, name) for name in ON_VALUES)

    def meanings(self, name: str) -> dict[str, Meaning]:
        """What `values` and `estimated_values` say about the texts of one field."""
        return {
            text: Meaning(value if value is None else _as_text(value), estimated)
            for given, estimated in ((self.estimated_values, True), (self.values, False))
            for text, value in given.get(name, {}).items()
        }

    @field_validator("mapping")
    @classmethod
    def _to_fields(cls, mapping: dict[str, str | None]) -> dict[str, str | None]:
        for header, name in mapping.items():
            if name is not None and name not in TARGETS:
                raise refuse("extra_forbidden", _("There is no such field."), shortened(header))
        return mapping

    @field_validator("defaults", "values", "estimated_values", "leave_empty")
    @classmethod
    def _of_fields(cls, names: Collection[str]) -> Collection[str]:
        for name in names:
            if name not in COLUMNS:
                raise refuse("extra_forbidden", _("There is no such field."), shortened(name))
        return names

    @field_validator("defaults")
    @classmethod
    def _shared(cls, defaults: dict[str, object]) -> dict[str, object]:
        for name in defaults:
            if name in ("reference", "egid", "estimated"):
                raise refuse("unique", _("This is each building's own, and has no default."), name)
        return defaults


def _as_text(value: str | float) -> str:
    return write_number(value, grouped=False) if isinstance(value, float) else str(value)
