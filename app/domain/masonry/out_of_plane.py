"""The blocks that a building's walls and gables can form, before and after they are anchored."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from app.domain.arrays import NONE, Flags, Floats, Indices
from app.domain.masonry.blocks import Blocks, Weights, free_blocks, held_blocks
from app.domain.masonry.building import SUPPORTS, Support
from app.domain.masonry.layout import Layout
from app.domain.masonry.loads import Loads
from app.domain.masonry.measures import Changes
from app.domain.units import Seconds

_Part = tuple[Support, Indices, Indices, Blocks]
"""Blocks of one kind, with their walls and storeys."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Mechanisms:
    """An entry for each block that some set of measures leaves to be checked."""

    support: Indices
    is_gable: Flags
    wall: Indices
    storey: Indices
    """That of its foot. A gable has its wall's top storey."""
    blocks: Blocks
    needs_anchors: Flags
    """Whether it forms only once its wall or gable has been anchored."""
    anchored_by: Flags
    removed_by: Flags
    """A row for each measure."""
    normal: Floats

    @classmethod
    def of(cls, layout: Layout, loads: Loads, changes: Changes) -> Self:
        parts = [_held(layout, loads), *_free(layout, loads), *_gables(layout, loads)]
        support = np.repeat([SUPPORTS.index(p[0]) for p in parts], [len(p[1]) for p in parts])
        wall, storey = (np.concatenate([part[at] for part in parts]) for at in (1, 2))
        is_gable, is_held = support >= SUPPORTS.index("held_gable"), support % 2 == 0
        loose_gable = np.array([not each.is_gable_held for each in layout.building.walls])
        is_loose = np.where(is_gable, loose_gable[wall], layout.is_free[storey, wall])

        named = np.zeros_like(changes.removes)
        for row, measure in zip(named, changes.measures, strict=True):
            row[list(measure.walls) or slice(None)] = measure.kind in ("anchor", "anchor_gable")
        anchored = named[:, wall] & (changes.of_kind("anchor")[:, None] | is_gable)
        # The gable of a wall that is replaced stays where it is.
        replaced = changes.removes[:, wall] & changes.of_kind("replace")[:, None] & ~is_gable
        columns = ([vars(part[3])[f.name] for part in parts] for f in fields(Blocks))
        joined = dict(zip(vars(parts[0][3]), map(np.concatenate, columns), strict=True))
        return cls(
            support=support,
            is_gable=is_gable,
            wall=wall,
            storey=storey,
            blocks=Blocks(**joined),
            needs_anchors=is_held & is_loose,
            anchored_by=anchored,
            removed_by=replaced | (anchored & ~is_held),
            normal=layout.plan.normal[wall],
        )

    def active(self, chosen: Flags) -> Flags:
        """The blocks that count, for each row of chosen measures."""
        can_form = ~self.needs_anchors | (chosen @ self.anchored_by)
        return np.asarray(can_form & ~(chosen @ self.removed_by))

    def periods(self, building: Seconds) -> Seconds:
        """The period across each block, from rows of the building's in x and in y.

        Across a skew wall, the two flexibilities mix: T² = Tx² cos² β + Ty² sin² β.
        """
        return np.sqrt(building**2 @ (self.normal**2).T)


def _held(layout: Layout, loads: Loads) -> _Part:
    """Each wall in each storey, with all that it carries on top."""
    storey, wall = np.nonzero(layout.standing & ~layout.is_concrete)
    length, height = layout.plan.length[wall], layout.heights[storey]
    weight = loads.weights[storey, wall] / length
    top_load = np.maximum(loads.axial_forces[storey, wall] / length - weight, 0)
    middle = layout.tops[storey] - height / 2
    blocks = held_blocks(weight, top_load, layout.plan.thickness[wall], height, middle)
    return "held", wall, storey, blocks


def _free(layout: Layout, loads: Loads) -> Iterator[_Part]:
    """Each façade that is not held, from each floor up to its top, with its floors and gable."""
    if not layout.is_free.any():
        return
    plan, stacks = layout.plan, _stacks(layout)
    storeys, stands = np.arange(len(stacks))[:, None], stacks != NONE
    heights, tops = layout.heights[:, None], layout.tops[:, None]
    thickness, per_metre = plan.thickness[stacks], stands / plan.length[stacks]
    own, floors, gables = (
        table[storeys, stacks] * per_metre
        for table in (loads.weights, loads.from_floors, loads.gables)
    )
    weights = (
        Weights.wall(own, thickness, heights, tops - heights)
        + Weights.load(floors, thickness, tops)
        + Weights.gable(2 * gables, thickness, layout.gables[stacks], tops)
    ).above(tops - heights)
    is_free = stands & layout.is_free[storeys, stacks]
    storey = np.nonzero(is_free)[0]
    feet = (layout.tops - layout.heights)[storey]
    yield "free", stacks[is_free], storey, free_blocks(weights[is_free], feet)


def _stacks(layout: Layout) -> Indices:
    """A column for each wall with none on top: it and those beneath it, by storey."""
    plan = layout.plan
    wall = np.setdiff1d(np.arange(len(plan)), plan.supports)
    stacks = np.full((len(layout.heights), len(wall)), NONE)
    for storey in reversed(range(len(stacks))):
        stacks[storey] = np.where(storey < plan.stop[wall], wall, NONE)
        wall = np.where(plan.first[wall] == storey, plan.supports[wall], wall)
    return stacks


def _gables(layout: Layout, loads: Loads) -> Iterator[_Part]:
    if not len(wall := np.flatnonzero((layout.gables > 0) & ~layout.is_concrete)):
        return
    storey, thickness = layout.plan.stop[wall] - 1, layout.plan.thickness[wall]
    height, foot = layout.gables[wall], layout.tops[storey]
    weight = loads.unit_weights[wall] * thickness * height
    held = held_blocks(weight, np.zeros(len(wall)), thickness, height, foot + height / 2)
    yield "held_gable", wall, storey, held
    loose = np.array([not layout.building.walls[at].is_gable_held for at in wall.tolist()])
    triangles = Weights.gable(weight, thickness, height)[loose]
    yield "gable", wall[loose], storey[loose], free_blocks(triangles, foot[loose])
