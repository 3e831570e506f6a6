import pytest

from tests.strategies import assessed, basis_with, entered, office


@pytest.mark.parametrize(
    ("kind", "minimum", "dashed"),
    [
        ("I", 0.25, 0.76),
        ("II", 0.25, 0.76),
        ("II-s", 0.4, 0.83),
        ("II-i", 0.4, 0.83),
        ("III", 0.4, 0.83),
    ],
)
def test_a_value_on_a_boundary_belongs_to_the_higher_zone(kind, minimum, dashed):
    expected = {
        None: "unverified",
        0: "mandatory",
        minimum - 1e-9: "mandatory",
        minimum: "commensurability",
        dashed - 1e-9: "commensurability",
        dashed: "acceptable",
        1 - 1e-9: "acceptable",
        1: "compliant",
        5: "compliant",
    }
    found = {a: assessed(office(importance_class=kind, alpha_eff=a)).zone for a in expected}
    assert found == expected


def test_floating_point_noise_does_not_decide_a_zone():
    for years in range(10, 21):
        on_the_curve = (380 + 14 * (years - 10)) / 1000
        result = assessed(office(remaining_life_years=years, alpha_eff=on_the_curve))
        assert (result.zone, result.alpha_adm) == ("acceptable", on_the_curve)
    assert assessed(office(importance_class="III", alpha_eff=0.7 - 0.3)).zone == "commensurability"


@pytest.mark.parametrize(("years", "dashed"), [(0.1, 0.38), (45, 0.74), (200, 0.83)])
def test_the_dashed_curve_follows_the_remaining_life_and_is_flat_beyond_its_ends(years, dashed):
    assert assessed(office(remaining_life_years=years)).alpha_adm == dashed


@pytest.mark.parametrize(
    ("dashed", "alpha", "zone"), [(0.1, 0.2, "mandatory"), (2, 1, "compliant")]
)
def test_an_entered_dashed_curve_overrides_neither_the_minimum_nor_one(dashed, alpha, zone):
    basis = basis_with(alpha_adm_ordinary=entered({10: dashed, 80: dashed}))
    assert assessed(office(alpha_eff=alpha), basis).zone == zone
