"""The portfolio's own test of the screening."""

from itertools import permutations

import numpy as np
import pytest
from scipy.stats import spearmanr

from app.domain.screening.agreement import by_chance, rank_correlation
from app.portfolios.screening.own_test import OwnTest, findings
from benchmarks.inventory import fill
from tests.portfolios.overview.conftest import made
from tests.support.pages import on_one_database, pdf_text, visit
from tests.validation.test_screening import risk

INDEX = {"rubble_masonry": 0.893, "masonry_concrete_floors": 0.636, "timber": 0.447}
FOUND = [
    *(("rubble_masonry", alpha) for alpha in (0.1, 0.2, 0.25)),
    *(("masonry_concrete_floors", alpha) for alpha in (0.25, 0.3, 0.5)),
    *(("timber", alpha) for alpha in (0.24, 0.6, 0.8, 1.1)),
]


def stocked(owner, found):
    place = {"seismic_zone": "Z2", "ground_class": "B"}
    stock = [
        made(f"B{n}", 5, alpha, (1.2, 1000), structure_type=kind, **place)
        for n, (kind, alpha) in enumerate(found)
    ]
    others = [made("No zone", 5, 0.1), made("Not verified", 5, None, **place)]
    return f"/portfolios/{fill(owner.caller, [*stock, *others])}"


def test_the_correlation_is_scipys_also_with_ties():
    for first, second in np.random.default_rng(0).integers(0, 5, (20, 2, 12)) / 10:
        assert rank_correlation(first, second) == pytest.approx(spearmanr(first, second)[0])
    assert rank_correlation(np.array([0.3, 0.1 + 0.2]), np.array([1.0, 2.0])) is None


def test_chance_is_measured_over_all_orders():
    tied = np.array([1, 1, 2, 3, 3, 4.0])
    spread = np.std([rank_correlation(tied, np.array(order)) for order in permutations(tied)])
    assert by_chance(6) == pytest.approx(1.96 * spread)


def test_ten_buildings_test_it_with_their_factors_before_the_work(owner):
    home = stocked(owner, FOUND)
    first = owner.api.get(f"{home}/buildings").json()["items"][0]
    built = {"variant": "To 1.2"}
    owner.api.post(f"/buildings/{first['id']}/built", json=built).raise_for_status()
    risks, alphas = np.array([(risk(INDEX[kind], "Z2", "B"), alpha) for kind, alpha in FOUND]).T
    assert owner.api.get(f"{home}/screening-test").json() == {
        "buildings": 10,
        "rank_correlation": pytest.approx(spearmanr(risks, alphas)[0]),
        "by_chance": pytest.approx(1.96 / 3),
        "high": (risks >= 1e-5).sum(),
        "below_minimum": 3,
        "below_minimum_high": 2,
    }
    said = "Of 3 buildings below their minimum, the screening had 2 as high concern."
    assert said in visit(owner, f"{home}/verify-next").text
    assert said in pdf_text(owner.api.get(f"{home}/report.pdf"))


@on_one_database
@pytest.mark.parametrize(
    ("found", "said"),
    [(FOUND[:9], "So far there are: 9."), (FOUND[6:] * 3, "The rank correlation is not known")],
)
def test_too_few_or_equal_buildings_give_no_correlation(owner, found, said):
    home = stocked(owner, found)
    assert owner.api.get(f"{home}/screening-test").json()["rank_correlation"] is None
    assert said in visit(owner, f"{home}/verify-next").text


@pytest.mark.parametrize(
    ("correlation", "count", "said"),
    [
        (-0.6, 10, "do not show whether"),
        (-0.6, 50, "agree in part"),
        (-0.8, 10, "agree well"),
        (-0.2, 500, "only weakly"),
        (0.7, 10, "contradict"),
    ],
)
def test_the_words_weigh_sign_size_and_number(correlation, count, said):
    test = OwnTest(buildings=count, rank_correlation=correlation, by_chance=by_chance(count))
    assert said in next(findings(test))
