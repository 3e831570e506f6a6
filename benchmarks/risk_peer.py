"""OpenQuake's side of the benchmark `risk`. It runs in the peer's environment."""

import sys
import time
from importlib.metadata import version

import numpy as np
from openquake.risklib.scientific import FragilityFunctionContinuous, classical_damage


def main(source: str, target: str) -> None:
    given = dict(np.load(source))
    levels, years = given["levels"], float(given["years"])
    fragilities = [
        [FragilityFunctionContinuous("", *moments, 0, 0) for moments in zip(*row, strict=True)]
        for row in zip(given["means"], given["deviations"], strict=True)
    ]
    pairs = list(zip(fragilities, given["probabilities"], strict=True))
    seconds = []
    for _ in range(given["rounds"]):
        start = time.process_time()
        damage = [classical_damage(grades, levels, curve, years, 1) for grades, curve in pairs]
        seconds.append(time.process_time() - start)
    np.savez(target, damage=damage, seconds=min(seconds), version=version("openquake.engine"))


if __name__ == "__main__":
    main(*sys.argv[1:])
