"""Which of a portfolio's buildings are given a site or a fragility."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field
from sqlalchemy import ColumnElement, select

from app.core.input_checks import OptionalKey
from app.library.models import Assignment
from app.platform.accounts.access import Caller
from app.portfolios.store.listing import Filters
from app.portfolios.store.models import Building

_BLANK_IS_ANY = BeforeValidator(lambda value: None if value == "" else value)
_Year = Annotated[Annotated[int, Field(ge=0, le=9999)] | None, _BLANK_IS_ANY]


class Selection(Filters):
    """The building list's filters, and some more. A building without a year matches no years."""

    built_from: _Year = None
    built_until: _Year = Field(default=None, description="Inclusive.")
    reference: OptionalKey = Field(default=None, description="One building, exactly.")
    lacking: Annotated[Literal["site", "fragility"] | None, _BLANK_IS_ANY] = Field(
        default=None, description="Only buildings that have none yet."
    )

    def conditions(self, caller: Caller) -> list[ColumnElement[bool]]:
        conditions = super().conditions(caller)
        if self.built_from is not None:
            conditions.append(Building.year_built >= self.built_from)
        if self.built_until is not None:
            conditions.append(Building.year_built <= self.built_until)
        if self.reference:
            conditions.append(Building.reference == self.reference)
        if self.lacking:
            assigned = select(Assignment).where(
                Assignment.building_id == Building.id,
                getattr(Assignment, f"{self.lacking}_id").is_not(None),
            )
            conditions.append(~assigned.correlate(Building).exists())
        return conditions
