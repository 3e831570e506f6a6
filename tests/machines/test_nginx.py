"""The server behind the manual's nginx."""

import html
import re
from urllib.parse import urlencode

import httpx2
import pytest

from tests.support.machines import nginx
from tests.support.pages import LIVE, TYPED, with_described_variants
from tests.support.server import client_of, running_server
from tests.support.transfers import post_file


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    url = f"sqlite:///{tmp_path_factory.mktemp('nginx')}/own.sqlite"
    with running_server(url) as server, client_of(server, url) as api:
        yield server, api.headers


def _client(address):
    return httpx2.Client(base_url=address, verify=False, trust_env=False, timeout=60)


def _leads_to(response):
    assert response.status_code in (200, 303)
    onward = re.search(r'http-equiv="refresh" content="0; url=(.*?)"', response.text)
    return html.unescape(onward[1]) if onward else response.headers["Location"]


def _check_long_addresses(client):
    for count in (1, 2, 3, 4, 8, 25):
        query = urlencode(with_described_variants(count))
        live = client.get(f"/assess?{query}", headers=LIVE)
        assert (live.status_code, "Walls 1" in live.text) == (200, True)
        back = {"lang": "en", "back": f"/assess?{query}"}
        assert _leads_to(client.get("/language", params=back)) == back["back"]
        sign_in = "/sign-in?" + urlencode({"next": f"/assess/save?{query}"})
        assert _leads_to(client.get(f"/assess/save?{query}")) == sign_in
        incomplete = query.replace("occupancy=21", "occupancy=")
        assert f"Walls+{count}" in _leads_to(client.get(f"/assess/report.pdf?{incomplete}"))


def test_the_manuals_set_up_passes_long_addresses_refusals_and_etags(served):
    server, bearer = served
    with nginx(server.address) as address, _client(address) as client:
        assert "Secure" in client.get("/").headers["Set-Cookie"]
        _check_long_addresses(client)
        slashed = client.get("/assess/", params=with_described_variants(25))
        assert slashed.status_code == 307

        large = b"x" * 10_000_000
        for _ in range(5):  # whether an early answer is lost is a matter of chance
            with _client(address) as sender:  # nginx closes the connection after such an answer
                assert sender.post("/api/v1/assess", content=large).status_code == 413

        client.base_url = f"{address}/api/v1"
        client.headers.update({"Authorization": bearer["Authorization"]})
        made = client.post("/portfolios", json={"name": "Houses"})
        assert post_file(client, made.json(), b"x" * 2_000_000).status_code == 202
        head = client.head(f"/portfolios/{made.json()['id']}")
        assert (head.status_code, head.headers["ETag"]) == (200, made.headers["ETag"])


def test_the_headers_fit_into_the_default_buffers_of_nginx(served):
    without = ("proxy_buffer_size", "proxy_buffers")
    with nginx(served[0].address, without=without) as address, _client(address) as client:
        _check_long_addresses(client)
        report = client.get("/assess/report.pdf", params=TYPED | {"name": "𠀀" * 200})
        assert report.headers["Content-Type"] == "application/pdf"
