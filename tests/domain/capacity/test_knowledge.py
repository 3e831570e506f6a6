import numpy as np
import pytest

from app.domain.capacity.knowledge import SURVEYS, Knowledge, geometry_level, members_to_survey


def test_the_lowest_level_sets_the_confidence_factor():
    known = Knowledge(np.array([3, 3, 3]), np.array([1, 3, 3]), np.array([2, 2, 3]))
    assert known.confidence_factor.tolist() == [1.35, 1.2, 1]


@pytest.mark.parametrize(
    ("drawings", "levels"), [("none", [1, 2, 3]), ("incomplete", [2, 3, 3]), ("complete", [3] * 3)]
)
def test_drawings_and_survey_give_the_levels_of_table_5_1(drawings, levels):
    assert [geometry_level(drawings, survey) for survey in SURVEYS] == levels


@pytest.mark.parametrize(
    ("count", "expected"),
    # 2 n^0.2, 2.5 n^0.4 and 3 √n; at 32 and 100 some are whole already.
    [(1, [1, 1, 1]), (4, [3, 4, 4]), (32, [4, 10, 17]), (100, [6, 16, 30])],
)
def test_the_members_to_survey_are_rounded_up_and_at_most_all(count, expected):
    assert [members_to_survey(count, survey) for survey in SURVEYS] == expected
