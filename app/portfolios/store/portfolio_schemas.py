"""A portfolio and its settings as the API takes and gives them."""

from datetime import datetime
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator

from app.core.input_checks import Id, Input, Name, Paragraphs, refuse
from app.core.language.catalog import _
from app.domain.assessment.inputs import Parameters
from app.portfolios.store.screening_settings import ScreeningSettings

_LARGEST_SHARE = 0.2
_LATER_NUMBERS = ("least_step_efficiency", "class_i_occupancy", "notable_limit_share")
LATER_SETTINGS = (*_LATER_NUMBERS, "screening")
"""The first release lacked these, so programs and history entries may leave them out."""
_KEPT = "If it is left out, it keeps its value. Null restores the default."


class Naming(Input):
    name: Name = Field(examples=["Schools"])
    description: Paragraphs = None


class BasisInput(Input):
    """What a portfolio's buildings are assessed with. The defaults are the code's."""

    curve_set_id: Id | None = Field(default=None, description="Null for the built-in curves.")
    discount_rate: float = Field(
        default=Parameters.discount_rate,
        ge=0,
        json_schema_extra={"maximum": _LARGEST_SHARE},
        examples=[0.03],
    )
    value_of_life: float = Field(default=Parameters.value_of_life, ge=100_000, le=1_000_000_000)
    negligible_cost_share: float = Field(
        default=Parameters.negligible_cost_share,
        ge=0,
        json_schema_extra={"maximum": _LARGEST_SHARE},
        description="The share of a project's cost below which a measure is negligible; assumed.",
    )
    least_step_efficiency: float | None = Field(
        default=Parameters.least_step_efficiency,
        ge=0,
        le=1,
        description=f"The required variant takes no last step below this; assumed. {_KEPT}",
    )
    class_i_occupancy: float | None = Field(
        default=Parameters.class_i_occupancy,
        ge=0,
        le=1000,
        description=f"Above this mean occupancy, class I gets a warning; unverified. {_KEPT}",
    )
    notable_limit_share: float | None = Field(
        default=Parameters.notable_limit_share,
        ge=0,
        le=1,
        description="Acceptable infrastructure gets a warning where its limit cost exceeds this "
        f"share of its value; assumed. {_KEPT}",
    )
    screening: ScreeningSettings = Field(
        default_factory=dict,
        description=f"The screening's settings that differ from its defaults, by key. {_KEPT}",
    )

    def stated(self) -> dict[str, Any]:
        """The settings to change: all but the LATER_SETTINGS that were left out."""
        return self.model_dump(exclude=set(LATER_SETTINGS) - self.model_fields_set)

    @field_validator(*_LATER_NUMBERS)
    @classmethod
    def _default_for_null(cls, value: float | None, info: ValidationInfo) -> float:
        return getattr(Parameters, str(info.field_name)) if value is None else value

    @field_validator("discount_rate", "negligible_cost_share")
    @classmethod
    def _a_small_share(cls, share: float) -> float:
        if share > _LARGEST_SHARE:
            message = _("This must be at most 20 %%. Two percent is 0.02.")
            raise refuse("less_than_equal", message)
        return share


class PortfolioInput(BasisInput, Naming):
    model_config = ConfigDict(json_schema_extra={"examples": [{"name": "Schools"}]})

    organisation_id: Id | None = Field(
        default=None, description="Needed only by those who may write in several."
    )


class PortfolioRecord(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: int
    organisation_id: int
    name: str
    description: str | None
    is_example: bool
    curve_set_id: int | None
    discount_rate: float
    value_of_life: float
    negligible_cost_share: float
    least_step_efficiency: float
    class_i_occupancy: float
    notable_limit_share: float
    screening: dict[str, float | str]
    building_count: int
    version: int
    created_at: datetime
