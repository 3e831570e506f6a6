"""The walls' axial forces and the floors' masses, from the plan or as the engineer states them."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from app.domain.arrays import NONE, Floats
from app.domain.hazard.intensity import GRAVITY
from app.domain.masonry.errors import NotCovered, Problem
from app.domain.masonry.layout import Layout
from app.domain.units import Kilonewtons, KilonewtonsPerSquareMetre, Metres, SquareMetres, Tonnes

_TOLERANCE = 0.2


def at_floors(weights: Kilonewtons) -> Tonnes:
    """From a table of the walls' weights: each floor has half of the walls below it and above."""
    halves = weights / (2 * GRAVITY)
    halves[:-1] += weights[1:] / (2 * GRAVITY)
    return halves


@dataclass(frozen=True, kw_only=True, eq=False)
class Loads:
    unit_weights: Floats
    """Of each wall, in kN/m³."""
    weights: Kilonewtons
    """A table of the walls' own weights, without their gables."""
    gables: Kilonewtons
    """A table of the gables' weights, each in its wall's top storey."""
    axial_forces: Kilonewtons
    """A table of the compression at the walls' feet."""
    from_floors: Kilonewtons
    """A table of what the floor above adds to that."""

    floor_areas: SquareMetres
    floor_loads: KilonewtonsPerSquareMetre
    wall_masses: Tonnes
    """A table of the walls' shares in the floors' masses."""
    masses_from_plan: Tonnes
    masses: Tonnes
    centres: Metres
    """A row of x and y for each floor."""

    def overloaded_storeys(self) -> list[int]:
        """Those whose walls carry much more than the masses above them weigh.

        Compression strengthens a wall and mass loads it, so such inputs flatter a building.
        """
        above = GRAVITY * np.cumsum(self.masses[::-1])[::-1] + self.weights.sum(axis=1) / 2
        is_overloaded = self.axial_forces.sum(axis=1) > (1 + _TOLERANCE) * above
        return [int(storey) for storey in np.flatnonzero(is_overloaded)]

    @classmethod
    def of(cls, layout: Layout) -> Self:
        """Raises NotCovered. A floor without a load has what its mass leaves beside the walls."""
        plan, storeys, walls = layout.plan, layout.building.storeys, layout.building.walls
        unit_weights = np.array([wall.material.unit_weight for wall in walls], dtype=float)
        per_height = unit_weights * plan.length * plan.thickness
        weights = layout.standing * layout.heights[:, None] * per_height
        gables = np.zeros_like(weights)
        gables[plan.stop - 1, np.arange(len(plan))] = per_height * layout.gables / 2
        wall_masses = at_floors(weights) + gables / GRAVITY
        of_walls = wall_masses.sum(axis=1)

        carried, stated_forces = layout.carried_areas(), _stated_forces(layout)
        areas = carried.sum(axis=1)
        load, mass = np.array([(storey.load, storey.mass) for storey in storeys], dtype=float).T
        load = np.where(np.isnan(load), (mass - of_walls) * GRAVITY / areas, load)
        for at in np.flatnonzero(load <= 0).tolist():
            if np.isnan(stated_forces[at, layout.standing[at]]).any():
                raise NotCovered(Problem.MASS_TOO_SMALL, "storeys", at, value=of_walls[at])
            load[at] = 0
        forces, from_floors = _axial_forces(
            layout, carried * load[:, None], weights + gables, stated_forces
        )

        from_plan = of_walls + load * areas / GRAVITY
        moments = [level.floor.moment for level in layout.levels] * load[:, None] / GRAVITY
        centres = (moments + wall_masses @ plan.middle) / from_plan[:, None]
        for at, storey in enumerate(storeys):
            if storey.centre is not None:
                centres[at] = layout.frame.inward(storey.centre)
        return cls(
            unit_weights=unit_weights,
            weights=weights,
            gables=gables,
            axial_forces=forces,
            from_floors=from_floors,
            floor_areas=areas,
            floor_loads=load,
            wall_masses=wall_masses,
            masses_from_plan=from_plan,
            masses=np.where(np.isnan(mass), from_plan, mass),
            centres=centres,
        )


def _stated_forces(layout: Layout) -> Kilonewtons:
    stated = np.full(layout.standing.shape, np.nan)
    for at, wall in enumerate(layout.building.walls):
        if wall.axial_forces:
            stated[wall.storeys.start : wall.storeys.stop, at] = wall.axial_forces
    return stated


def _axial_forces(
    layout: Layout, from_floors: Kilonewtons, own: Kilonewtons, stated: Kilonewtons
) -> tuple[Kilonewtons, Kilonewtons]:
    """From the top down. A stated force is passed on, and implies what its floor adds."""
    plan = layout.plan
    forces, added = np.empty_like(own), np.empty_like(own)
    from_above = np.zeros(len(plan))
    for storey in reversed(range(len(own))):
        without_floor = from_above + own[storey]
        calculated = without_floor + from_floors[storey]
        forces[storey] = np.where(np.isnan(stated[storey]), calculated, stated[storey])
        added[storey] = forces[storey] - without_floor
        passes_on = (plan.first == storey) & (plan.supports != NONE)
        receivers = np.where(passes_on, plan.supports, np.arange(len(plan)))
        from_above = np.bincount(receivers, forces[storey], len(plan)).astype(float)
    return forces, np.maximum(added, 0)
