import math
import random
from itertools import combinations

import pytest

from app.core.errors import Invalid
from app.core.input_checks import validate
from app.domain.masonry.search import search
from app.studies.masonry.inputs import MasonryInput
from app.studies.masonry.modelling import model_of, spans_of
from tests.support.masonry import box, changed, random_building, run, wall


def measure(kind, name=None, cost=1, **values):
    return {"name": name or kind, "kind": kind, "cost": cost, **values}


def applied(building, *measures):
    return run(building | {"measures": [each | {"applied": True} for each in measures]})


def alphas(result):
    return [each.alpha for each in (*result.pushes, *result.blocks)]


STRONGER = {"based_on": "solid_brick", "fc": 5.1, "fv0": 0.3, "fb": 22.5, "e": 2250, "g": 750}
TIMBER = changed(box(floors="timber", shear_span="slabs"), "W", gable=3)
ANCHORED = changed(TIMBER, "W", gable_held=True)


@pytest.mark.parametrize(
    ("before", "done", "after"),
    [
        (box(), measure("jacket", walls=["W"]), changed(box(), "W", material=STRONGER)),
        (TIMBER, measure("anchor_gable"), ANCHORED),
        (TIMBER, measure("anchor", walls=["W"]), changed(ANCHORED, "W", held=True)),
        (TIMBER, measure("stiffen_floors"), TIMBER | {"floors": "stiff_timber"}),
    ],
)
def test_a_measure_gives_what_the_changed_building_gives(before, done, after):
    assert alphas(applied(before, done)) == pytest.approx(alphas(run(after)))
    assert alphas(run(before)) != pytest.approx(alphas(run(after)))


@pytest.mark.parametrize("floors", ["concrete", "timber"])
def test_a_replaced_wall_is_a_concrete_wall_with_its_load_and_its_weight(floors):
    building = box(1, floors=floors)
    found = applied(building, measure("replace", walls=["W"], thickness=0.2))
    expected = run(changed(building, "W", material="new_concrete", thickness=0.2))
    assert alphas(found) == pytest.approx(alphas(expected))
    assert [block.wall for block in found.blocks if block.wall == "W"] == []


def test_replacing_a_wall_replaces_the_walls_on_it():
    stacked = changed(box(), "W", last_storey=1)
    stacked["walls"].append(wall("Upper", (0, 0), (0, 6), first_storey=2))
    done = measure("replace", walls=["W"])
    assert alphas(applied(stacked, done)) == pytest.approx(alphas(applied(box(), done)))


def test_a_new_wall_adds_its_mass_and_takes_no_load_from_the_masonry():
    before = run(box())
    after = applied(box(), measure("concrete_wall", start=[5, 1], end=[5, 5], thickness=0.25))
    *masonry, new = after.walls
    assert [w.axial_forces for w in masonry] == [w.axial_forces for w in before.walls]
    assert new.axial_forces == pytest.approx([150, 75])
    assert after.storeys[0].mass - before.storeys[0].mass == pytest.approx(75 / 9.80665)


def test_strips_and_tendons_act_only_up_to_their_storey():
    before = run(box()).walls
    strips = measure("strips", walls=["S"], strength=700, drift=0.008, last_storey=1)
    tendons = measure("post_tension", walls=["N"], force=200, last_storey=1)
    south, north, *_others = applied(box(), strips, tendons).walls
    assert (south.strengths[0], south.design_drifts[0]) == pytest.approx((700, 0.008))
    assert south.strengths[1] == before[0].strengths[1]
    lower, upper = before[1].axial_forces
    assert north.axial_forces == pytest.approx([lower + 200, upper])


def candidates(building, seed):
    rng = random.Random(seed)
    names = [w["name"] for w in building["walls"] if w["material"] != "new_concrete"]
    found = [
        measure("jacket", walls=rng.sample(names, 6)),
        measure("post_tension", walls=rng.sample(names, 2), force=100),
        measure("anchor"),
        measure("concrete_wall", "along", start=[2, 7], end=[7, 7], thickness=0.25, group="A"),
        measure("concrete_wall", "across", start=[12, 1], end=[12, 4.5], thickness=0.25),
        measure("replace", walls=[rng.choice(names)], group=rng.choice((None, "A"))),
        *[measure("stiffen_floors")] * (building["floors"] == "timber"),
    ]
    return [each | {"cost": rng.randrange(1000, 90_000)} for each in found]


@pytest.mark.parametrize("seed", [0, 1, 5])
def test_the_search_equals_trying_every_set_in_a_study_of_its_own(seed):
    building = random_building(seed)
    measures, tried = candidates(building, seed), []
    for size in range(len(measures) + 1):
        for chosen in combinations(measures, size):
            try:
                alpha = math.floor(100 * applied(building, *chosen).alpha)
            except Invalid as invalid:
                if invalid.errors[0].code != "excluded":
                    raise
                continue
            tried.append((sum(m["cost"] for m in chosen), alpha, [m["name"] for m in chosen]))
    cheapest = [s for s in sorted(tried) if not any(c < s[0] and a >= s[1] for c, a, _ in tried)]
    found = run(building | {"measures": measures}).search
    assert [(s.cost, math.floor(100 * s.alpha), s.measures) for s in found.frontier] == cheapest
    assert (found.sets_tried, found.is_complete) == (len(tried), True)
    assert len(cheapest) > 1


def test_a_measure_that_lowers_alpha_is_never_offered():
    """Jacketing makes the strong side stiffer still, so the floor turns more."""
    building = changed(box(3), "E", end=[10, 2])
    done = measure("jacket", walls=["S"], factor=5)
    assert applied(building, done).alpha < run(building).alpha
    assert [s.measures for s in run(building | {"measures": [done]}).search.frontier] == [[]]


def test_a_search_that_cannot_try_every_set_says_so_and_finds_only_true_results():
    building = random_building(1)
    measures = candidates(building, 1)
    given = validate(MasonryInput, building | {"measures": measures})
    found = search(model_of(given, spans_of(given)), given.spectrum, most_sets=20)
    assert (found.is_complete, found.tried) == (False, 20)
    assert len(found.choices) > 1
    for choice in found.choices:
        alone = applied(building, *(measures[at] for at in choice.measures))
        assert choice.alpha == pytest.approx(alone.alpha)


def test_the_search_builds_on_applied_measures_and_leaves_out_what_they_exclude():
    measures = [
        measure("anchor", cost=500, applied=True),
        measure("jacket", walls=["W"], applied=True),
        measure("grout", walls=["W", "E"]),
        measure("stiffen_floors"),
    ]
    found = run(TIMBER | {"measures": measures})
    assert found.search.sets_tried == 2
    assert (found.search.frontier[0].cost, found.search.frontier[0].alpha) == (0, found.alpha)
