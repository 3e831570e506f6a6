import numpy as np
import pytest

from app.domain.capacity.n2 import CapacityLimit, Push, PushError, PushProblem

D, V = np.array([0.0, 1, 4, 6]), np.array([0.0, 80, 100, 60])


@pytest.mark.parametrize(
    ("d", "v"),
    [(D, V), (-D, -V), (D, -V), (D[1:], V[1:]), (-D[::-1], -V[::-1]), (D - 0.2, V), (D + 0.2, V)],
)
def test_direction_order_origin_and_offset_make_no_difference(d, v):
    push = Push.of(d, v)
    assert [*push.displacements, *push.shears] == pytest.approx([0, 1, 4, 5, 0, 80, 100, 80])


@pytest.mark.parametrize(
    ("options", "end", "limit"),
    [
        ({"capacity": 2.5}, (2.5, 90), CapacityLimit.GIVEN),
        ({"capacity": 5.5}, (5, 80), CapacityLimit.FALL),
        ({"fall": 0.5}, (6, 60), CapacityLimit.END),
    ],
)
def test_the_first_limit_ends_the_curve(options, end, limit):
    push = Push.of(D, V, **options)
    assert (push.displacements[-1], push.shears[-1]) == pytest.approx(end)
    assert push.limit is limit


def test_unloading_adds_no_capacity_and_a_recovery_is_noted():
    assert Push.of(np.array([1.0, 4, 3]), np.array([80.0, 100, 0])).displacements[-1] == 4
    assert Push.of(np.append(D, 9), np.append(V, 120)).recovers


@pytest.mark.parametrize(
    ("d", "v", "problem"),
    [
        ([-3, -1, 0, 1, 4], [-90, -80, 0, 80, 100], PushProblem.TURNS_BACK),
        ([0, 2, 1, 4], [0, 80, 90, 100], PushProblem.CYCLIC),
        ([0, 1], [0, 0], PushProblem.NO_CURVE),
    ],
)
def test_what_is_not_one_push_is_a_fault(d, v, problem):
    with pytest.raises(PushError, match=problem):
        Push.of(np.array(d, dtype=float), np.array(v, dtype=float))
