from datetime import datetime
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from app.domain.motions.motion import Motion
from app.formats.records.found import MAX_SAMPLES
from app.sites.stored import Packed
from app.validation import Id, Input, Name, Paragraphs

Layout = Literal["peer", "esm", "columns", "numbers"]


class Naming(Input):
    model_config = ConfigDict(json_schema_extra={"examples": [{"name": "Record 1, east"}]})

    name: Name
    description: Paragraphs = None


class RecordInput(Naming):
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

    def motion(self) -> Motion:
        return Motion(self.dt, np.array(self.accelerations, dtype=float))


class RecordData(BaseModel):
    """What is stored. The first three let a list do without the samples."""

    dt: float
    duration: float
    pga: float
    layout: Layout
    accelerations: Packed

    @classmethod
    def of(cls, motion: Motion, layout: Layout) -> dict[str, Any]:
        return cls(
            dt=motion.dt,
            duration=motion.duration,
            pga=motion.pga,
            layout=layout,
            accelerations=Packed.of(motion.accelerations),
        ).model_dump()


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
