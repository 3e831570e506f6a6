"""Sending tables, through the API and in the browser."""

import json
from pathlib import Path

from app.portfolios.store.states import STATE
from tests.support.jobs import finished
from tests.support.pages import Page, send, visit

CASES = Path(__file__).parents[1] / "cases" / "imports"
HEADER = "reference,name,importance_class,remaining_life_years,occupancy"


def table(*rows, header=HEADER):
    return "\n".join((header, *rows)).encode()


def many(count):
    return table(*(f"{number},House {number},I,50,4" for number in range(count)))


def post_file(api, portfolio, content, filename="table.csv", options=None, **fields):
    data = fields | ({"options": json.dumps(options)} if options else {})
    path = f"/portfolios/{portfolio['id']}/imports"
    return api.post(path, files={"file": (filename, content)}, data=data)


def imported(person, portfolio, content, filename="table.csv", **fields):
    """The finished job."""
    return finished(person, post_file(person.api, portfolio, content, filename, **fields))


def exported(person, portfolio, extension="csv", **filters):
    response = person.api.get(f"/portfolios/{portfolio['id']}/export.{extension}", params=filters)
    assert response.status_code == 200, response.text
    return response.content


def states(person, portfolio):
    listed = person.api.get(f"/portfolios/{portfolio['id']}/buildings", params={"limit": 1000})
    return [{name: item[name] for name in STATE} for item in listed.json()["items"]]


def upload(person, portfolio, content, filename="table.csv", path=None):
    """The page of the file's columns."""
    path = path or f"/portfolios/{portfolio['id']}/uploads"
    return Page(person.submit(path, files={"file": (filename, content)}))


def checked(person, portfolio, content):
    """The page that follows when the file's columns are taken as they were recognised."""
    columns = upload(person, portfolio, content)
    return past_the_job(person, send(person, columns.form(having="header_row")))


def past_the_job(person, page):
    """A slow machine shows a progress bar first, which reloads itself."""
    while "progress" in page.tags:
        page = visit(person, page.url.path)
    return page
