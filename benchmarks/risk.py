"""The risk integral against OpenQuake's `classical_damage`, each on one core.

There are 10,000 seeded pairs, no two alike, of a 50-level hazard curve and five lognormal
fragilities. Both sides go from annual probabilities of exceedance to the annual probability of each
damage grade. The product's time includes checking and cleaning its input; the peer's fragility
objects are built beforehand. Times are processor time, and each side's best of three rounds counts.

The peer sums over the levels, which is a few percent off. So the two must agree within 10 % on
every rate, and the product must lie within 0.1 % of a fine sum on a sample of the pairs.
"""

import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import ndtr

from app.domain.arrays import Floats
from app.domain.hazard.cleaning import Quantity, clean, probability_of
from app.domain.risk.consequences import Damage, grade_rates
from app.domain.risk.fragility import Lognormal, from_moments
from app.domain.risk.integral import reaching_rates
from benchmarks.peers import Peer

OPENQUAKE = Peer(
    name="openquake",
    packages=(
        *("numpy<2.3", "scipy", "pandas<3", "h5py", "psutil", "requests", "pyzmq", "h3"),
        *("decorator", "toml", "numba", "alpha_shapes", "docutils", "pyproj", "shapely", "fiona"),
    ),
    bare_packages=("openquake.engine==3.26.2",),
    variables={"OQ_DISTRIBUTE": "no"},
)
YEARS = 1.0
SAMPLE = 100


@dataclass(frozen=True)
class Problem:
    levels: Floats
    probabilities: Floats
    means: Floats
    deviations: Floats


def run(count: int = 10_000, rounds: int = 3) -> dict[str, Any]:
    given = problem(count)
    script = Path(__file__).with_name("risk_peer.py")
    peer = OPENQUAKE.run(script, **vars(given), years=YEARS, rounds=rounds)
    seconds = []
    for _ in range(rounds):
        start = time.process_time()
        damage = product(given)
        seconds.append(time.process_time() - start)
    return {
        "ratio": float(peer["seconds"]) / min(seconds),
        "pairs": count,
        "product_seconds": min(seconds),
        "peer_seconds": float(peer["seconds"]),
        "peer_version": str(peer["version"]),
        **compare(given, damage, peer["damage"][:, 1:]),
    }


def problem(count: int) -> Problem:
    """Curves that bend down in log-log as real ones do, with 0.05 to 0.5 g at 475 years."""
    random = np.random.default_rng(269)
    levels = np.geomspace(0.005, 10, 50)

    def drawn(low: float, high: float, columns: int = 1) -> Floats:
        return random.uniform(low, high, (count, columns))

    u = np.log(levels / drawn(0.05, 0.5))
    rates = np.exp(-drawn(1.6, 2.4) * u - drawn(0.08, 0.17) * u**2) / 475
    rates = 1 / (1 / rates + 1 / drawn(0.2, 1))
    means = drawn(0.08, 0.3) * np.cumprod(drawn(1.2, 1.6, 5), axis=1)
    deviations = means * drawn(0.4, 0.65) * drawn(0.97, 1.03, 5)
    return Problem(levels, probability_of(rates, years=YEARS), means, deviations)


def product(given: Problem) -> Floats:
    """The probability that each grade is the year's worst, which is what the peer returns."""
    hazard = clean(given.levels, given.probabilities, quantity=Quantity.PROBABILITY, years=YEARS)
    fragility = Lognormal.of(*from_moments(given.means, given.deviations))
    damage = Damage.of(reaching_rates(hazard.curves, fragility))
    return grade_rates(probability_of(damage.exceedance_rates, years=1))


def compare(given: Problem, damage: Floats, peer_damage: Floats) -> dict[str, float]:
    """The largest relative differences between rates of reaching a grade."""
    ours, theirs = (-np.log1p(-d[:, ::-1].cumsum(axis=1)[:, ::-1]) for d in (damage, peer_damage))
    fine = np.array([fine_sum(given, pair) for pair in range(min(SAMPLE, len(ours)))])
    found = {
        "difference": float(np.abs(theirs / ours - 1).max()),
        "product_error": float(np.abs(ours[:SAMPLE] / fine - 1).max()),
        "peer_error": float(np.abs(theirs[:SAMPLE] / fine - 1).max()),
    }
    if not (found["difference"] < 0.1 and found["product_error"] < 0.001):
        raise RuntimeError(f"The results differ: {found}")
    return found


def fine_sum(given: Problem, pair: int) -> Floats:
    u = np.linspace(*np.log(given.levels[[0, -1]]), 49 * 200 + 1)
    log_rates = np.log(-np.log1p(-given.probabilities[pair]) / YEARS)
    occurring = -np.diff(np.exp(np.interp(u, np.log(given.levels), log_rates)), append=0)
    beta = np.sqrt(np.log1p((given.deviations[pair] / given.means[pair]) ** 2))
    middle = u[:, None] + (u[1] - u[0]) / 2
    return occurring @ ndtr((middle - np.log(given.means[pair])) / beta + beta / 2)
