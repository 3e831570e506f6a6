"""What a user can say about a file."""

from typing import Literal

from pydantic import Field, field_validator

from app.core.input_checks import Input, refuse
from app.core.language.catalog import _
from app.core.number_parsing import DecimalSign, shortened
from app.portfolios.spreadsheets.reading.columns import COLUMNS


class ReadingOptions(Input):
    """How to read a table. What is left out is found from the file."""

    sheet: str | None = Field(default=None, max_length=200, description="Its name.")
    header_row: int | None = Field(default=None, ge=1, le=1_000_000, description="From 1.")
    mapping: dict[str, str | None] = Field(
        default_factory=dict,
        max_length=200,
        description="A column's header, or its letter, to its field; null ignores the column.",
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

    @field_validator("mapping")
    @classmethod
    def _to_fields(cls, mapping: dict[str, str | None]) -> dict[str, str | None]:
        for header, name in mapping.items():
            if name is not None and name not in COLUMNS:
                raise refuse("extra_forbidden", _("There is no such field."), shortened(header))
        return mapping

    @field_validator("defaults")
    @classmethod
    def _of_fields(cls, defaults: dict[str, object]) -> dict[str, object]:
        for name in defaults:
            if name not in COLUMNS:
                raise refuse("extra_forbidden", _("There is no such field."), shortened(name))
            if name in ("reference", "egid"):
                raise refuse("unique", _("This is each building's own, and has no default."), name)
        return defaults
