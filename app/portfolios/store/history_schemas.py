"""Entries of the history as the API gives them."""

from datetime import datetime

from pydantic import BaseModel, Field

from app.portfolios.store.differences import Difference
from app.portfolios.store.models import Action, RevisionKind


class RevisionRecord(BaseModel):
    building_id: int
    reference: str
    name: str
    kind: RevisionKind
    differences: list[Difference]


class ChangeRecord(BaseModel):
    id: int
    portfolio_id: int
    who: str
    at: datetime
    action: Action
    summary: str
    source: str | None = Field(description="An imported file's name, or where a value came from.")
    added: int
    changed: int = Field(
        description="For new settings or rules, the buildings with another verdict or suggestion."
    )
    removed: int
    undone: bool
    can_be_undone: bool
    settings: list[Difference]
    buildings: list[RevisionRecord] = Field(description="A page of those that it touched.")

    @property
    def touched(self) -> int:
        return self.added + self.changed + self.removed
