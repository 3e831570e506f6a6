"""Under flexible floors, each line of walls stands alone, with the mass that is nearest to it."""

from dataclasses import dataclass

import numpy as np

from app.domain.arrays import NONE, Flags, Indices
from app.domain.hazard.intensity import GRAVITY
from app.domain.masonry import tributary
from app.domain.masonry.floors import CELL, pieces
from app.domain.masonry.layout import Layout
from app.domain.masonry.loads import Loads
from app.domain.masonry.measures import Changes
from app.domain.masonry.plan import Plan
from app.domain.units import Tonnes


@dataclass(frozen=True, eq=False)
class Lines:
    direction: Indices
    members: Flags
    """For each line, the states of its walls, with and without measures."""
    masses: Tonnes


class LineFinder:
    """Remembers its lines, since most sets of measures have the same concrete walls."""

    def __init__(self, layout: Layout, loads: Loads, changes: Changes) -> None:
        self._layout, self._loads, self._changes = layout, loads, changes
        self._is_new = changes.place >= len(layout.plan)
        self._adds_mass = changes.added_masses.any(axis=0) | self._is_new
        self._known: dict[bytes, Lines] = {}

    def lines(self, active: Flags) -> Lines:
        if (key := active[self._adds_mass].tobytes()) not in self._known:
            self._known[key] = self._find(active)
        return self._known[key]

    def _find(self, active: Flags) -> Lines:
        loads, changes, existing = self._loads, self._changes, len(self._layout.plan)
        present = np.flatnonzero((np.arange(len(active)) < existing) | (active & self._is_new))
        plan = changes.plan[present]
        # Each state's wall among those present. A new wall that is absent has none.
        wall_of = np.full(changes.place.max() + 1, NONE)
        wall_of[changes.place[present]] = np.arange(len(present))
        wall_of, lines = wall_of[changes.place], self._layout.lines(plan)
        # A stated mass is spread as the plan's is.
        scale = loads.masses / loads.masses_from_plan
        of_walls = np.zeros((len(scale), len(present)))
        of_walls[:, wall_of[active]] = changes.added_masses[:, active]
        of_walls[:, :existing] += loads.wall_masses * scale[:, None]
        per_area = loads.floor_loads / GRAVITY * scale

        directions, members, masses = [], [], []
        for direction in (0, 1):
            resists = plan.runs_along(direction)
            in_line = (np.unique(lines[resists])[:, None] == lines) & resists
            directions += [direction] * len(in_line)
            members.append(in_line[:, wall_of] & (wall_of != NONE))
            masses.append(in_line @ self._nearest(plan, resists, per_area, of_walls).T)
        return Lines(np.array(directions), np.concatenate(members), np.concatenate(masses))

    def _nearest(self, plan: Plan, resists: Flags, per_area: Tonnes, of_walls: Tonnes) -> Tonnes:
        """A table of the floors' masses by the resisting wall that is nearest."""
        levels, standing = self._layout.levels, plan.standing(len(per_area))
        owner, points = pieces(plan.start, plan.end, CELL)
        share = 1 / np.bincount(owner)[owner]
        found, areas = np.zeros_like(of_walls), {}
        for storey, (level, stands) in enumerate(zip(levels, standing & resists, strict=True)):
            walls = plan[stands]
            if (key := (level, stands.tobytes())) not in areas:
                areas[key] = level.floor.nearest(walls)
            others = (of_walls[storey] * ~stands)[owner] * share
            counts = others != 0
            across = tributary.share_by_distance(
                points[counts], others[counts], CELL, walls.start, walls.end
            )
            found[storey, stands] = (
                per_area[storey] * areas[key] + of_walls[storey, stands] + across
            )
        return found
