"""OpenSeesPy's side of the benchmark `response`. It runs in the peer's environment."""

import sys
import tempfile
import time
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

MOST_SUBSTEPS = 16
SCHEMES = {
    "central difference": None,
    "Newmark to 1e-4 m": 1e-4,
    "Newmark to 1e-6 m": 1e-6,
}
"""Each with the tolerance of its equilibrium iteration, if it has one."""


def build(given: dict, tolerance: float | None) -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    storeys = zip(given["masses"], given["stiffnesses"], given["yield_shears"], strict=True)
    for tag, (mass, k, shear) in enumerate(storeys, 1):
        shape = 0.5 * (k / shear) ** 2
        ops.node(tag, 0.0, "-mass", mass)
        ops.uniaxialMaterial("BoucWen", tag, given["hardening"], k, 2, shape, shape, 1, 0, 0, 0)
        ops.element("zeroLength", tag, tag - 1, tag, "-mat", tag, "-dir", 1, "-doRayleigh", 1)
    ops.rayleigh(given["rayleigh"][0], 0.0, given["rayleigh"][1], 0.0)
    ops.timeSeries("Path", 1, "-dt", given["dt"], "-values", *given["accelerations"])
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("ProfileSPD")
    if tolerance is None:
        ops.algorithm("Linear", "-factorOnce")
        ops.integrator("CentralDifference")
    else:
        ops.test("NormDispIncr", tolerance, 50)
        ops.algorithm("Newton")
        ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")


def solve(given: dict, substeps: int) -> None:
    if ops.analyze((len(given["accelerations"]) - 1) * substeps, given["dt"] / substeps):
        raise RuntimeError("OpenSees did not converge.")


def results(given: dict, substeps: int, tolerance: float | None) -> np.ndarray:
    """The peak roof displacement, then the peak drifts, then the hysteretic energies."""
    build(given, tolerance)
    count = len(given["masses"])
    with tempfile.TemporaryDirectory() as folder:
        files = {name: Path(folder, name) for name in ("deformation", "basicForce")}
        for name, file in files.items():
            ops.recorder("Element", "-file", str(file), "-eleRange", 1, count, name)
        solve(given, substeps)
        ops.wipe()
        drifts, shears = (np.vstack([np.zeros(count), np.loadtxt(f)]) for f in files.values())
    hysteretic = shears - given["hardening"] * np.array(given["stiffnesses"]) * drifts
    energies = np.trapezoid(hysteretic, drifts, axis=0)
    return np.hstack([np.abs(drifts.sum(axis=1)).max(), np.abs(drifts).max(axis=0), energies])


def seconds(given: dict, substeps: int, tolerance: float | None) -> float:
    build(given, tolerance)
    start = time.process_time()
    solve(given, substeps)
    return time.process_time() - start


def at_coarsest_step(given: dict) -> Iterator[dict]:
    """Each scheme that is accurate enough at some step, timed at the coarsest such step."""
    for scheme, tolerance in SCHEMES.items():
        for substeps in range(1, MOST_SUBSTEPS + 1):
            error = np.abs(results(given, substeps, tolerance) / given["expected"] - 1).max()
            if error <= given["accuracy"]:
                best = min(seconds(given, substeps, tolerance) for _ in range(given["rounds"]))
                yield {"scheme": scheme, "substeps": substeps, "error": error, "seconds": best}
                break


def main(source: str, target: str) -> None:
    given = {name: values.tolist() for name, values in np.load(source).items()}
    fastest = min(at_coarsest_step(given), key=lambda found: found["seconds"])
    np.savez(target, **fastest, version=version("openseespy"))


if __name__ == "__main__":
    main(*sys.argv[1:])
