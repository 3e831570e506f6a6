"""What look-ups report."""

from datetime import datetime

from pydantic import BaseModel, Field

from app.formats.geodata.addresses import Entrance
from app.platform.jobs.schemas import JobRecord
from app.portfolios.lookups.models import Outcome
from app.portfolios.store.building_schemas import BuildingRecord

Value = str | int | float


class FoundValue(BaseModel):
    field: str
    found: Value
    is_estimate: bool


class DifferingValue(FoundValue):
    entered: Value = Field(description="It was kept.")


class LookupReport(BaseModel):
    at: datetime
    outcome: Outcome
    filled: list[FoundValue] = []
    differences: list[DifferingValue] = []
    matches: list[Entrance] = Field(
        default=[], description="If it is unclear which building is meant. Choose by `egid`."
    )
    ground_edition: str | None = Field(
        default=None, description="The code behind the ground class."
    )
    notes: list[str] = Field(description="Why something is not known, and what to take care of.")


class LookedUpBuilding(BuildingRecord):
    lookup: LookupReport


class LookupRow(LookupReport):
    building_id: int
    reference: str
    name: str


class PortfolioLookup(BaseModel):
    enabled: bool
    waiting: int = Field(description="Not looked up yet, failed, or with another place since.")
    without_place: int = Field(description="They have no address, EGID or coordinates.")
    next_run: int = Field(description="How many of those waiting a run would take.")
    minutes: int = Field(description="About how long that run would last.")
    job: JobRecord | None = Field(description="The last run.")
    outcomes: dict[Outcome, int]
    items: list[LookupRow] = Field(description="Those that need attention come first.")
