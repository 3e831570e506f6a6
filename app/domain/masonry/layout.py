"""A building's plan storey by storey, once it is known to be one that the method covers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.domain.arrays import NONE, Flags, Indices
from app.domain.masonry.building import MasonryBuilding, Span, Wall
from app.domain.masonry.errors import NotCovered, Problem
from app.domain.masonry.floors import Floor
from app.domain.masonry.frame import Frame
from app.domain.masonry.materials import Concrete
from app.domain.masonry.plan import Plan
from app.domain.masonry.polygons import convex_hull, set_back
from app.domain.units import Metres, SquareMetres

_CROSSING = np.sin(np.radians(14.9))
"""Walls at a smaller angle to each other brace one direction only."""
_LEAST_LEVER = 0.05
"""In m: lines of walls that all pass one point more closely cannot stop a floor from turning."""
_OUTSIDE = 1.0001
"""In m: a wall that lies further outside the outline belongs to no floor."""


@dataclass(frozen=True, eq=False)
class Level:
    """The walls of a storey and the floor on them. Storeys with the same walls share one."""

    stands: Flags
    plan: Plan
    floor: Floor


class Layout:
    """Raises NotCovered. Its coordinates are those of its `frame`."""

    def __init__(self, building: MasonryBuilding, *, may_be_rigid: bool) -> None:
        self.building, walls = building, building.walls
        self.frame = Frame.of(walls)
        self.plan = Plan.of(walls, self.frame)
        self.heights: Metres = np.array([storey.height for storey in building.storeys], dtype=float)
        self.tops: Metres = np.cumsum(self.heights)
        self.standing = self.plan.standing(len(self.heights))
        self.is_concrete: Flags = np.array([isinstance(w.material, Concrete) for w in walls])
        self.gables: Metres = np.array([wall.gable for wall in walls], dtype=float)
        self._check_walls()
        self.levels: list[Level] = []
        for storey, stands in enumerate(self.standing):
            is_same = storey > 0 and stands.tobytes() == self.levels[-1].stands.tobytes()
            self.levels.append(
                self.levels[-1] if is_same else self._level(storey, stands, may_be_rigid)
            )
        self._check_spans()

    def carried_areas(self) -> SquareMetres:
        """A table of the floors' areas that bear on the walls."""
        known: dict[tuple[Level, Span], SquareMetres] = {}
        areas = np.zeros(self.standing.shape)
        for row, level, storey in zip(areas, self.levels, self.building.storeys, strict=True):
            if (level, storey.span) not in known:
                known[level, storey.span] = level.floor.carried(level.plan, storey.span)
            row[level.stands] = known[level, storey.span]
        return areas

    @cached_property
    def is_free(self) -> Flags:
        """A table of the masonry walls that the floor above does not hold out of their plane."""
        free = np.zeros(self.standing.shape, dtype=bool)
        if self.building.floors != "concrete":
            for row, level in zip(free, self.levels, strict=True):
                row[level.stands] = level.floor.facades(level.plan)
        for at, wall in enumerate(self.building.walls):
            if wall.is_held is not None:
                free[:, at] = not wall.is_held
        return free & self.standing & ~self.is_concrete

    def open_storeys(self) -> list[int]:
        """Those whose floor may span open air. An outline vouches for that of the ground storey."""
        is_open = {level: level.floor.is_open(level.plan) for level in set(self.levels)}
        if self.building.outline and is_open[self.levels[0]]:
            return []
        return [storey for storey, level in enumerate(self.levels) if is_open[level]]

    def first_floor_missed(self, wall: Wall) -> int | None:
        """The lowest storey of a new wall whose floor is out of its reach."""
        start, end = self.frame.inward([[wall.start], [wall.end]])
        floors = ((storey, self.levels[storey].floor) for storey in wall.storeys)
        return next((at for at, f in floors if f.depths_along(start, end)[1] < -_OUTSIDE), None)

    def lines(self, plan: Plan) -> Indices:
        """Each wall's line. A line ends where it leaves the outline, as between two wings."""
        if not self.building.outline:
            return plan.lines
        bases = np.unique(plan.bases)
        line, middle = plan.lines[bases], plan.middle[bases]
        first = bases[np.unique(line, return_index=True)[1]]
        order = np.lexsort([np.vecdot(middle, plan.direction[first[line]]), line])
        start, end, is_next = middle[order[:-1]], middle[order[1:]], np.diff(line[order]) != 0
        least, _ = self.levels[0].floor.depths_along(start[~is_next], end[~is_next])
        is_next[~is_next] = least < -_OUTSIDE
        found = np.zeros(len(plan), dtype=np.intp)
        found[bases[order[1:]]] = np.cumsum(is_next)
        return found[plan.bases]

    def _check_walls(self) -> None:
        plan, raised = self.plan, self.plan.first > 0
        if plan.overlaps.any():
            later, earlier = np.argwhere(np.tril(plan.overlaps))[0]
            raise NotCovered(Problem.OVERLAP, "walls", later, other=earlier)
        for wall in np.flatnonzero(raised):
            if self.is_concrete[wall]:
                raise NotCovered(Problem.CONCRETE_ABOVE_GROUND, "walls", wall)
            if (beneath := plan.supports[wall]) == NONE:
                raise NotCovered(Problem.STANDS_ON_NOTHING, "walls", wall, storey=plan.first[wall])
            if self.gables[beneath]:
                raise NotCovered(Problem.GABLE_BENEATH_A_WALL, "walls", beneath, other=wall)

    def _level(self, storey: int, stands: Flags, may_be_rigid: bool) -> Level:
        if not stands.any():
            raise NotCovered(Problem.NO_WALLS, "storeys", storey)
        plan = self.plan if stands.all() else self.plan[stands]
        lacks_lines = self.building.floors == "timber" and not _runs_both_ways(plan)
        if lacks_lines or plan.pairs.sine.max() < _CROSSING:
            raise NotCovered(Problem.ONE_DIRECTION, "storeys", storey)
        if may_be_rigid and _turns_freely(plan):
            raise NotCovered(Problem.NO_TORSIONAL_STIFFNESS, "storeys", storey)
        hull = convex_hull(plan.corners)
        if not self.building.outline:
            return Level(stands, plan, Floor.within([hull]))
        ground = self.levels[0].plan.corners if storey else hull
        floor = Floor.within(set_back(self.frame.inward(self.building.outline), ground, hull))
        if (depths := floor.depths(plan.middle)).min() < -_OUTSIDE or floor.areas.sum() < 1:
            wall = np.flatnonzero(stands)[depths.argmin()]
            raise NotCovered(Problem.OUTSIDE_THE_FLOOR, "walls", wall)
        return Level(stands, plan, floor)

    def _check_spans(self) -> None:
        for at, (level, storey) in enumerate(zip(self.levels, self.building.storeys, strict=True)):
            if storey.span != "both" and not _runs_both_ways(level.plan):
                raise NotCovered(Problem.ONE_DIRECTION, "storeys", at)


def _runs_both_ways(plan: Plan) -> bool:
    return bool(plan.runs_along(0).any() and plan.runs_along(1).any())


def _turns_freely(plan: Plan) -> bool:
    """Whether the lines of all walls meet in one point."""
    direction, lever = plan.direction, plan.axes[:, 2]
    pole = np.linalg.solve(direction.T @ direction, direction.T @ lever)
    return bool(np.abs(lever - direction @ pole).max() < _LEAST_LEVER)
