"""What a building's studies do to its verdict. `hundredths` gives a hundredth of its `start`."""

import csv
import io
import random

import pytest
from pypdf import PdfReader

from app.domain.assessment.advice import ABOUT_EVIDENCE as EVIDENCE
from tests.support.jobs import finished
from tests.support.pages import errors, on_one_database, send, visit
from tests.support.people import OFFICE
from tests.support.verdicts import accepting, said, warnings


class Dossier:
    """The office, which has α_eff = 0.30 and the variant Retrofit to 0.80, with its studies."""

    def __init__(self, person, building):
        self.person, self.api = person, person.api
        self.home, self.portfolio = (
            f"/buildings/{building['id']}",
            f"/portfolios/{building['portfolio_id']}",
        )

    def study(self, percent, name="Push", **more):
        body = {"name": name, "inputs": {"start": percent}} | more
        return f"/studies/{self.person.create(f'{self.home}/studies/hundredths', body)['id']}"

    def change(self, study, **more):
        answer = self.api.put(study, json={"name": self.api.get(study).json()["name"]} | more)
        assert answer.status_code == 200, answer.text
        return answer.json()

    def adopt(self, study, **more):
        versions = {
            "study_version": self.api.get(study).json()["version"],
            "building_version": self.record["version"],
        }
        return self.api.post(f"{study}/adoption", json=versions | {"confirmed": True} | more)

    def edit(self, **changes):
        answer = self.api.put(self.home, json=self.record | changes)
        assert answer.status_code == 200, answer.text

    @property
    def record(self):
        return self.api.get(self.home).json()

    @property
    def warnings(self):
        """As the building gives them. The list's filter and the overview must agree."""
        found = [code for code in warnings(self.record["assessment"]) if code in EVIDENCE]
        counts = self.api.get(f"{self.portfolio}/summary").json()["objections"]
        assert {code for code in EVIDENCE if counts[code]} == set(found)
        return found

    @property
    def history(self):
        return self.api.get(f"{self.portfolio}/changes").json()

    def undo(self):
        change = next(c for c in self.history if c["can_be_undone"])
        assert (
            finished(self.person, self.api.post(f"/changes/{change['id']}/undo"))["status"]
            == "done"
        )


@pytest.fixture
def office(owner, building):
    return Dossier(owner, building)


@on_one_database
@pytest.mark.parametrize(
    ("in_use", "percent", "is_less"),
    [(0.61, 60.6, False), (0.61, 60, True), (0.61, 70, False), (0.25, 24.9, True), (1, 99.6, True)],
)
def test_rounding_is_no_contradiction_unless_it_changes_the_zone(office, in_use, percent, is_less):
    office.edit(alpha_eff=in_use)
    office.study(percent)
    assert office.warnings == ["study_gives_less"] * is_less


def test_a_lower_study_marks_the_building_in_lists_exports_and_plans(office, owner):
    owner.create(f"{office.portfolio}/buildings", OFFICE)
    office.study(20)
    listed = office.api.get(f"{office.portfolio}/buildings?objection=study_gives_less").json()
    assert [item["id"] for item in listed["items"]] == [office.record["id"]]
    assert warnings(listed["items"][0]["assessment"]) == ["study_gives_less"]
    assert "Retrofit if commensurate * A study gives less" in visit(owner, office.portfolio).text
    exported = office.api.get(f"{office.portfolio}/export.csv").content.decode("utf-8-sig")
    rows = csv.DictReader(io.StringIO(exported), delimiter=";")
    assert [row["result_warnings"] for row in rows] == ["study_gives_less", ""]
    plan = office.api.post(f"{office.portfolio}/plans", json={"budget": 1e6}).json()
    assert plan["factors_in_question"] == 1
    assert "Required work not funded not known" in visit(owner, f"/plans/{plan['id']}").text


@on_one_database
def test_the_page_warns_while_a_factor_is_typed(office, owner):
    office.study(36)
    form = visit(owner, office.home).form(having="alpha_eff")
    live = send(owner, form, {"alpha_eff": "0.9"}, headers={"HX-Request": "true"})
    assert "gives 0.36, less than the 0.90 in use" in live.text


@on_one_database
def test_an_unverified_building_names_its_least_study(office):
    office.edit(alpha_eff=None, small_house=True, verification_cost=1e6)
    assert "verification_not_worthwhile" in warnings(office.record["assessment"])
    office.study(61), office.study(20, "Weak")
    assessment = office.record["assessment"]
    assert warnings(assessment) == ["study_not_adopted"]
    assert "The least is 0.20, from the study “Weak”" in assessment["verdict"]["headline"]
    assert office.api.get(f"{office.portfolio}/verify-next").json()["set_apart"] == 0


@on_one_database
def test_a_study_counts_only_for_the_state_that_it_describes(office):
    study = office.study(50, describes="Retrofit")
    assert office.warnings == ["study_gives_less"]
    assert said(office.record["assessment"]).startswith("Variant “Retrofit”: The study “Push”")
    assert office.adopt(office.study(70)).status_code == 200
    assert office.adopt(study, variant=None).status_code == 409
    assert office.adopt(study).json()["variants"][0]["alpha_int"] == 0.5
    assert (office.record["alpha_eff"], office.warnings) == (0.7, [])


@on_one_database
def test_adopting_into_a_variant_says_that_the_study_describes_it(office):
    study = office.study(90)
    assert office.adopt(study, variant="Retrofit").status_code == 200
    assert office.api.get(study).json()["describes"] == "Retrofit"


@on_one_database
def test_a_request_that_leaves_the_new_fields_out_keeps_them_and_null_clears_them(office):
    study = office.study(20, describes="Retrofit", set_aside="Wrong masses")
    kept = office.change(study, inputs={"start": 21})
    assert (kept["describes"], kept["set_aside"], office.warnings) == (
        "Retrofit",
        "Wrong masses",
        [],
    )
    cleared = office.change(study, describes=None, set_aside=None)
    assert (cleared["describes"], cleared["set_aside"]) == (None, None)
    assert office.warnings == ["study_gives_less"]


@on_one_database
def test_a_blank_reason_sets_nothing_aside_and_a_sites_study_has_none(office, owner, entry):
    assert office.change(office.study(20), set_aside="  ")["set_aside"] is None
    answer = owner.api.post(f"/sites/{entry}/studies/sum", json={"name": "A", "describes": "B"})
    assert set(errors(answer)) == {"describes"}


def test_setting_aside_and_deleting_go_into_the_history_and_cannot_be_undone(office):
    first, second = office.study(20, "First"), office.study(22, "Second")
    office.change(first, set_aside="Wrong masses")
    office.api.delete(second)
    deleted, set_aside = office.history[:2]
    assert (set_aside["summary"], set_aside["source"]) == (
        "Set the study “First” aside",
        "α = 0.20 · Reason: Wrong masses",
    )
    assert (deleted["summary"], deleted["source"]) == (
        "Deleted the study “Second”",
        "α = 0.22 · Less than the factor in use, 0.30. No reason was given.",
    )
    [difference] = deleted["buildings"][0]["differences"]
    assert (difference["before"], office.warnings) == ("A study gives less", [])
    assert office.api.post(f"/changes/{deleted['id']}/undo").status_code == 409
    assert office.record["version"] == 1


@on_one_database
def test_a_study_that_is_set_aside_is_not_adopted(office):
    assert office.adopt(office.study(50, set_aside="Wrong masses")).status_code == 409


@on_one_database
def test_the_adoption_page_asks_for_a_reason_for_each_lower_study(office, owner):
    high, _low = office.study(61), office.study(36, "Weak")
    page = visit(owner, f"{high}/adoption")
    forced = send(owner, page.form(having="confirmed"), {"variant": "", "confirmed": "yes"})
    assert (forced.status, office.record["alpha_eff"]) == (409, 0.3)
    assert send(owner, page.form(having="reason")).status == 422
    page = send(owner, page.form(having="reason"), {"reason": "<b>Old</b> model"})
    send(owner, page.form(having="confirmed"), {"variant": "", "confirmed": "yes"})
    assert office.record["alpha_eff"] == 0.61
    assert "is set aside: <b>Old</b> model" in visit(owner, office.home).text


@on_one_database
def test_adopting_into_a_new_variant_creates_it(office, owner):
    assert set(errors(office.adopt(office.study(90), variant="Walls"))) == {"variant"}
    assert office.adopt(office.study(90), variant="Walls", cost=2e5).status_code == 200
    page = visit(owner, f"{office.study(95, describes='Core')}/adoption")
    assert "cost" in send(owner, page.form(having="confirmed"), {"confirmed": "yes"}).errors
    send(owner, page.form(having="confirmed"), {"confirmed": "yes", "cost": "300k"})
    found = [(v["name"], v["alpha_int"], v["cost"]) for v in office.record["variants"]]
    assert found[1:] == [("Walls", 0.9, 2e5), ("Core", 0.95, 3e5)]


@on_one_database
def test_the_form_says_what_a_study_describes_and_sets_it_aside(office, owner):
    study = office.study(50)
    for typed, expected in (
        ({"describes": "Retrofit", "set_aside": "Old"}, ("Retrofit", "Old")),
        ({"new_variant": "Walls"}, ("Walls", "Old")),
        ({"describes": "", "set_aside": ""}, (None, None)),
    ):
        send(owner, visit(owner, study).form(having="describes"), typed)
        found = office.api.get(study).json()
        assert (found["describes"], found["set_aside"]) == expected


@on_one_database
@pytest.mark.parametrize(
    "change",
    [{"inputs": {"start": 95}}, {"set_aside": "Wrong masses"}, {"describes": "Retrofit"}],
)
def test_an_adopted_factor_goes_out_of_date_with_its_study(office, change):
    study = office.study(90)
    office.adopt(study)
    office.change(study, name="Renamed")
    assert office.warnings == []
    office.change(study, **change)
    assert office.warnings == ["factor_out_of_date"]


def test_a_factor_that_is_out_of_date_is_cleared_by_adopting_again_or_by_another_factor(office):
    office.edit(importance_class="II-s")
    study = office.study(90)
    office.adopt(study)
    office.edit(importance_class="II")
    assert office.warnings == ["factor_out_of_date"]
    office.edit(alpha_eff=0.75)
    assert office.warnings == []
    office.undo()
    assert office.warnings == ["factor_out_of_date"]
    assert office.adopt(study).status_code == 200
    assert (office.warnings, office.history[0]["action"]) == ([], "study")


@on_one_database
def test_a_built_variant_takes_its_studies_along_and_leaves_the_former_ones_behind(office):
    before, after = office.study(30), office.study(80, describes="Retrofit")
    assert office.api.post(f"{office.home}/built", json={"variant": "Retrofit"}).status_code == 200
    assert office.warnings == []
    assert office.adopt(before).status_code == 409
    office.change(before, name="Renamed")
    assert office.warnings == []
    office.change(after, inputs={"start": 60})
    assert said(office.record["assessment"]).startswith("The study “Push” gives 0.60")
    office.change(after, inputs={"start": 80})
    office.study(50)
    assert office.warnings == ["study_gives_less"]


def test_a_renamed_variant_keeps_its_studies(office):
    study = office.study(50, describes="Retrofit")
    office.edit(variants=[OFFICE["variants"][0] | {"name": "Walls", "cost": 1}])
    assert office.api.get(study).json()["describes"] == "Walls"
    assert office.warnings == ["study_gives_less"]
    office.undo()
    assert office.api.get(study).json()["describes"] == "Retrofit"


def test_a_renamed_built_variant_keeps_its_studies_and_its_adoption(office):
    before, planned = office.study(30), office.study(80, describes="Retrofit")
    office.adopt(planned)
    office.api.post(f"{office.home}/built", json={"variant": "Retrofit"})
    as_built = office.study(85)
    office.edit(variants=[OFFICE["variants"][0] | {"name": "Walls"}])
    described = [office.api.get(study).json()["describes"] for study in (before, planned, as_built)]
    assert (described, office.warnings) == ([None, "Walls", None], [])
    office.change(planned, inputs={"start": 90})
    assert office.warnings == ["factor_out_of_date"]
    assert office.adopt(as_built).status_code == 200


@on_one_database
def test_a_low_factor_of_the_building_as_built_takes_no_retrofit_back(office):
    office.api.post(f"{office.home}/built", json={"variant": "Retrofit"})
    record = office.adopt(office.study(27)).json()
    assert (record["alpha_eff"], record["built_variant"]) == (0.27, "Retrofit")


def test_the_warning_survives_deleting_new_settings_and_copies(office, owner):
    office.edit(importance_class="II-s")
    office.adopt(office.study(90))
    office.study(20)
    office.edit(importance_class="II")
    both = ["study_gives_less", "factor_out_of_date"]
    office.api.delete(office.home)
    office.undo()
    finished(owner, office.api.put(f"{office.portfolio}/settings", json={"discount_rate": 0.03}))
    assert office.warnings == both
    portfolio = office.api.post(f"{office.portfolio}/copies").json()
    [of_copy] = office.api.get(f"/portfolios/{portfolio['id']}/buildings").json()["items"]
    twin = office.api.post(f"{office.home}/copies").json()
    office.api.delete(office.home)
    for copy in (Dossier(owner, of_copy), Dossier(owner, twin)):
        assert copy.warnings == both
        _adopted, lower = copy.api.get(f"{copy.home}/studies").json()
        copy.change(f"/studies/{lower['id']}", set_aside="Wrong masses")
        assert copy.warnings == both[1:]


@on_one_database
def test_the_copy_of_a_retrofitted_building_counts_the_same_studies(office, owner):
    office.study(30), office.study(60, "After", describes="Retrofit")
    office.api.post(f"{office.home}/built", json={"variant": "Retrofit"})
    copy = office.api.post(f"{office.home}/copies").json()
    assert said(copy["assessment"]).startswith("The study “After” gives 0.60")


@on_one_database
def test_page_one_draws_one_conclusion_even_from_a_study_that_has_no_chapter(office):
    office.edit(alpha_eff=0.61)
    office.study(61, "Along"), office.study(36, "Across", in_report=False)
    content = office.api.get(f"{office.home}/report.pdf").content
    first = " ".join(PdfReader(io.BytesIO(content)).pages[0].extract_text().split())
    assert "Of 2 studies, “Across” governs: its factor of 0.36 is the least." in first
    assert ("Along" in first, accepting(first)) == (False, [])


@on_one_database
def test_whatever_happens_no_verdict_accepts_a_building_against_its_studies(office):
    """The expectation is kept apart from the product: a list of factors and reasons."""
    rng, studies, contradicted = random.Random(269), {}, 0
    for _step in range(60):
        percent, study = rng.choice([20, 36, 61, 90, 120]), rng.choice([None, *studies])
        match rng.choice(["add", "type", "adopt", "aside", "save", "delete"]) if study else "add":
            case "add":
                studies[office.study(percent)] = [percent, None]
            case "type":
                office.edit(alpha_eff=percent / 100)
            case "adopt":
                counted = [p for p, reason in studies.values() if not reason]
                allowed = not studies[study][1] and studies[study][0] == min(counted)
                assert office.adopt(study).status_code == (200 if allowed else 409)
            case "aside":
                studies[study][1] = office.change(study, set_aside=rng.choice([None, "No"]))[
                    "set_aside"
                ]
            case "save":
                studies[study][0] = office.change(study, inputs={"start": percent})["inputs"][
                    "start"
                ]
            case "delete":
                office.api.delete(study)
                del studies[study]
        record = office.record
        is_less = any(p / 100 < record["alpha_eff"] and not why for p, why in studies.values())
        assert ("study_gives_less" in office.warnings) == is_less
        assert not (office.warnings and accepting(said(record["assessment"])))
        contradicted += is_less
    assert 5 < contradicted < 55


@on_one_database
def test_a_second_study_of_a_method_is_offered_a_name_of_its_own(office, owner):
    def offered():
        return visit(owner, f"{office.home}/studies/hundredths").form(having="name").inputs["name"]

    office.study(50, first := offered())
    assert offered() == f"{first} 2"


@on_one_database
@pytest.mark.parametrize("target", [{"variant": "Retrofit"}, {"variant": "Walls", "cost": 1}])
def test_undoing_an_adoption_lets_the_study_describe_the_building_again(office, target):
    study = office.study(27)
    office.adopt(study, **target)
    for describes, expected in ((None, ["study_gives_less"]), (target["variant"], [])):
        office.undo()
        assert (office.api.get(study).json()["describes"], office.warnings) == (describes, expected)


@on_one_database
def test_a_program_that_knows_no_describes_may_use_one_study_for_each_state_in_turn(office):
    study = office.study(90)
    office.adopt(study, variant="Retrofit")
    office.change(study, inputs={"start": 40})
    record = office.adopt(study).json()
    assert (record["alpha_eff"], record["variants"][0]["alpha_int"]) == (0.4, 0.9)
    assert office.warnings == ["factor_out_of_date"]


@on_one_database
def test_a_study_whose_variant_is_gone_is_not_forgotten(office):
    office.study(35, describes="Retrofit")
    office.edit(variants=[{"name": "Walls", "alpha_int": 1.05, "cost": 1}])
    office.api.post(f"{office.home}/built", json={"variant": "Walls"})
    verdict = said(office.record["assessment"])
    assert verdict.startswith("Variant “Retrofit”: The building has no such variant")
    assert (office.warnings, accepting(verdict)) == (["study_not_adopted"], [])


@on_one_database
def test_a_study_of_a_built_variant_stays_with_it_when_the_building_is_undone(office):
    office.api.post(f"{office.home}/built", json={"variant": "Retrofit"})
    study = office.study(118)
    office.undo()
    assert office.api.get(study).json()["describes"] == "Retrofit"
    assert office.adopt(study, variant=None).status_code == 409


@on_one_database
def test_a_study_that_was_made_for_a_lower_class_does_not_clear_the_warning(office):
    study = office.study(120)
    office.adopt(study)
    office.edit(importance_class="III")
    office.adopt(study)
    assert office.warnings == ["study_action_too_low"]
    assert "it would give 0.80" in said(office.record["assessment"])
    office.change(study, inputs={"start": 81})
    office.adopt(study)
    assert office.warnings == []


@on_one_database
def test_totals_are_not_confident_while_a_factor_is_in_question(office, owner):
    office.edit(alpha_eff=0.2)
    office.study(22, describes="Retrofit")
    assert "Reaching the minimum costs at least CHF 150'000." in visit(owner, office.portfolio).text
    office.edit(alpha_eff=1.2)
    text = visit(owner, office.portfolio).text
    assert ("Mandatory cost Not known" in text, "least CHF 0" in text) == (True, False)


@on_one_database
def test_the_preview_of_an_import_and_the_stage_page_keep_the_warning_in_sight(office, owner):
    office.study(27), office.study(50, describes="Retrofit")
    table = f"reference;alpha_eff\n{office.record['reference']};1.1\n".encode()
    sent = office.api.post(
        f"{office.portfolio}/imports", files={"file": ("a.csv", table)}, data={"dry_run": "true"}
    )
    [changed] = finished(owner, sent)["result"]["changes"]
    assert changed["differences"][-1]["after"] == "A study gives less"
    assert "gives 0.50, less than the 0.80 in use" in visit(owner, f"{office.home}/stage").text


@on_one_database
def test_a_reason_needs_words_and_a_stale_form_does_not_replace_a_colleagues(office, owner):
    high, low = office.study(61), office.study(36)
    answer = office.api.put(low, json={"name": "A", "set_aside": "\N{ZERO WIDTH SPACE}"})
    assert set(errors(answer)) == {"set_aside"}
    form = visit(owner, f"{high}/adoption").form(having="reason")
    office.change(low, set_aside="First")
    assert send(owner, form, {"reason": "Second"}).status == 409
    assert office.api.get(low).json()["set_aside"] == "First"


def test_a_deleted_study_is_no_evidence_until_it_is_restored(office, owner):
    study = office.study(20)
    office.api.delete(study).raise_for_status()
    assert office.warnings == []
    copy = owner.create(f"{office.home}/copies", {})
    assert office.api.get(f"/buildings/{copy['id']}/studies").json() == []

    office.study(30)
    assert office.api.post(f"{study}/restore").json()["name"] == "Push 2"
    assert office.warnings == ["study_gives_less"]
    assert "Restored the study" in str(office.history[0])
