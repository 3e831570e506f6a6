"""Setting buildings' stages and due dates from a plan: what is asked, and what comes of it."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field

from app.core.input_checks import WHOLE, Input
from app.core.language import figures

Outcome = Literal[
    "planned", "to_verify", "as_planned", "own_date", "changed", "under_way", "verified", "deleted"
]
CHANGING: tuple[Outcome, ...] = ("planned", "to_verify")


class ScheduleChoices(BaseModel):
    first_year: Annotated[int, Field(ge=2000, le=2100), WHOLE] | None = Field(
        default=None,
        description="The calendar year of the plan's year 1. Next year, if it is left out.",
        examples=[2029],
    )
    overwrite: bool = Field(default=False, description="Also replace other due dates.")

    @property
    def year_one(self) -> int:
        return self.first_year or figures.today().year + 1


class Schedule(ScheduleChoices, Input):
    revision: int | None = Field(
        default=None, description="That of a preview. It is refused if the portfolio has another."
    )


class ScheduledBuilding(BaseModel):
    building_id: int
    reference: str
    name: str
    due_on: str = Field(description="The last day of its year in the plan.")
    present_due_on: str | None


class ScheduleGroup(BaseModel):
    count: int = 0
    buildings: list[ScheduledBuilding] = Field(default=[], description="The first of them.")


class SchedulePreview(BaseModel):
    revision: int
    first_year: int
    changed: int = Field(description="Those of the outcomes `planned` and `to_verify`.")
    overwritten: int = Field(description="Those of `changed` that lose another due date.")
    outcomes: dict[Outcome, ScheduleGroup]
