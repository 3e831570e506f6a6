"""The API against its own OpenAPI document, which is also where new routes are found.

COMMENSURA_TEST_THOROUGH=100 makes it a long run: so many cases of each operation, the boundary
values of every field besides, and everything on both databases.
"""

import os
from copy import deepcopy

import pytest
import schemathesis
from hypothesis import Phase, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks
from sqlalchemy import delete

from app.main import api_document
from app.platform.accounts.models import Membership
from app.platform.routes import openapi
from tests.platform.accounts.stored import contents, put_back
from tests.support.jobs import finished
from tests.support.pages import on_one_database
from tests.support.world import World

THOROUGH = int(os.environ.get("COMMENSURA_TEST_THOROUGH", "0"))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
ALSO_ON_POSTGRESQL = ["create_portfolio", "list_buildings", "replace_building"]
"""Where text and numbers go into a row, or into a query."""


DOCUMENT = deepcopy(api_document())  # Schemathesis may change what it is given
SCHEMA = schemathesis.openapi.from_dict(
    DOCUMENT,
    config=schemathesis.Config.from_dict(
        {
            "seed": 269,
            "generation": {"mode": "all", "with-security-parameters": False},
            "phases": {"coverage": {"enabled": bool(THOROUGH), "unexpected-methods": []}},
        }
    ),
)
briefly = settings(max_examples=THOROUGH or 3, phases=[Phase.explicit, Phase.generate])


def examples_of(operation):
    body = operation.get("requestBody", {}).get("content", {}).get("application/json", {})
    return [example["value"] for example in body.get("examples", {}).values()]


@pytest.fixture(scope="module")
def _worlds():
    return {}


@pytest.fixture
def check(_worlds, app, kind, database):
    """Each request is about the world's own things. Whatever it changes is undone afterwards."""
    if kind not in _worlds:
        world = World(app, "home")
        with database.writing() as session:  # in one organisation, a request need not say which
            elsewhere = Membership.organisation_id != world.ids["organisation_id"]
            session.execute(delete(Membership).where(elsewhere))
        _worlds[kind] = world, contents(database)
    world, saved = _worlds[kind]
    put_back(database, saved)
    token = {"Authorization": world.owner.api.headers["Authorization"]}

    async def running_app(scope, receive, send):
        if scope["type"] == "http":  # its start and end are not for Schemathesis to decide
            await app(scope, receive, send)

    def send(case):
        case.path_parameters = {
            name: world.ids.get(name, value) for name, value in case.path_parameters.items()
        }
        case.query, case.body = with_real_ids(case.query), with_real_ids(case.body)
        response = case.call(base_url="http://testserver", app=running_app, headers=token)
        case.validate_response(response, checks=CHECKS)
        assert response.status_code != 401, "The run has lost its token."
        if response.status_code == 202:
            job = finished(world.owner, response)
            assert job["status"] != "failed" or job["errors"], job
        if case.method != "GET" and response.status_code < 400 and contents(database) != saved:
            put_back(database, saved)

    def with_real_ids(values):
        """What is not an id at all stays as it is."""
        if not isinstance(values, dict):
            return values
        return {k: world.ids.get(k, v) if type(v) is int else v for k, v in values.items()}

    def check(case):
        send(case)
        # A whole random body seldom keeps the rules between fields, but a part of one often does.
        examples = examples_of(case.operation.definition.raw)
        if examples and isinstance(case.body, dict) and case.body not in examples:
            case.body = examples[0] | dict(list(case.body.items())[-3:])
            send(case)

    return check


@on_one_database
@SCHEMA.parametrize()
@briefly
def test_every_reply_is_within_the_schema(case, check):
    check(case)


@pytest.mark.parametrize("kind", ["postgresql"])
@(SCHEMA if THOROUGH else SCHEMA.include(operation_id=ALSO_ON_POSTGRESQL)).parametrize()
@briefly
def test_replies_from_postgresql_are_within_the_schema(case, check):
    check(case)


@on_one_database
def test_the_document_that_is_kept_and_served_is_that_of_the_applications_routes(app, visitor):
    served = visitor.browser.get("/openapi.json").json()
    assert served == DOCUMENT == openapi.document(app.routes)


def test_every_json_body_has_an_example():
    """That it is accepted is shown by the walk in tests/accounts/test_access.py."""
    lacking = [
        f"{method} {route}"
        for route, operations in DOCUMENT["paths"].items()
        for method, operation in operations.items()
        if "application/json" in operation.get("requestBody", {}).get("content", {})
        and not examples_of(operation)
    ]
    assert lacking == [], "Give the schema, or its required fields, `examples`."
