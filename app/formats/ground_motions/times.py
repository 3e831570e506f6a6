"""A record's time step, from its column of times."""

import numpy as np

from app.core.errors import Invalid
from app.core.language.catalog import _
from app.domain.arrays import Floats
from app.formats.ground_motions.found import time_step_conflict
from app.formats.ground_motions.text import refusal

TIME_TOLERANCE = 0.05
"""The tolerance on evenly spaced times, as a share of the time step."""


def even_step(times: Floats) -> float | None:
    """The step of a column that rises evenly, or else None."""
    step = float(times[-1] - times[0]) / max(len(times) - 1, 1)
    return step if step > 0 and fits(times, step) else None


def fits(times: Floats, step: float) -> bool:
    offsets = np.abs(times - times[0] - step * np.arange(len(times)))
    return bool(offsets.max() <= TIME_TOLERANCE * step)


def step_of(times: Floats, lines: list[int], stated: float | None) -> float:
    """The step of times in s. Refuses uneven times, and a stated step that does not fit them."""
    if not times[-1] > times[0] or np.median(np.diff(times)) <= 0:
        raise Invalid.at("time_column", _("This column does not rise: it holds no times."))
    step = float(times[-1] - times[0]) / (len(times) - 1)
    for candidate in (stated,) if stated else (float(f"{step:.3g}"), step):
        if fits(times, candidate):
            return candidate
    if fits(times, step):
        raise time_step_conflict(step)
    odd = np.abs(np.diff(times) - np.median(np.diff(times)))
    first = int((odd >= odd.max() / 2).argmax()) + 1
    time, before = f"{times[first]:.8g}", f"{times[first - 1]:.8g}"
    message = _(
        "The times are not evenly spaced: %(time)s follows %(before)s.", time=time, before=before
    )
    raise refusal(message, lines[first], "uneven_times")
