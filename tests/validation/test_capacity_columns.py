"""The laboratory columns of the NEES ACI 369 database.

Only the model factor on shear is fitted to them.

`pytest -s` prints the figures of docs/methods/validation.md.
"""

import csv
import math
from dataclasses import dataclass
from functools import cache

import numpy as np
import pytest
from scipy.stats import binomtest

from app.core.errors import Invalid
from app.core.input_checks import validate
from app.domain.capacity.ranges import TESTED_CIRCULAR_ROTATION, TESTED_SHEAR, UNSAFE_IN_SHEAR
from app.studies.members.capacity.checking import MAX_FIBRE_SECTIONS, check
from app.studies.members.capacity.member import MemberInput
from app.studies.members.capacity.settings import CapacitySettings, CoefficientChange
from tests.support.shared_data import shared_file

INCH, PSI, KIP = 25.4, 0.00689476, 4.448222
SECTIONS = ("rectangular", "circular")
GROUPS = ("weak in shear", "failed before yield")
NO_MODEL_FACTOR = [CoefficientChange(coefficient="shear_model_factor", value=1)]


@dataclass
class Specimen:
    member: MemberInput
    drift: float
    peak_shear: float
    shear_ratio: float
    """The database's Vp/Vo: the shear at the moment capacity over its own shear strength."""


def rectangular(cell):
    # Three columns are all called "Bar dia.", so they are read by place.
    faces = [cell(place) * math.pi / 4 * (cell(place + 1) * INCH) ** 2 for place in (14, 16)]
    width, depth = cell("Section width") * INCH, cell("Section depth") * INCH
    web = cell("pL") * width * depth - sum(faces) if cell(18) else 0
    return {
        "width": width,
        "depth": depth,
        "bar_offset": depth - cell("d1") * INCH,
        "bar_diameter": cell(15) * INCH,
        "tension_area": faces[0],
        "compression_area": faces[1],
        "web_area": web,
        "hoop_legs": max(2, round(cell("Trans. reinf. legs parl"))),
        "cross_legs": max(2, round(cell("Trans. reinf. legs perp"))),
        "hoop_area": cell("pv") * width * cell("Spacing") * INCH,
    }


def circular(cell):
    bar, hoop = cell("Bar dia") * INCH, cell("Trans. bar dia") * INCH
    return {
        "section": "circular",
        "depth": cell("Section diameter") * INCH,
        "bar_offset": cell("Clear Cover") * INCH + hoop + bar / 2,
        "bar_diameter": bar,
        "bars": cell("No.of bars"),
        "hoop_diameter": hoop,
    }


@cache
def specimens(section, every=False):
    """The unspliced ones that were loaded along one axis until they failed; and the refusals.

    `every` also takes those with splices, and those that were loaded along two axes.
    """
    with shared_file(f"columns/aci369_{section}.csv").open(encoding="latin-1", newline="") as file:
        header, _, _, *rows = csv.reader(file)
    taken, refused = [], []
    for row in filter(lambda row: len(row) > 1, rows):

        def cell(key, row=row):
            if isinstance(key, str):
                key = next(place for place, name in enumerate(header) if name.startswith(key))
            return float(row[key])

        drift = cell("Drift ratio at 0.8Vmax1") / 100
        if not every and (cell("Spliced") or cell("Number of loading") != 1 or not drift):
            continue
        given = {"rectangular": rectangular, "circular": circular}[section](cell) | {
            "hoop_spacing": cell("Spacing") * INCH,
            "seismic_detailing": cell("Seismic hoops") == 1,
            "fc": cell("f'c") * PSI,
            "fy": cell("fy (longi") * PSI,
            "fyw": cell("fy (trans") * PSI,
            "axial_force": cell("Axial load(P)") * KIP,
            "shear_span": cell("a [in") * INCH,
        }
        try:
            member = validate(MemberInput, given)
        except Invalid as error:
            refused.append(f"{row[0]}: {error}")
            continue
        taken.append(Specimen(member, drift, cell("Maximum lateral") * KIP, cell("Vp1/Vo1")))
    return taken, refused


@cache
def predictions(section, edition):
    """Pairs of a specimen and its result, at full knowledge."""
    return predicted(specimens(section)[0], edition=edition)


def predicted(taken, **chosen):
    settings = CapacitySettings(klg=3, kld=3, klm=3, **chosen)
    results = []
    for start in range(0, len(taken), MAX_FIBRE_SECTIONS):
        members = [each.member for each in taken[start : start + MAX_FIBRE_SECTIONS]]
        results += check(members, settings).members
    return list(zip(taken, results, strict=True))


def in_flexure(section, edition="2005"):
    return [pair for pair in predictions(section, edition) if pair[0].shear_ratio <= 0.6]


def in_shear(section):
    return [pair for pair in predictions(section, "2005") if pair[0].shear_ratio > 1]


def summary(title, ratios):
    median, scatter = np.median(ratios), np.std(np.log(ratios), ddof=1)
    print(f"\n{title}: n = {len(ratios)}, median {median:.2f}, σln {scatter:.2f}", end="")
    return median, scatter


@pytest.mark.parametrize("section", SECTIONS)
def test_hardly_any_real_column_is_refused(section):
    taken, refused = specimens(section)
    print(f"\n{section}: {len(taken)} taken", *refused, sep="\n")
    assert len(refused) <= 0.05 * len(taken)


@pytest.mark.parametrize(("edition", "expected"), [("2005", 1.00), ("2020-draft", 1.06)])
def test_rectangular_columns_in_flexure_fail_near_the_predicted_rotation(edition, expected):
    """The expected medians are from a separate implementation."""
    ratios = [test.drift / r.ultimate_rotation for test, r in in_flexure("rectangular", edition)]
    median, scatter = summary(f"θu, rectangular, {edition}", ratios)
    assert len(ratios) > 170
    assert median == pytest.approx(expected, abs=0.04)
    assert scatter == pytest.approx(0.55, abs=0.05)


@pytest.mark.parametrize("edition", ["2005", "2020-draft"])
def test_taking_every_column_as_seismically_detailed_overpredicts(edition):
    tests = [test for test, _ in in_flexure("rectangular")]
    members = [test.member.model_copy(update={"seismic_detailing": True}) for test in tests]
    results = check(members, CapacitySettings(edition=edition)).members
    ratios = [test.drift / r.ultimate_rotation for test, r in zip(tests, results, strict=True)]
    median, _ = summary(f"θu, rectangular, {edition}, all as detailed", ratios)
    assert median < 1


def test_circular_columns_in_flexure_fail_within_a_third_of_the_prediction():
    ratios = [test.drift / r.ultimate_rotation for test, r in in_flexure("circular")]
    median, scatter = summary("θu, circular, 2005", ratios)
    assert 2 / 3 < median < 4 / 3
    assert median == pytest.approx(TESTED_CIRCULAR_ROTATION, abs=0.01), "Users are told this."
    assert scatter < 0.6


def test_columns_of_strong_concrete_are_overpredicted_and_warned_of():
    pairs = in_flexure("rectangular")
    ratios = np.array([test.drift / r.ultimate_rotation for test, r in pairs])
    warned = np.array(["strong_concrete" in r.warnings for _, r in pairs])
    strong, _ = summary("θu, rectangular, 2005, above 50 MPa", ratios[warned])
    others, _ = summary("θu, rectangular, 2005, up to 50 MPa", ratios[~warned])
    assert strong < 1 < others


@pytest.mark.parametrize("section", SECTIONS)
def test_columns_in_flexure_peak_above_their_first_yield(section):
    ratios = [test.peak_shear / r.yield_shear for test, r in in_flexure(section)]
    median, _ = summary(f"Peak ÷ (My/L_V), {section}", ratios)
    assert 1 < median < 1.5


def test_columns_that_yield_before_they_shear_peak_further_below_the_resistance():
    """Bending limits their force, so their peak is only a lower bound of the shear resistance."""
    pairs = [pair for pair in predictions("rectangular", "2005") if 0.6 < pair[0].shear_ratio <= 1]
    median, _ = summary(
        "Peak ÷ V_R, 0.6 to 1", [t.peak_shear / r.shear_resistance for t, r in pairs]
    )
    assert median < TESTED_SHEAR


@pytest.mark.parametrize("section", SECTIONS)
def test_columns_weak_in_shear_peak_near_the_predicted_resistance(section):
    ratios = [test.peak_shear / r.shear_resistance for test, r in in_shear(section)]
    median, scatter = summary(f"Peak ÷ V_R, {section}", ratios)
    assert 0.8 < median < 1.25
    assert median == pytest.approx(TESTED_SHEAR, abs=0.02), "Users are told this."
    assert scatter < 0.3


@cache
def failed_in_shear(section, group):
    """The database names no mode of failure, so these columns are selected in two ways."""
    if group == "weak in shear":
        return [test for test, _ in in_shear(section)]
    near = [test for test in specimens(section, every=True)[0] if test.shear_ratio > 0.8]
    return [test for test, r in predicted(near) if test.peak_shear < r.yield_shear]


@cache
def shear_predictions(section, group, edition, model_factor):
    changes = [] if model_factor else NO_MODEL_FACTOR
    return predicted(failed_in_shear(section, group), edition=edition, coefficients=changes)


def share_below_design_shear(group, sections, edition, *, model_factor=True):
    chosen = {"edition": edition, "model_factor": model_factor}
    pairs = [pair for each in sections for pair in shear_predictions(each, group, **chosen)]
    below = sum(test.peak_shear < r.design.shear_resistance for test, r in pairs)
    low, high = binomtest(below, len(pairs)).proportion_ci()
    summary(f"{group}, {sections}, {chosen}", [t.peak_shear / r.shear_resistance for t, r in pairs])
    print(f"; {below} below the design resistance ({low:.0%} to {high:.0%})", end="")
    return below / len(pairs)


@pytest.mark.parametrize("edition", ["2005", "2020-draft"])
@pytest.mark.parametrize("group", GROUPS)
def test_at_most_a_tenth_of_shear_failures_bore_less_than_the_design_resistance(group, edition):
    both, of_rectangles, of_circles = (
        share_below_design_shear(group, sections, edition=edition)
        for sections in (SECTIONS, SECTIONS[:1], SECTIONS[1:])
    )
    assert max(both, of_rectangles) <= 0.1
    # Only nine circular columns failed before yield, so a single one is more than a tenth.
    assert of_circles <= max(0.1, 1 / len(failed_in_shear("circular", group)))


@pytest.mark.parametrize("edition", ["2005", "2020-draft"])
@pytest.mark.parametrize(("group", "told"), list(zip(GROUPS, UNSAFE_IN_SHEAR, strict=True)))
def test_without_the_model_factor_the_share_is_the_one_that_users_are_told(group, told, edition):
    both, *_by_shape = [
        share_below_design_shear(group, sections, edition, model_factor=False)
        for sections in (SECTIONS, SECTIONS[:1], SECTIONS[1:])
    ]
    assert both == pytest.approx(told, abs=0.005)


def test_columns_without_axial_force_need_no_model_factor():
    """This is why beams without axial force are exempt."""
    tests = [test for each in SECTIONS for test in failed_in_shear(each, GROUPS[0])]
    below = {True: [], False: []}
    for test, r in predicted(tests, coefficients=NO_MODEL_FACTOR):
        below[abs(r.axial_ratio) < 0.01].append(test.peak_shear < r.design.shear_resistance)
    print({unloaded: f"{sum(each)} of {len(each)}" for unloaded, each in below.items()})
    assert np.mean(below[True]) <= 0.1 < np.mean(below[False])


@pytest.mark.parametrize("section", SECTIONS)
def test_the_design_check_is_on_the_safe_side_for_most_columns(section):
    """Significant damage, against the drift at which a fifth of the strength was lost.

    A design value one σ below the median is missed by 16 %.
    """

    def limit(r):
        return min(r.design.rotation_capacity, r.design.shear_failure_rotation or math.inf)

    pairs, weak = predictions(section, "2005"), in_shear(section)
    summary(f"θu alone, weak in shear, {section}", [t.drift / r.ultimate_rotation for t, r in weak])
    unsafe = sum(test.drift < limit(r) for test, r in pairs)
    found = sum(r.mode == "shear" for _, r in weak)
    print(f"\n{unsafe} of {len(pairs)} failed sooner; shear governs {found} of {len(weak)}")
    assert unsafe < 0.16 * len(pairs)
    assert found > 0.8 * len(weak)
