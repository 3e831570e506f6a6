"""The numbers are made up, in the shape that two clients of EFEHR's service agree on."""

import json
from math import log
from urllib.parse import parse_qs, urlsplit

import pytest

from app.core.errors import Invalid
from tests.support.pages import errors, on_one_database, send, visit
from tests.support.sites import imported

POINTS = [{"iml": 0.05, "poe": 0.4}, {"iml": 0.2, "poe": 0.05}]
MEAN = {"aggregation_type": "arithmetic", "aggregation_level": 0.5, "investigation_time": 50}


def reply(*changes, **more):
    return json.dumps({"curves": [MEAN | {"points": POINTS} | each for each in changes], **more})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_mean_is_told_from_the_median_and_each_curve_has_its_own_time_span(encoding):
    text = reply({}, {"aggregation_type": "ordinal", "investigation_time": "1"})
    curves = imported(text.encode(encoding), measure="SA(0.3)")
    mean, median = curves["sa0.3-mean"], curves["sa0.3-0.5"]
    for curve, years in ((mean, 50), (median, 1)):
        levels, rates = curve.curves().points()
        assert levels == pytest.approx([0.05, 0.2])
        assert rates == pytest.approx([-log(0.6) / years, -log(0.95) / years])
    assert "rock of 800 m/s" in mean.notes[0]


def test_what_the_file_lacks_is_asked_for_and_what_it_says_is_taken():
    with pytest.raises(Invalid) as asked:
        imported(reply({"investigation_time": None}))
    assert {error.field for error in asked.value.errors} == {"measure", "years"}
    assert list(imported(reply({}, imt="SA[0.30s]"), measure="PGA")) == ["sa0.3-mean"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (reply(), "“curves” of EFEHR's JSON is missing or empty"),
        (reply({})[:-5], "not valid JSON"),
        (reply({"points": [1]}), "curve 1: The list “points”"),
        (reply({}, {"points": [{"iml": 0.1, "poe": True}]}), "curve 2, point 1: “poe” must be"),
        (reply({"points": [*POINTS, {"iml": 1, "poe": 7}]}), "curve 1, point 3"),
        (reply({"aggregation_type": "ordinal", "aggregation_level": 84}), "between 0 and 1"),
        (reply({"aggregation_type": "geometric"}), "Left out: curve 1"),
        (reply({"investigation_time": 0}), "in how many years"),
        (reply({"imt": "PGV"}), "not PGV"),
    ],
)
def test_a_fault_is_named_with_its_place(text, said):
    with pytest.raises(Invalid, match=said):
        imported(text, measure="PGA")


@on_one_database
def test_a_site_with_coordinates_links_to_efehr_and_keeps_them(owner):
    assert "north" in errors(owner.api.post("/sites", json={"name": "A", "east": 2_700_000}))
    site = owner.create("/sites", {"name": "A", "east": 2_700_000, "north": 1_100_000})
    path, link = f"/sites/{site['id']}", site["efehr_links"]["SA(0.3)"]
    # swisstopo's example: 8°43′49.80″, 46°02′38.86″.
    expected = {"lon": ["8.7305"], "lat": ["46.0441"], "modelid": ["81"], "imt": ["SA[0.30s]"]}
    assert parse_qs(urlsplit(link).query) == expected
    assert link in visit(owner, f"{path}/curves").links
    assert owner.api.put(path, json={"name": "B"}).json()["east"] == 2_700_000
    send(owner, visit(owner, f"{path}/edit").form(f"{path}/edit"), {"east": "", "north": ""})
    assert owner.api.get(path).json()["efehr_links"] == {}
