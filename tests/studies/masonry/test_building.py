import cmath
import math

import numpy as np
import pytest

from app.core.errors import Invalid
from app.core.input_checks import validate
from app.studies.masonry import examples
from app.studies.masonry.cautions import cautions
from app.studies.masonry.inputs import MasonryInput
from tests.support.masonry import PLACE, box, changed, random_building, run, wall

MOVES = {
    "moved": (lambda x, y: [x + 2_600_013.7, y + 1_199_990.1], False),
    "mirrored in x": (lambda x, y: [-x, y], False),
    "mirrored in y": (lambda x, y: [x, 7 - y], False),
    "turned": (lambda x, y: [-y, x], True),
}
ROUND = [box(), box(floors="timber"), PLACE | examples.school(), PLACE | examples.apartment_house()]
"""Their round coordinates put cells exactly on the borders between walls."""


def figures(result):
    return [
        *(span.alpha for span in result.shear_spans),
        *sorted(push.alpha for push in result.pushes),
        *(block.alpha for block in result.blocks),
        *sorted(wall.axial_forces[0] for wall in result.walls),
    ]


@pytest.mark.parametrize("building", [*map(random_building, range(10)), *ROUND])
def test_moving_mirroring_turning_or_reordering_the_plan_changes_nothing(building):
    building = building | {"measures": []}
    expected = figures(run(building))
    for name, (move, swaps) in MOVES.items():
        walls = [
            w | {"start": move(*w["end"]), "end": move(*w["start"])} for w in building["walls"]
        ]
        other = {"x": "y", "y": "x"} if swaps else {}
        spans = (s.get("span", "both") for s in building["storeys"])
        storeys = [
            s | {"span": other.get(n, n)} for s, n in zip(building["storeys"], spans, strict=True)
        ]
        found = figures(run(building | {"walls": walls[::-1], "storeys": storeys}))
        assert found == pytest.approx(expected, rel=1e-5), name


@pytest.mark.parametrize("seed", range(4))
def test_alpha_falls_in_proportion_to_the_action_and_the_scales_say_so(seed):
    building = random_building(seed)
    found = run(building, with_scales=True)
    assert run(building | {"importance_factor": 1.5}).alpha == pytest.approx(found.alpha / 1.5)
    for fact, value in (("seismic_zone", "Z1a"), ("ground_class", "D")):
        other = run(building | {fact: value}).alpha
        assert found.alpha * found.scales[value] == pytest.approx(other)


@pytest.mark.parametrize("seed", range(4))
def test_the_curve_that_is_drawn_is_the_one_that_was_assessed(seed):
    found = run(random_building(seed))
    push, d, v = found.governing_push, found.displacements, found.shears
    assert (d[-1], v[-1]) == pytest.approx((push.displacement_capacity, push.peak_shear))
    at_yield = 2 * (d[-1] - np.trapezoid(v, d) / v[-1]) / push.participation
    assert at_yield == pytest.approx(push.yield_displacement, rel=1e-4)
    assert max(max(each.usage) for each in found.walls) == 1


def test_the_centre_of_stiffness_lies_nearer_to_the_stiffer_wall():
    found = run(changed(box(), "W", thickness=0.9))
    assert found.storeys[0].stiffness_centre == pytest.approx([2.5, 3])


def test_timber_floors_hold_inner_walls_but_only_anchored_facades():
    building = box(floors="timber", walls=[*box()["walls"], wall("Inner", (4, 0), (4, 6))])
    supports = {
        block.wall: block.support for block in run(changed(building, "E", held=True)).blocks
    }
    assert supports == {"S": "free", "N": "free", "W": "free", "E": "held", "Inner": "held"}


def test_the_facades_of_a_recess_are_found_without_an_outline():
    corners = [(0, 0), (10, 0), (10, 3), (4, 3), (4, 8), (0, 8)]
    walls = [wall(f"W{n}", corners[n - 1], corner) for n, corner in enumerate(corners)]
    assert {block.support for block in run(box(walls=walls, floors="timber")).blocks} == {"free"}


def test_concrete_slabs_do_not_hold_a_gable():
    [gable, *_others] = run(changed(box(), "W", gable=4)).blocks
    assert (gable.support, gable.level) == ("gable", 6)
    assert gable.activation == pytest.approx(1.5 * 0.3 / 4)


def added(*walls, **changes):
    return box(walls=[*box()["walls"], *walls], **changes)


def in_millimetres(building):
    walls = building["walls"]
    return building | {"walls": [w | {"end": [1000 * v for v in w["end"]]} for w in walls]}


def with_measure(kind, **values):
    return box(measures=[{"name": "M", "kind": kind, "cost": 1, **values}])


_S, _N, _W, _E = box()["walls"]
_UPPER = wall("Upper", (3, 3), (6, 3), first_storey=2)
_SHORT = wall("Short", (3, 3), (5, 3), last_storey=1)
REFUSED = [
    (added(_UPPER), "walls.4", "stands_on_nothing", "“Upper” stands on nothing"),
    (added(_SHORT, _UPPER), "walls.5", "stands_on_nothing", "“Upper”"),
    (added(_UPPER | {"material": "new_concrete"}), "walls.4", "concrete_above_ground", "“Upper”"),
    (box(walls=[_S, _N]), "storeys.0", "one_direction", "one direction only"),
    (box(walls=[_S, _N, _W | {"last_storey": 1}]), "storeys.1", "one_direction", "Storey 2"),
    (box(walls=[_S, _W]), "storeys.0", "no_torsional_stiffness", "one point"),
    (box(walls=[w | {"last_storey": 1} for w in box()["walls"]]), "storeys.1", "no_walls", "2"),
    (changed(box(), "N", axial_forces=[6500, 9]), "walls.1", "crushed", "“N” is crushed"),
    (changed(box(), "N", axial_forces=[50, 0]), "walls.1.axial_forces.1", "no_compression", ""),
    (changed(box(), "N", axial_forces=[50], last_storey=None), "walls.1.axial_forces", "count", ""),
    (changed(box(), "N", thickness=300), "walls.1.thickness", "not_in_metres", "millimetres"),
    (changed(box(), "N", thickness=15), "walls.1.thickness", "not_in_metres", "centimetres"),
    (in_millimetres(box()), "walls.0.end", "not_in_metres", "10'000 m long"),
    (box() | {"storeys": [{"height": 2700, "load": 5}]}, "storeys.0.height", "not_in_metres", ""),
    (box() | {"storeys": [{"height": 3, "mass": 9}]}, "storeys.0", "mass_too_small", "26.4 t"),
    (box() | {"storeys": [{"height": 3}]}, "storeys.0.load", "missing", "load or its mass"),
    (added(wall("Far", (900, 0), (905, 0))), "walls", "not_in_metres", "905 m"),
    (added(wall("Twice", (4, 0.1), (6, 0.1))), "walls.4", "overlap", "“Twice” overlaps “S”"),
    (added(wall("S", (4, 3), (6, 3))), "walls.4.name", "duplicate", "“S”"),
    (changed(box(), "N", material="clay"), "walls.1.material", "unknown_material", "“clay”"),
    (changed(box(), "N", material={"units": "solid"}), "walls.1.material.fc", "missing", ""),
    (changed(box(), "N", last_storey=3), "walls.1.last_storey", "no_such_storey", "storey 3"),
    (box(outline=[[0, 0], [10, 6], [10, 0], [0, 6]]), "outline", "outline", "in their order"),
    (box(outline=[[0, 0], [5, 0], [5, 6], [0, 6]]), "walls.3", "outside_the_floor", "“E”"),
    (box(outline=[[0, 0], [0, 0], [10, 0]]), "outline", "outline", "three corners"),
    (box(walls=[_S] * 501), "walls", "too_long", "500"),
    (with_measure("jacket", walls=["X"]), "measures.0.walls", "unknown_wall", "“X”"),
    (with_measure("jacket", walls=["S"], force=9), "measures.0.force", "not_used", "empty"),
    (with_measure("post_tension", walls=["W"], force=9000), "measures.0", "crushed", "“W”"),
    (with_measure("stiffen_floors"), "measures.0.kind", "not_flexible", "rigid"),
    (with_measure("anchor_gable"), "measures.0.walls", "no_gable", "gable"),
    (
        changed(with_measure("grout", walls=["S"]), "S", material="perforated_brick"),
        *("measures.0", "no_factor", "“S”"),
    ),
]


@pytest.mark.parametrize(("building", "field", "code", "words"), REFUSED)
def test_what_the_method_does_not_cover_is_refused_by_name(building, field, code, words):
    with pytest.raises(Invalid) as refused:
        run(building)
    first = refused.value.errors[0]
    assert (first.field, first.code) == (field, code)
    assert words in first.message


def test_a_wall_ends_with_its_forces_unless_it_says_where_it_ends():
    found = run(added(wall("Low", (3, 3), (6, 3), axial_forces=[90])))
    assert [len(each.strengths) for each in found.walls] == [2, 2, 2, 2, 1]


def test_a_repeated_corner_does_not_change_an_outline():
    corners = [[0, 0], [10, 0], [10, 6], [10, 6], [0, 6], [0, 0]]
    assert run(box(outline=corners)).alpha == pytest.approx(run(box()).alpha)


def turned(building, degrees):
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    ends = (
        {k: [c * w[k][0] - s * w[k][1], s * w[k][0] + c * w[k][1]] for k in ("start", "end")}
        for w in building["walls"]
    )
    return building | {"walls": [w | e for w, e in zip(building["walls"], ends, strict=True)]}


@pytest.mark.parametrize(
    ("building", "words"),
    [
        (changed(box(), "W", axial_forces=[2700, 500]), "W: σ/fc lies outside"),
        (turned(box(), 30), "lie at 30.0° to the plan's axes"),
        (box() | {"storeys": [{"height": 3, "load": 5, "mass": 20}]}, "stated mass of 20 t"),
        (box() | {"storeys": [{"height": 3, "mass": 300}]}, "which is unusual"),
    ],
)
def test_what_is_doubtful_gets_a_caution(building, words):
    assert words in " ".join(cautions(validate(MasonryInput, building), run(building)))
    assert not list(cautions(validate(MasonryInput, box()), run(box())))


@pytest.mark.parametrize("degrees", [3, -30, 45])
@pytest.mark.parametrize("building", [box(floors="timber"), random_building(0)])
def test_a_plan_that_is_drawn_at_an_angle_is_pushed_along_its_main_walls(building, degrees):
    """Along the plan's own axes, the first house had twice its α at 45°."""
    building = building | {"storeys": [s | {"span": "both"} for s in building["storeys"]]}
    straight, found = run(building), run(turned(building, degrees))
    assert figures(found) == pytest.approx(figures(straight), rel=1e-5)
    centre = complex(*straight.storeys[0].centre) * cmath.rect(1, math.radians(degrees))
    assert complex(*found.storeys[0].centre) == pytest.approx(centre)
