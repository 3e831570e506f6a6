"""A building with its measures, worked out once, so that any set of them is quick to assess."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.domain.arrays import Flags, Floats, Indices
from app.domain.hazard.spectrum import CodeSpectrum
from app.domain.masonry.blocks import BlockCheck, check_blocks
from app.domain.masonry.building import PATTERNS, MasonryBuilding, Measure, ShearSpan
from app.domain.masonry.errors import NotCovered, Problem
from app.domain.masonry.layout import Layout
from app.domain.masonry.lines import LineFinder
from app.domain.masonry.loads import Loads
from app.domain.masonry.measures import Changes
from app.domain.masonry.out_of_plane import Mechanisms
from app.domain.masonry.pushes import Outcomes, Pushes, shapes, storey_shears
from app.domain.masonry.springs import Springs
from app.domain.units import Metres, Seconds, Tonnes


class Model:
    """Raises NotCovered for a building or a measure that the method does not cover."""

    def __init__(
        self, building: MasonryBuilding, measures: Sequence[Measure], spans: Sequence[ShearSpan]
    ) -> None:
        self.building = building
        stiffens = any(measure.kind == "stiffen_floors" for measure in measures)
        self.layout = layout = Layout(
            building, may_be_rigid=building.floors != "timber" or stiffens
        )
        self.loads = Loads.of(layout)
        self.changes = changes = Changes(layout, self.loads, measures)
        self.applied: Flags = np.array([measure.is_applied for measure in measures], dtype=bool)
        for later, earlier in np.argwhere(
            np.tril(changes.conflicts) & np.outer(self.applied, self.applied)
        ):
            raise NotCovered(Problem.EXCLUDED, "measures", later, other=earlier)
        in_use = changes.active(self.applied[None])[0] | (changes.owner >= 0)
        # The shear spans are those under the masses without measures.
        shears = storey_shears(self.loads.masses, shapes(layout.tops))
        self.springs = Springs.of(layout, changes, spans, shears, in_use)
        self.mechanisms = Mechanisms.of(layout, self.loads, changes)

    def is_rigid(self, chosen: Flags) -> Flags:
        stiffened = chosen @ self.changes.of_kind("stiffen_floors")
        return np.asarray(stiffened | (self.building.floors != "timber"))

    def masses(self, active: Flags) -> tuple[Tonnes, Metres]:
        """The floors' masses and their centres, for each row of active walls."""
        loads, added = self.loads, active[:, None] * self.changes.added_masses
        masses = loads.masses + added.sum(axis=2)
        moments = loads.masses[:, None] * loads.centres + added @ self.changes.plan.middle
        return masses, moments / masses[..., None]

    def assess(self, chosen: Flags, span: Indices) -> "Cases":
        """A case for each row of `chosen` measures, under the shear span with its index."""
        active, is_rigid = self.changes.active(chosen), self.is_rigid(chosen)
        parts = [
            pushes(np.flatnonzero(which), active[which])
            for which, pushes in ((is_rigid, self._whole), (~is_rigid, self._line_by_line))
            if which.any()
        ]
        outcomes = Pushes.joined(parts).run(self.changes.plan.axes, self.springs, span)
        for push in np.flatnonzero(~(outcomes.shear > 0)):
            raise NotCovered(Problem.NO_EQUILIBRIUM, "storeys", outcomes.storey[push])
        return Cases(self, chosen, outcomes)

    def _whole(self, cases: Indices, active: Flags) -> Pushes:
        corners, is_there = self.changes.plan.corners.T, np.tile(active, 2)[:, None]
        extents = np.where(is_there, corners, -np.inf).max(axis=2)
        extents -= np.where(is_there, corners, np.inf).min(axis=2)
        masses, centres = self.masses(active)
        return Pushes.under_rigid_floors(cases, active, masses, centres, extents, self.layout.tops)

    @cached_property
    def _line_finder(self) -> LineFinder:
        return LineFinder(self.layout, self.loads, self.changes)

    def _line_by_line(self, cases: Indices, active: Flags) -> Pushes:
        lines = [self._line_finder.lines(row) for row in active]
        row = np.repeat(np.arange(len(cases)), [len(each.direction) for each in lines])
        return Pushes.of_lines(
            cases[row],
            np.concatenate([each.direction for each in lines]),
            np.concatenate([each.members for each in lines]) & active[row],
            np.concatenate([each.masses for each in lines]),
            self.layout.tops,
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Factors:
    """Compliance factors under one spectrum."""

    pushes: Floats
    checks: BlockCheck
    blocks: Floats
    """A row for each case. It is infinite for a block that does not form."""
    in_plane: Floats
    out_of_plane: Floats
    """The least of each case."""

    @property
    def alpha(self) -> Floats:
        return np.minimum(self.in_plane, self.out_of_plane)


@dataclass(frozen=True, eq=False)
class Cases:
    """Pushed, but not yet under any earthquake."""

    model: Model
    chosen: Flags
    outcomes: Outcomes

    @cached_property
    def periods(self) -> Seconds:
        """T1 in x and y for each case: the mean T* of its triangular pushes, weighted by mass."""
        pushes, count = self.outcomes.pushes, 2 * len(self.chosen)
        weights = pushes.masses.sum(axis=1) * (pushes.pattern == PATTERNS.index("triangular"))
        slot = 2 * pushes.case + pushes.direction
        sums = np.bincount(slot, weights * self.outcomes.oscillators.period, count)
        return (sums / np.bincount(slot, weights, count)).reshape(-1, 2)

    def under(self, spectrum: CodeSpectrum) -> Factors:
        building, mechanisms = self.model.building, self.model.mechanisms
        pushes, in_plane = self.outcomes.alpha(spectrum), np.full(len(self.chosen), np.inf)
        np.minimum.at(in_plane, self.outcomes.pushes.case, pushes)
        checks = check_blocks(
            mechanisms.blocks,
            spectrum,
            period=mechanisms.periods(self.periods),
            storeys=len(building.storeys),
            building_height=float(self.model.layout.tops[-1]),
            confidence_factor=building.confidence_factor,
        )
        blocks = np.where(
            mechanisms.active(self.chosen), checks.alpha(building.block_check), np.inf
        )
        return Factors(
            pushes=pushes,
            checks=checks,
            blocks=blocks,
            in_plane=in_plane,
            out_of_plane=blocks.min(axis=1, initial=np.inf),
        )
