"""Expected values are closed forms on power laws: rate = H(median) · exp(k²β²/2)."""

import csv
import math
import re

import numpy as np
import pytest

from app.rendering.palette import THRESHOLD_PENS
from app.studies.risk_target import calculation
from tests.support.charts import Reading
from tests.support.pages import LIVE, errors, on_one_database, pdf_text, send, visit
from tests.support.people import OFFICE
from tests.support.risk import closed_form, power_law

pytestmark = on_one_database

CODE = {"seismic_zone": "Z2", "ground_class": "C"}
TYPED = {"mechanical": "typed", "measure": "SA(0.3)", "medians": [0.1, 0.2, 0.35, 0.5, 0.8]}
BUILDING = TYPED | {"betas": [0.5], "alpha_eff": 0.3}
TODAY = closed_form()[0]
OWN = {"target": "own", "target_rate": 1e-4, "beta": 0.5, "anchor": 0.5, "return_period": 1000}


def risk_at(alpha):
    return TODAY * (0.3 / alpha) ** 2


def design(at_one_g=1e-5):
    return math.sqrt(at_one_g / 1e-4) * math.exp(0.5**2)


def tree(factors):
    rates = np.outer(factors, power_law()["annual_rates"]).tolist()
    branches = [{"weight": 1 / len(rates), "annual_rates": row} for row in rates]
    return {"measure": "SA(0.3)", "levels": power_law()["levels"], "branches": branches}


def lines_on_fig_1(response):
    """The heights of the studies' lines on the first Fig. 1 of a page."""
    svg = re.search(r"<svg[^>]*><title>Decision zone.*?</svg>", response.text, re.DOTALL)
    chart = Reading(svg.group())
    drawn = chart.all("polyline", stroke=THRESHOLD_PENS[0].colour)
    starts = [map(float, line.get("points").split()[0].split(",")) for line in drawn]
    return [chart.values(*start)[1] for start in starts[: len(starts) // 2]]  # the rest are keys


@pytest.fixture
def home(building):
    return f"/buildings/{building['id']}"


@pytest.fixture
def site(owner):
    def site(*curves, name="Visp"):
        made = owner.create("/sites", {"name": name, "curves": curves or [power_law()]})
        return {"site_id": made["id"]}

    return site


@pytest.fixture
def post(owner, home):
    def post(inputs, **more):
        body = {"name": "Target", "inputs": inputs} | more
        return owner.api.post(f"{home}/studies/risk-target", json=body)

    return post


@pytest.mark.parametrize(
    ("target", "rate", "beta", "z", "years"),
    [
        ("life_safety", 1e-5, 0.6, -3.719016, 500),
        ("serviceability", math.log(2) / 50, 0.4, -0.674490, 50),
        ("asce_7", -math.log(0.99) / 50, 0.6, -1.281552, 2475),
    ],
)
def test_each_preset_gives_its_spectrum_and_exports_it(owner, post, target, rate, beta, z, years):
    found = post(CODE | {"target": target, "periods": [1, 0.2]}).json()
    code = 2.5 * 1.45 / 9.80665 * np.array([1, 0.4])
    designs = code / math.sqrt(475 * rate) * math.exp(beta**2 + beta * z)
    uniform = code * math.sqrt(years / 475)
    text = owner.api.get(f"/studies/{found['id']}/export.csv").text
    header, *rows = csv.reader(text.splitlines(), csv.Sniffer().sniff(text))
    table = np.array(rows, dtype=float).T
    np.testing.assert_allclose(table[:4], [[0.2, 1], designs, uniform, designs / uniform], 1e-3)
    assert ("2/3" in header[4]) == (target == "asce_7")
    assert (table[4] == pytest.approx(designs * 2 / 3, 1e-3)) == (target == "asce_7")


def test_twice_the_design_has_a_quarter_of_the_risk(post, site):
    found = post(site() | OWN | {"period": 0.3, "design_intensity": 2 * design()}).json()
    rates = {check["design"]: check["rate"] for check in found["result"]["detail"]["checks"]}
    uniform = 1e-3 * math.exp(2 * 0.5**2)
    assert rates == pytest.approx(
        {"given": 2.5e-5, "risk_targeted": 1e-4, "uniform_hazard": uniform}
    )
    assert found["headline"] == "For your target, design for 0.406\u00a0g in SA(0.3\u00a0s)."
    assert (found["for_building"], found["cautions"]) == (None, [])


def test_a_tree_gives_the_distribution_the_misses_and_the_alpha_of_its_mean(owner, post, site):
    """H₀ is even from 0.2 to 1.8 times 1e-5, so its median is missed by half above 1.5."""
    wanted = BUILDING | {"fatality_risk": risk_at(0.6)}
    found = post(site(tree(0.2 + 1.6 * (np.arange(200) + 0.5) / 200)) | OWN | wanted).json()
    uncertainty = found["result"]["detail"]["uncertainty"]
    assert uncertainty["design_intensity"] == pytest.approx(design(), rel=1e-4)
    chances = [miss["probability"] for miss in uncertainty["misses"]]
    assert chances == pytest.approx([0.5, 0.3 / 1.6], rel=1e-3)
    band = [design(1e-5 * (0.2 + 1.6 * quantile)) for quantile in (0.16, 0.84)]
    assert found["result"]["spectrum"][0]["band"] == pytest.approx(band, rel=1e-4)
    assert found["for_building"]["alpha"] == pytest.approx(0.6, rel=1e-3)
    assert found["for_building"]["today"]["fatality_risk"] == pytest.approx(TODAY, rel=1e-9)
    text = pdf_text(owner.api.get(f"/studies/{found['id']}/report.pdf"))
    assert "it exceeds 1.5 times the target is 19 %" in text


def test_beyond_the_last_fractile_only_a_bound_is_stated(owner, post, site):
    curves = [power_law(at_one_g=1e-5 * f) | {"fractile": f} for f in (0.16, 0.5, 0.84)]
    found = post(site(*curves) | OWN | {"quantile": 0.95}).json()
    assert found["result"]["spectrum"][0]["at_quantile"] is None
    assert "fractiles but no mean" in found["cautions"][0]
    text = visit(owner, f"/studies/{found['id']}").text
    assert "do not cover the 95 % quantile. Over 3 fractiles, the 84 % quantile is 0.372 g" in text
    assert "1.5 times the target is at most 16 %" in text


def test_one_branch_without_a_design_takes_the_distribution_but_not_the_mean(post, site):
    found = post(site(tree([1e-6, 2 - 1e-6])) | OWN).json()
    assert found["result"]["spectrum"][0]["design_intensity"] == pytest.approx(design(), 1e-5)
    assert found["result"]["detail"]["uncertainty"] is None
    assert "There is no distribution" in found["cautions"][0]


def test_the_building_has_one_risk_of_death_in_both_studies(owner, home, post):
    inputs = CODE | BUILDING | {"empirical": "index", "vulnerability_index": 0.7}
    theirs = owner.create(f"{home}/studies/site-risk", {"name": "Risk", "inputs": inputs})
    found = post(inputs).json()
    ours = found["result"]["requirements"]
    risks = [estimate["casualty_risk"] for estimate in theirs["result"]["estimates"]]
    assert [one["casualty_risk"] for one in ours] == risks
    assert found["for_building"]["alpha"] == max(one["alpha"] for one in ours)
    assert found["for_building"]["today"]["fatality_risk"] == pytest.approx(max(risks))


def test_a_variant_that_meets_the_target_still_owes_the_minimum(owner, home, post, site):
    path = f"/studies/{post(site() | BUILDING | {'fatality_risk': risk_at(0.2)}).json()['id']}"
    variants = [{"name": f"To {a}", "alpha_int": a, "cost": 1000} for a in (0.15, 0.22, 1.4)]
    owner.api.put(home, json=OFFICE | {"alpha_eff": 0.1, "variants": variants})
    judged = owner.api.get(path).json()["for_building"]["variants"]
    flags = [(one["meets_target"], one["meets_minimum"]) for one in judged]
    assert flags == [(False, False), (True, False), (True, True)]
    assert judged[2]["fatality_risk"] == pytest.approx(risk_at(1.4))
    text = visit(owner, home).text
    assert "reached by “To 0.22”, “To 1.4”. Reaching the minimum of 0.25 stays mandatory" in text


def test_the_line_is_on_fig_1_on_the_page_while_typing_and_in_the_pdf(owner, home, post, site):
    def first_page():
        return pdf_text(owner.api.get(f"{home}/report.pdf")).partition("Study: Target")[0]

    chosen = site()
    assert lines_on_fig_1(owner.browser.get(home)) == []
    post(chosen | BUILDING | {"fatality_risk": risk_at(0.55)})
    post(chosen | BUILDING | {"fatality_risk": risk_at(1.1)}, in_report=False)
    typed = visit(owner, home).workbench.inputs | {"alpha_eff": "0.5"}
    for response in (owner.browser.get(home), owner.browser.post(home, data=typed, headers=LIVE)):
        assert lines_on_fig_1(response) == pytest.approx([1.1, 0.55], abs=1e-3)
    assert re.findall(r"Target: risk of death .*? at α = ([\d.]+)", first_page()) == ["0.55"]
    owner.api.delete(f"/sites/{chosen['site_id']}")
    assert "Out of date: Target: risk of death" in visit(owner, home).text


@pytest.mark.parametrize(("risk", "words"), [(1e-12, "cannot be reached"), (0.01, "sets no α")])
def test_an_owners_target_out_of_range_gives_words_and_no_line(
    owner, home, post, site, risk, words
):
    found = post(site() | BUILDING | {"fatality_risk": risk}).json()
    assert words in found["headline"]
    assert found["for_building"]["alpha"] is None
    assert found["for_building"]["variants"][0]["meets_target"] is (risk == 0.01)
    assert ("comes to another result" in visit(owner, home).text) is (risk != 0.01)
    assert lines_on_fig_1(owner.browser.get(home)) == []


@pytest.mark.parametrize("alpha_eff", [None, 0, 0.3, 5])
def test_the_example_runs_and_saves_whatever_the_building(owner, home, alpha_eff):
    owner.api.put(home, json=OFFICE | {"alpha_eff": alpha_eff})
    saved = send(
        owner, visit(owner, f"{home}/studies/risk-target?example=yes").form(having="target")
    )
    assert re.fullmatch(r"/studies/\d+", saved.url.path)
    assert "For life safety, design a new building for 0.825 g" in saved.text
    assert "far from the code's 475" in saved.text
    assert "last level" not in saved.text
    assert ("Example only." in saved.text) == bool(alpha_eff)


def test_a_site_in_intensity_has_an_alpha_but_no_spectrum(owner, post, site):
    chosen = site({"measure": "intensity", "levels": [5, 9], "annual_rates": [2e-2, 4e-5]})
    assert "no curve in g" in errors(post(chosen))["inputs.site_id"]
    found = post(chosen | {"empirical": "index", "vulnerability_index": 0.8, "alpha_eff": 0.3})
    assert found.json()["result"]["spectrum"] == []
    assert found.json()["headline"].startswith("The owner's target")
    assert (
        "For life safety"
        in visit(owner, f"/sites/{chosen['site_id']}/studies/risk-target?example=yes").text
    )


def test_what_has_no_answer_is_refused_at_its_input(post, site, monkeypatch):
    chosen = site()
    for inputs, field, words in [
        (OWN | {"target_rate": 50}, "target_rate", "SA(0.3\u00a0s): This target cannot be reached"),
        ({"target": "own"}, "target_rate", "required"),
        ({"beta": 0.4}, "beta", "only if target is “own”"),
        ({"design_intensity": 0.4}, "period", "Give the period"),
        ({"period": 2}, "period", "has no curve in SA(2"),
        ({"periods": [1e-9]}, "periods.0", "0 for PGA"),
        (BUILDING | {"alpha_eff": 0}, "alpha_eff", "at least 0.01"),
    ]:
        assert words in errors(post(chosen | inputs))[f"inputs.{field}"]
    monkeypatch.setattr(calculation, "MAX_POINTS", 39)
    assert "39 points at most" in errors(post(chosen))["inputs.periods"]
