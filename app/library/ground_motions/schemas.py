"""The schemas of a ground-motion record: its inputs, its stored data and the API's answers."""

from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from app.core.input_checks import WHOLE, Id, Input, Name, OptionalName, Paragraphs
from app.domain.ground_motions.measures import pga
from app.formats.ground_motions.columns import MAX_COLUMNS
from app.formats.ground_motions.found import MAX_SAMPLES, FoundRecord, Layout, RecordOptions
from app.library.sites.stored import PackedArray

_Column = Annotated[int, Field(ge=1, le=MAX_COLUMNS), WHOLE]


class RecordUpdate(Input):
    """A record's new name and description. Its samples cannot be changed."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"name": "Record 1, east"}]})

    name: Name
    description: Paragraphs = None


class RecordInput(RecordUpdate):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {"name": "An invented pulse", "dt": 0.05, "accelerations": [0, 1, 0, -2, 0, 1, 0]}
            ]
        }
    )

    organisation_id: Id | None = None
    dt: float = Field(description="In s.")
    accelerations: list[float] = Field(
        max_length=MAX_SAMPLES, description="In m/s², the first at t = 0."
    )


class RecordImportOptions(Input):
    """How to read a record's file.

    PEER's and ESM's files need no options. Plain columns need the unit, the column and the time
    step.
    """

    name: OptionalName = Field(default=None, description="By default the file's name.")
    organisation_id: Id | None = None
    unit: Literal["g", "m/s2", "cm/s2", "mm/s2", "in/s2", "ft/s2"] | None = None
    column: _Column | None = Field(
        default=None, description="The column of the accelerations, counted from 1."
    )
    time_column: _Column | None = Field(
        default=None, description="The column of the times in s. Or give `dt`."
    )
    dt: float | None = Field(default=None, gt=0, description="The time step in s.")
    decimal_sign: Literal[".", ","] | None = None
    wrapped: bool | None = Field(
        default=None, description="Whether the values run on from line to line, as one series."
    )
    count_or_step: bool | None = Field(
        default=None, description="Whether the first numbers are a count or a step, not samples."
    )
    sheet: OptionalName = Field(default=None, description="The sheet of a workbook.")

    def stated(self) -> RecordOptions:
        return RecordOptions(**self.model_dump(exclude={"name", "organisation_id"}))


class RecordData(BaseModel):
    """What `StoredRecord.data` holds.

    `dt` and `duration` in s and `pga` in g are stored apart, so that a list need not load the
    samples.
    """

    dt: float
    duration: float
    pga: float
    layout: Layout
    accelerations: PackedArray

    @classmethod
    def of(cls, found: FoundRecord) -> dict[str, Any]:
        motion = found.motion
        return cls(
            dt=motion.dt,
            duration=motion.duration,
            pga=pga(motion),
            layout=found.layout,
            accelerations=PackedArray.of(motion.accelerations),
        ).model_dump()


class RecordPreview(BaseModel):
    """A record's file as it would be saved."""

    name: str
    description: str | None
    layout: Layout
    samples: int
    dt: float = Field(description="In s.")
    duration: float = Field(description="In s.")
    unit: str = Field(description="The unit in which the file was read.")
    pga: float = Field(description="In g.")
    notes: list[str] = Field(description="What was ignored or assumed.")


class RecordEntry(BaseModel):
    id: int
    organisation_id: int
    name: str
    description: str | None
    version: int
    updated_at: datetime
    dt: float = Field(description="In s.")
    duration: float = Field(description="In s.")
    pga: float = Field(description="In g.")


class ResponseSpectrum(BaseModel):
    """A record's elastic response spectrum at 5 % damping."""

    periods: list[float] = Field(description="In s.")
    accelerations: list[float] = Field(description="Pseudo-accelerations, in g.")


class Record(RecordEntry):
    layout: Layout = Field(
        description="The layout of the record's file; `numbers` if it came as JSON."
    )
    pgv: float = Field(description="In m/s, without a correction of the baseline.")
    arias_intensity: float = Field(description="In m/s.")
    significant_duration: float = Field(
        description="The time from 5 to 95 % of the Arias intensity, in s."
    )
    spectrum: ResponseSpectrum
    accelerations: list[float] = Field(description="In m/s², the first at t = 0.")
