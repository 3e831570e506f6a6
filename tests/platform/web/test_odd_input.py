"""Every page, found in the application itself, is sent what no browser would send.

The inputs of a valid request are spoilt one at a time, so that the others let it through. A few
are drawn for each route; COMMENSURA_TEST_THOROUGH=100 draws so many, on both databases.
"""

import os
from random import Random
from urllib.parse import urlencode

import pytest

from app.platform.web.csrf import csrf_token
from app.platform.web.sign_in import COOKIE
from app.portfolios.store.listing import Filters
from tests.platform.accounts.stored import contents, put_back
from tests.platform.accounts.walk import calls_of
from tests.support.people import client
from tests.support.world import World

THOROUGH = int(os.environ.get("COMMENSURA_TEST_THOROUGH", "0"))
QUERY = [*Filters.model_fields, "page", "show", "next", "copy", "lang", "action"]
FILE = ("odd.csv", b"1")
ODD = [
    *("a\0b", b"\xed\xa0\x80", b"\xff", "", "%(a)s {0} \r\n", "²", "٣", "9999-12-31T23:59-23:59"),
    *("9" * 5000, "2147483648", "-1", "1e999", "1e300", "1e-320", "nan", ["1", "x"], FILE),
]


def send_spoilt(app, cookie, call, name, odd):
    browser = client(app, raise_server_exceptions=False, cookies={COOKIE: cookie})
    path, query = call.route.format(**call.parts["path"]), call.parts["query"]
    if call.method == "GET":
        return browser.get(f"{path}?{urlencode(query | {name: odd}, doseq=True)}")
    form = call.parts["form"] | {"csrf": csrf_token(cookie)}
    if odd is FILE:
        form.pop(name, None)
        return browser.post(path, params=query, data=form, files={name: FILE})
    content = urlencode(form | {name: odd}, doseq=True)
    headers = {"Content-Type": "application/x-www-form-urlencoded"}
    return browser.post(path, params=query, content=content, headers=headers)


def inputs_of(call):
    if call.method == "GET":
        return [*call.parts["query"], *QUERY]
    return [*call.parts["form"], "csrf", "action", *(["file"] if call.with_file else [])]


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"] if THOROUGH else ["postgresql"])
def test_no_page_fails_on_odd_input(app, database):
    world, random, failures = World(app, "home"), Random(269), []
    pages = [call for call in calls_of(app, world) if not call.is_api]
    cookie, saved = world.owner.browser.cookies[COOKIE], contents(database)
    for call in pages:
        cases = [(name, odd) for name in inputs_of(call) for odd in ODD]
        for name, odd in random.sample(cases, min(THOROUGH or 1, len(cases))):
            response = send_spoilt(app, cookie, call, name, odd)
            if response.status_code >= 500:
                failures.append(f"{call} with {name}={odd!r:.30}")
            if call.method != "GET" and contents(database) != saved:
                put_back(database, saved)
    assert failures == []


def test_an_odd_part_of_a_path_is_no_failure(owner):
    for odd in ("%00", "%ED%A0%80", "%FF", "%0A", "-1", "1e3", "%D9%A3", "x" * 5000):
        for path in ("/static/", "/sign-in/", "/buildings/", "/api/v1/buildings/", "/"):
            assert owner.browser.get(path + odd).status_code < 500, path + odd
