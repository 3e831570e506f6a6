"""What is said about an attachment."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from app.core.input_checks import Input, OptionalName
from app.core.language.catalog import N_

AttachmentKind = Literal["report", "plan", "photo", "offer", "other"]
KIND_LABELS: dict[AttachmentKind, str] = {
    "report": N_("Report"),
    "plan": N_("Plan or drawing"),
    "photo": N_("Photo"),
    "offer": N_("Offer"),
    "other": N_("Other document"),
}


class AttachmentOptions(Input):
    kind: AttachmentKind | None = Field(
        default=None, description="Without it, the kind follows from the type of the file."
    )
    description: OptionalName = None


class AttachmentInput(Input):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"kind": "photo", "description": "North front"}]}
    )

    kind: AttachmentKind
    description: OptionalName = None


class AttachmentRecord(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: int
    building_id: int
    kind: AttachmentKind
    filename: str
    description: str | None
    media_type: str = Field(description="As found from the content.")
    size: int = Field(description="In bytes.")
    sha256: str
    has_thumbnail: bool
    created_by: str
    created_at: datetime
