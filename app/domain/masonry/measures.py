"""What each measure changes. A set of measures then only chooses among things worked out once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.domain.arrays import NONE, Flags, Floats, Indices
from app.domain.masonry.building import Measure, Wall
from app.domain.masonry.errors import NotCovered, Problem
from app.domain.masonry.layout import Layout
from app.domain.masonry.loads import Loads, at_floors
from app.domain.masonry.materials import Concrete, Masonry
from app.domain.masonry.plan import Plan
from app.domain.units import Kilonewtons, Tonnes


@dataclass(frozen=True, kw_only=True)
class WallState:
    """A wall as a measure makes or leaves it."""

    wall: Wall
    measure: int
    place: int
    """Its wall's index. New walls have theirs after the existing ones."""


class Changes:
    """The walls as they are, followed by their states under each measure. Raises NotCovered.

    The tables have a column for each such state.
    """

    def __init__(self, layout: Layout, loads: Loads, measures: Sequence[Measure]) -> None:
        self.measures, self._layout, self._loads = measures, layout, loads
        walls = layout.building.walls
        self.removes: Flags = np.zeros((len(measures), len(walls)), dtype=bool)
        """For each measure, the walls that are no longer as they were."""
        self._place_count = len(walls)
        added = [state for at in range(len(measures)) for state in self._states_of(at)]
        self.walls = [*walls, *(state.wall for state in added)]
        self.owner: Indices = np.array([NONE] * len(walls) + [s.measure for s in added])
        self.place: Indices = np.array([*range(len(walls)), *(s.place for s in added)])
        self.plan = Plan.of(self.walls, layout.frame) if added else layout.plan
        self.standing = self.plan.standing(len(layout.heights))

        shape = self.standing.shape
        self.axial_forces: Kilonewtons = np.zeros(shape)
        self.axial_forces[:, : len(walls)] = loads.axial_forces
        self.factors: Floats = np.ones(shape)
        """On the masonry's strengths and moduli."""
        self.strengths: Kilonewtons = np.full(shape, np.nan)
        self.drifts: Floats = np.full(shape, np.nan)
        """The engineer's own strengths and design drifts."""
        self.added_masses: Tonnes = np.zeros(shape)
        for column, state in enumerate(added, len(walls)):
            self._fill(column, state)
        self.conflicts = self._conflicts()
        """For each pair of measures, whether they exclude each other."""

    def active(self, chosen: Flags) -> Flags:
        """Which states make up the building, for each row of chosen measures."""
        existing = self.removes.shape[1]
        return np.hstack([~(chosen @ self.removes), chosen[:, self.owner[existing:]]])

    def of_kind(self, *kinds: str) -> Flags:
        return np.array([measure.kind in kinds for measure in self.measures], dtype=bool)

    def _states_of(self, at: int) -> list[WallState]:
        measure, layout = self.measures[at], self._layout
        if measure.new_wall:
            if (storey := layout.first_floor_missed(measure.new_wall)) is not None:
                raise NotCovered(Problem.MISSES_THE_FLOOR, "measures", at, storey=storey)
            self._place_count += 1
            return [WallState(wall=measure.new_wall, measure=at, place=self._place_count - 1)]
        for place in measure.walls:
            if layout.is_concrete[place]:
                raise NotCovered(Problem.NOT_MASONRY, "measures", at, other=place)
        if measure.kind in ("anchor", "anchor_gable", "stiffen_floors"):
            return []
        states = []
        for place in measure.walls:
            wall = layout.building.walls[place]
            self.removes[at, place] = True
            if measure.kind == "replace":
                if wall.storeys.start:
                    raise NotCovered(Problem.CONCRETE_ABOVE_GROUND, "measures", at, other=place)
                stack = layout.plan.bases == place
                self.removes[at] |= stack
                wall = replace(
                    wall,
                    material=measure.concrete,
                    thickness=measure.thickness or wall.thickness,
                    storeys=range(layout.plan.stop[stack].max()),
                )
            states.append(WallState(wall=wall, measure=at, place=place))
        return states

    def _fill(self, column: int, state: WallState) -> None:
        measure, loads, material = self.measures[state.measure], self._loads, state.wall.material
        if isinstance(material, Concrete):
            self._fill_concrete(column, state)
            return
        treated = slice(measure.up_to), column
        self.axial_forces[:, column] = loads.axial_forces[:, state.place]
        if measure.kind == "post_tension":
            self.axial_forces[treated] += measure.force
        elif measure.kind == "strips":
            self.strengths[treated], self.drifts[treated] = measure.strength, measure.drift
        elif factor := factor_of(measure, material):
            self.factors[treated] = factor
        else:
            raise NotCovered(Problem.NO_FACTOR, "measures", state.measure, other=state.place)

    def _fill_concrete(self, column: int, state: WallState) -> None:
        """A new wall carries only itself: the floors already rest on the others.

        One in place of masonry takes over that wall's load, and that of the walls on it.
        """
        loads, stack = self._loads, self._layout.plan.bases == state.place
        section = self.plan.length[column] * self.plan.thickness[column]
        weights = self.standing[:, column] * self._layout.heights * section * Concrete.unit_weight
        removed = loads.weights[:, stack].sum(axis=1)
        # A stated mass that is less than the plan's holds less of the masonry too.
        share = np.minimum(loads.masses / loads.masses_from_plan, 1)
        self.added_masses[:, column] = at_floors(weights) - share * at_floors(removed)
        added = weights - removed
        before = loads.axial_forces[:, stack].sum(axis=1)
        self.axial_forces[:, column] = np.maximum(before + np.cumsum(added[::-1])[::-1], 0)

    def _conflicts(self) -> Flags:
        """Two measures on one wall exclude each other, and so do two new walls in one place."""
        found = self.removes @ self.removes.T
        groups = np.array([measure.group or "" for measure in self.measures], dtype=object)
        found |= (groups[:, None] == groups) & (groups != "")
        new = np.flatnonzero(self.place >= self.removes.shape[1])
        if len(new) > 1:
            found[np.ix_(self.owner[new], self.owner[new])] |= self.plan[new].overlaps
        np.fill_diagonal(found, False)
        return np.asarray(found)


def factor_of(measure: Measure, masonry: Masonry) -> float | None:
    """The factor of jacketing or grouting on this masonry, if one is known."""
    return measure.factor or (masonry.jacketed if measure.kind == "jacket" else masonry.grouted)
