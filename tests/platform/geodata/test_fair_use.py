from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest
from typer.testing import CliRunner

from app.cli.commands import cli
from app.core.database import Database
from app.core.errors import ServiceFailed
from app.core.settings import Settings
from app.formats.geodata import transport
from app.platform.geodata.fair_use import take_turn
from tests.support.geoportal import Reply, ground, recorded
from tests.support.pages import on_one_database

ADDRESS = {"address": "Maygutstrasse 26, 3084 Wabern"}


def test_all_processes_together_get_twenty_turns_a_minute(geoportal, database, owner):
    url = database.url.render_as_string(hide_password=False)
    with closing(Database(url)) as other, ThreadPoolExecutor(6) as pool:
        waits = list(pool.map(lambda each: take_turn(each, 20), [database, other] * 15))
    assert waits.count(0) == 20
    answer = owner.api.post("/lookup", json=ADDRESS)
    assert (answer.status_code, geoportal.asked) == (429, [])
    assert "Try again in 1 minute." in answer.json()["detail"]


@on_one_database
@pytest.mark.parametrize("as_date", [False, True])
def test_after_a_429_nobody_asks_until_the_time_is_up(geoportal, owner, stranger, as_date):
    until = format_datetime(datetime.now(UTC) + timedelta(seconds=600), usegmt=True)
    geoportal.replies["search"] = Reply(b"", 429, {"Retry-After": until if as_date else "600"})
    assert owner.api.post("/lookup", json=ADDRESS).status_code == 502
    answer = stranger.api.post("/lookup", json=ADDRESS)
    assert (answer.status_code, len(geoportal.asked)) == (429, 1)
    assert 540 < int(answer.headers["Retry-After"]) <= 600


@on_one_database
@pytest.mark.parametrize(("refusals", "status"), [(1, 200), (2, 502)])
def test_a_short_pause_is_waited_for_once(geoportal, owner, refusals, status):
    replies = [ground("C"), *[Reply(b"", 429, {"Retry-After": "0"})] * refusals]
    geoportal.replies["ground"] = lambda _query: replies.pop()
    assert owner.api.post("/lookup", json=ADDRESS).status_code == status


@on_one_database
def test_a_proxy_comes_from_the_environment(geoportal, monkeypatch):
    """The stand-in is the proxy of a second address, which is the tests' own closed port."""
    monkeypatch.setattr(transport, "_LOOPBACK", ())
    monkeypatch.setenv("no_proxy", "")
    monkeypatch.setenv("http_proxy", geoportal.address)
    url = f"{Settings().geo_api_url}/api/SearchServer"
    assert transport.get(url, {}) == geoportal.replies["search"].body


def test_a_closed_port_is_a_failure():
    with pytest.raises(ServiceFailed, match="cannot be reached"):
        transport.get(Settings().geo_api_url, {})


@on_one_database
@pytest.mark.parametrize(
    ("mode", "zone", "code", "said"),
    [
        ("ask", None, 0, "✓ Seismic zone (2683400, 1247900): Z1a, as expected."),
        ("ask", "wms_zone_wabern.txt", 1, "Z1b, but Z1a is right."),
        ("off", None, 1, ""),
    ],
)
def test_the_command_compares_with_the_known_answers(geoportal, database, mode, zone, code, said):
    if zone:
        geoportal.replies["zone"] = recorded(zone)
    env = {
        "COMMENSURA_DATABASE_URL": str(database.url),
        "COMMENSURA_GEO_API_URL": f"{geoportal.address}/api",
        "COMMENSURA_GEO_WMS_URL": f"{geoportal.address}/wms",
        "COMMENSURA_LOOKUPS": mode,
    }
    result = CliRunner().invoke(cli, ["check-lookups"], env=env)
    assert (result.exit_code, said in result.output) == (code, True)
    assert len(geoportal.asked) == (0 if mode == "off" else 5)
