"""What the worked cases do not reach, against a calculation in plain Python, in m, kN and t."""

from itertools import accumulate, pairwise, product
from math import dist, pi, sqrt

import pytest

from tests.support.masonry import PLACE, box, changed, run, wall
from tests.support.pages import on_one_database

G, GROUND, TB, TC = 9.81, 1.6 * 1.45, 0.1, 0.4
HEIGHTS, LOADS = (3.4, 3.0, 2.7), (3.5, 3.0, 2.0)
TOPS = list(accumulate(HEIGHTS))
STOREYS = [{"height": height, "load": load} for height, load in zip(HEIGHTS, LOADS, strict=True)]
STONE = {"thickness": 0.5, "material": "split_stone"}
WALLS = [
    wall("S1", (0, 0), (4, 0), **STONE),
    wall("S2", (5.5, 0), (10, 0), **STONE),
    wall("Middle", (2, 2.8), (7, 2.8), **STONE),
    wall("N", (0, 7), (10, 7), **STONE),
    wall("W", (0, 0), (0, 7), **STONE),
    wall("E1", (10, 0), (10, 2), **STONE),
    wall("E2", (10, 3.4), (10, 7), **STONE),
]
LINES = {"x": [["S1", "S2"], ["Middle"], ["N"]], "y": [["W"], ["E1", "E2"]]}
HOUSE = PLACE | {"floors": "timber", "shear_span": "slabs", "storeys": STOREYS, "walls": WALLS}
LENGTHS = {each["name"]: dist(each["start"], each["end"]) for each in WALLS}
CELLS = [(0.05 + i / 10, 0.05 + j / 10) for i, j in product(range(100), range(70))]


def spectrum(period, eta=1):
    rise = 1 + (2.5 * eta - 1) * min(period / TB, 1)
    return GROUND * rise * min(TC / period, 1) * min(2 / period, 1)


def shares(points, names):
    """The share of the points that is nearest to each wall. All walls run along x or y."""
    found, walls = dict.fromkeys(LENGTHS, 0.0), [each for each in WALLS if each["name"] in names]
    for point in points:
        far = {
            w["name"]: dist(point, list(map(min, map(max, point, w["start"]), w["end"])))
            for w in walls
        }
        least = min(far.values())
        nearest = [name for name in far if far[name] < least + 1e-9]
        for name in nearest:
            found[name] += 1 / len(points) / len(nearest)
    return found


def stone_spring(length, height, force, factor):
    """Stiffness, strength and design displacement of split stone, with H0 = H."""
    area, fc, ft = 0.5 * length, 3200 * factor / 1.35, 1.5 * 65 * factor / 1.35
    flexure = force * length / (2 * height) * (1 - force / area / (0.85 * fc))
    diagonal = area * ft / min(max(height / length, 1), 1.5) * sqrt(1 + force / area / ft)
    give = 2 * height**3 / (6 * 1740e3 * area * length**2 / 12) + 1.2 * height / (580e3 * area)
    drift = 0.75 * (0.01 if flexure < diagonal else 0.005) / 1.3
    return factor / give / 2, min(flexure, diagonal), drift * height


def storey_curve(springs, share):
    """Base shears and drifts, up to the first wall's limit."""
    end = min(limit for _k, _v, limit in springs)
    drifts = sorted({0, end, *(v / k for k, v, _limit in springs if v / k < end)})
    return [(sum(min(k * d, v) for k, v, _limit in springs) / share, d) for d in drifts]


def drift_at(curve, shear):
    (v0, d0), (v1, d1) = next(pair for pair in pairwise(curve) if pair[1][0] >= shear)
    return d0 + (d1 - d0) * (shear - v0) / (v1 - v0)


def push(springs, masses, shape):
    """Peak shear, displacement capacity, T* and α of a line of walls."""
    forces = [m * f for m, f in zip(masses, shape, strict=True)]
    curves = [storey_curve(each, sum(forces[n:]) / sum(forces)) for n, each in enumerate(springs)]
    weakest = min(curves, key=lambda curve: curve[-1][0])
    peak, last = weakest[-1]
    shears = sorted({v for curve in curves for v, _d in curve if v <= peak})
    points = [(v, sum(drift_at(curve, v) for curve in curves)) for v in shears]
    roof = points[-1][1] + last - drift_at(weakest, peak)
    area = sum(
        (v0 + v1) / 2 * (d1 - d0) for (v0, d0), (v1, d1) in pairwise([*points, (peak, roof)])
    )
    gamma = sum(forces) / sum(force * f for force, f in zip(forces, shape, strict=True))
    at_yield = 2 * (roof - area / peak)
    period = 2 * pi * sqrt(sum(forces) * at_yield / peak)
    ratio = min(1 + (roof / at_yield - 1) * min(period / TC, 1), 3)
    return peak, roof, period, ratio * peak / gamma / sum(forces) / spectrum(period)


@pytest.fixture(scope="module")
def lines():
    """For each line, its walls' axial forces and its floors' masses."""
    carried, found = shares(CELLS, LENGTHS), {}
    for of_direction in LINES.values():
        resisting = [name for line in of_direction for name in line]
        floor, metres = shares(CELLS, resisting), {name: LENGTHS[name] for name in resisting}
        for other in (each for each in WALLS if each["name"] not in resisting):
            ends = list(zip(other["start"], other["end"], strict=True))
            points = [[a + (b - a) * (n + 0.5) / 200 for a, b in ends] for n in range(200)]
            across = shares(points, resisting)
            metres = {n: metres[n] + across[n] * LENGTHS[other["name"]] for n in resisting}
        for line in of_direction:
            area, per_height = 70 * sum(map(floor.get, line)), 10.5 * sum(map(metres.get, line))
            masses = [
                (LOADS[n] * area + per_height * sum(HEIGHTS[n : n + 2]) / 2) / G for n in range(3)
            ]
            forces = {
                name: [
                    70 * carried[name] * sum(LOADS[n:]) + 10.5 * LENGTHS[name] * sum(HEIGHTS[n:])
                    for n in range(3)
                ]
                for name in line
            }
            found[tuple(line)] = forces, masses
    return found


@pytest.mark.parametrize("jacketed", [[], ["S2", "W", "E1"]], ids=["as built", "jacketed"])
def test_under_flexible_floors_each_line_stands_alone_with_the_nearest_mass(lines, jacketed):
    jacket = {"name": "J", "kind": "jacket", "cost": 1, "walls": jacketed, "last_storey": 2}
    result = run(HOUSE | {"measures": [jacket | {"applied": True}] if jacketed else []})
    assert len(result.pushes) == 2 * len(lines)
    for found in result.pushes:
        forces, masses = lines[tuple(sorted(found.line))]
        springs = [
            [
                stone_spring(
                    LENGTHS[w], height, forces[w][n], 1.5 if w in jacketed and n < 2 else 1
                )
                for w in forces
            ]
            for n, height in enumerate(HEIGHTS)
        ]
        shape = [top / TOPS[-1] if found.pattern == "triangular" else 1 for top in TOPS]
        values = found.peak_shear, found.displacement_capacity, found.period, found.alpha
        assert values == pytest.approx(push(springs, masses, shape), rel=0.005), found.line


def free_block(foot, period, floor_width):
    """α0 and both α of a metre of façade from this floor up, with a gable of 3 m, in slices."""
    level, weights = [0, *TOPS][foot], []
    for n in range(500):
        middle, height = (n + 0.5) / 500, TOPS[-1] - level
        weights.append((10.5 * height / 500, middle * height))
        weights.append((10.5 * (1 - middle) * 3 / 500, height + 3 * middle))
    weights += [(LOADS[n] * floor_width, TOPS[n] - level) for n in range(foot, 3)]
    total, first, second = (sum(p * y**power for p, y in weights) for power in range(3))
    activation = total * 0.5 / (2 * first)
    onset = activation * G / (first**2 / (total * second) * 1.35)
    floor = spectrum(period) * 9 / 7 * level / TOPS[-1] * sqrt(1.01)
    linear, limit = 2 * onset / max(floor, GROUND), 0.4 * activation * second / first
    own, eta = 1.68 * pi * sqrt(limit / (0.6 * onset)), sqrt(10 / 13)
    assert own > 1.1 * period
    b = 1.1 * eta / sqrt(0.05)
    on_floor = b * floor / (1 + (b - 1) * (own / (1.1 * period) - 1) ** 1.2)
    demand = max(max(on_floor, spectrum(own, eta)) * own**2, b * floor * (1.1 * period) ** 2)
    return activation, linear, max(limit / (demand / (4 * pi**2)), linear / 2)


@pytest.mark.parametrize("check", ["linear", "nonlinear"])
def test_a_facade_rocks_from_its_worst_floor_up_with_its_floors_and_its_gable(check):
    result = run(changed(HOUSE, "W", gable=3) | {"out_of_plane_check": check})
    [found] = (each for each in result.blocks if (each.wall, each.support) == ("W", "free"))
    width = 70 * shares(CELLS, LENGTHS)["W"] / 7
    blocks = [free_block(foot, found.period, width) for foot in range(3)]
    worst = min(blocks, key=lambda block: block[1 if check == "linear" else 2])
    assert found.storey == blocks.index(worst) + 1
    values = found.activation, found.alpha_linear, found.alpha_nonlinear
    assert values == pytest.approx(worst, rel=0.005)


@on_one_database
@pytest.mark.parametrize("storeys", [1, 4])
def test_a_new_concrete_wall_is_the_cantilever_of_the_member_method(owner, storeys):
    new = {"name": "New", "kind": "concrete_wall", "cost": 1, "applied": True, "thickness": 0.25}
    result = run(box(storeys, measures=[new | {"start": [3, 3], "end": [5, 3]}]))
    [found] = (each for each in result.walls if each.is_concrete)
    tops, uniform = range(3, 3 * storeys + 1, 3), result.governing_push.pattern == "uniform"
    masses = [storey.mass_from_plan for storey in result.storeys]
    forces = [mass * (1 if uniform else top) for mass, top in zip(masses, tops, strict=True)]
    span = sum(force * top for force, top in zip(forces, tops, strict=True)) / sum(forces)
    given = {"kind": "wall", "width": 250, "depth": 2000, "bar_offset": 100, "bar_diameter": 16}
    given |= {"tension_area": 1000, "compression_area": 1000, "web_area": 1500, "fc": 38, "fy": 550}
    given |= {"hoop_area": 250, "hoop_spacing": 200, "fyw": 550, "confinement_effectiveness": 0}
    given |= {"axial_force": 25 * 0.5 * 3 * storeys, "shear_span": 1000 * span}
    given |= {"seismic_detailing": True, "klg": 3, "kld": 3, "klm": 3, "analysis": "nonlinear"}
    member = owner.api.post("/member-capacity", json=given).json()

    shears = [member["yield_shear"] * sum(forces[n:]) / sum(forces) for n in range(storeys)]
    assert found.strengths == pytest.approx(shears)
    assert found.stiffnesses == pytest.approx([v / (3 * member["yield_rotation"]) for v in shears])
    design = member["design"]
    rotation = min(design["rotation_capacity"], design["shear_failure_rotation"] or 1)
    assert found.design_drifts == pytest.approx([rotation] * storeys)
