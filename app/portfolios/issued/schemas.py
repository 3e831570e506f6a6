"""Issued reports as the API takes and gives them."""

from datetime import datetime

from pydantic import BaseModel, ConfigDict, Field

from app.assessments.report.dossier import ReportForm
from app.core.input_checks import Input, Name
from app.core.language.catalog import Language
from app.portfolios.store.differences import Difference


class IssueInput(Input):
    author: Name = Field(description="Who answers for the report.", examples=["Anna Muster"])
    lang: Language | None = Field(default=None, description="Left out: the request's language.")
    form: ReportForm = "full"


class IssuedReportRecord(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: int
    building_id: int
    number: int = Field(description="Counts from 1 for each building.")
    form: ReportForm
    lang: Language
    author: str
    issued_by: str = Field(description="The user who issued it.")
    issued_at: datetime
    product_version: str
    sha256: str = Field(description="The checksum of the PDF.")
    size: int = Field(description="Of the PDF, in bytes.")
    current: bool = Field(description="Whether the building and its studies are unchanged since.")
    differences: list[Difference] = Field(description="Inputs, settings and results that differ.")
    changes: list[str] = Field(description="What else has changed, such as studies, in sentences.")
    headline: str = Field(description="The report's verdict, in the report's language.")
    headline_now: str = Field(description="The building's verdict today.")
    later_number: int | None = Field(description="The building's latest report, if it is another.")
