import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.domain.coordinates import lv95_from_lv03, lv95_from_wgs84, wgs84_from_lv95
from tests.strategies import seeded


def test_swisstopos_example():
    longitude, latitude = wgs84_from_lv95(2_700_000.0, 1_100_000.0)
    assert 3600 * longitude == pytest.approx(8 * 3600 + 43 * 60 + 49.80, abs=0.005)
    assert 3600 * latitude == pytest.approx(46 * 3600 + 2 * 60 + 38.86, abs=0.005)
    assert lv95_from_wgs84(longitude, latitude) == pytest.approx((2_700_000, 1_100_000), abs=1)
    assert lv95_from_lv03(700_000.0, 100_000.0) == (2_700_000, 1_100_000)


@seeded
@given(st.floats(2_485_000, 2_834_000), st.floats(1_075_000, 1_296_000))
def test_there_and_back_is_within_five_metres(east, north):
    assert lv95_from_wgs84(*wgs84_from_lv95(east, north)) == pytest.approx((east, north), abs=5)
