import numpy as np
import pytest

from app.domain.assessment.discounting import discount_factor


def test_two_percent_gives_the_papers_factors():
    assert discount_factor(rate=0.02, years=np.array([50, 80])).round(3).tolist() == [0.032, 0.025]


@pytest.mark.parametrize("rate", [0, 5e-324, 1e-15, 1e-9, 0.02, 0.3])
@pytest.mark.parametrize("years", [1, 50, 200])
def test_the_yearly_payments_are_worth_the_investment(rate, years):
    [factor] = discount_factor(rate=rate, years=np.array([float(years)]))
    present_value = sum(factor / (1 + rate) ** year for year in range(1, years + 1))
    assert present_value == pytest.approx(1, rel=1e-12)
