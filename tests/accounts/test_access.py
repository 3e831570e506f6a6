"""Every route, found in the application itself, so that a new one cannot be forgotten."""

import re

import pytest

from app.main import ROUTERS
from tests.support.people import OFFICE
from tests.support.transfers import many, past_the_job, upload
from tests.web.reading import on_one_database, send

ROUTES = [
    (m, route.path)
    for router in ROUTERS
    for route in router.routes
    for m in route.methods - {"HEAD"}
]
OPEN = {
    "/",
    "/healthz",
    "/docs",
    "/sign-in",
    "/sign-in/{secret}",
    "/assess",
    "/assess/report.pdf",
    "/curve-sets/built-in",
    "/api/v1/assess",
}
CURVE_SET = {"name": "Own", "people": {"tolerance": 0.1}}
TYPED = {
    "name": "Changed",
    "importance_class": "I",
    "remaining_life_years": "50",
    "occupancy": "1",
    "people_tolerance": "5 %",
    "version": "1",
    "budget": "1",
    "variant": "Retrofit",
}
"""Fills in every form well enough that only the lack of a right can stop it."""


@pytest.fixture
def ids(owner, building):
    home, portfolio = f"/portfolios/{building['portfolio_id']}", {"id": building["portfolio_id"]}
    columns = upload(owner, portfolio, many(1))
    preview = past_the_job(owner, send(owner, columns.form(action=columns.url.path)))
    return {
        "upload_id": columns.url.path.rpartition("/")[2],
        "job_id": preview.url.path.rpartition("/")[2],
        "plan_id": owner.api.post(f"{home}/plans", json={"budget": 1}).json()["id"],
        "change_id": owner.api.get(f"{home}/changes").json()[0]["id"],
        "portfolio_id": building["portfolio_id"],
        "building_id": building["id"],
        "curve_set_id": owner.create("/curve-sets", CURVE_SET)["id"],
    }


def body_for(route):
    if re.search(r"/(buildings(/{building_id})?|assess|reports)$", route):
        return OFFICE
    last = route.rpartition("/")[2]
    bodies = {"settings": {}, "stage": {}, "built": {"variant": "Retrofit"}, "plans": {"budget": 1}}
    if last in bodies:
        return bodies[last]
    return CURVE_SET | {"name": "Other"} if route.endswith("/curve-sets") else {"name": "Changed"}


def call(person, method, route, ids):
    path = re.sub(r"{(\w+)}", lambda found: str(ids.get(found[1], 1)), route)
    if path.startswith("/api/v1"):
        body = None if method in ("GET", "DELETE") else body_for(route)
        return person.api.request(method, path.removeprefix("/api/v1"), json=body)
    if method == "GET":
        return person.browser.get(path, follow_redirects=False)
    return person.submit(path, TYPED, follow_redirects=False)


def others_than(status, person, routes, ids):
    assert routes
    answers = {route: call(person, *route, ids).status_code for route in routes}
    return {route: answer for route, answer in answers.items() if answer != status}


def about_one_of(ids):
    return [(method, path) for method, path in ROUTES if any(f"{{{key}}}" in path for key in ids)]


@on_one_database
def test_a_visitor_is_asked_to_sign_in(visitor, ids):
    for method, route in ROUTES:
        if route not in OPEN:
            answer = call(visitor, method, route, ids)
            if route.startswith("/api/"):
                assert (answer.status_code, answer.headers["WWW-Authenticate"]) == (401, "Bearer")
            else:
                assert answer.headers["Location"].startswith("/sign-in"), route


def test_a_stranger_finds_nothing(stranger, ids):
    assert others_than(404, stranger, about_one_of(ids), ids) == {}
    assert stranger.browser.get(f"/curve-sets/new?copy={ids['curve_set_id']}").status_code == 404


@on_one_database
def test_a_stranger_cannot_add_to_the_organisation(stranger, portfolio):
    theirs = {"organisation_id": portfolio["organisation_id"]}
    assert stranger.api.post("/portfolios", json={"name": "A"} | theirs).status_code == 404
    assert stranger.api.post("/curve-sets", json=CURVE_SET | theirs).status_code == 404
    assert stranger.api.post("/examples", params=theirs).status_code == 404


def test_an_id_too_large_for_the_database_is_not_found(owner):
    ids = dict.fromkeys(re.findall(r"{(\w+_id)}", str(ROUTES)), 10**30)
    assert others_than(404, owner, about_one_of(ids), ids) == {}


@on_one_database
def test_a_viewer_reads_everything_and_changes_nothing(viewer, ids):
    reading = [route for route in about_one_of(ids) if route[0] == "GET"]
    reading.remove(("GET", "/jobs/{job_id}"))  # a finished job leads on to its result
    assert others_than(200, viewer, reading, ids) == {}
    own_business = re.compile(r"/(sign-|account|tokens|assess|reports)")
    writing = [(m, path) for m, path in ROUTES if m != "GET" and not own_business.search(path)]
    assert others_than(403, viewer, writing, ids) == {}


@on_one_database
def test_no_form_is_accepted_without_its_browsers_csrf_token(owner, colleague, ids):
    theirs = re.search('name="csrf" value="(.*?)"', colleague.browser.get("/account").text)[1]
    for method, route in ROUTES:
        if method != "GET" and not route.startswith("/api/"):
            path = re.sub(r"{(\w+)}", lambda found: str(ids.get(found[1], 1)), route)
            for proof in ({}, {"csrf": theirs}):
                assert owner.browser.post(path, data=TYPED | proof).status_code == 403, route
