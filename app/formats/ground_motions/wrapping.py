"""Tells one series that runs on from line to line from several series in columns."""

import numpy as np

from app.domain.arrays import Floats

FEWEST_LINES = 4
"""Fewer lines than this show nothing."""
_FEW_LINES = 30


def runs_on(values: Floats) -> bool | None:
    """Whether a table of samples is one series, read line by line. None if that is not clear.

    Ground motion is smooth, so a sample can be predicted from the two before it. The reading in
    which that works clearly better is the right one. It must also work from a line's end to the
    next line, because columns that are nearly equal are smooth within each line too.
    """
    lines, width = values.shape
    if lines < FEWEST_LINES or not 0 < (peak := np.abs(values).max()) < np.inf:
        return None
    along = _prediction_errors(values.reshape(-1, 1) / peak)
    down = float(_prediction_errors(values / peak).mean())
    at_line_starts = along[(width - 2) % width :: width]
    worst = max(float(along.mean()), float(at_line_starts.mean()))
    margin = 2 if lines >= _FEW_LINES else 10
    # A pure sine is as easy to predict down the columns. Separate series never form one.
    is_one_wave = 10 * worst < np.mean(np.diff(values.ravel() / peak) ** 2) and worst < 10 * down
    if margin * worst < down or is_one_wave:
        return True
    return False if margin * down < worst else None


def _prediction_errors(series: Floats) -> Floats:
    """The squared errors of the best linear prediction of each sample, down the columns."""
    before = np.column_stack([series[:-2].ravel(), series[1:-1].ravel()])
    samples = series[2:].ravel()
    errors: Floats = (before @ np.linalg.lstsq(before, samples)[0] - samples) ** 2
    return errors
