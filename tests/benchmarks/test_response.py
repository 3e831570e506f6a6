from pathlib import Path

import pytest

from benchmarks import response


@pytest.mark.parametrize("record", [response.EL_CENTRO, Path("absent")])
def test_the_response_benchmark_finds_the_coarsest_step_that_is_accurate(record, monkeypatch):
    monkeypatch.setattr(response, "EL_CENTRO", record)
    given = response.problem()
    found = response.product(given, 3, substeps=response.coarsest(given))
    assert response.error(given, found) <= 0.005
    found[2, -1] *= 1.02
    assert response.error(given, found) > 0.005
