"""What the jobs of an import give as their `result`."""

from typing import Any

from pydantic import BaseModel, Field

from app.core.errors import CellError
from app.portfolios.spreadsheets.reading.outcomes import ValueReading
from app.portfolios.store.consequences import Consequence
from app.portfolios.store.differences import Difference


class ImportOutcome(BaseModel):
    """What an import did, or would do. It counts buildings."""

    filename: str
    added: int
    changed: int
    unchanged: int = Field(description="In the file, with the values that they had.")
    not_in_file: int = Field(description="An import deletes no building.")
    ignored_columns: list[str]
    own_columns: list[str] = Field(default_factory=list, description="Kept in `extra`.")
    estimated_fields: dict[str, int] = Field(
        default_factory=dict,
        description="In how many added or changed buildings each is an estimate.",
    )
    notes: list[str]
    consequences: list[Consequence] = Field(
        default_factory=list, description="What it does to retrofits and EGIDs; the first 1,000."
    )
    consequence_count: int = 0
    revision: int = Field(description="The portfolio's revision that the file was compared with.")
    change_id: int | None = Field(default=None, description="Null if nothing was saved.")


class ChangedBuilding(BaseModel):
    id: int
    reference: str
    name: str
    differences: list[Difference]


class Preview(ImportOutcome):
    additions: list[dict[str, Any]] = Field(description="The first 1,000, with their main inputs.")
    changes: list[ChangedBuilding] = Field(description="The first 1,000.")
    changed_fields: dict[str, int] = Field(description="In how many buildings each one changes.")
    values: list[ValueReading] = Field(
        default_factory=list, description="How words and corrected cells were read; the first 400."
    )


class ImportObstacle(BaseModel):
    """Why a file cannot be imported as it is."""

    faults: list[CellError]
    option: str | None = Field(default=None, description="Set where the error is a question.")
    choices: list[str] = Field(default_factory=list, description="The possible answers.")
    values: list[ValueReading] = Field(default_factory=list, description="The first 400.")
    open_count: int = Field(default=0, description="How many different values are still open.")
