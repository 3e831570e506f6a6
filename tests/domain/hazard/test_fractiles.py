import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import ndtr

from app.domain.hazard.fractiles import values_at


def test_next_to_a_zero_the_reading_is_linear_and_never_negative():
    found = values_at(np.array([0, 2.0, 8]), ndtr([-1, 0, 1]), ndtr([-2, -0.5, 0.5, 2]))
    assert found == pytest.approx([0, 1, 4, 32])


def test_a_value_near_zero_does_not_blow_up_the_other_end():
    assert values_at(np.array([1e-40, 1]), ndtr([-1, 1]), ndtr(2)) == pytest.approx(np.exp(3))


@settings(max_examples=40, derandomize=True)
@given(st.lists(st.floats(0, 1, allow_subnormal=False), min_size=3, max_size=3))
def test_rising_fractiles_stand_at_themselves_and_rise_in_between(values):
    values, fractiles = np.sort(values), [0.1, 0.5, 0.8]
    assert values_at(values, fractiles, fractiles) == pytest.approx(values)
    assert (np.diff(values_at(values, fractiles, np.linspace(0.01, 0.99))) > -1e-12).all()
