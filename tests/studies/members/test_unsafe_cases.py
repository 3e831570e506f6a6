"""The member cases of tests/cases/verdicts, through the API, the study's form and its table."""

import csv
from types import SimpleNamespace

import pytest
from pytest import approx  # noqa: PT013

from app.studies.members.capacity.settings import CapacitySettings
from tests.support import verdicts
from tests.support.member_tables import table_of
from tests.support.pages import on_one_database, pdf_text, send, visit

NO_MODEL_FACTOR = [{"coefficient": "shear_model_factor", "value": 1}]

pytestmark = on_one_database


def case(number):
    return verdicts.case(number)["members"]


@pytest.fixture
def route(building):
    return f"/buildings/{building['id']}/studies/member-capacity"


@pytest.fixture
def study(owner, route):
    def study(body, source="table"):
        settings = {key: body[key] for key in body if key in CapacitySettings.model_fields}
        member = {key: v for key, v in body.items() if key not in settings and v is not None}
        if source == "table":
            inputs = {"table": table_of(member)}
        else:
            inputs = {"source": "form", "member_name": member.pop("name", None), **member}
        return owner.create(route, {"name": "Case", "inputs": inputs | settings})

    return study


@pytest.fixture(params=["api", "form", "table"])
def check(request, owner, study):
    def check(body):
        if request.param == "api":
            found = owner.api.post("/member-capacity", json=body).raise_for_status().json()
            codes, said = [each["code"] for each in found["warnings"]], found["notices"]
            return SimpleNamespace(alpha=found["alpha"], warnings=codes, said=" ".join(said))
        found = study(body, request.param)
        return SimpleNamespace(
            alpha=found["result"]["governing"]["alpha"],
            warnings=list(found["result"]["warnings"]),
            said=found["headline"],
        )

    return check


def test_a_long_thin_section_is_a_wall_unless_it_is_stated_otherwise(check):
    unstated, stated = case("02")
    taken, wall, column = map(check, (unstated, stated, unstated | {"kind": "column"}))
    assert taken.alpha == wall.alpha == approx(0.69, abs=0.005)
    assert set(taken.warnings) - set(wall.warnings) == {"taken_as_wall"}
    assert (column.alpha, column.warnings) == (approx(1.18, abs=0.005), ["column_like_wall"])
    assert "α may be too high: a wall's proportions" in column.said


def test_gravity_shear_uses_up_resistance_and_does_not_grow(check):
    _total, seismic = case("03")
    found = check(seismic | {"gravity_shear": 110})
    assert (found.alpha, found.warnings) == (approx((148.7 - 110) / 200, abs=5e-4), [])
    without, zero = check(seismic), check(seismic | {"gravity_shear": 0})
    assert without.alpha == zero.alpha == approx(148.7 / 200, abs=5e-4)
    assert (without.warnings, zero.warnings) == (["no_gravity_shear"], [])
    assert "α may be too high: no gravity shear given (1 member)." in without.said
    failed = check(seismic | {"gravity_shear": 150})
    assert (failed.alpha, failed.warnings) == (0, ["fails_under_gravity"])


def test_near_collapse_under_a_frequent_action_is_calculated_with_a_warning(check):
    fitting, frequent = case("08")
    assert (check(fitting).alpha, check(fitting).warnings) == (approx(0.23, abs=0.005), [])
    found = check(frequent | {"coefficients": NO_MODEL_FACTOR})
    assert (found.alpha, found.warnings) == (approx(0.305, abs=0.005), ["action_too_frequent"])
    assert "compliance factor" in found.said


@pytest.mark.parametrize(("years", "offered"), [(476, False), (2474, False), (2475, True)])
def test_near_collapse_is_offered_only_under_its_own_action(owner, study, years, offered):
    found = study(case("08")[1] | {"return_period": years})
    assert owner.api.get(f"/studies/{found['id']}/adoption").is_success is offered
    assert (found["for_building"] is not None) is offered
    assert found["headline"].startswith("There is no compliance factor") is not offered
    assert ("needs demands from the 2475-year" in " ".join(found["cautions"])) is not offered


def test_no_seismic_detailing_is_presumed(check):
    assert [check(body).alpha for body in case("09")] == approx([0.23, 0.23], abs=0.005)


def test_demands_from_an_uncracked_model_are_noticed(check):
    uncracked, cracked = map(check, case("11"))
    assert (uncracked.alpha, uncracked.warnings) == (approx(1.44, abs=0.005), ["stiff_model"])
    assert "α may be too high: demands from a model that is too stiff" in uncracked.said
    assert (cracked.alpha, cracked.warnings) == (approx(0.41, abs=0.005), ["rotation_inferred"])


def test_a_doubt_about_a_member_that_does_not_govern_is_in_the_headline(owner, route):
    beam = {key: v for key, v in case("03")[1].items() if not key.startswith("kl")}
    rows = [beam | {"gravity_shear": gravity} for gravity in ("", 110)]
    found = owner.create(route, {"name": "Beams", "inputs": {"table": table_of(*rows)}})
    assert found["result"]["governing"]["member"] == 1
    assert found["headline"].endswith("α may be too high: no gravity shear given (1 member).")
    assert "α may be too high" in owner.api.get(f"/studies/{found['id']}/adoption").json()["source"]
    assert "before you rely on these verdicts" in visit(owner, f"/studies/{found['id']}").text


def test_the_form_leaves_the_kind_to_the_proportions(owner, route):
    wall = case("02")[0]
    typed = {key: str(wall[key]) for key in wall.keys() - {"name", "seismic_detailing"}}
    page = send(
        owner, visit(owner, f"{route}?example=yes").form(having="table"), typed | {"source": "form"}
    )
    assert "It is taken as a wall" in page.text
    assert owner.api.get(page.url.path).json()["result"]["shown"]["kind"] == "wall"


def test_report_and_export_show_the_gravity_shear_and_the_model_factor(owner, study):
    beam = study(case("03")[1] | {"gravity_shear": 110})["id"]
    report = pdf_text(owner.api.get(f"/studies/{beam}/report.pdf"))
    assert "148.7 kN − 110 kN" in report
    assert "÷ model factor" not in report
    text = owner.api.get(f"/studies/{beam}/export.csv").text
    [row] = csv.DictReader(text.splitlines(), delimiter=";")
    assert (float(row["Gravity shear [kN]"]), row["Kind of member"]) == (110, "Beam")

    page = visit(owner, f"/studies/{study(case('11')[0])['id']}")
    for words in ("kN ÷ 1.15 ÷ 1.2", "Shear: model factor", "their stiffness may differ"):
        assert words in page.text


def adopted(owner, study):
    body = {"study_version": 1, "building_version": 1, "confirmed": True}
    return owner.api.post(f"/studies/{study['id']}/adoption", json=body)


def test_a_factor_from_a_model_that_is_too_stiff_accepts_no_building(owner, study):
    assessment = adopted(owner, study(case("11")[0])).json()["assessment"]
    assert assessment["zone"] == "compliant"
    assert verdicts.warnings(assessment) == ["factor_may_be_too_high"]
    assert verdicts.accepting(verdicts.said(assessment)) == []


def test_a_factor_under_too_frequent_an_action_still_counts_against_a_higher(
    owner, study, building
):
    frequent = study(case("08")[1])
    assert adopted(owner, frequent).status_code == 409
    assessment = owner.api.get(f"/buildings/{building['id']}").json()["assessment"]
    assert verdicts.warnings(assessment) == ["study_gives_less"]


def test_the_example_says_nothing_of_the_building(owner, route, building):
    home = f"/buildings/{building['id']}"
    owner.api.put(home, json=building | {"alpha_eff": 1.2})
    for method in (route, f"{home}/studies/pushover"):
        owner.create(method, {"name": "Example"})
    assert verdicts.warnings(owner.api.get(home).json()["assessment"]) == []


def test_the_verdicts_at_each_level_of_knowledge_heed_a_lower_study(owner, study):
    study(case("09")[0])
    found = study(case("11")[0])
    assert "The least factor governs." in " ".join(found["cautions"])
    assert "gives 0.23, less than the 1.44" in found["for_building"]["stated"]["headline"]
