"""A stored building as the API takes and gives it."""

from datetime import datetime

from pydantic import BaseModel, Field, model_validator

from app.assessments.results import Assessment
from app.assessments.schemas import BuildingInput
from app.core.input_checks import Id
from app.portfolios.store.stages import Tracking


class BuildingRecord(Tracking, BuildingInput):
    id: int
    portfolio_id: int
    version: int
    updated_at: datetime
    updated_by: str
    assessment: Assessment


class BuildingUpdate(BuildingInput):
    """What GET returned can be sent back: the stage, and what the server sets, are ignored."""

    version: Id | None = Field(
        default=None, exclude=True, description="The version that was read; acts like If-Match."
    )

    @model_validator(mode="before")
    @classmethod
    def _without_what_the_server_sets(cls, data: object) -> object:
        if not isinstance(data, dict):
            return data
        served = {*BuildingRecord.model_fields, "lookup"} - cls.model_fields.keys()
        return {key: value for key, value in data.items() if key not in served}


class BuildingList(BaseModel):
    items: list[BuildingRecord]
    total: int
    next: str | None = Field(description="The address of the next page, if there is one.")
