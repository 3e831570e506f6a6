"""OpenSeesPy's side of the checks on masonry. It runs in the peer's environment.

It gets the walls' ends and springs, and the floors' masses. The loads, the whole building's
equilibrium, the curve and N2 are worked out here, from the method's page.
"""

import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.metadata import version
from itertools import product

import numpy as np
import openseespy.opensees as ops

HARDENING = 1e-7
"""Without any, the stiffness of a mechanism could not be factored."""
FINE = 2_000
"""The steps of a reference push, for each least drift limit of a wall."""


@dataclass(frozen=True)
class Scheme:
    model: str = "elements"
    system: str = "ProfileSPD"
    algorithm: str = "Newton"
    tolerance: float = 1e-10
    """Of the displacements' last change, in m."""


SCHEMES = [
    Scheme(*each)
    for each in product(
        ("elements", "fibres"),
        ("ProfileSPD", "BandGeneral"),
        ("Newton", "KrylovNewton"),
        (1e-3, 1e-4, 1e-5, 1e-7),
    )
]
STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50, 64)


class Push:
    """Coordinates count from the point at which the roof is pushed."""

    def __init__(self, given: dict, span: int, axis: int, pattern: int, side: int) -> None:
        self.axis, self.masses, self.spectrum = axis, given["masses"], given["spectrum"]
        self.stiffness, self.strength, self.limit = given["springs"][:, span, pattern]
        tops = np.cumsum(given["heights"])
        self.shape = tops / tops[-1] if pattern else np.ones(len(tops))
        self.forces = self.masses * self.shape / (self.masses @ self.shape)
        ends, points = given["ends"], given["centres"].copy()
        points[:, 1 - axis] += side * 0.05 * np.ptp(ends[..., 1 - axis])
        self.points, self.middles = points - points[-1], ends.mean(axis=1) - points[-1]
        along = ends[:, 1] - ends[:, 0]
        self.along = along / np.hypot(*along.T)[:, None]
        (x, y), (dx, dy) = self.middles.T, self.along.T
        self.levers = x * dy - y * dx
        self.arms = self.points[:, 0] if axis else -self.points[:, 1]
        self.floors = range(1, len(tops) + 1)

    def build(self, scheme: Scheme, steps: float) -> None:
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        for floor in (0, *self.floors):
            ops.node(floor, 0.0, 0.0)
        ops.fix(0, 1, 1, 1)
        springs = [
            (1000 * (storey + 1) + wall, storey, wall)
            for storey, wall in np.argwhere(self.stiffness > 0).tolist()
        ]
        for tag, storey, wall in springs:
            values = self.strength[storey, wall], self.stiffness[storey, wall], HARDENING
            ops.uniaxialMaterial("Steel01", tag, *values)
        (self._elements if scheme.model == "elements" else self._fibres)(springs)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for floor, force, arm in zip(self.floors, self.forces, self.arms, strict=True):
            ops.load(floor, force * (1 - self.axis), force * self.axis, force * arm)
        ops.numberer("Plain")
        ops.system(scheme.system)
        ops.test("NormDispIncr", scheme.tolerance, 30)
        ops.algorithm(scheme.algorithm)
        self.step = self.limit[self.stiffness > 0].min() / steps
        self._control(self.step)
        ops.analysis("Static")

    def _elements(self, springs: list) -> None:
        """The usual model: an element for each spring, between nodes tied to the floors."""
        nodes = set()
        for tag, storey, wall in springs:
            for floor, node in ((storey, tag - 900), (storey + 1, tag + 100)):
                if node not in nodes:
                    nodes.add(node)
                    ops.node(node, *self.middles[wall])
                    ops.rigidLink("beam", floor, node) if floor else ops.fix(node, 1, 1, 1)
            spring = "-mat", tag, "-dir", 1, *_orientation(*self.along[wall])
            ops.element("zeroLength", tag, tag - 900, tag + 100, *spring)
        ops.constraints("Transformation")

    def _fibres(self, springs: list) -> None:
        """A storey's parallel walls as the fibres of one section, which stays plane.

        That is a rigid floor too, and needs neither nodes for the walls nor constraints.
        """
        groups: dict[tuple, list] = {}
        for tag, storey, wall in springs:
            groups.setdefault((storey, *self.along[wall].round(12)), []).append((tag, wall))
        for section, ((storey, *along), fibres) in enumerate(groups.items(), 1):
            ops.section("Fiber", section, "-noCentroid")
            for tag, wall in fibres:
                ops.fiber(-self.levers[wall], 0.0, 1.0, tag)
            nodes = storey, storey + 1
            ops.element("zeroLengthSection", section, *nodes, section, *_orientation(*along))
        ops.constraints("Plain")

    def _control(self, step: float) -> None:
        ops.integrator("DisplacementControl", self.floors[-1], self.axis + 1, step)

    def _advance(self, step: float, halvings: int) -> bool:
        if ops.analyze(1) == 0:
            return True
        if not halvings:
            return False
        self._control(step / 2)
        has_advanced = self._advance(step / 2, halvings - 1)
        self._control(step)
        return has_advanced

    def solve(self, halvings: int = 0) -> np.ndarray:
        """Peak shear, displacement capacity, T*, α, the storey, and how many springs unloaded."""
        axes = np.vstack([self.along.T, self.levers])
        stands, shears, drifts = self.stiffness > 0, [0.0], [np.zeros((len(self.floors), 3))]
        used = before = np.zeros(stands.shape)
        while used.max() < 1:
            if len(shears) > 100 * FINE or not self._advance(self.step, halvings):
                return np.full(6, np.nan)
            shears.append(ops.getLoadFactor(1))
            drifts.append(np.diff([ops.nodeDisp(floor) for floor in (0, *self.floors)], axis=0))
            before, used = used, np.abs(drifts[-1] @ axes) / self.limit * stands
        self.steps_taken = len(shears) - 1
        shares = np.where(used >= 1, (1 - before) / np.maximum(used - before, 1e-300), np.inf)
        for history in (shears, drifts):
            history[-1] = history[-2] + shares.min() * (history[-1] - history[-2])
        shear, drift = np.array(shears), np.array(drifts)

        above = np.cumsum(self.forces[::-1])[::-1]
        lines = np.cumsum((self.forces * self.arms)[::-1])[::-1] / above
        roof = (drift[..., self.axis] + lines * drift[..., 2]).sum(axis=1)
        storey = shares.argmin() // shares.shape[1] + 1
        found = shear[-1], roof[-1], *self._n2(roof, shear), storey
        return np.array([*found, self._unloaded(drift @ axes)])

    def _n2(self, roof: np.ndarray, shear: np.ndarray) -> tuple[float, float]:
        mass = self.masses @ self.shape
        gamma = mass / (self.masses @ self.shape**2)
        d, f = roof / gamma, shear / gamma
        at_yield = 2 * (d[-1] - np.trapezoid(f, d) / f[-1])
        period = 2 * np.pi * np.sqrt(mass * at_yield / f[-1])
        ground, tb, tc, td = self.spectrum
        elastic = ground * np.interp(period, [0, tb], [1, 2.5])
        elastic *= min(tc / period, 1) * min(td / period, 1)
        ratio = d[-1] / at_yield
        if period < tc and ratio > 1:
            ratio = 1 + (ratio - 1) * period / tc
        return period, min(ratio, 3) * f[-1] / mass / elastic

    def _unloaded(self, moves: np.ndarray) -> int:
        """The springs that yielded, and then gave back over 1 % of their strength."""
        stands = self.stiffness > 0
        moved = np.abs(moves[:, stands]) * self.stiffness[stands] / self.strength[stands]
        furthest = np.maximum.accumulate(moved)
        return int(((furthest > 1) & (furthest - moved > 0.01)).any(axis=0).sum())


def _orientation(x: float, y: float) -> tuple:
    return "-orient", x, y, 0.0, -y, x, 0.0


def pushes_of(given: dict) -> list[Push]:
    spans = range(given["springs"].shape[1])
    return [Push(given, *each) for each in product(spans, (0, 1), (0, 1), (-1, 1))]


def reference(push: Push) -> np.ndarray:
    push.build(Scheme(), FINE)
    return push.solve(halvings=12)


def error(pushes: list[Push], given: dict, scheme: Scheme, steps: float) -> float:
    """The greatest, or the first that is too great."""
    worst = 0.0
    for push, expected in zip(pushes, given["expected"], strict=True):
        push.build(scheme, steps)
        worst = np.maximum(worst, np.abs(push.solve()[:4] / expected[:4] - 1).max())
        if not worst <= given["accuracy"]:
            break
    return float(worst)


def seconds(push: Push, scheme: Scheme, steps: float) -> tuple[float, float]:
    """Of the one call of `analyze`, and of that with building the model."""
    start = time.process_time()
    push.build(scheme, steps)
    built = time.process_time()
    if ops.analyze(push.steps_taken):
        raise RuntimeError("OpenSees did not converge.")
    return time.process_time() - built, time.process_time() - start


def at_coarsest_step(given: dict, model: str) -> Iterator[dict]:
    """Each scheme that is accurate enough at some step, timed at the coarsest such step."""
    pushes = pushes_of(given)
    for scheme in (each for each in SCHEMES if each.model == model):
        for steps in STEPS:
            if (off := error(pushes, given, scheme, steps)) <= given["accuracy"]:
                rounds = range(given["rounds"])
                times = np.min([[seconds(p, scheme, steps) for p in pushes] for _ in rounds], 0)
                yield {
                    "seconds": times[:, 0].mean(),
                    "seconds_with_model": times[:, 1].mean(),
                    "error": off,
                    "steps": np.mean([push.steps_taken for push in pushes]),
                    "scheme": f"{scheme.algorithm} to {scheme.tolerance:g} m, {scheme.system}",
                }
                break


def main(source: str, target: str) -> None:
    given = dict(np.load(source))
    ops.logFile("log", "-noEcho")
    if "model" in given:
        found = min(at_coarsest_step(given, str(given["model"])), key=lambda each: each["seconds"])
    else:
        found = {"pushes": [reference(push) for push in pushes_of(given)]}
    np.savez(target, **found, version=version("openseespy"))


if __name__ == "__main__":
    main(*sys.argv[1:])
