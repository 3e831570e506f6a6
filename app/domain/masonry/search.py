"""The cheapest set of measures for each compliance factor.

Strengthening a wall can lower α through torsion, so nothing is concluded from one set to another.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from app.domain.assessment.evidence import rounded_down
from app.domain.hazard.spectrum import CodeSpectrum
from app.domain.masonry.floors import CELL
from app.domain.masonry.model import Model
from app.domain.units import Francs

MOST_SETS = 16_384
_FEWEST_SETS = 8
EFFORT = 3e8
"""The most work of one search, in the units of `_work`. That takes some ten seconds."""
_CELLS_AT_ONCE = 1_000_000
"""Sets are assessed in batches whose tables have about so many cells."""

Chosen = int
"""A set of measures, with a bit for each."""


@dataclass(frozen=True, kw_only=True)
class Choice:
    measures: tuple[int, ...]
    cost: Francs[float]
    alpha: float


@dataclass(frozen=True, kw_only=True)
class Frontier:
    choices: list[Choice]
    """By rising cost, from the empty set on. Each gives a higher α, in two decimals."""
    tried: int
    is_complete: bool
    """Whether every set was tried. Otherwise these are the best that were found."""


def search(model: Model, spectrum: CodeSpectrum, most_sets: int | None = None) -> Frontier:
    """Among the measures that are not yet applied, under the model's first shear span.

    Where there are too many sets, the best so far are changed by one measure or two, until that
    finds nothing new or the effort is used up.
    """
    trial = _Trial(model, spectrum)
    budget = most_sets or int(np.clip(EFFORT / _work(model), _FEWEST_SETS, MOST_SETS))
    every = list(islice(trial.every_set(), budget + 1))
    if len(every) <= budget:
        trial.assess(every)
        return Frontier(choices=trial.choices(), tried=len(every), is_complete=True)
    trial.assess([0, trial.completed(0)])
    for swaps in (False, True):
        while room := budget - len(trial.alphas):
            near = (n for best in trial.best() for n in trial.neighbours(best, swaps=swaps))
            if not (new := [each for each in dict.fromkeys(near) if each not in trial.alphas]):
                break
            trial.assess(new[:room])
    return Frontier(choices=trial.choices(), tried=len(trial.alphas), is_complete=False)


def _work(model: Model) -> float:
    """For one set. Each wall may yield in each storey, and each such event visits all walls."""
    storeys, walls = model.layout.standing.shape
    work = storeys * walls * (walls + 40)
    if model.building.floors == "timber":
        # The masses are shared anew for each choice of concrete walls, cell by cell.
        cells = sum(len(level.floor.areas) for level in set(model.layout.levels))
        sharing = 10 * (cells + (model.layout.standing @ model.layout.plan.length).sum() / CELL)
        concrete = model.changes.of_kind("concrete_wall", "replace") & ~model.applied
        if 2.0 ** concrete.sum() * sharing > EFFORT / 2:
            work += sharing
    return float(work)


class _Trial:
    def __init__(self, model: Model, spectrum: CodeSpectrum) -> None:
        self.model, self.spectrum = model, spectrum
        conflicts, applied = model.changes.conflicts, model.applied
        self.candidates: list[int] = np.flatnonzero(~applied & ~(applied @ conflicts)).tolist()
        self.excludes = [sum(1 << at for at in np.flatnonzero(row).tolist()) for row in conflicts]
        self.alphas: dict[Chosen, float] = {}
        self.costs: dict[Chosen, float] = {}

    def every_set(self, chosen: Chosen = 0, start: int = 0) -> Iterator[Chosen]:
        yield chosen
        for after, measure in enumerate(self.candidates[start:], start + 1):
            if not chosen & self.excludes[measure]:
                yield from self.every_set(chosen | 1 << measure, after)

    def completed(self, chosen: Chosen) -> Chosen:
        """With every further measure that fits. Some gains need many measures at once."""
        for measure in self.candidates:
            if not chosen & self.excludes[measure]:
                chosen |= 1 << measure
        return chosen

    def neighbours(self, chosen: Chosen, *, swaps: bool) -> Iterator[Chosen]:
        for measure in self.candidates:
            near = (chosen ^ 1 << measure) & ~self.excludes[measure]
            yield near
            if swaps:
                yield from self.neighbours(near, swaps=False)

    def assess(self, sets: Iterable[Chosen]) -> None:
        model, waiting = self.model, iter(sets)
        costs = np.array([measure.cost for measure in model.changes.measures], dtype=float)
        storeys, walls = model.changes.standing.shape
        pushes = 2 * walls if model.building.floors == "timber" else 8
        size = max(_CELLS_AT_ONCE // (walls * (storeys + pushes)), 1)
        while batch := list(islice(waiting, size)):
            chosen = (np.array(batch)[:, None] >> np.arange(len(costs)) & 1).astype(bool)
            cases = model.assess(chosen | model.applied, np.zeros(len(batch), dtype=np.intp))
            self.alphas |= zip(batch, cases.under(self.spectrum).alpha.tolist(), strict=True)
            self.costs |= zip(batch, (chosen @ costs).round(2).tolist(), strict=True)

    def best(self) -> list[Chosen]:
        """Of equal sets, the one with fewer measures is taken."""
        found, reached = [0], rounded_down(self.alphas[0])

        def order(chosen: Chosen) -> tuple[float, float, int, int]:
            return self.costs[chosen], -round(self.alphas[chosen], 9), chosen.bit_count(), chosen

        for chosen in sorted(self.alphas, key=order):
            if self.alphas[chosen] > reached and rounded_down(self.alphas[chosen]) > reached:
                found.append(chosen)
                reached = rounded_down(self.alphas[chosen])
        return found

    def choices(self) -> list[Choice]:
        return [
            Choice(
                measures=tuple(at for at in self.candidates if chosen >> at & 1),
                cost=self.costs[chosen],
                alpha=self.alphas[chosen],
            )
            for chosen in self.best()
        ]
