import hashlib

from tests.support.jobs import finished

SHORT = {"author": "Anna Muster", "form": "short"}


def issue(person, building, **given):
    return person.create(f"/buildings/{building['id']}/issued-reports", SHORT | given)


def read(person, report, **options):
    return person.api.get(f"/issued-reports/{report['id']}", **options).raise_for_status().json()


def checksum(client, report):
    file = client.get(f"/issued-reports/{report['id']}/report.pdf").raise_for_status()
    return hashlib.sha256(file.content).hexdigest()


def numbers(person, building):
    listed = person.api.get(f"/buildings/{building['id']}/issued-reports").json()
    return [report["number"] for report in listed]


def edit(person, building, given):
    person.api.put(f"/buildings/{building['id']}", json=given).raise_for_status()


def undo_latest(person, portfolio):
    change = person.api.get(f"/portfolios/{portfolio['id']}/changes").json()[0]
    assert finished(person, person.api.post(f"/changes/{change['id']}/undo"))["status"] == "done"
