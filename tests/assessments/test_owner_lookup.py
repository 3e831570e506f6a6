import pytest

from tests.support.geoportal import Reply, changed, ground
from tests.support.pages import on_one_database, send, visit

pytestmark = on_one_database
ADDRESS = "Maygutstrasse 26, 3084 Wabern"


@pytest.fixture
def ask(geoportal, visitor):
    geoportal.replies["register"] = changed("find_register_bern.json", egid="1271632")

    def ask(address=ADDRESS, **answers):
        form = visit(visitor, "/assess").form("/assess/start")
        return send(visitor, form, answers | {"address": address})

    return ask


def follow(visitor, page, start):
    [link] = [link for link in page.links if link.startswith(start)]
    return visit(visitor, link)


def test_an_address_alone_gives_the_next_step_with_its_estimates_marked(ask):
    page = ask()
    assert "Next step:" in page.text
    expected = {"seismic_zone": "Z1b", "dwellings": "10", "estimate.year_built": "1932"}
    assert expected.items() | {("estimate.ground_class", "C")} <= page.workbench.inputs.items()


def test_an_unclear_address_gives_a_choice(ask, visitor):
    page = ask("Maygutstrasse 62")
    assert (page.url.path, any(page.errors.values())) == ("/assess/start", False)
    assert follow(visitor, page, "/assess/start?").workbench.inputs["egid"] == "1271632"


def test_answers_are_kept_and_a_difference_or_a_microzonation_is_said_first(
    ask, geoportal, visitor
):
    geoportal.replies["ground"] = ground("D", "Basel")
    page = ask(seismic_zone="Z2", year_built="1932")
    assert "yours is Z2, the geoportal's is Z1b" in page.text
    inputs = follow(visitor, page, "/assess?").workbench.inputs
    assert (inputs["seismic_zone"], inputs.get("estimate.year_built")) == ("Z2", None)
    assert "microzonation “Basel”" in inputs["notes"]


def test_after_a_failure_the_zone_is_asked_for(ask, geoportal, visitor):
    geoportal.replies["search"] = Reply(b"<html>", 500)
    page = ask()
    assert "status 500. You can choose the seismic zone yourself." in page.text
    assert "owner-seismic_zone" in page.errors
    page = ask(seismic_zone="Z2", dwellings="3")
    assert "Next step:" in follow(visitor, page, "/assess?").text


def test_a_visitor_gets_four_look_ups_a_minute(ask):
    assert ["Wait a minute" in ask().text for _time in range(5)] == [False] * 4 + [True]


def test_what_the_api_finds_can_be_assessed(ask, viewer):
    found = viewer.api.post("/lookup", json={"address": ADDRESS}).json()["building"]
    assert viewer.api.post("/assess", json=found | {"name": "Home"}).json()["screening"]
