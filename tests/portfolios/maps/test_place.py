import pytest

from tests.support.pages import errors, on_one_database, send, visit
from tests.support.people import OFFICE
from tests.support.places import BERN, SION

PARTIAL = {"HX-Request-Type": "partial"}


@pytest.fixture
def path(owner, home):
    given = OFFICE | BERN | {"seismic_zone": "Z1b", "estimated": ["east", "north"]}
    return f"/buildings/{owner.create(f'{home}/buildings', given)['id']}"


def typed(owner, path, east, north):
    return send(owner, visit(owner, f"{path}/place").form(), {"east": east, "north": north})


def place_of(owner, path):
    building = owner.api.get(path).json()
    return building["east"], building["north"]


@on_one_database
def test_each_system_gives_swisstopos_example_and_nothing_removes_the_place(owner, path):
    for east, north in ("2'700'000", "1 100 000"), ("700000", "100000"), ("8,7305", "46.044128"):
        assert typed(owner, path, "", "").url.path == path
        assert place_of(owner, path) == (None, None)
        assert typed(owner, path, east, north).url.path == path
        assert place_of(owner, path) == pytest.approx((2_700_000, 1_100_000), abs=1)
    typed(owner, path, "7.439", "46.951")  # neither is a thousand
    assert place_of(owner, path) == pytest.approx((2_600_000, 1_200_000), abs=50)


@on_one_database
def test_a_wrong_place_is_refused_at_its_field(owner, path):
    for east, north, field, words in (
        ("46.95", "7.44", "east", "swapped"),
        ("1200000", "2600000", "east", "swapped"),
        ("2.35", "48.85", "east", "not in Switzerland"),
        ("7.44", "1200000", "east", "not in Switzerland"),
        ("7.44", "", "north", "both coordinates"),
        ("here", "there", "north", "there"),
    ):
        page = typed(owner, path, east, north)
        assert (page.status, page.form().inputs["east"]) == (422, east)
        assert words in page.errors[field]
    assert list(errors(owner.api.put(f"{path}/place", json={"east": 7.4}))) == ["north"]
    assert place_of(owner, path) == tuple(BERN.values())


def test_a_far_move_turns_the_known_facts_of_the_place_into_estimates(owner, path):
    near = owner.api.put(f"{path}/place", json={"east": 2_600_060, "north": 1_200_080})
    assert (near.json()["estimated"], near.headers["ETag"]) == ([], '"2"')
    page = typed(owner, path, "2600060", "1200181")
    assert "check its seismic zone and ground class" in page.text
    building = owner.api.get(path).json()
    assert (building["seismic_zone"], building["estimated"]) == ("Z1b", ["seismic_zone"])
    assert "North (LV95)" in visit(owner, f"{path}/history").text


@on_one_database
def test_typing_says_what_would_follow_and_saves_nothing(owner, path):
    form = visit(owner, f"{path}/place").form()
    page = send(owner, form, {"east": "2603000", "north": "1204000"}, headers=PARTIAL)
    assert "5'000 m" in page.text
    assert "Check the seismic zone" in page.text
    assert place_of(owner, path) == tuple(BERN.values())


def test_a_stale_save_is_refused_until_it_is_sent_again(owner, colleague, path):
    form = visit(owner, f"{path}/place").form()
    assert colleague.api.put(f"{path}/place", json=SION).status_code == 200
    assert owner.api.put(f"{path}/place", json=BERN, headers={"If-Match": '"1"'}).status_code == 412
    refused = send(owner, form)
    assert (refused.status, place_of(owner, path)) == (412, tuple(SION.values()))
    send(owner, refused.form())
    assert place_of(owner, path) == tuple(BERN.values())
