"""The API schemas of a portfolio's site risk and its buildings' assignments."""

from datetime import datetime
from typing import Literal, Self, get_args

from pydantic import BaseModel, ConfigDict, Field, model_validator

from app.assessments.results import Premise
from app.core.input_checks import Id, Input, refuse
from app.core.language.catalog import _
from app.studies.portfolio_risk.selection import Selection

Ranking = Literal["deaths", "loss"]
Gap = Literal["no_site", "no_fragility", "no_measure", "no_value"]
WarningCode = Literal[
    "approximation",
    "assumed_ground",
    "screening_fragility",
    "assumed_structure",
    "estimates",
    "derived_intensity",
    "doubtful_fragility",
    "long_tail",
    "frequent_shaking",
    "curve_start",
    "crossing_fragilities",
    "no_mean_hazard",
]
Change = Literal["portfolio", "assignments", "sites", "fragilities"]

GAPS: tuple[Gap, ...] = get_args(Gap)


class AssignmentInput(Input):
    site_id: Id | None = Field(default=None, description="Left out: kept. Null: removed.")
    fragility_id: Id | None = Field(default=None, description="Left out: kept. Null: removed.")

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if not self.model_fields_set & {"site_id", "fragility_id"}:
            raise refuse("missing", _("Choose a site, a fragility or both."))
        return self


class StrictSelection(Selection):
    """Filters for buildings. A misspelt filter is refused, since it would select all buildings."""

    model_config = Input.model_config


class BulkAssignment(AssignmentInput):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"buildings": {"built_until": 1970}, "site_id": 1}]}
    )

    buildings: StrictSelection = Field(description="`{}` is all of them.")


class Assigned(BaseModel):
    buildings: int


class Coverage(BaseModel):
    buildings: int
    with_site: int
    with_fragility: int
    with_both: int
    with_hazard: int = Field(description="With a site or a seismic zone.")


class AssignmentRecord(BaseModel):
    building_id: int
    reference: str
    name: str
    year_built: int | None
    site_id: int | None
    site: str | None
    fragility_id: int | None
    fragility: str | None


class AssignmentList(Coverage):
    items: list[AssignmentRecord]
    next: str | None


class PairRecord(BaseModel):
    """The risk of one site with one fragility, under the names that they had when calculated."""

    site_id: int | None
    site: str | None
    fragility_id: int | None
    fragility: str | None
    seismic_zone: str | None = Field(description="In place of a site, as is the ground class.")
    ground_class: str | None
    structure_type: str | None = Field(description="In place of a fragility, as are the indices.")
    vulnerability_indices: list[float] = Field(description="One for each type that it may have.")
    casualty_risk: float | None = Field(description="For each occupant, a year.")
    property_risk: float | None = Field(description="For each franc of value, a year.")
    not_known: list[Gap] = Field(description="Why a figure is null.")
    warnings: list[WarningCode]


class RiskRecord(PairRecord):
    building_id: int
    reference: str
    name: str
    deaths: float | None = Field(description="Expected, a year.")
    loss: float | None = Field(description="Expected, in CHF a year.")


class RiskList(BaseModel):
    items: list[RiskRecord]
    total: int
    next: str | None
    outdated: list[Change]


class RiskTotals(BaseModel):
    buildings: int
    deaths: float | None = Field(
        description="Deaths per year, in the buildings for which they are known."
    )
    deaths_known: int
    loss: float | None = Field(description="CHF a year, of the buildings for which it is known.")
    loss_known: int
    pairs: int = Field(description="Distinct pairs of a site and a fragility that have a result.")
    not_known: dict[Gap, int] = Field(description="Buildings, by cause. One can have several.")
    warnings: dict[WarningCode, int] = Field(description="Buildings, by warning.")


class RunRecord(RiskTotals):
    created_at: datetime
    outdated: list[Change] = Field(description="What has changed since.")
    warned_pairs: int
    warned: list[PairRecord] = Field(description="The first 100, by the deaths of their buildings.")
    premises: list[Premise]


class PortfolioRiskStanding(BaseModel):
    coverage: Coverage
    result: RunRecord | None
