from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.assessments.schemas import BuildingInput
from app.assessments.service import assess_all
from app.domain.screening.tables import STRUCTURE_TYPES, WEAKNESSES
from tests.strategies import CLASSES, assessed, office, seeded

ZONES = ["Z1a", "Z1b", "Z2", "Z3a", "Z3b"]
facts = st.fixed_dictionaries(
    {
        "importance_class": st.sampled_from(CLASSES),
        "occupancy": st.floats(0.01, 2000),
        "seismic_zone": st.sampled_from(ZONES),
        "ground_class": st.none() | st.sampled_from("ABCDEF"),
        "structure_type": st.none() | st.sampled_from(STRUCTURE_TYPES),
        "year_built": st.none() | st.integers(1800, 2030),
        "storeys": st.none() | st.integers(1, 12),
        "weaknesses": st.lists(st.sampled_from(WEAKNESSES)),
    }
)
RISING = {
    "importance_class": CLASSES,
    "seismic_zone": ZONES,
    "occupancy": [0, 0.5, 9, 11, 500],
    "ground_class": "ABCD",
    "weaknesses": [list(WEAKNESSES[:count]) for count in range(4)],
}


def screenings(*buildings):
    inputs = [BuildingInput(**office(alpha_eff=None, **building)) for building in buildings]
    return [assessment.screening for assessment in assess_all(inputs)]


@seeded
@given(facts, st.sampled_from(list(RISING)))
def test_nothing_worse_lowers_the_priority(building, name):
    found = screenings(*(building | {name: value} for value in RISING[name]))
    assert all(a.priority <= b.priority for a, b in pairwise(found))
    assert found[0].priority < found[-1].priority


@seeded
@given(facts)
def test_what_is_unknown_widens_the_range_and_never_gives_zero(building):
    [found] = screenings(building)
    low, high = found.casualty_risk_range
    assert 0 < low < found.casualty_risk < high
    assert 0 < found.priority_range[0] < found.priority < found.priority_range[1]
    assert found.main_unknown is None or building[found.main_unknown] is None


@seeded
@given(st.lists(facts, min_size=2, max_size=4))
def test_a_batch_screens_each_building_as_it_does_alone(buildings):
    buildings[0]["seismic_zone"] = None
    together, alone = screenings(*buildings), [screenings(b)[0] for b in buildings]
    assert together[0] is None
    assert [s.priority for s in together[1:]] == pytest.approx([s.priority for s in alone[1:]])


def test_a_building_without_a_zone_and_a_bridge_are_not_screened():
    assert assessed(office(alpha_eff=None, year_built=1950, ground_class="D")).screening is None
    assert assessed(office(seismic_zone="Z3b", secondary_elements="low")).screening is None
