"""HEAD, Allow and entity tags, as proxies, monitors and mail scanners use them."""

import re

import pytest

from app.platform.accounts import setup
from app.platform.accounts.schemas import NewUser
from tests.support.pages import on_one_database
from tests.support.people import Person

pytestmark = on_one_database

AS_PROXIES_WRITE_IT = [
    '"%s"',
    'W/"%s"',
    '"%s-gzip"',
    'W/"%s-br"',
    '"%s--gzip"',
    '"%s;gzip"',
    '"%s"-gzip',
    '"%s-gzip-zstd"',
    '"99", W/"%s-gzip"',
]


def test_head_has_the_status_and_headers_of_get(owner, visitor, portfolio, building):
    home = f"/portfolios/{portfolio['id']}"
    for client, paths in {
        owner.api: [home, f"{home}/export.csv", "/buildings/0", "/assess"],
        owner.browser: ["/", home, "/healthz", "/static/icon.svg", "/nothing"],
        visitor.api: [home],
        visitor.browser: [f"/buildings/{building['id']}?a=b"],
    }.items():
        for path in paths:
            get, head = (client.request(m, path, follow_redirects=False) for m in ("GET", "HEAD"))
            del get.headers["X-Request-ID"], head.headers["X-Request-ID"]
            assert (head.status_code, head.headers) == (get.status_code, get.headers), path


def test_head_does_not_use_up_a_link(visitor, database):
    link = setup.add_user(database, NewUser(email="a@example.org", organisation="A", role="owner"))
    head = visitor.browser.head(link, follow_redirects=False)
    assert (head.status_code, "Set-Cookie" in head.headers) == (303, False)
    assert visitor.browser.get(link, follow_redirects=False).status_code == 303
    assert visitor.browser.get("/account").url.path == "/account"
    assert Person(visitor.browser.app).browser.head(link).status_code == 401


def test_allow_names_every_documented_method_of_a_path(app, visitor):
    for path, operations in app.openapi()["paths"].items():
        assert "head" not in operations
        expected = {method.upper() for method in operations}
        expected |= {"HEAD"} if "GET" in expected else set()
        refused = visitor.browser.request("TRACE", re.sub(r"\{\w+\}", "1", path))
        assert (refused.status_code, set(refused.headers["Allow"].split(", "))) == (405, expected)


@pytest.mark.parametrize(
    ("method", "path", "allowed"),
    [
        ("PUT", "/sign-in", "GET, HEAD, POST"),
        ("HEAD", "/sign-out", "POST"),
        ("POST", "/static/icon.svg", "GET, HEAD"),
        ("POST", "/curve-sets/built-in", "GET, HEAD"),  # though an id could stand there
        ("PUT", "/buildings/first", None),
    ],
)
def test_allow_is_true_outside_the_api(visitor, method, path, allowed):
    refused = visitor.browser.request(method, path)
    assert (refused.status_code, refused.headers.get("Allow")) == (405 if allowed else 404, allowed)


def test_if_match_takes_a_tag_as_proxies_write_it(owner, portfolio):
    path, version = f"/portfolios/{portfolio['id']}", portfolio["version"]

    def rename(*tags):
        headers = [("If-Match", tag) for tag in tags]
        return owner.api.put(path, json={"name": f"Name {version}"}, headers=headers).status_code

    for form in AS_PROXIES_WRITE_IT:
        assert rename(form % version) == 200, form
        assert rename(form % version) == 412, form
        version += 1
    assert [rename(tag) for tag in (f'"{version}-1"', f'"{version}a"', "")] == [412] * 3
    assert rename('"99"', f'"{version}"') == 200
    assert rename("*") == 200


def test_a_static_file_is_not_sent_again_for_a_tag_as_proxies_write_it(visitor):
    def status(tag):
        return visitor.browser.get(
            "/static/js/forms.js", headers={"If-None-Match": tag}
        ).status_code

    tag = visitor.browser.get("/static/js/forms.js").headers["ETag"].strip('"')
    for form in AS_PROXIES_WRITE_IT:
        assert (status(form % tag), status(form % "0a")) == (304, 200), form
    assert status("*") == 304


def test_the_api_sends_a_record_again_since_its_version_does_not_cover_its_words(owner, building):
    path = f"/buildings/{building['id']}"
    english = owner.api.get(path)
    headers = {"If-None-Match": english.headers["ETag"], "Accept-Language": "de"}
    german = owner.api.get(path, headers=headers)
    assert (german.status_code, german.headers["ETag"]) == (200, english.headers["ETag"])
    assert german.json() != english.json()
