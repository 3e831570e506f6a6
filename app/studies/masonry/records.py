"""The model's arrays as the records of a result."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from app.domain.arrays import Floats
from app.domain.masonry.building import DIRECTIONS, PATTERNS, SPRING_MODES, SUPPORTS
from app.domain.masonry.in_plane import TESTED_STRESS
from app.domain.masonry.materials import Concrete
from app.domain.masonry.model import Cases, Factors
from app.studies.masonry.inputs import MasonryInput
from app.studies.masonry.results import AssessedStorey, AssessedWall, MasonryBlock, MasonryPush


def _rows(**columns: Any) -> Iterator[dict[str, Any]]:
    lists = (each if isinstance(each, list) else each.tolist() for each in columns.values())
    return (dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True))


class Records:
    """Of the first of the `cases`, which has the shear span that counts."""

    def __init__(self, given: MasonryInput, cases: Cases, factors: Factors) -> None:
        self.given, self.cases, self.factors, self.model = given, cases, factors, cases.model
        changes, self.outcomes = self.model.changes, cases.outcomes
        self.own = slice(int((self.outcomes.pushes.case == 0).sum()))
        self.worst = int(factors.pushes[self.own].argmin())
        self.table = self.outcomes.table[self.worst]
        self.active = changes.active(cases.chosen[:1])[0]
        self.measures = [
            None if at < 0 else given.measures[at].name for at in changes.owner.tolist()
        ]
        self.names = [
            given.walls[place].name if place < len(given.walls) else measure or ""
            for place, measure in zip(changes.place.tolist(), self.measures, strict=True)
        ]

    def pushes(self) -> list[MasonryPush]:
        found, own, spectrum = self.outcomes, self.own, self.given.spectrum
        pushes, oscillators = found.pushes, found.oscillators
        modes = self.model.springs.mode[found.table, found.storey, found.wall]
        lines = [
            [] if side else [self.names[at] for at in np.flatnonzero(members)]
            for side, members in zip(pushes.side[own].tolist(), pushes.members[own], strict=True)
        ]
        rows = _rows(
            direction=[DIRECTIONS[at] for at in pushes.direction[own].tolist()],
            pattern=[PATTERNS[at] for at in pushes.pattern[own].tolist()],
            side=pushes.side[own],
            line=lines,
            storey=found.storey[own] + 1,
            wall=[self.names[at] for at in found.wall[own].tolist()],
            mode=[SPRING_MODES[at] for at in modes[own].tolist()],
            peak_shear=found.shear[own],
            displacement_capacity=found.roof[own],
            period=oscillators.period[own],
            alpha=self.factors.pushes[own],
            mass=oscillators.mass[own],
            participation=oscillators.participation[own],
            yield_displacement=oscillators.yield_displacement[own],
            strength_ratio=oscillators.strength_ratio(spectrum)[own],
            bearable_ratio=oscillators.bearable_ratio(spectrum, found.roof)[own],
            roof_target=(oscillators.participation * oscillators.target(spectrum))[own],
        )
        return [MasonryPush(**row) for row in rows]

    def curve(self) -> tuple[list[float], list[float]]:
        one = self.outcomes.pushes[self.worst : self.worst + 1]
        again = one.run(self.model.changes.plan.axes, self.model.springs, np.zeros(1, np.intp))
        displacements, shears = again.last_curve()
        return displacements.tolist(), shears.tolist()

    def blocks(self) -> list[MasonryBlock]:
        mechanisms, checks, alphas = (
            self.model.mechanisms,
            self.factors.checks,
            self.factors.blocks[0],
        )
        ranked = np.argsort(alphas, kind="stable")[: np.isfinite(alphas).sum()]
        part = 2 * mechanisms.wall + mechanisms.is_gable
        worst = ranked[np.sort(np.unique(part[ranked], return_index=True)[1])]
        rows = _rows(
            wall=[self.names[at] for at in mechanisms.wall[worst].tolist()],
            storey=mechanisms.storey[worst] + 1,
            support=[SUPPORTS[at] for at in mechanisms.support[worst].tolist()],
            level=mechanisms.blocks.level[worst],
            period=mechanisms.periods(self.cases.periods[0])[worst],
            activation=mechanisms.blocks.activation[worst],
            alpha_linear=checks.linear[0, worst],
            alpha_nonlinear=checks.nonlinear[0, worst],
            alpha=alphas[worst],
        )
        return [MasonryBlock(**row) for row in rows]

    def walls(self) -> list[AssessedWall]:
        changes, springs, at = self.model.changes, self.model.springs, self.table
        forces, strengths, stiffnesses, drifts, usage, modes = (
            table.T.tolist()
            for table in (
                changes.axial_forces,
                springs.strength[at],
                springs.stiffness[at],
                springs.limit[at] / self.model.layout.heights[:, None],
                self._usage(),
                np.array(SPRING_MODES, dtype=object)[springs.mode[at]],
            )
        )
        found = []
        for column in sorted(np.flatnonzero(self.active).tolist(), key=changes.place.item):
            wall = changes.walls[column]
            storeys = slice(wall.storeys.start, wall.storeys.stop)
            found.append(
                AssessedWall(
                    name=self.names[column],
                    start=wall.start,
                    end=wall.end,
                    thickness=wall.thickness,
                    first_storey=wall.storeys.start + 1,
                    is_concrete=isinstance(wall.material, Concrete),
                    measure=self.measures[column],
                    axial_forces=forces[column][storeys],
                    strengths=strengths[column][storeys],
                    modes=modes[column][storeys],
                    stiffnesses=stiffnesses[column][storeys],
                    design_drifts=drifts[column][storeys],
                    usage=usage[column][storeys],
                )
            )
        return found

    def _usage(self) -> Floats:
        found, alphas = self.outcomes, self.factors.pushes[self.own]
        axes, limits = self.model.changes.plan.axes, self.model.springs.limit
        usage = np.zeros(limits.shape[1:])
        for push, weight in enumerate(alphas.min() / alphas):
            walls = np.flatnonzero(found.pushes.members[push])
            shares = np.abs(found.ends[push] @ axes[walls].T) / limits[found.table[push]][:, walls]
            usage[:, walls] = np.maximum(usage[:, walls], weight * shares)
        return usage.round(3)

    def storeys(self) -> list[AssessedStorey]:
        model, in_plan = self.model, self.model.layout.frame.outward
        masses, centres = model.masses(self.active[None])
        stiffness_centres: Any = [None] * len(model.layout.levels)
        if self.outcomes.pushes.side[0]:
            stiffnesses = model.springs.stiffness[self.table] * self.active
            stiffness_centres = in_plan(model.changes.plan.stiffness_centres(stiffnesses))
        outlines = {
            level: [in_plan(polygon).round(6).tolist() for polygon in level.floor.polygons]
            for level in set(model.layout.levels)
        }
        rows = _rows(
            mass=masses[0],
            mass_from_plan=model.loads.masses_from_plan,
            centre=in_plan(centres[0]),
            stiffness_centre=stiffness_centres,
            floor_area=model.loads.floor_areas,
            floor_load=model.loads.floor_loads,
            outlines=[outlines[level] for level in model.layout.levels],
        )
        return [AssessedStorey(**row) for row in rows]

    def outside_tests(self) -> list[str]:
        ratio, (least, most) = self.model.springs.stress_ratio, TESTED_STRESS
        is_outside = ((ratio < least) | (ratio > most)).any(axis=0) & self.active
        return [self.names[at] for at in np.flatnonzero(is_outside).tolist()]
