"""Which buildings an edit takes, what it sets, and what comes of it."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, create_model, model_validator

from app.assessments.facts import MAX_OWN_COLUMNS
from app.assessments.schemas import BuildingInput
from app.core.input_checks import Id, Input, Name, Paragraphs, refuse
from app.core.language.catalog import _
from app.portfolios.spreadsheets.schemas import ChangedBuilding
from app.portfolios.store.consequences import Consequence
from app.portfolios.store.listing import Filters
from app.portfolios.store.stages import Stage, StageAndDates

MAX_IDS = 100_000
OF_ONE_BUILDING = ("reference", "egid", "name", "east", "north", "variants", "occupancy_groups")
"""The inputs that cannot be the same for many buildings."""
_Estimates = Annotated[
    list[str], Field(max_length=100), AfterValidator(BuildingInput.names_of_fields)
]


class ChosenBuildings(Filters):
    """The list's filters, `ids`, or both. `{}` is all buildings, and an empty `ids` is none.

    A filter that is misspelt or has no value is refused, since it would choose all buildings.
    """

    model_config = Input.model_config

    ids: list[Id] = Field(default_factory=list, max_length=MAX_IDS)

    @property
    def is_by_ids(self) -> bool:
        return "ids" in self.model_fields_set

    @model_validator(mode="after")
    def _have_values(self) -> Self:
        for name in sorted(self.model_fields_set):
            if getattr(self, name) is None:
                raise refuse("missing", _("Give this filter a value, or leave it out."), name)
        return self


class _OwnRules(StageAndDates):
    contents_factor: Literal[0.05, 0.2] | None = None  # type: ignore[valid-type]
    extra: dict[Name, Paragraphs] = Field(
        default_factory=dict,
        max_length=MAX_OWN_COLUMNS,
        description="The own columns to set. Null empties one, and the others stay.",
    )
    estimated: _Estimates = Field(default_factory=list, description="Replaces the whole list.")
    stage: Stage = "verified"

    @model_validator(mode="before")
    @classmethod
    def _fit_many(cls, given: Any) -> Any:
        for name in OF_ONE_BUILDING if isinstance(given, dict) else ():
            if name in given:
                message = _("This belongs to one building, so it cannot be set for many at once.")
                raise refuse("extra_forbidden", message, name)
        return given


_LIKE_A_BUILDING: dict[str, Any] = {
    name: (Annotated[field.annotation, *field.metadata, Field()] | None, None)
    for name, field in BuildingInput.model_fields.items()
    if name not in (*OF_ONE_BUILDING, *_OwnRules.model_fields)
}
NewValues = create_model(
    "NewValues",
    __doc__="A field that is left out stays as it is. Null empties it, as if it was never entered.",
    __base__=_OwnRules,
    **_LIKE_A_BUILDING,
)


class BulkEdit(Input):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"buildings": {"seismic_zone": "unknown"}, "set": {"seismic_zone": "Z2"}}]
        }
    )

    buildings: ChosenBuildings
    set: NewValues = Field(default_factory=NewValues)
    confirm: _Estimates = Field(
        default_factory=list, description="The fields whose estimates become entered values."
    )
    revision: int | None = Field(
        default=None, description="That of a preview. The job fails if the portfolio has another."
    )

    @property
    def values(self) -> dict[str, Any]:
        given: BaseModel = self.set
        return given.model_dump(exclude_unset=True)

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if not (self.confirm or any(value != {} for value in self.values.values())):
            raise refuse("missing", _("Choose something to set, to empty or to confirm."))
        return self


class InvalidBuilding(BaseModel):
    id: int
    reference: str
    name: str
    message: str


class BulkEditOutcome(BaseModel):
    """The result of an edit's job."""

    chosen: int
    changed: int
    change_id: int | None = Field(description="Its entry in the history, if anything changed.")


class BulkEditPreview(BaseModel):
    """The result of a preview's job. Each list has the first buildings of its count."""

    revision: int
    chosen: int
    changed: int = 0
    changes: list[ChangedBuilding] = []
    changed_fields: dict[str, int] = Field(default={}, description="Also those that follow.")
    concerns_changed: int = 0
    verdicts_changed: int = 0
    verdicts: list[ChangedBuilding] = []
    factors_outdated: int = 0
    factors: list[ChangedBuilding] = []
    invalid_count: int = 0
    invalid: list[InvalidBuilding] = []
    consequence_count: int = 0
    consequences: list[Consequence] = []
