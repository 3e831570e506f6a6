"""The screening against a separate calculation, with its own tables and SciPy's quadrature."""

import math

import pytest
from scipy.integrate import quad
from scipy.stats import binom

from tests.strategies import assessed, office

ACCELERATION = {"Z1a": 0.6, "Z1b": 0.8, "Z2": 1.0, "Z3a": 1.3, "Z3b": 1.6}
SOIL = {"A": 1.0, "B": 1.2, "C": 1.45, "D": 1.7, "E": 1.7}


def risk(index, zone, ground):
    """∫ (0.02 P₄ + 0.10 P₅) |dH| up to intensity XII, and the rest of the rate there.

    Damage starts at intensity V, and the curve at a tenth of the design acceleration.
    """
    design = 100 * ACCELERATION[zone] * SOIL[ground]

    def rate(intensity):
        return (10 ** ((intensity - 1.68) / 2.58) / design) ** -2 / 475

    def deaths(intensity):
        mean = 2.5 * (1 + math.tanh((intensity + 6.25 * index - 13.1) / 2.3))
        return binom.pmf([4, 5], 5, mean / 5) @ [0.02, 0.10]

    slope = 2 * math.log(10) / 2.58
    start = max(5, 1.68 + 2.58 * math.log10(design / 10))
    return quad(lambda i: deaths(i) * rate(i) * slope, start, 12)[0] + deaths(12) * rate(12)


def screened(**facts):
    return assessed(office(alpha_eff=None, **facts)).screening


@pytest.mark.parametrize(
    ("kind", "year", "storeys", "weaknesses", "index"),
    [
        ("rubble_masonry", 1850, 2, [], 0.873 - 0.02),
        ("masonry_timber_floors", 1930, 6, ["soft_storey", "poor_condition"], 0.74 + 0.06 + 0.08),
        ("masonry_concrete_floors", 2003, 3, [], 0.616 + 0.02),
        ("masonry_concrete_floors", 2004, 5, [], 0.616 + 0.02 - 0.08),
        ("concrete_frame", 1989, 6, ["irregular_plan"], 0.442 + 0.08 + 0.16 + 0.04),
        ("concrete_walls", 1990, 1, [], 0.386 - 0.04),
        ("mixed", 2021, 4, [], 0.46 - 0.16),
        ("steel", None, None, [], 0.363 + 0.16),
        ("timber", 1900, 8, [], 0.447),
    ],
)
@pytest.mark.parametrize(("zone", "ground"), [("Z1a", "A"), ("Z2", "E"), ("Z3b", "C")])
def test_a_known_type_has_the_risk_of_its_index(
    kind, year, storeys, weaknesses, index, zone, ground
):
    found = screened(
        structure_type=kind,
        year_built=year,
        storeys=storeys,
        weaknesses=weaknesses,
        seismic_zone=zone,
        ground_class=ground,
    )
    assert found.casualty_risk == pytest.approx(risk(index, zone, ground), rel=2e-4)
    ends = (risk(index - 0.12, zone, ground), risk(index + 0.12, zone, ground))
    assert found.casualty_risk_range == pytest.approx(ends, rel=2e-4)


def test_an_unknown_type_is_the_mean_of_its_shares_on_ground_c():
    found = screened(year_built=1957, storeys=4, seismic_zone="Z3b")
    shares = {0.616 + 0.02: 0.46, 0.386 + 0.16: 0.18, 0.442 + 0.16: 0.21, 0.447: 0.15}
    mean = sum(share * risk(index, "Z3b", "C") for index, share in shares.items())
    assert found.casualty_risk == pytest.approx(mean, rel=2e-4)
    ends = (risk(0.447 - 0.12, "Z3b", "A"), risk(0.636 + 0.12, "Z3b", "D"))
    assert found.casualty_risk_range == pytest.approx(ends, rel=2e-4)
    assert found.main_unknown == "structure_type"
    assert len(found.assumptions) == 2


def test_with_only_its_zone_a_building_is_old_masonry_of_three_to_five_storeys():
    found = screened(seismic_zone="Z2")
    assert found.casualty_risk == pytest.approx(risk(0.76, "Z2", "C"), rel=2e-4)
    assert found.main_unknown == "year_built"
    old = screened(seismic_zone="Z2", ground_class="C", year_built=1912, storeys=4)
    assert old.main_unknown == "structure_type"


def test_ground_f_counts_as_d_and_says_so():
    found = screened(seismic_zone="Z2", ground_class="F")
    assert found.casualty_risk == pytest.approx(risk(0.76, "Z2", "D"), rel=2e-4)
    assert "site study" in found.assumptions[-1]


@pytest.mark.parametrize(
    ("importance_class", "weight", "persons"),
    [("I", 1, 4), ("II", 1.44, 4), ("II-s", 3.6864, 4), ("II-i", 3.6864, 10), ("III", 5.76, 10)],
)
@pytest.mark.parametrize("zone", list(ACCELERATION))
def test_priority_and_concern_weigh_the_class(importance_class, weight, persons, zone):
    facts = {"structure_type": "timber", "seismic_zone": zone, "ground_class": "B"}
    found = screened(importance_class=importance_class, occupancy=4, **facts)
    weighted = weight * risk(0.447, zone, "B")
    assert found.priority == pytest.approx(weighted * persons, rel=2e-4)
    assert found.concern == (
        "high" if weighted >= 1e-5 else "medium" if weighted >= 3e-6 else "low"
    )
