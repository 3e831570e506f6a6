"""Buildings, curve sets and Hypothesis strategies for the tests of the assessment."""

import random
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from app.assessments.batch import Basis
from app.assessments.schemas import BuildingInput
from app.assessments.service import assess
from app.domain.assessment.curves import ADMISSIBLE_CURVES, RISK_CURVES, Curve, built_in_curves
from app.domain.assessment.inputs import Parameters
from app.domain.provenance import Provenance
from benchmarks import plain_assessment as plain

CLASSES = ("I", "II", "II-s", "II-i", "III")

seeded = settings(
    derandomize=True, deadline=None, max_examples=50, suppress_health_check=[HealthCheck.too_slow]
)


def office(*variants, **changes):
    """Table 1 of Duvernay 2021, with variants given as (name, α_int, cost)."""
    return {
        "name": "Office",
        "importance_class": "I",
        "remaining_life_years": 50,
        "occupancy": 21,
        "replacement_value": 8_000_000,
        "alpha_eff": 0.3,
        "variants": [{"name": n, "alpha_int": alpha, "cost": cost} for n, alpha, cost in variants],
    } | changes


def school(*variants, **changes):
    """Table 2. From 0.4, reaching 0.8 justifies CHF 101'797 and reaching 1.0 CHF 119'410."""
    table = {"importance_class": "II-s", "occupancy": 55, "replacement_value": 4e6}
    return office(*variants, **{"name": "School", "alpha_eff": 0.4} | table | changes)


def hospital(*variants, **changes):
    """Table 3. From 0.4, each tenth of α justifies about CHF 2 million."""
    table = {"importance_class": "III", "occupancy": 110, "replacement_value": 135e6}
    table |= {"name": "Hospital", "alpha_eff": 0.4, "contents_value": 55e6}
    return office(*variants, **table | changes)


def assessed(building, basis=None):
    return assess(BuildingInput(**building), basis)


def codes(subject):
    """The warnings of a building or a variant."""
    return {caution.code.value for caution in subject.warnings}


def about(expected, rel):
    """Figures within `rel`; names and None exactly."""
    return expected if isinstance(expected, str | None) else pytest.approx(expected, rel=rel)


def entered(points, tolerance=0.0):
    x, y = zip(*points.items(), strict=True)
    return Curve(x=x, y=y, tolerance=tolerance, provenance=Provenance.ENTERED)


def basis_with(**curves):
    return Basis(curves=replace(built_in_curves(), name="Own", **curves))


def without_doubt():
    """The built-in values, as if an engineer had entered them from the standard."""
    exact = {
        name: replace(curve, tolerance=0.0, provenance=Provenance.ENTERED)
        for name in (*RISK_CURVES, *ADMISSIBLE_CURVES)
        if (curve := getattr(built_in_curves(), name))
    }
    return basis_with(**exact)


def sample(count, seed):
    """Plausible buildings, rich in boundary values, ties and variants priced at their limit."""
    rng = random.Random(seed)
    return [_plausible(rng) for _ in range(count)]


def _plausible(rng):
    def francs(typical):
        return round(typical * 10 ** rng.uniform(-1, 1), -3)

    def alpha(low, *boundaries):
        return rng.choice([*boundaries, *(round(rng.uniform(low, 1.1), n) for n in (1, 2, 2, 3))])

    kind = rng.choice(CLASSES)
    building = office(
        importance_class=kind,
        remaining_life_years=rng.choice([5, 10, 25, 50, 50.1, 80, 120, rng.randint(1, 100)]),
        occupancy=rng.choice([0, 1, 21, 55, round(rng.uniform(0, 600), 1)]),
        replacement_value=francs(5e6) if kind in CLASSES[3:] or rng.random() < 0.9 else 0,
        contents_value=rng.choice([0, francs(1e6)]),
        interruption_cost=rng.choice([0, francs(1e6)]),
        contents_factor=rng.choice([0.05, 0.2]),
        secondary_elements="low" if rng.random() < 0.15 else "high",
        project_cost=rng.choice([None, None, francs(5e6)]),
        **{f"count_{term}": rng.random() < 0.8 for term in plain.TERMS[2:]},
    )
    dashed = round(plain.assess(building)["alpha_adm"], 6)
    building["alpha_eff"] = alpha(0, None, 0, 0.2, 0.25, 0.3, 0.4, 0.45, dashed, 1)
    scale = plain.assess(building)["limit_cost"] + 1000
    variants = building["variants"]
    for name in "ABCDE"[: rng.randint(0, 5)]:
        cost = rng.choice(
            [francs(scale / 2), francs(scale / 2), *(v["cost"] for v in variants[:1])]
        )
        variants.append({"name": name, "alpha_int": alpha(0.2, 0.25, 0.4, 1, 1.2), "cost": cost})
    for variant, judged in zip(variants, plain.assess(building)["variants"], strict=True):
        if judged.get("limit_cost") and rng.random() < 0.15:
            variant["cost"] += judged["limit_cost"] - judged["extra_cost"]
    return building


def _up_to(high, *usual):
    return st.sampled_from([*usual, 0.0, 5e-324, float(high)]) | st.floats(0, high)


alphas = _up_to(5, 0.3, 0.25, 0.4, 0.76, 0.8, 1.0) | st.floats(0, 1)
sums = _up_to(1e11, 50_000.0, 4e6) | st.integers(0, 500).map(lambda thousands: thousands * 1e3)


@st.composite
def buildings(draw):
    """Any building that the schema accepts, out to its limits."""
    kind = draw(st.sampled_from(CLASSES))
    measures = draw(st.lists(st.tuples(alphas, sums), max_size=4))
    flags = ("count_building", "count_contents", "count_interruption")
    return office(
        *((f"V{index}", *measure) for index, measure in enumerate(measures)),
        importance_class=kind,
        remaining_life_years=draw(st.just(50.0) | st.floats(0.1, 200)),
        occupancy=draw(_up_to(100_000, 21.0)),
        alpha_eff=draw(st.one_of(alphas, st.floats(0, 0.6), st.none())),
        replacement_value=draw(sums.filter(bool) if kind in CLASSES[3:] else sums),
        contents_value=draw(sums),
        interruption_cost=draw(sums),
        secondary_elements=draw(st.sampled_from(["high", "low"])),
        project_cost=draw(st.none() | sums),
        verification_cost=draw(st.none() | sums),
        **{flag: draw(st.booleans()) for flag in (*flags, "small_house", "stripped_to_structure")},
    )


bases = st.builds(
    Basis,
    parameters=st.builds(
        Parameters, discount_rate=_up_to(0.5, 0.02, 1e-15), value_of_life=_up_to(1e9, 1e7)
    ),
)
