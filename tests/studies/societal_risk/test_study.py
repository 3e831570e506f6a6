"""On a power law of slope 2, F falls with the square of the factor."""

import csv
import io
import math

import numpy as np
import pytest
from scipy.stats import binom

from tests.support.pages import errors, on_one_database, pdf_text, send, visit
from tests.support.people import OFFICE
from tests.support.risk import MEDIANS, add_fragility, add_site, closed_form, power_law

pytestmark = on_one_database

TYPED = {"mechanical": "typed", "measure": "SA(0.3)", "medians": MEDIANS, "betas": [0.5]}
EXISTING = TYPED | {"building": "mechanical", "alpha_eff": 0.3}
DISTRICT = {"district": [{"count": 9, "persons": 50}], "district_limit": "entered"}
DISTRICT |= {"district_constant": 1e-4}


def highest(persons, collapse, heavy=0.0):
    """The largest F · N of one building, from the rates of grades 5 and 4."""
    n = np.arange(1, persons + 1)
    rates = collapse * binom.sf(n - 1, persons, 0.1) + heavy * binom.sf(n - 1, persons, 0.02)
    return (n * rates).max()


HALL_FACTOR = math.sqrt(highest(5000, 1e-5) / 2.04e-3)
HALL_ANSWER = f"The societal factor is {math.ceil(100 * HALL_FACTOR) / 100}"


@pytest.fixture
def post(owner, building):
    given = {"site_id": add_site(owner), "design_measure": "SA(0.3)", "occupancy": 5000}

    def post(**inputs):
        body = {"name": "Crowd", "inputs": given | inputs}
        return owner.api.post(f"/buildings/{building['id']}/studies/societal-risk", json=body)

    return post


def test_a_new_hall_gets_the_factor_of_the_closed_form(post):
    found = post().json()
    assert found["result"]["societal_factor"] == pytest.approx(HALL_FACTOR, rel=1e-3)
    assert found["result"]["individual_risk"] == pytest.approx(1e-6, rel=1e-3)
    assert HALL_ANSWER in found["headline"]
    assert found["for_building"] is None


@pytest.mark.parametrize(("factor", "reaches"), [(2, True), (3, False)])
def test_an_existing_building_is_told_its_alpha_and_its_variants(post, factor, reaches):
    heavy, collapse = (1e-5 / median**2 * math.exp(0.5) for median in MEDIANS[3:])
    constant = highest(201, collapse, heavy - collapse) / factor**2
    limit = {"building_limit": "entered", "building_constant": constant}
    found = post(**EXISTING, **limit, occupancy=200.2).json()
    assert found["result"]["individual_risk"] == pytest.approx(closed_form()[0], rel=1e-3)
    assert found["for_building"] == {
        "alpha": pytest.approx(0.3 * factor, rel=1e-3),
        "is_met": False,
        "variants": [{"name": "Retrofit", "alpha_int": 0.8, "reaches": reaches}],
    }
    assert "Rounded up to 201" in " ".join(found["cautions"])


def test_a_limit_met_below_the_minimum_leaves_the_retrofit_mandatory(owner, portfolio):
    weak = owner.create(f"/portfolios/{portfolio['id']}/buildings", OFFICE | {"alpha_eff": 0.2})
    inputs = EXISTING | {"site_id": add_site(owner), "alpha_eff": 0.2, "occupancy": 1}
    body = {"name": "Crowd", "inputs": inputs}
    found = owner.create(f"/buildings/{weak['id']}/studies/societal-risk", body)
    assert "within the limit" in found["headline"]
    assert "minimum of 0.25 stays mandatory" in " ".join(found["cautions"])


def test_a_factor_of_1_says_nothing_of_a_lower_alpha(post):
    assert (
        post(**EXISTING | {"alpha_eff": 0.5}, occupancy=2).json()["for_building"]["is_met"] is None
    )


def test_groups_count_for_their_share_of_the_time(post):
    group = {"persons": 400, "hours_per_day": 6, "days_per_week": 7, "weeks_per_year": 26}
    [check] = post(occupancy=None, occupancy_groups=[group]).json()["result"]["checks"]
    assert check["curve"]["touching"] == pytest.approx(highest(400, 1e-5) / 8, rel=1e-3)


def test_the_societal_factor_is_the_larger_and_all_is_exported(owner, post):
    rows = [{"count": 3, "persons": 100, "share": 0.5, "fragility_id": add_fragility(owner)}]
    rows += [{"count": 4, "persons": 10, "strength": 2}]
    found = post(**DISTRICT | {"district": rows}, occupancy=20).json()
    building, district = found["result"]["checks"]
    deaths = (20 + 40 / 4) * 1e-6 + 150 * closed_form()[0]
    assert district["curve"]["expected"] == pytest.approx(deaths, rel=1e-3)
    assert found["result"]["societal_factor"] == district["factor"] > building["factor"] == 1
    text = pdf_text(owner.api.get(f"/studies/{found['id']}/report.pdf"))
    assert "Population factor" in text
    assert "Who is present together" in text
    export = owner.api.get(f"/studies/{found['id']}/export.csv").content.decode("utf-8-sig")
    table = list(csv.reader(io.StringIO(export), csv.Sniffer().sniff(export.splitlines()[1])))
    stronger = [row for row in table[1:] if float(row[1]) > 1]
    assert stronger
    assert all(float(rate) <= float(limit) for *_first, rate, limit in stronger)


def test_a_limit_calibrated_on_sites_gives_1_3_at_5000_occupants(owner, post):
    curves = [[power_law(at_one_g=rate)] for rate in (1e-6, 1e-4)]
    sites = [{"site_id": add_site(owner, str(at), curves=c)} for at, c in enumerate(curves)]
    [check] = post(building_limit="calibrated", calibration_sites=sites).json()["result"]["checks"]
    assert check["constant"] == pytest.approx(highest(5000, 1e-5) / 1.3**2, rel=1e-3)
    assert check["factor"] == pytest.approx(1.3, rel=1e-3)


@pytest.mark.parametrize("outcome", ["deaths", "out_of_service"])
def test_a_district_like_the_reference_gets_the_chosen_factor(post, outcome):
    reference = {"reference_factor": 1.8, "reference_buildings": 10, "reference_persons": 50}
    inputs = DISTRICT | reference | {"district_limit": "calibrated", "district_constant": None}
    result = post(**inputs, occupancy=50, outcome=outcome).json()["result"]
    assert result["societal_factor"] == pytest.approx(1.8, rel=1e-3)
    each = 50e-6 if outcome == "deaths" else math.log(2) / 50
    assert result["checks"][-1]["curve"]["expected"] == pytest.approx(10 * each, rel=1e-3)


def test_what_has_no_answer_is_refused_at_its_field(post):
    tight = {"building_limit": "entered", "building_constant": 1e-7, "limit_slope": 2}
    twice = [{"site_id": 1}] * 2
    for field, inputs in [
        ("building_limit", tight),
        ("building_limit", {"limit_slope": 1.5}),
        ("building_constant", {"building_constant": 0.1}),
        ("calibration_sites", {"building_limit": "calibrated", "calibration_sites": twice}),
        ("district_limit", {"outcome": "out_of_service"}),
        ("district", DISTRICT | {"district": [{"count": 1000, "persons": 100}]}),
        ("district.0.persons", DISTRICT | {"district": [{"count": 1}]}),
        (
            "district.0.fragility_id",
            DISTRICT | {"district": [{"count": 1, "persons": 1, "fragility_id": 99999}]},
        ),
        ("occupancy", {"occupancy": None}),
        ("mechanical", TYPED),
        ("design_measure", {"design_measure": "intensity"}),
        ("fatality_grade_4", {"fatality_grade_4": 0.5}),
    ]:
        assert list(errors(post(**inputs))) == [f"inputs.{field}"]


def test_the_examples_run_at_once(owner, building):
    page = visit(owner, f"/buildings/{building['id']}/studies/societal-risk?example=yes")
    assert "Example only. At α = 0.30, the societal risk is within the limit" in page.text
    assert "svg" in page.tags
    page = visit(owner, f"/sites/{add_site(owner)}/studies/societal-risk?example=yes")
    assert HALL_ANSWER in page.text


def test_a_district_typed_into_the_form_is_saved_and_opens_again(owner, building):
    page = visit(owner, f"/buildings/{building['id']}/studies/societal-risk?example=yes")
    row = {"count": "20", "persons": "300", "share": "25 %", "fragility_id": ""}
    typed = {f"district.0.{name}": text for name, text in row.items()}
    typed |= {"name": "Old town", "district_limit": "entered", "district_constant": "1e-3"}
    saved = send(owner, page.form(having="outcome"), typed)
    assert (saved.status, any(saved.errors.values())) == (200, False)
    assert "6'021" in saved.text
    assert "only if all its buildings get the population factor" in saved.text
    assert "6'021" in send(owner, saved.form(having="outcome"), {"action": "run"}).text
