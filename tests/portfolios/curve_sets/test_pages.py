import pytest

from tests.support.pages import LIVE, on_one_database, send, visit

pytestmark = on_one_database

PASTED = {"name": "Own", "people_points": "α\tPRF\n0,25\t1,00E-05\n1\t1,00E-06\n"}


@pytest.fixture
def form(owner):
    return visit(owner, "/curve-sets/new").form()


def saved(person, form, typed):
    return send(person, send(person, form, typed).form()).url.path


def test_a_visitor_can_look_at_the_built_in_curves(visitor):
    page = visit(visitor, "/curve-sets/built-in")
    assert "not public" in page.text
    assert "svg" in page.tags


def test_pasted_columns_are_saved_and_listed(owner, form):
    path = saved(owner, form, PASTED | {"people_tolerance": "10 %"})
    people = owner.api.get(path).json()["curves"]["people"]
    assert (people["points"], people["tolerance"]) == ([[0.25, 1e-5], [1, 1e-6]], 0.1)
    assert path in visit(owner, "/curve-sets").links


def test_a_preview_plots_the_valid_curves_and_saves_nothing(owner, form):
    typed = PASTED | {"name": "", "construction_high_points": "0.4 0\n1 0.001"}
    for page in (
        send(owner, form, typed, headers=LIVE),
        send(owner, form, typed | {"action": "preview"}),
    ):
        assert (page.status, list(page.errors)) == (200, ["construction_high_points"])
        assert page.text.count("Entered in the curve set") == 1
    assert len(owner.api.get("/curve-sets").json()) == 1


def test_points_are_saved_only_as_they_were_plotted(owner, form):
    shown = send(owner, form, PASTED)
    assert "Points 2 Compliance factor α 0.25–1 Highest value 1 × 10⁻⁵ a year" in shown.text
    again = send(owner, shown.form(), {"alpha_adm_vital_points": "10 0.45\n40 0.7\n80 0.85"})
    assert "Not saved yet" in again.text
    assert "Points 3 Years 10–80 Highest α adm 0.85" in again.text
    assert len(owner.api.get("/curve-sets").json()) == 1
    send(owner, again.form(), {"name": "Renamed"})
    assert owner.api.get("/curve-sets").json()[1]["name"] == "Renamed"


def test_unreadable_points_are_kept_and_are_the_only_complaint(owner, form):
    page = send(owner, form, {"name": "Own", "people_points": "0.25 much"})
    assert (page.status, list(page.errors)) == (422, ["people_points"])
    assert page.form().inputs["people_points"] == "0.25 much"
    assert "at least one curve" not in page.text


def test_a_set_without_curves_is_refused(owner, form):
    assert "Enter at least one curve" in send(owner, form, {"name": "Own"}).text


def test_a_set_started_from_another_has_the_same_curves(owner):
    curves = {
        "people": {"points": [[0.25, 1.23456789e-5], [1.125, 0]], "tolerance": 0.07},
        "alpha_adm_vital": {"tolerance": 0.025},
    }
    original = owner.create("/curve-sets", {"name": "First", **curves})
    form = visit(owner, f"/curve-sets/new?copy={original['id']}").form()
    path = send(owner, form, {"name": "Second"}).url.path
    assert owner.api.get(path).json()["curves"] == original["curves"]


def test_a_set_is_deleted_after_asking(owner, form):
    path = saved(owner, form, PASTED)
    assert path not in send(owner, visit(owner, f"{path}/delete").form()).links
    assert owner.api.get(path).status_code == 404
