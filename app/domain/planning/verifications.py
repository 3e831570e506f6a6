"""Which verifications a yearly sum buys, and when."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from app.domain.arrays import Indices
from app.domain.planning.money import Cents


@dataclass(frozen=True)
class Schedule:
    """Each position in the ranking is in one of `funded`, `waiting` and `too_costly`."""

    funded: Indices
    year: Indices
    """Of each funded one, from 0."""
    waiting: Indices
    too_costly: Indices
    years_needed: int
    """For the funded and the waiting ones together."""


def schedule(costs: Cents, yearly: int, years: int) -> Schedule:
    """Pay for `costs` strictly in their order, saving up what a year leaves.

    Only what costs more than a whole year's sum is passed over. So no year stays idle while a
    building waits, and more years never change the earlier ones.
    """
    queue = np.flatnonzero(costs <= yearly)
    spent = accumulate(costs[queue].tolist())  # Python's integers cannot overflow
    year = np.array([max(total - 1, 0) // yearly for total in spent], dtype=np.intp)
    count = int(np.searchsorted(year, years))
    return Schedule(
        funded=queue[:count],
        year=year[:count],
        waiting=queue[count:],
        too_costly=np.flatnonzero(costs > yearly),
        years_needed=int(year.max(initial=-1)) + 1,
    )
