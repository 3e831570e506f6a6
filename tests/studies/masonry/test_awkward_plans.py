"""Plans and inputs that would flatter a building, unless the method sees through them."""

import pytest

from app.core.errors import Invalid
from app.core.input_checks import validate
from app.studies.masonry import finding
from app.studies.masonry.cautions import cautions
from app.studies.masonry.inputs import MasonryInput
from app.studies.masonry.study import MasonryStudy
from tests.support.masonry import box, changed, run, wall

G = 9.80665


def u_shape(eaves=0):
    """Two wings of 8 m, with a court of 8 m between them."""
    e = eaves
    outer = [[-e, 18 + e], [-e, -e], [24 + e, -e], [24 + e, 18 + e]]
    return [*outer, [16 - e, 18 + e], [16 - e, 8 + e], [8 + e, 8 + e], [8 + e, 18 + e]]


def ring(names, corners):
    sides = zip(names.split(), corners, corners[1:] + corners[:1], strict=True)
    return [wall(*side) for side in sides]


WINGS = box(floors="timber", walls=ring("W S E EndE CourtE Court CourtW EndW", u_shape()))
ANNEX = [wall("Annex", (18, 0), (18, 6), last_storey=1)]


def lines(building):
    return {frozenset(push.line) for push in run(building).pushes if push.direction == "x"}


def doubts(building):
    """The cautions that α may be too high, and whether an adopted factor says so too."""
    given, result = validate(MasonryInput, building), run(building)
    said = [each for each in cautions(given, result) if "may be too high" in each]
    return " ".join(said), finding.offer(given, result).may_be_too_high


def test_the_ends_of_two_wings_do_not_help_each_other_across_the_court():
    alone = {frozenset([name]) for name in ("S", "Court", "EndE", "EndW")}
    assert lines(WINGS | {"outline": u_shape()}) == alone


def test_a_pier_that_is_traced_askew_stays_in_its_line_and_joins_no_other():
    """At 1.9°, its axis passes within 0.3 m of the middle of a wall that is 0.5 m aside."""
    inner = [
        wall("Askew", (0.5, 3), (1.7, 3.04)),
        wall("Next", (5.5, 3), (6.5, 3)),
        wall("Aside", (8, 3.5), (10, 3.5)),
    ]
    found = lines(box(floors="timber", walls=box()["walls"] + inner))
    assert found >= {frozenset(["Askew", "Next"]), frozenset(["Aside"])}


@pytest.mark.parametrize("eaves", [0, 0.8])
def test_walls_that_face_each_other_across_a_court_are_facades(eaves):
    assert {block.support for block in run(WINGS | {"outline": u_shape(eaves)}).blocks} == {"free"}


def test_a_floor_over_a_court_is_doubted_until_the_outline_is_given():
    said, is_warned = doubts(WINGS)
    assert ("Give the floors' outline" in said, is_warned) == (True, True)
    assert doubts(WINGS | {"outline": u_shape()}) == ("", False)
    assert doubts(box(floors="timber")) == ("", False)


def test_wings_on_a_podium_are_doubted_since_one_outline_cannot_show_them():
    front = wall("Front", (8, 18), (16, 18), last_storey=1)
    podium = WINGS | {"walls": [*WINGS["walls"], front], "outline": u_shape()[:4]}
    assert "storey 2 reaches far from all walls" in doubts(podium)[0]


@pytest.mark.parametrize(("porch", "east"), [(0.3, 10.9), (0.6, 10.3), (1.2, 10)])
def test_a_porch_takes_the_balconies_from_the_floors_above_only_on_its_side(porch, east):
    """The outline overhangs the porch by 1.5 m less its depth, which is also the step."""
    walls = [*box()["walls"], wall("Porch", (10 + porch, 0), (10 + porch, 6), last_storey=1)]
    outline = [[-1.5, -1.5], [11.5, -1.5], [11.5, 7.5], [-1.5, 7.5]]
    areas = [storey.floor_area for storey in run(box(walls=walls, outline=outline)).storeys]
    assert areas == pytest.approx([13 * 9, (east + 1.5) * 9], rel=0.005)


@pytest.mark.parametrize(("x", "storey"), [(-3, 1), (17, 2)])
def test_a_new_wall_must_reach_each_of_its_floors(x, storey):
    new = {"name": "New", "kind": "concrete_wall", "cost": 1, "thickness": 0.3}
    new |= {"start": [x, 1], "end": [x, 5]}
    with pytest.raises(Invalid) as raised:
        run(box(walls=box()["walls"] + ANNEX, measures=[new]))
    (error,) = raised.value.errors
    assert (error.place, error.code) == (("measures", 0), "misses_the_floor")
    assert f"above storey {storey}" in error.message


def test_a_buttress_outside_the_facade_reaches_the_floors():
    new = {"name": "New", "kind": "concrete_wall", "cost": 1, "thickness": 0.3, "applied": True}
    built = run(box(measures=[new | {"start": [-5, 3], "end": [-0.2, 3]}]))
    assert built.walls[-1].name == "New"


def test_forces_that_outweigh_the_masses_are_doubted():
    """The one storey weighs 818 kN, of which 142 kN bear on the wall W."""
    assert doubts(changed(box(1), "W", axial_forces=[290])) == ("", False)
    light = box() | {"storeys": [{"height": 3, "load": 5, "mass": 30}]}
    for building in (changed(box(1), "W", axial_forces=[320]), light):
        said, is_warned = doubts(building)
        assert ("storey 1 carry much more" in said, is_warned) == (True, True)


@pytest.mark.parametrize("floors", ["concrete", "timber"])
def test_replacing_walls_takes_no_more_mass_from_a_floor_than_it_was_said_to_have(floors):
    """The plan gives the floor 300 kN and half of the walls' 518.4 kN. Concrete has 25 kN/m³."""
    thin = {"name": "Thin", "kind": "replace", "cost": 1, "thickness": 0.1, "applied": True}
    building = box(floors=floors, measures=[thin | {"walls": ["S", "N", "W", "E"]}])
    found = run(building | {"storeys": [{"height": 3, "load": 5, "mass": 5}]})
    assert found.storeys[0].mass == pytest.approx(5 * 300 / 559.2 + 25 * 32 * 0.15 / G, rel=1e-3)


def test_an_anchored_gable_needs_its_height():
    with pytest.raises(Invalid, match="has no gable"):
        run(changed(box(), "W", gable_held=True))


@pytest.mark.parametrize(
    ("now", "is_stale"),
    [
        ([{"cost": 2, "walls": ["E", "W"]}], False),
        ([{"applied": True}], False),
        ([{"walls": ["W"]}], True),
        ([{}, {"name": "Other", "walls": ["S"], "applied": True}], True),
    ],
)
def test_a_variants_study_is_stale_once_its_measure_or_what_is_built_has_changed(now, is_stale):
    jacket = {"name": "Jacket", "kind": "jacket", "cost": 1, "walls": ["W", "E"]}
    stands = validate(MasonryInput, box(measures=[jacket | each for each in now]))
    variant = validate(MasonryInput, box(measures=[jacket | {"applied": True}]))
    found = MasonryStudy().mismatches({"Stands": (stands, False), "Variant": (variant, True)})
    assert bool(found) == is_stale
