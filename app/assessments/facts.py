"""What is known of a building besides the inputs of its assessment: place, use and structure."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from app.core.input_checks import WHOLE, Input, IsoDate, Name, OptionalKey, OptionalName, Paragraphs
from app.domain.hazard.spectrum import GroundClass, SeismicZone
from app.domain.screening.tables import WEAKNESSES, StructureType, Use, Weakness

MAX_STOREYS = 100
MAX_OWN_COLUMNS = 100


class Floor(Input):
    height: float = Field(ge=0.5, le=50, description="Of the storey beneath it, in m.")
    mass: float = Field(ge=0.1, le=1_000_000, description="In t.")


def _emptied_by_null(kind: Any, empty: type) -> BeforeValidator:
    return BeforeValidator(
        lambda value: empty() if value is None else value, json_schema_input_type=kind | None
    )


def _in_order(given: list[Weakness]) -> list[Weakness]:
    return [weakness for weakness in WEAKNESSES if weakness in given]


def _without_blanks(columns: dict[str, str | None]) -> dict[str, str]:
    return {heading: text for heading, text in columns.items() if text}


_Floors = Annotated[list[Floor], Field(max_length=MAX_STOREYS)]
_OwnColumns = Annotated[dict[Name, Paragraphs], Field(max_length=MAX_OWN_COLUMNS)]
_Names = Annotated[list[str], Field(max_length=100)]


class BuildingFacts(Input):
    """All are optional. The first release lacked them, so a PUT keeps those that it leaves out."""

    postcode: OptionalKey = None
    seismic_zone: SeismicZone | None = None
    ground_class: GroundClass | None = None
    use: Use | None = None
    floor_area: float | None = Field(default=None, ge=1, le=1_000_000, description="In m².")
    dwellings: Annotated[int, Field(ge=0, le=5000), WHOLE] | None = None
    structure_type: StructureType | None = None
    storeys: Annotated[int, Field(ge=1, le=MAX_STOREYS), WHOLE] | None = Field(
        default=None, description="Above ground."
    )
    weaknesses: Annotated[
        list[Weakness], AfterValidator(_in_order), _emptied_by_null(list[Weakness], list)
    ] = Field(default_factory=list)
    floors: Annotated[_Floors, _emptied_by_null(_Floors, list)] = Field(
        default_factory=list, description="Lowest first."
    )
    works_planned: Annotated[bool, _emptied_by_null(bool, bool)] = Field(
        default=False, description="A renovation or conversion. A `project_cost` implies it."
    )
    responsible: OptionalName = None
    due_on: IsoDate | None = Field(default=None, description="When the next step is due.")
    extra: Annotated[
        _OwnColumns, AfterValidator(_without_blanks), _emptied_by_null(_OwnColumns, dict)
    ] = Field(default_factory=dict, description="The owner's own columns: heading and text.")
    estimated: Annotated[_Names, _emptied_by_null(_Names, list)] = Field(
        default_factory=list,
        description="The fields whose values are estimates. Take a name out to confirm its value.",
    )


FACTS = tuple(BuildingFacts.model_fields)
