import pytest

from app.formats.geodata import transport
from tests.support.geoportal import BERN_EGID, WABERN, Reply, changed, ground, recorded
from tests.support.pages import on_one_database, send, visit
from tests.support.people import OFFICE

HTML = b"<html><body>Service unavailable</body></html>"


def look_up(person, path, **query):
    return person.api.post(f"{path}/lookup", params=query).raise_for_status().json()


def part(building, expected):
    return {name: building[name] for name in expected}


def test_an_egid_brings_the_register_the_zone_and_the_ground_as_one_change(geoportal, owner, add):
    path = add(egid=BERN_EGID)
    found = look_up(owner, path)
    expected = {
        "address": "Beaulieustrasse 2",
        "postcode": "3012",
        "municipality": "Bern",
        "canton": "BE",
        "east": 2599407.817,
        "north": 1200797.593,
        "use": "apartments",
        "storeys": 4,
        "dwellings": 10,
        "floor_area": 4 * 174,
        "year_built": 1932,
        "seismic_zone": "Z1b",
        "ground_class": "C",
        "occupancy": OFFICE["occupancy"],
    }
    assert part(found, expected) == part(owner.api.get(path).json(), expected) == expected
    assert set(found["estimated"]) == {"year_built", "floor_area", "ground_class"}
    assert owner.api.get(f"{path}/lookup").json() == found["lookup"]
    asked = dict(geoportal.asked)
    assert part(asked["register"], ("contains", "sr")) == {"contains": "false", "sr": "2056"}
    assert asked["ground"]["geometry"] == "2599407.82,1200797.59"
    assert asked["zone"]["BBOX"] == "2599406.32,1200796.09,2599409.32,1200799.09"

    again = look_up(owner, path)
    assert (again["version"], again["lookup"]["outcome"]) == (found["version"], "unchanged")
    assert len(geoportal.asked) == 3, "The cache has the answers."
    assert owner.api.put(path, json=again).status_code == 200
    change, _created = owner.api.get(f"{path}/changes").json()
    assert change["source"] == "Look-up at the federal geoportal"


@on_one_database
@pytest.mark.parametrize(
    ("reply", "address", "egid", "point", "zone"),
    [
        ("wabern_lv95", WABERN, 1271632, (2601733.5, 1197341.75), "Z1b"),
        # As swisstopo's formula gives it for 8.541129°, 47.376846°.
        ("zurich_wgs84", {"address": "Bahnhofplatz 1, Zürich"}, 2372938, (2683261, 1247919), "Z1a"),
    ],
)
def test_an_address_brings_its_place_but_no_other_buildings_register(
    geoportal, owner, add, reply, address, egid, point, zone
):
    geoportal.replies["search"] = recorded(f"search_address_{reply}.json")
    found = look_up(owner, add(**address))
    assert (found["egid"], found["seismic_zone"], found["storeys"]) == (egid, zone, None)
    assert (found["east"], found["north"]) == pytest.approx(point, abs=5)
    assert f"The register has no building with the EGID {egid}." in found["lookup"]["notes"]


@on_one_database
def test_an_egid_that_lies_at_another_address_brings_only_estimates(geoportal, owner, add):
    found = look_up(owner, add(egid=BERN_EGID, address="Rue du Rhône 5"))
    assert {"seismic_zone", "east", "storeys"} <= set(found["estimated"])
    assert "at another place" in found["lookup"]["notes"][0]


@on_one_database
def test_what_was_entered_stays_and_the_differences_are_shown(geoportal, owner, add):
    entered = {"seismic_zone": "Z3b", "ground_class": "A", "storeys": 5, "dwellings": 0}
    entered |= {"address": "Beaulieustr. 2", "canton": "be", "year_built": 1925}
    entered |= {"east": 2599400, "north": 1200790}
    path = add(egid=BERN_EGID, **entered)
    page = send(owner, visit(owner, f"{path}/lookup").form(f"{path}/lookup"))
    stored = owner.api.get(path).json()
    assert (part(stored, entered), stored["estimated"]) == (entered, ["floor_area"])
    differences = owner.api.get(f"{path}/lookup").json()["differences"]
    assert {each["field"]: each["found"] for each in differences} == {
        "seismic_zone": "Z1b",
        "ground_class": "C",
        "storeys": 4,
        "dwellings": 10,
    }
    assert "Seismic zone Z3b Z1b" in page.text
    assert f"{path}/lookup" in visit(owner, path).links


@on_one_database
def test_a_wrong_match_is_offered_but_taken_only_when_chosen(geoportal, owner, add):
    path = add(**WABERN | {"address": "Maygutstrasse 62"})
    geoportal.replies["register"] = changed("find_register_bern.json", egid="1271632")
    found = look_up(owner, path)
    assert (found["version"], found["egid"], found["seismic_zone"]) == (1, None, None)
    page = visit(owner, f"{path}/lookup")
    assert "Maygutstrasse 26, 3084 Wabern · EGID 1271632" in page.text
    assert "Is it the right one?" in send(owner, page.form(f"{path}/lookup?egid=1271632")).text
    expected = {"egid": 1271632, "storeys": 4, "address": "Maygutstrasse 62"}
    assert part(owner.api.get(path).json(), expected) == expected
    assert owner.api.post(f"{path}/lookup?egid=7").status_code == 409


@on_one_database
def test_no_match_and_no_place_change_nothing(geoportal, owner, add):
    geoportal.replies["search"] = Reply()
    found = look_up(owner, add(address="a b c d e f g h i j k l"))
    assert (found["version"], found["lookup"]["outcome"]) == (1, "not_found")
    assert owner.api.post(f"{add()}/lookup").status_code == 422
    [(_service, query)] = geoportal.asked
    assert query["searchText"] == "a b c d e f g h i j"


@on_one_database
def test_coordinates_bring_the_zone_and_offer_the_buildings_nearby(geoportal, owner, add):
    found = look_up(owner, add(east=2683480, north=1247980))
    assert (found["seismic_zone"], found["egid"]) == ("Z1a", None)
    assert [match["egid"] for match in found["lookup"]["matches"]] == [2372494, 140524, 140524]


@on_one_database
def test_no_class_is_not_rock_and_a_microzonation_is_said_lastingly(geoportal, owner, add):
    geoportal.replies["ground"] = ground(microzonation="Basel")
    geoportal.replies["zone"] = recorded("wms_no_result.txt")
    path = add(egid=BERN_EGID, extra={"Parcel": "7"})
    found = look_up(owner, path)
    assert (found["ground_class"], found["seismic_zone"]) == (None, None)
    assert "That does not mean rock." in " ".join(found["lookup"]["notes"])
    assert list(found["extra"]) == ["Parcel", "Microzonation"]
    assert "Microzonation · The place lies in the microzonation “Basel”" in visit(owner, path).text


@on_one_database
def test_a_demolished_building_lends_no_facts(geoportal, owner, add):
    geoportal.replies["register"] = changed("find_register_bern.json", gstat=1007)
    found = look_up(owner, add(egid=BERN_EGID))
    assert (found["storeys"], found["lookup"]["outcome"]) == (None, "not_found")


@on_one_database
@pytest.mark.parametrize(
    ("service", "reply", "cause"),
    [
        ("ground", None, "did not answer in time"),
        ("ground", Reply(status=429, headers={"Retry-After": "120"}), "429"),
        ("ground", Reply(HTML, 503), "status 503"),
        ("ground", Reply(b" " * 2_000_001), "too large"),
        ("ground", Reply(status=302, headers={"Location": "/wms"}), "status 302"),
        ("ground", Reply(b'{"error": 1}'), "not understood"),
        *((name, Reply(HTML), "not understood") for name in ("search", "register", "zone")),
        ("search", Reply(b'{"results": [{"attrs": {}}]}'), "not understood"),
        ("zone", Reply(b"GetFeatureInfo results:\n Zone = 'Z4'"), "not understood"),
    ],
)
def test_a_failure_is_named_and_saves_nothing(
    geoportal, owner, add, monkeypatch, service, reply, cause
):
    geoportal.replies[service] = reply or geoportal.hang
    if reply is None:
        monkeypatch.setattr(transport, "TIMEOUT_SECONDS", 1)
    path = add(**WABERN)
    before = owner.api.get(path).json()
    answer = owner.api.post(f"{path}/lookup")
    assert (answer.status_code, cause in answer.json()["detail"]) == (502, True)
    assert owner.api.get(path).json() == before
    assert geoportal.asked[-1][0] == service


@on_one_database
def test_the_page_names_a_failure_and_the_failure_is_not_cached(geoportal, owner, add):
    path, geoportal.replies["ground"] = add(egid=BERN_EGID), Reply(HTML, 500)
    page = send(owner, visit(owner, f"{path}/lookup").form(f"{path}/lookup"))
    assert (page.status, "status 500. Nothing was changed." in page.text) == (502, True)
    geoportal.replies["ground"] = ground("E")
    assert look_up(owner, path)["ground_class"] == "E"


@pytest.mark.parametrize(("edit", "status"), [({"ground_class": "D"}, 200), ({"egid": None}, 409)])
def test_others_can_save_meanwhile_and_lose_nothing(geoportal, owner, colleague, add, edit, status):
    path = add(egid=BERN_EGID)

    def saving_first(_query):
        colleague.api.put(path, json=OFFICE | {"egid": BERN_EGID} | edit).raise_for_status()
        return ground("C")

    geoportal.replies["ground"] = saving_first
    assert owner.api.post(f"{path}/lookup").status_code == status
    stored = owner.api.get(path).json()
    assert (part(stored, edit), stored["storeys"]) == (edit, 4 if status == 200 else None)


@on_one_database
@pytest.mark.usefixtures("geoportal")
def test_the_area_that_is_found_suggests_a_value_where_there_is_none(owner, add):
    found = look_up(owner, add(egid=BERN_EGID, replacement_value=0))
    assert found["replacement_value"] == 4 * 174 * 3500
    assert "replacement_value" in found["estimated"]
