import socket

import pytest

from app.core.errors import Refusal
from app.core.settings import Settings
from app.platform.geodata.switch import lookups_are_on
from tests.support.geoportal import WABERN
from tests.support.pages import on_one_database, send, visit
from tests.support.people import OFFICE


def test_an_owner_turns_them_on_for_their_organisation_alone(database, owner, colleague, stranger):
    home = f"/organisations/{owner.organisation_id}"
    everybody = (owner.organisation_id, stranger.organisation_id, None)
    assert not any(lookups_are_on(database, key) for key in everybody)
    page = visit(owner, home)
    assert "are sent to the federal geoportal" in page.text
    send(owner, page.form(f"{home}/lookups"))
    assert [lookups_are_on(database, key) for key in everybody] == [True, False, False]
    assert colleague.api.put(f"{home}/lookups", json={"enabled": False}).status_code == 403
    assert colleague.api.get(f"{home}/lookups").json() == {"enabled": True, "set_by_server": False}


@on_one_database
@pytest.mark.parametrize("mode", ["on", "off"])
def test_the_servers_setting_overrules_the_owner(app, database, owner, monkeypatch, mode):
    path, against = f"/organisations/{owner.organisation_id}/lookups", {"enabled": mode == "off"}
    owner.api.put(path, json=against).raise_for_status()
    monkeypatch.setattr(app.state.settings, "lookups", mode)
    assert {lookups_are_on(database, key) for key in (owner.organisation_id, None)} == {
        mode == "on"
    }
    assert owner.api.put(path, json=against).status_code == 409


@on_one_database
@pytest.mark.parametrize("mode", ["ask", "off"])
def test_while_they_are_off_no_host_is_called(
    app, geoportal, owner, visitor, portfolio, monkeypatch, mode
):
    monkeypatch.setattr(app.state.settings, "lookups", mode)
    called = []
    monkeypatch.setattr(socket, "create_connection", lambda *given, **_: called.append(given))
    home = f"/portfolios/{portfolio['id']}"
    building = f"/buildings/{owner.create(f'{home}/buildings', OFFICE | WABERN)['id']}"
    for path in (f"{building}/lookup", f"{home}/lookup"):
        assert owner.api.post(path).status_code == owner.submit(path).status_code == 409
        assert "Look-ups are off" in visit(owner, path).text
    query = {"address": "Maygutstrasse 26, 3084 Wabern"}
    assert owner.api.post("/lookup", json=query).status_code == 409
    for person in (owner, visitor):
        assert "address" not in visit(person, "/assess/start", params=query).forms[-1].inputs
    assert called == geoportal.asked == []


def test_the_tests_know_only_loopback_and_a_bad_address_is_refused():
    settings = Settings()
    for url in (settings.geo_api_url, settings.geo_wms_url, settings.geo_tiles_url):
        assert url.startswith("http://127.0.0.1:")
    with pytest.raises(Refusal, match="COMMENSURA_GEO_WMS_URL"):
        Settings(geo_wms_url="127.0.0.1/?a=b")
