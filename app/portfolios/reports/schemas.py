"""A report's details and an organisation's letterhead, as they come in and go out."""

from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from app.assessments.report.dossier import Chapters
from app.core.input_checks import Id, Input, LongParagraphs, OptionalName, Paragraphs, refuse
from app.core.language.catalog import _

MAX_ADDRESS = 240
MAX_ADDRESS_LINES = 6
UNSAVED = 1
"""The version of what has never been saved."""


class ReportDetailsInput(Input):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"author": "A. Keller", "chapters": {"study_steps": False}}]
        }
    )

    author: OptionalName = None
    client: OptionalName = None
    description: LongParagraphs = Field(default=None, description="Of the building, as plain text.")
    conclusion: LongParagraphs = Field(
        default=None, description="The engineer's own, as plain text."
    )
    photo_id: Id | None = Field(default=None, description="An image attached to the building.")
    plan_image_id: Id | None = Field(default=None, description="Likewise.")
    chapters: Chapters = Field(default_factory=Chapters)


class ReportDetails(BaseModel):
    """A picture whose attachment is deleted reads as null."""

    model_config = ConfigDict(from_attributes=True)

    author: str | None = None
    client: str | None = None
    description: str | None = None
    conclusion: str | None = None
    photo_id: int | None = None
    plan_image_id: int | None = None
    chapters: Chapters = Field(default_factory=Chapters)
    version: int = UNSAVED


def _fits_the_head(text: str | None) -> str | None:
    lines = [line.strip() for line in (text or "").split("\n") if line.strip()]
    if len(lines) > MAX_ADDRESS_LINES:
        raise refuse("too_long", _("Use at most %(count)s lines.", count=MAX_ADDRESS_LINES))
    address = "\n".join(lines)
    if len(address) > MAX_ADDRESS:
        message = _("Use at most %(max_length)s characters.", max_length=MAX_ADDRESS)
        raise refuse("string_too_long", message)
    return address or None


class LetterheadInput(Input):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"address": "Bahnhofstrasse 1\n3900 Brig"}]}
    )

    address: Annotated[Paragraphs, AfterValidator(_fits_the_head)] = None


class LetterheadRecord(BaseModel):
    address: str | None = None
    has_logo: bool = False
    version: int = UNSAVED
