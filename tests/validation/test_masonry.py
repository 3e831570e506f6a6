"""Masonry against the worked cases, and against values recorded from OpenSeesPy.

`python -m benchmarks.masonry_agreement --record` records them again. OpenSeesPy was given the
product's springs and masses, so that is needed whenever those are meant to change.
"""

import json
from pathlib import Path

import pytest

from benchmarks.masonry_buildings import irregular
from tests.support.masonry import run
from tests.support.pages import on_one_database

CASES, RECORDED = (
    json.loads((Path(__file__).parents[1] / "cases" / name).read_text("utf-8"))
    for name in ("masonry.json", "masonry-opensees.json")
)


def assert_meets(found, expected):
    for name, value in expected.items():
        if isinstance(value, list):
            for pair in zip(found[name], value, strict=True):
                assert_meets(*pair)
        else:
            near = value if isinstance(value, str) else pytest.approx(value, rel=0.005)
            assert found[name] == near, name


@on_one_database
@pytest.mark.parametrize("route", sorted({case["route"] for case in CASES}))
def test_the_worked_cases_are_met_within_half_a_percent(owner, route):
    for case in (case for case in CASES if case["route"] == route):
        assert_meets(owner.api.post(route, json=case["request"]).json(), case["expected"])


@pytest.mark.parametrize("case", RECORDED, ids=lambda case: f"seed {case['seed']}")
def test_storeys_pushed_alone_equal_the_whole_building_in_opensees(case):
    pushes = run(irregular(case["seed"])).pushes
    for name, expected in case["expected"].items():
        assert [getattr(push, name) for push in pushes] == pytest.approx(expected, rel=1e-4), name


def test_springs_unload_in_several_of_the_recorded_buildings():
    assert sum(case["unloaded"] > 0 for case in RECORDED) >= 2
