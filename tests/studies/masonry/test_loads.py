"""Loads and masses from the plan, against closed forms. Solid brick weighs 18 kN/m³."""

import math

import numpy as np
import pytest

from tests.support.masonry import box, changed, random_building, run, wall

G = 9.80665
OWN = 18 * 0.3 * 3
"""A wall's weight in kN for each metre and storey."""


def floor_areas(building):
    """The area of the top floor that each wall carries, at 5 kN/m²."""
    walls = run(building).walls
    return {w.name: (w.axial_forces[-1] - OWN * math.dist(w.start, w.end)) / 5 for w in walls}


def spanning(span, **changes):
    return box(**changes) | {"storeys": [{"height": 3, "load": 5, "span": span}]}


def test_a_slab_bears_on_its_four_walls_in_trapezoids_and_triangles():
    assert floor_areas(box()) == pytest.approx({"S": 21, "N": 21, "W": 9, "E": 9}, rel=2e-3)


@pytest.mark.parametrize("at", [2, 2.07, 3.333])
def test_an_inner_wall_takes_half_of_each_bay_wherever_it_lies_between_the_cells(at):
    walls = [*box()["walls"], wall("Inner", (0, at), (10, at))]
    along = floor_areas(spanning("y", walls=walls))
    expected = {"S": 5 * at, "N": 5 * (6 - at), "Inner": 30, "W": 0, "E": 0}
    assert along == pytest.approx(expected, abs=1e-6)
    trapezoids = sum(bay / 2 * (10 - bay / 2) for bay in (at, 6 - at))
    assert floor_areas(box(walls=walls))["Inner"] == pytest.approx(trapezoids, rel=3e-3)


def test_joists_over_a_window_bear_on_the_piers_beside_it():
    walls = [wall("S1", (0, 0), (2, 0)), wall("S2", (5, 0), (10, 0)), *box()["walls"][1:]]
    areas = floor_areas(spanning("y", walls=walls))
    assert [areas[name] for name in ("S1", "S2", "N")] == pytest.approx([10.5, 19.5, 30], rel=5e-3)


def test_an_outline_leaves_out_a_recess_that_the_walls_enclose():
    corners = [(0, 0), (10, 0), (10, 3), (4, 3), (4, 8), (0, 8)]
    walls = [wall(f"W{n}", corners[n - 1], corner) for n, corner in enumerate(corners)]
    assert run(box(walls=walls)).storeys[0].floor_area == pytest.approx(65, rel=2e-3)
    outlined = run(box(walls=walls, outline=[list(corner) for corner in corners]))
    assert outlined.storeys[0].floor_area == pytest.approx(50, rel=2e-3)


def test_a_floor_has_its_load_half_the_walls_below_and_above_and_the_gable():
    lower, upper = run(changed(box(), "W", gable=4)).storeys
    assert lower.mass == pytest.approx((300 + 32 * OWN) / G)
    gable = 18 * 0.3 * 6 * 4 / 2
    whole = 300 + 16 * OWN + gable
    assert upper.mass == pytest.approx(whole / G)
    assert upper.centre == pytest.approx([5 * (whole - gable) / whole, 3])


def test_a_mass_stands_in_for_the_load():
    masses = [(300 + 32 * OWN) / G, (300 + 16 * OWN) / G]
    weighed = run(box() | {"storeys": [{"height": 3, "mass": mass} for mass in masses]})
    assert [storey.floor_load for storey in weighed.storeys] == pytest.approx([5, 5])


def test_a_stated_force_is_passed_down_and_so_is_a_wall_on_a_wall():
    stated = run(changed(box(), "W", axial_forces=[None, 500]))
    assert stated.walls[2].axial_forces == pytest.approx([500 + 45 + 6 * OWN, 500], rel=1e-3)
    stacked = changed(box(), "W", last_storey=1)
    stacked["walls"].append(wall("Upper", (0, 0), (0, 6), thickness=0.15, first_storey=2))
    [foot] = run(stacked).walls[2].axial_forces
    assert foot == pytest.approx(2 * 45 + 1.5 * 6 * OWN, rel=2e-3)


def test_under_flexible_floors_each_line_has_the_mass_that_is_nearest():
    walls = [*box()["walls"], wall("Inner", (4, 0), (4, 6))]
    pushes = run(box(1, walls=walls, floors="timber")).pushes
    masses = {p.line[0]: p.mass * G for p in pushes if (p.direction, p.pattern) == ("y", "uniform")}
    widths = {"W": 2, "Inner": 5, "E": 3}
    expected = {name: 30 * width + (6 + 2 * width) * OWN / 2 for name, width in widths.items()}
    assert masses == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("seed", range(12))
def test_the_walls_loads_add_up_to_the_floors(seed):
    building = random_building(seed)
    found, storeys = run(building), building["storeys"]
    weights = {"solid_brick": 18, "perforated_brick": 15, "split_stone": 21, "new_concrete": 25}
    own = 0
    for each in building["walls"]:
        height = sum(storey["height"] for storey in storeys[: each.get("last_storey")])
        section = math.dist(each["start"], each["end"]) * each["thickness"]
        own += weights[each["material"]] * section * (height + each.get("gable", 0) / 2)
    floors = 0
    for storey, floor in zip(storeys, found.storeys, strict=True):
        x, y = np.array(floor.outlines[0]).T
        floors += storey["load"] * abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
    assert sum(w.axial_forces[0] for w in found.walls) - own == pytest.approx(floors, rel=1e-3)
    for direction in "xy" * (building["floors"] == "timber"):
        lines = (p for p in found.pushes if (p.direction, p.pattern) == (direction, "uniform"))
        assert sum(p.mass for p in lines) == pytest.approx(sum(s.mass for s in found.storeys))
