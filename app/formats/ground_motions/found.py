"""What a record's file holds, and the limits within which a motion is plausible."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from app.core.errors import Invalid
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import DecimalSign
from app.domain.arrays import Floats
from app.domain.hazard.intensity import GRAVITY
from app.domain.response.motion import Motion

MAX_BYTES = 10 * 2**20
MIN_SAMPLES, MAX_SAMPLES = 3, 200_000
SHORTEST_STEP, LONGEST_STEP = 0.0001, 0.1
LONGEST_DURATION = 1000
WEAKEST, STRONGEST = 1e-6, 5
"""The limits on the PGA, in g. No station has recorded 5 g."""

UNITS = ("g", "m/s2", "cm/s2", "mm/s2", "in/s2", "ft/s2")
"""The units that a user can state."""

Layout = Literal["peer", "esm", "columns", "numbers"]


@dataclass(frozen=True, kw_only=True)
class RecordOptions:
    """What the user says of a file. Columns count from 1."""

    unit: str | None = None
    column: int | None = None
    time_column: int | None = None
    dt: float | None = None
    decimal_sign: DecimalSign | None = None
    wrapped: bool | None = None
    """Whether the values run on from line to line, and so are one series."""
    count_or_step: bool | None = None
    """Whether the first numbers are a count or a time step, where they may be samples too."""
    sheet: str | None = None


@dataclass(frozen=True)
class FoundRecord:
    dt: float
    accelerations: Floats
    """The ground accelerations in m/s²."""
    layout: Layout
    title: str = ""
    """What the file says of the earthquake and the station."""
    unit: str = "m/s2"
    """The unit in which the file was read."""
    notes: Sequence[str] = ()
    """Sentences for the user on what was ignored or assumed."""

    @property
    def motion(self) -> Motion:
        return Motion(dt=self.dt, accelerations=self.accelerations)


def check(found: FoundRecord, *, step_at: str, samples_at: str, unit_at: str) -> None:
    """Check that a record is plausible. Raises Invalid at the input that causes the error."""
    if not MIN_SAMPLES <= len(found.accelerations) <= MAX_SAMPLES:
        message = _(
            "A record has %(least)s to %(most)s samples, and this one has %(count)s.",
            least=MIN_SAMPLES,
            most=figures.number(MAX_SAMPLES),
            count=figures.number(len(found.accelerations)),
        )
        raise Invalid.at(samples_at, message, "sample_count")
    if not SHORTEST_STEP <= found.dt <= LONGEST_STEP:
        step = f"{found.dt:.6g}"
        message = _(
            "The time step must be from %(low)s to %(high)s s, not %(step)s s.",
            low=figures.exact(SHORTEST_STEP),
            high=figures.exact(LONGEST_STEP),
            step=step,
        )
        raise Invalid.at(step_at, message, "time_step")
    if found.dt * (len(found.accelerations) - 1) > LONGEST_DURATION:
        limit = figures.number(LONGEST_DURATION)
        message = _("A record may last %(limit)s s at most.", limit=limit)
        raise Invalid.at(step_at, message, "too_long")
    if not np.any(found.accelerations):
        raise Invalid.at(samples_at, _("Every acceleration is 0."), "all_zero")
    peak = float(np.abs(found.accelerations).max()) / GRAVITY
    if not WEAKEST <= peak <= STRONGEST:
        shown = f"{peak:.4g}"
        message = _(
            "The peak would be %(peak)s g, which is not between %(low)s and %(high)s g. "
            "Check the unit.",
            peak=shown,
            low=figures.exact(WEAKEST),
            high=STRONGEST,
        )
        raise Invalid.at(unit_at, message, "wrong_unit")


def time_step_conflict(dt: float) -> Invalid:
    """The error for a file whose time step is not the one that the user stated."""
    step = f"{dt:.6g}"
    message = _("The file says that its time step is %(step)s s.", step=step)
    return Invalid.at("dt", message, "conflict")
