"""Tested walls of brick, block and stone: the table of docs/methods/validation.md.

The drift divisors were chosen on these same tests. `pytest -s` prints the figures.
"""

from dataclasses import dataclass

import numpy as np
import pytest

from app.domain.masonry.in_plane import DriftDivisors, Masonries, Piers, capacity
from app.domain.masonry.materials import Masonry
from tests.support.shared_data import shared_rows

SWISS = {*range(118, 124), *range(161, 171), *range(189, 199)}
TAU0 = {"A": 0.025, "B": 0.043, "C": 0.065, "D": 0.06, "E": 0.105}
UNUSED = {"e": 1, "g": 1, "unit_weight": 1}


@dataclass
class Specimen:
    sizes: list[float]
    """Length, thickness, height and shear span, in m."""
    stress: float
    masonry: Masonry
    peaks: list[float]
    drifts: list[float]
    """In %. Like the peaks, they are those of both directions, as far as they were reported."""


def numbers(row, *names):
    return [float(row[name]) for name in names if row[name]]


def bricks(only=None):
    """All that have fb, fc and a shear span."""
    for row in shared_rows("masonry/modern_masonry_walls.csv"):
        needed = numbers(row, "fb_norm_MPa", "fc_MPa", "H0_over_H")
        if len(needed) < 3 or (only and int(row["n"]) not in only):
            continue
        (fb, fc, ratio), sizes = needed, numbers(row, "L_m", "t_m", "H_m")
        masonry = Masonry(
            units="solid" if row["unit"].startswith("SB") else "hollow",
            fc=fc,
            fb=fb,
            fv0=float(row["fv0_MPa"]),
            phi=2 * float(row["unit_height_mm"]) / float(row["unit_length_mm"]),
            **UNUSED,
        )
        yield Specimen(
            sizes=[*sizes, ratio * sizes[-1]],
            stress=float(row["sigma0_MPa"]),
            masonry=masonry,
            peaks=numbers(row, "Vmax_pos_kN", "Vmax_neg_kN"),
            drifts=numbers(row, "drift_u_pos_pct", "drift_u_neg_pct"),
        )


def stones():
    """All that have fc and a stress, and are not marked as retrofitted."""
    for row in shared_rows("masonry/vanin2017_stone_masonry.csv"):
        needed = numbers(row, "fc [MPa]", "σ0,tot [MPa]")
        if len(needed) < 2 or row["Unretrofitted / Retrofitted"] == "1":
            continue
        (fc, stress), tau0 = needed, TAU0[row["Stone masonry typology"][0]]
        is_cyclic = row["Cyclic / Monotonic"] == "Cyclic"
        yield Specimen(
            sizes=[mm / 1000 for mm in numbers(row, "L [mm]", "t [mm]", "H [mm]", "H0 [mm]")],
            stress=stress,
            masonry=Masonry(units="stone", fc=fc, tau0=tau0, **UNUSED),
            peaks=numbers(row, "Vmax,+ [kN]", "Vmax,- [kN]"),
            drifts=numbers(row, "du,+ [%]", "du,- [%]") if is_cyclic else [],
        )


def predicted(walls):
    length, thickness, height, span = np.transpose([wall.sizes for wall in walls])
    piers = Piers(
        length=length,
        thickness=thickness,
        height=height,
        shear_span=span,
        axial_force=1000 * length * thickness * [wall.stress for wall in walls],
        masonry=Masonries.of([wall.masonry for wall in walls]),
    )
    return capacity(piers, DriftDivisors())


def scatter(ratios):
    return len(ratios), np.median(ratios), np.log(ratios).std(ddof=1)


@pytest.mark.parametrize(
    ("select", "strength", "drift", "share_below"),
    [
        pytest.param(bricks, (181, 1.10, 0.20), (163, 0.83, 0.62), 0.04, id="brick and block"),
        pytest.param(lambda: bricks(SWISS), (26, 1.03, 0.13), (26, 0.59, 0.31), 0.08, id="Swiss"),
        pytest.param(stones, (103, 1.11, 0.22), (84, 1.42, 0.74), 0.14, id="stone"),
    ],
)
def test_the_tested_walls_give_the_table_of_the_manual(select, strength, drift, share_below):
    walls = list(select())
    found = predicted(walls)
    peaks = np.array([np.mean(wall.peaks) for wall in walls])
    drifts = np.array([min(wall.drifts, default=np.nan) for wall in walls]) / 100
    known = ~np.isnan(drifts)
    figures = (
        *scatter(peaks / found.strength),
        *scatter((drifts / found.collapse_drift)[known]),
        (drifts < found.design_drift)[known].mean(),
    )
    print(*(f"{each:.4g}" for each in figures))
    assert figures == pytest.approx((*strength, *drift, share_below), abs=0.0051)
