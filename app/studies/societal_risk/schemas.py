"""The API schemas of a portfolio's societal risk."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from app.assessments.results import Premise
from app.studies.portfolio_risk.schemas import Change
from app.studies.societal_risk.counting import Constant, CountingInput, Points

Gap = Literal["no_site", "no_fragility", "no_measure", "too_large"]


class SocietalPortfolioInput(CountingInput):
    model_config = ConfigDict(json_schema_extra={"examples": [{"constant": 0.01}]})

    constant: Constant | None = Field(
        default=None, description="C of each site's limit. Without it there are no factors."
    )


class SiteCurve(BaseModel):
    site_id: int
    site: str
    buildings: int = Field(description="The number of buildings that are counted.")
    not_known: int = Field(
        description="The number of the site's buildings that are not counted. With any, the "
        "factor may be too low."
    )
    most_present: int = Field(description="Persons at the fullest time, or else buildings.")
    factor: float | None = Field(
        description="The factor on every building's α. Null without a limit, or if not even 100 "
        "meets it."
    )
    is_approximation: bool
    is_extrapolated: bool
    curve: Points


class PortfolioResult(BaseModel):
    inputs: SocietalPortfolioInput
    buildings: int
    known: int
    not_known: dict[Gap, int] = Field(description="Buildings, each under its first cause.")
    mean_only: int = Field(description="Buildings counted by their mean occupancy, rounded up.")
    from_facts: int = Field(default=0, description="Buildings with the screening's fragility.")
    curve: Points = Field(description="The sites as separate events: it understates the largest N.")
    sites: list[SiteCurve] = Field(description="The furthest above the limit first.")
    premises: list[Premise] = Field(description="The premises of the sites and fragilities used.")


class SourceVersions(BaseModel):
    """The versions of everything that a result was calculated from."""

    revision: int
    assignments: str
    sites: dict[int, int]
    fragilities: dict[int, int]


class SocietalPortfolioRecord(PortfolioResult):
    created_at: datetime
    outdated: list[Change]


class SocietalStanding(BaseModel):
    result: SocietalPortfolioRecord | None = Field(description="Null before the first calculation.")
