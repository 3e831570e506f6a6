"""A study as the API takes and gives it."""

from datetime import datetime
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from app.core.input_checks import Input, Name, OptionalName, Paragraphs, refuse
from app.core.language.catalog import _
from app.studies.base.fact_inputs import Status

_DESCRIBES = "A variant's name, or null for the building as it is."
_SET_ASIDE = "The reason why its compliance factor does not count, or null."
_KEPT = "If it is left out, it keeps its value."


def _in_words(reason: str | None) -> str | None:
    if reason and not any(sign.isalnum() for sign in reason):
        raise refuse("missing", _("Give the reason in words."))
    return reason


Reason = Annotated[Paragraphs, AfterValidator(_in_words)]


class StudyNaming(Input):
    name: Name
    in_report: bool = Field(default=True, description="Whether the building's PDF includes it.")
    describes: OptionalName = Field(default=None, description=f"{_DESCRIBES} {_KEPT}")
    set_aside: Reason = Field(default=None, description=f"{_SET_ASIDE} {_KEPT}")
    keep_facts: bool = Field(
        default=False, description="Whether the building takes the facts that only this study has."
    )


class StudyInput(StudyNaming):
    model_config = ConfigDict(json_schema_extra={"examples": [{"name": "Second opinion"}]})

    inputs: dict[str, Any] | None = Field(
        default=None,
        description="As `/study-methods` describes them, but the building's facts may be missing. "
        "Left out as a whole: the example, or what is stored.",
    )


class StudyCopy(Input):
    model_config = ConfigDict(json_schema_extra={"examples": [{"name": "Pushed in y"}]})

    name: OptionalName = Field(default=None, description="By default, the original's, marked.")
    describes: OptionalName = Field(default=None, description=f"{_DESCRIBES} {_KEPT}")


class StudyUpdate(Input):
    model_config = ConfigDict(json_schema_extra={"examples": [{"keep_inputs": False}]})

    keep_inputs: bool = Field(
        default=False, description="Depart from the changed facts on purpose, and change no input."
    )


class FactRecord(BaseModel):
    """An input that is a fact of the building."""

    input: str
    fact: str
    status: Status
    in_study: Any
    in_building: Any = Field(description="Null if the building does not know it.")
    is_estimate: bool = Field(description="Whether the study has the building's estimate.")


class MethodRecord(BaseModel):
    key: str
    title: str
    question: str
    purpose: str = Field(description="`factor`, `risk` or `design`.")
    fact_inputs: list[str] = Field(description="The inputs that a building's facts can fill.")
    for_sites: bool
    is_long: bool
    inputs: dict[str, Any] = Field(description="A JSON schema.")
    result: dict[str, Any] = Field(description="A JSON schema.")


class StudyEntry(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: int
    method: str
    name: str
    in_report: bool
    describes: str | None = Field(description=_DESCRIBES)
    set_aside: str | None = Field(description=_SET_ASIDE)
    result_differs: bool = Field(
        description="Whether corrected rules would give another result than the stored one."
    )
    out_of_date: bool = Field(
        default=False, description="Whether a fact, a library entry or a rule has changed since."
    )
    facts: list[FactRecord] = []
    building_id: int | None
    site_id: int | None
    job_id: int | None = Field(description="The job of a long method, until it has a result.")
    version: int
    updated_at: datetime
    updated_by: str


class FormerResult(BaseModel):
    """A result, and the inputs that gave it."""

    inputs: dict[str, Any]
    result: dict[str, Any]
    headline: str
    cautions: list[str]


class StudyRecord(StudyEntry):
    inputs: dict[str, Any]
    result: dict[str, Any] | None
    for_building: dict[str, Any] | None = Field(
        description="What the result means for the building as it is now."
    )
    headline: str | None
    cautions: list[str]
    former: FormerResult | None = Field(
        default=None, description="The last result, while `result` is null. It has its own inputs."
    )
