"""Other people's hazard files, each held against a separate parse with the csv module."""

import csv
import re
from itertools import product
from math import log1p

import numpy as np
import pytest

from app.core.errors import Invalid
from app.domain.hazard.weights import weighted_quantiles
from app.library.sites.hazards import HazardSource, hazard_from
from app.library.sites.stored import SiteData
from tests.support.shared_data import shared_file, shared_rows
from tests.support.sites import imported, points

ANNUAL = {"unit": "g", "years": 1.0}
COMPONENTS = "hazard/nz/wellington_pga_logic_tree_components.csv"
STATISTICS = "hazard/nz/wellington_pga_logic_tree_expected.csv"


def curve_in(row):
    cells = [(float(name[4:]), float(text)) for name, text in row.items() if name[:4] == "poe-"]
    return [level for level, _p in cells], [-log1p(-p) for _level, p in cells]


def key_of(measure, statistic):
    return f"{re.sub('[()]', '', measure.lower())}-{statistic}"


def assert_same(curve, expected):
    levels, rates = points(curve)
    assert levels == expected[0]
    assert rates == pytest.approx(expected[1], rel=1e-11, abs=0)


def questions(name, **options):
    with pytest.raises(Invalid) as refused:
        imported(shared_file(name), **options)
    return {error.field for error in refused.value.errors if error.code == "question"}


def test_the_usgs_test_curve_lacks_only_its_period():
    name = "hazard/usgs/test_curve_sa1.csv"
    assert questions(name) == {"measure"}
    expected = [[float(row[key]) for row in shared_rows(name)] for key in ("sa_g", "annual_rate")]
    assert_same(imported(shared_file(name), measure="SA(1)")["sa1.0-mean"], expected)


def test_fox_plaza_gives_a_curve_for_each_of_its_17_periods():
    name = "hazard/usgs/foxplaza.csv"
    assert questions(name) == {"unit", "quantity"}
    curves = imported(shared_file(name), unit="g", quantity="rate")
    assert len(curves) == 17
    for row in shared_rows(name):
        label = row.pop("sa")
        key = "pga-mean" if label == "pga" else f"sa{label[:-1]}-mean"
        assert_same(curves[key], ([*map(float, row)], [*map(float, row.values())]))


@pytest.mark.parametrize("site", range(4))
def test_all_openquake_exports_come_in_at_once_for_the_chosen_site(site):
    paths = sorted(shared_file("hazard/nz/oq-export").iterdir())
    rows = [list(csv.DictReader(path.read_text().splitlines()[1:]))[site] for path in paths]
    curves = imported(*paths, location=f"{rows[0]['lon']}, {rows[0]['lat']}")
    assert len(curves) == len(paths) == 10
    for path, row in zip(paths, rows, strict=True):
        _kind, statistic, measure = path.name.removesuffix("_1.csv").split("-")
        assert_same(curves[key_of(measure, statistic)], curve_in(row))


def test_an_openquake_export_asks_only_for_the_site():
    assert questions("hazard/nz/oq-export/hazard_curve-mean-PGA_1.csv") == {"location"}


@pytest.mark.parametrize(
    ("name", "site", "vs30", "count"),
    [
        ("nshm2022_5cities_mean_p90", "Wellington", "375", 54),
        ("nshm2022_5cities_mean_p90", "Hamilton", "750", 54),
        ("gns_risk_target_curves", "Auckland", "250", 8),
        ("gns_risk_target_curves", "Wellington", "250", 8),
    ],
)
def test_a_table_of_many_sites_gives_every_curve_of_the_chosen_one(name, site, vs30, count):
    name = f"hazard/nz/{name}.csv"
    curves = imported(shared_file(name), location=f"{site}, {vs30}", **ANNUAL)
    rows = [row for row in shared_rows(name) if (row["site"], row["vs30"]) == (site, vs30)]
    assert len(curves) == len(rows) == count
    for row in rows:
        assert_same(curves[key_of(row["imt"], row["stat"])], curve_in(row))


def test_such_a_table_asks_for_site_unit_and_time_span_at_once():
    assert questions("hazard/nz/gns_risk_target_curves.csv") == {"location", "unit", "years"}


def test_a_site_gives_the_levels_that_gns_gives_at_500_years():
    name = "hazard/nz/nshm2022_5cities_mean_p90.csv"
    curves = imported(shared_file(name), location="Dunedin, vs30 275", **ANNUAL)
    source = HazardSource(SiteData(curves=sorted(curves.values(), key=lambda c: c.order)))
    for row in shared_rows("hazard/nz/nshm2022_5cities_expected_uhs.csv"):
        if (row["site"], row["vs30"], row["stat"]) == ("Dunedin", "275", "mean"):
            level = source.hazard(row["imt"]).hazard.curves.level_at(-log1p(-1 / 500))[-1, 0]
            assert level == pytest.approx(float(row["g_at_apoe_1/500"]), rel=1e-3)


def test_the_statistics_of_the_logic_tree_come_in_without_their_spread():
    curves = imported(shared_file(STATISTICS), measure="PGA", **ANNUAL)
    rows = [row for row in shared_rows(STATISTICS) if row["stat"] not in ("cov", "std")]
    assert len(curves) == len(rows) == 18
    for row in rows:
        assert_same(curves[f"pga-{row['stat']}"], curve_in(row))
    assert "Left out: row 3, row 4." in "".join(curves["pga-mean"].notes)


def branches_summed_separately():
    """Weights and rates, as the data's description builds them."""
    parts = {}
    for row in shared_rows(COMPONENTS):
        weight = float(row["source_weight"]) * float(row["gmm_weight"])
        parts.setdefault(row["source_set"], []).append((row, weight, np.array(curve_in(row)[1])))
    puysegur = {(int(r["source_branch"]), r["gmm"]): rates for r, _w, rates in parts["PUY"]}
    branches = [
        (w1 * w2, crust + hikurangi + puysegur[int(row["source_branch"]) % 3, row["gmm"]])
        for (_row, w1, crust), (row, w2, hikurangi) in product(parts["CRU"], parts["HIK"])
    ]
    return np.array([weight for weight, _r in branches]), np.array([r for _w, r in branches])


def test_the_components_make_the_13608_branches_whose_statistics_gns_gives():
    given = {"measure": "PGA", **ANNUAL}
    assert questions(COMPONENTS, **given) == {"sources"}
    hazard = hazard_from([*imported(shared_file(COMPONENTS), sources="PUY=HIK", **given).values()])
    expected = {row["stat"]: curve_in(row) for row in shared_rows(STATISTICS)}
    levels = expected["mean"][0][:30]
    rates, (weights, separate) = hazard.curves.rate_at(levels), branches_summed_separately()
    assert len(rates) == 13_608
    assert np.allclose(np.sort(hazard.weights), np.sort(weights), rtol=1e-6)
    assert np.allclose(np.sort(rates[:, :25], axis=0), np.sort(separate[:, :25], axis=0), 1e-9, 0)
    assert hazard.weights @ rates == pytest.approx(expected["mean"][1][:30], rel=1e-4)
    ninety = weighted_quantiles(rates, hazard.weights, [0.9])[0]
    assert ninety == pytest.approx(expected["0.9"][1][:30], rel=1e-3)


def test_efehrs_reply_is_a_mean_in_pga_whatever_its_spurious_period_and_quantile():
    path = shared_file("hazard/efehr/curve_nrml03_eshm20_FORMAT_ONLY.xml")
    levels, probabilities = (
        [*map(float, re.search(rf"<ns2:{tag}[^>]*>([^<]*)", path.read_text())[1].split())]
        for tag in ("IML", "poE")
    )
    [(key, curve)] = imported(path).items()
    assert key == "pga-mean"
    assert_same(curve, (levels[2:], [-log1p(-p) / 50 for p in probabilities[2:]]))
    assert [(note.code, note.count) for note in curve.dropped] == [("certain_points_dropped", 2)]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("gns_risk_target_expected", "No hazard curve was found"),
        ("nshm2022_5cities_expected_uhs", "uniform hazard spectra"),
    ],
)
def test_a_file_of_results_is_refused_as_holding_no_curves(name, words):
    with pytest.raises(Invalid, match=words):
        imported(shared_file(f"hazard/nz/{name}.csv"))
