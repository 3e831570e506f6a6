"""Somebody who uses the application, through its pages and its API."""

import atexit
from functools import cache

from anyio.from_thread import BlockingPortalProvider
from fastapi.testclient import TestClient

from app.platform.accounts import setup, tokens
from app.platform.accounts.schemas import NewUser, TokenInput
from app.platform.web.csrf import csrf_token
from app.platform.web.sign_in import COOKIE

OFFICE = {
    "name": "Office building",
    "importance_class": "I",
    "remaining_life_years": 50,
    "occupancy": 21,
    "replacement_value": 8_000_000,
    "alpha_eff": 0.3,
    "variants": [{"name": "Retrofit", "alpha_int": 0.8, "cost": 150_000}],
}
"""Duvernay (2021), Table 1."""


_LOOP = BlockingPortalProvider()


@cache
def _running_loop():
    """It must be stopped before Python's own end, at which its thread no longer answers."""
    atexit.register(_LOOP.__exit__, None, None, None)
    return _LOOP.__enter__()


def client(app, **options):
    """All of these share one event loop, as a server's clients do.

    A plain TestClient would start a loop and its threads for each request.
    """
    made = TestClient(app, **options)
    made.portal = _running_loop()
    return made


class Person:
    """`browser` holds their cookie and `api` their token. Without an email, a visitor."""

    def __init__(self, app, email=None, organisation=None, role=None, *, address="testclient"):
        self.email = email
        self.browser = client(app, client=(address, 50000))
        self.api = client(app, base_url="http://testserver/api/v1", client=(address, 50000))
        if email:
            database = app.state.database
            given = NewUser(email=email, organisation=organisation, role=role)
            self.browser.get(setup.add_user(database, given), follow_redirects=False)
            self.caller = setup.act_as(database, email)
            [self.organisation_id] = (
                key for key, seat in self.caller.seats.items() if seat.organisation == organisation
            )
            with self.caller.writing() as access:
                token = tokens.create(access, TokenInput(name="Tests")).token
            self.api.headers["Authorization"] = f"Bearer {token}"

    def submit(self, path, data=None, **options):
        """Post a form, with the CSRF token that its page would hold."""
        if COOKIE not in self.browser.cookies:
            self.browser.get("/sign-in")
        csrf = csrf_token(self.browser.cookies[COOKIE])
        return self.browser.post(path, data={"csrf": csrf, **(data or {})}, **options)

    def create(self, path, body):
        response = self.api.post(path, json=body)
        assert response.status_code == 201, response.text
        return response.json()
