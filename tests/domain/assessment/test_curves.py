import numpy as np
import pytest

from app.domain.assessment.curves import built_in_curves
from tests.strategies import assessed, basis_with, codes, entered, office, school, without_doubt

CURVES = built_in_curves()


@pytest.mark.parametrize(
    ("curve", "start", "end", "drop"),
    [
        (CURVES.people, 0.3, 0.8, 6e-6),
        (CURVES.people, 0.4, 1.0, 4e-6),
        (CURVES.construction_high, 0.3, 0.8, 6e-4),
        (CURVES.construction_high, 0.4, 1.0, 4e-4),
        (CURVES.infrastructure_vital, 0.4, 1.0, 0.002),
        (CURVES.infrastructure_important, 0.4, 1.0, 0.001),
    ],
)
def test_the_built_in_curves_give_the_published_drops(curve, start, end, drop):
    assert curve(start) - curve(end) == pytest.approx(drop)


def test_the_peoples_curve_is_the_power_law_through_the_published_risk_at_the_minimum():
    alpha = np.array(CURVES.people.x)
    assert CURVES.people(0.25) == 1e-5
    assert CURVES.people(alpha) == pytest.approx(1.7724e-6 * alpha**-1.2886 - 0.578e-6, rel=1e-3)


def test_the_construction_curve_drops_a_hundred_times_as_much_as_the_peoples():
    assert np.diff(CURVES.construction_high.y) == pytest.approx(100 * np.diff(CURVES.people.y))


def test_a_curve_is_linear_between_its_points_and_flat_beyond_them():
    curve = entered({0.2: 8.0, 0.6: 4.0, 1.0: 3.0})
    assert curve(np.array([0, 0.3, 0.8, 4])) == pytest.approx([8, 7, 3.5, 3])


def test_nothing_is_credited_above_one_even_where_a_curve_goes_on():
    basis = basis_with(people=entered({0.0: 2e-5, 2.0: 0.0}))
    [variant] = assessed(office(("A", 1.8, 1), alpha_eff=0.5), basis).variants
    assert variant.risk_reduction.people == pytest.approx(0.5e-5 * 21 * 1e7)


def test_curves_without_tolerance_leave_no_range_and_no_close_call():
    building = school(("A", 1.0, 119_000), ("B", 0.8, 100_000))
    assert assessed(building).depends_on_curves
    result = assessed(building, without_doubt())
    assert all(v.efficiency_range == (v.efficiency, v.efficiency) for v in result.variants)
    assert not result.depends_on_curves
    assert not codes(assessed(school(alpha_eff=0.83), without_doubt()))


def test_a_lower_construction_curve_serves_only_structures_with_few_secondary_elements():
    basis = basis_with(construction_low=entered({0.3: 2e-4, 0.8: 1e-4}))
    wall = assessed(office(("A", 0.8, 1), secondary_elements="low"), basis)
    house = assessed(office(("A", 0.8, 1)), basis)
    assert wall.variants[0].risk_reduction.building == pytest.approx(800)
    assert house.variants[0].risk_reduction.building == pytest.approx(4800)
    assert not codes(wall)
