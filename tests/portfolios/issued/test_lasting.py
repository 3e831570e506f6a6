"""An issued report keeps its checksum, whatever happens to the building or the server."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import httpx2
import pytest
from sqlalchemy import event, update

from app.cli import migrate, upgrade
from app.cli.backup import back_up, restore
from app.core.database import Database
from app.core.settings import Settings
from app.main import create_app
from app.portfolios.issued import issuing, snapshot
from app.portfolios.issued.models import IssuedReport
from app.portfolios.issued.schemas import IssueInput
from app.portfolios.store.models import RULES_VERSION, Portfolio
from app.studies.base.attached import StudiesOfBuildings
from tests.portfolios.issued.support import SHORT, checksum, edit, issue, numbers, read
from tests.support.pages import on_one_database
from tests.support.people import OFFICE, Person
from tests.support.server import is_being_written, running_server, until
from tests.support.services import empty_database


@on_one_database
def test_it_is_the_same_after_an_upgrade_edits_and_a_move_to_postgresql(
    database, owner, portfolio, building, monkeypatch, tmp_path
):
    owner.create(f"/buildings/{building['id']}/studies/pushover", {"name": "Push"})
    report = issue(owner, building)
    for module in (migrate, upgrade, snapshot):
        monkeypatch.setattr(module, "RULES_VERSION", RULES_VERSION + 1)
    migrate.migrate(database)
    with database.reading() as session:
        assert session.get(Portfolio, portfolio["id"]).rules_version == RULES_VERSION + 1
    assert (read(owner, report), checksum(owner.api, report)) == (report, report["sha256"])

    edit(owner, building, OFFICE | {"alpha_eff": 0.2})
    superseded = read(owner, report)
    assert (superseded["current"], checksum(owner.api, report)) == (False, report["sha256"])

    back_up(database, tmp_path / "backup")
    with empty_database("postgresql", tmp_path) as url, closing(Database(url)) as moved:
        restore(moved, tmp_path / "backup")
        there = Person(create_app(moved, Settings()))
        there.api.headers = owner.api.headers
        assert (read(there, report), checksum(there.api, report)) == (superseded, report["sha256"])
        edit(there, building, OFFICE)
        assert read(there, report) == report


def test_a_failure_just_before_the_commit_leaves_nothing_and_no_gap(owner, building, quickly):
    def fail(*_arguments):
        raise RuntimeError

    first = issue(owner, building)
    event.listen(IssuedReport, "after_insert", fail)
    try:
        with pytest.raises(RuntimeError):
            issuing.issue(owner.caller, StudiesOfBuildings(), building["id"], IssueInput(**SHORT))
    finally:
        event.remove(IssuedReport, "after_insert", fail)
    assert (issue(owner, building)["number"], checksum(owner.api, first)) == (2, first["sha256"])


@on_one_database
def test_a_server_that_is_killed_while_it_issues_leaves_only_whole_reports(
    database, owner, building
):
    address, answered = f"/buildings/{building['id']}/issued-reports", []

    def keep_issuing(server):
        bearer = {"Authorization": owner.api.headers["Authorization"]}
        url = f"{server.address}/api/v1{address}"
        with suppress(httpx2.TransportError):
            while True:
                answer = httpx2.post(url, json=SHORT, headers=bearer, trust_env=False, timeout=60)
                answered.append(answer.raise_for_status().json())

    with ThreadPoolExecutor() as pool, running_server(f"sqlite:///{database.file}") as server:
        sending = pool.submit(keep_issuing, server)
        until(lambda: answered and is_being_written(database.file), every=0.002)
        server.kill()
        sending.result()
    kept = owner.api.get(address).json()[::-1]
    assert kept[0]["sha256"] == answered[0]["sha256"]
    assert len(kept) - len(answered) in (0, 1)
    assert [checksum(owner.api, report) for report in kept] == [r["sha256"] for r in kept]
    assert numbers(owner, building) == list(range(len(kept), 0, -1))


@on_one_database
def test_a_damaged_file_is_refused(database, owner, building, quickly):
    path = f"/issued-reports/{issue(owner, building)['id']}/report.pdf"
    whole = owner.api.get(path).content
    with database.writing() as session:
        session.execute(update(IssuedReport).values(content=whole[:-1] + b"\0"))
    for answer in (owner.api.get(path), owner.browser.get(path)):
        assert (answer.status_code, "does not match its checksum" in answer.text) == (409, True)
