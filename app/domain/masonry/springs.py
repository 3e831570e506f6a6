"""Each wall in each storey as a spring along its own line."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from app.domain.arrays import Flags, Floats, Indices
from app.domain.masonry.building import SPRING_MODES, ShearSpan
from app.domain.masonry.concrete import cantilevers
from app.domain.masonry.errors import NotCovered, Problem
from app.domain.masonry.in_plane import Masonries, Piers, capacity
from app.domain.masonry.layout import Layout
from app.domain.masonry.materials import MASONRIES, Concrete, Masonry
from app.domain.masonry.measures import Changes
from app.domain.units import Kilonewtons, KilonewtonsPerMetre, Metres


@dataclass(frozen=True, kw_only=True, eq=False)
class Springs:
    """A table of walls for each shear span and each load pattern. `table_of` finds it."""

    stiffness: KilonewtonsPerMetre
    """0 where a wall does not stand."""
    strength: Kilonewtons
    limit: Metres
    """The design drift times the storey's height."""
    mode: Indices
    """Among SPRING_MODES."""
    stress_ratio: Floats
    """One table of σ over the mean fc. NaN for concrete, and where a wall does not stand."""

    @staticmethod
    def table_of(span: Indices, pattern: Indices) -> Indices:
        return 2 * span + pattern

    @classmethod
    def of(
        cls,
        layout: Layout,
        changes: Changes,
        spans: Sequence[ShearSpan],
        shears: Floats,
        in_use: Flags,
    ) -> Self:
        """Raises NotCovered if a wall that is `in_use` is crushed.

        `shears` has a row for each pattern: each storey's share of the base shear.
        """
        building, plan, standing = layout.building, changes.plan, changes.standing
        heights, materials = layout.heights[:, None], [wall.material for wall in changes.walls]
        is_masonry = np.array([isinstance(material, Masonry) for material in materials])
        # The formulas run over whole tables. What they give for concrete is overwritten below.
        mean = Masonries.of(
            [m if isinstance(m, Masonry) else MASONRIES["ashlar"] for m in materials]
        )
        levers = _cantilever_spans(layout, changes, shears)
        piers = Piers(
            length=plan.length,
            thickness=plan.thickness,
            height=heights,
            shear_span=np.concatenate(
                [levers if s == "cantilever" else np.full(levers.shape, s) * heights for s in spans]
            ),
            axial_force=np.where(standing & is_masonry, changes.axial_forces, 1),
            masonry=mean.scaled(
                strengths=changes.factors / building.confidence_factor, moduli=changes.factors
            ),
        )
        if (crushed := piers.is_crushed & standing & is_masonry & in_use).any():
            storey, column = np.argwhere(crushed)[0]
            raise _crushed(changes, column, storey, piers.stress[storey, column])
        found, is_own = capacity(piers, building.divisors), ~np.isnan(changes.strengths)
        ratio = piers.stress / (mean.fc * changes.factors)
        springs = cls(
            stiffness=found.stiffness * standing,
            strength=np.where(is_own, changes.strengths, found.strength),
            limit=np.where(is_own, changes.drifts, found.design_drift) * heights,
            mode=np.where(is_own, SPRING_MODES.index("strips"), found.mode),
            stress_ratio=np.where(standing & is_masonry, ratio, np.nan),
        )
        if not is_masonry.all():
            springs._add_concrete(layout, changes, shears, levers[:, 0])
        return springs

    def _add_concrete(
        self, layout: Layout, changes: Changes, shears: Floats, spans: Metres
    ) -> None:
        """A concrete wall yields at its foot, and takes the same share of each storey's shear.

        So its shears in all storeys together never exceed its yield moment. Each storey's drift
        counts as its chord rotation.
        """
        walls, plan, heights = changes.walls, changes.plan, layout.heights[:, None]
        concretes = {
            at: w.material for at, w in enumerate(walls) if isinstance(w.material, Concrete)
        }
        columns = np.array(list(concretes))
        for pattern, shares in enumerate(shears):
            found = cantilevers(
                list(concretes.values()),
                length=plan.length[columns],
                thickness=plan.thickness[columns],
                axial_force=changes.axial_forces[0, columns],
                shear_span=spans[pattern, columns],
                confidence_factor=layout.building.confidence_factor,
            )
            for column in columns[~((found.strength > 0) & (found.design_rotation > 0))]:
                section = plan.length[column] * plan.thickness[column]
                raise _crushed(changes, column, 0, changes.axial_forces[0, column] / section / 1000)
            share = shares[:, None] * changes.standing[:, columns]
            at = slice(pattern, None, 2), slice(None), columns
            self.stiffness[at] = share * found.stiffness / heights
            self.strength[at] = share * found.strength
            self.limit[at] = found.design_rotation * heights
            self.mode[at] = SPRING_MODES.index("concrete_flexure") + found.fails_in_shear


def _cantilever_spans(layout: Layout, changes: Changes, shears: Floats) -> Metres:
    """For each pattern, a table of moment over shear at the walls' feet.

    A wall takes the same share of the shear in each storey up to its top, or to that of the walls
    that stand on it.
    """
    stop, plan = changes.plan.stop.copy(), layout.plan
    tops = plan.stop.copy()
    for wall in sorted(np.flatnonzero(plan.first), key=lambda wall: -plan.first[wall]):
        tops[plan.supports[wall]] = max(tops[plan.supports[wall]], tops[wall])
    existing = changes.place < len(plan)
    stop[existing] = tops[changes.place[existing]]
    reaches = np.arange(len(layout.heights))[:, None] < stop
    moments = np.cumsum(((shears * layout.heights)[..., None] * reaches)[:, ::-1], axis=1)[:, ::-1]
    return np.maximum(moments / shears[..., None], layout.heights[:, None])


def _crushed(changes: Changes, column: int, storey: int, stress: float) -> NotCovered:
    owner, place = changes.owner[column], changes.place[column]
    if owner < 0:
        return NotCovered(Problem.CRUSHED, "walls", place, storey=storey, value=stress)
    wall = place if place < changes.removes.shape[1] else None
    return NotCovered(Problem.CRUSHED, "measures", owner, other=wall, storey=storey, value=stress)
