"""Issuing numbers a report, and saves it whole or not at all."""

import io

import pytest
from pypdf import PdfReader

from app import __version__
from app.portfolios.issued import issuing
from tests.portfolios.issued.support import SHORT, checksum, edit, issue, numbers, read, undo_latest
from tests.support.masonry import box
from tests.support.pages import Page, on_one_database, pdf_text, send, visit
from tests.support.people import OFFICE, Person
from tests.support.pictures import picture
from tests.support.together import at_once


@pytest.fixture
def address(building):
    return f"/buildings/{building['id']}/issued-reports"


@on_one_database
def test_the_file_is_pdf_a_with_its_number_and_author_and_is_no_draft(owner, building, address):
    report = owner.create(address, {"author": "Anna Muster", "lang": "de"})
    file = owner.api.get(f"/issued-reports/{report['id']}/report.pdf")
    assert (report["number"], report["form"], report["current"]) == (1, "full", True)
    assert (report["product_version"], report["size"]) == (__version__, len(file.content))
    assert report["sha256"] == checksum(owner.api, report) == checksum(owner.browser, report)
    root = PdfReader(io.BytesIO(file.content)).root_object
    assert b"pdfaid:part" in root["/Metadata"].get_data()
    assert (root["/Lang"][:2], len(root["/OutputIntents"])) == ("de", 1)
    text = pdf_text(file)
    assert "Anna Muster" in text
    assert building["reference"] in text
    assert not {"draft", "entwurf"} & set(text.lower().split())


@on_one_database
def test_the_inputs_are_kept_without_a_plans_picture(owner, building, quickly):
    walls = {"name": "Walls", "inputs": box(picture=picture())}
    study = owner.create(f"/buildings/{building['id']}/studies/masonry", walls)
    path = f"/issued-reports/{issue(owner, building)['id']}/inputs"
    edit(owner, building, OFFICE | {"occupancy": 5})
    kept = owner.api.get(path).json()
    assert kept == owner.browser.get(f"{path}.json").json()
    assert (kept["building"]["occupancy"], kept["settings"]["discount_rate"]) == (21, 0.02)
    assert kept["curve_set"]["curves"]["people"]["points"]
    assert study["inputs"].pop("picture")
    [own] = kept["studies"]
    assert (own["inputs"], own["result"]) == (study["inputs"], study["result"])


def test_each_building_counts_for_itself_also_when_requests_meet(
    owner, colleague, portfolio, building, quickly
):
    met = at_once(*(lambda who=who: issue(who, building) for who in (owner, colleague, owner)))
    assert sorted(report["number"] for report in met) == [1, 2, 3]
    other = owner.create(f"/portfolios/{portfolio['id']}/buildings", OFFICE)
    assert issue(owner, other)["number"] == 1


def test_a_double_click_issues_once(owner, colleague, building, address, quickly):
    tab, action = f"/buildings/{building['id']}/report", f"{address}?number=1"
    mine, theirs = (visit(person, tab).form(action=action) for person in (owner, colleague))
    first, second = at_once(*[lambda: send(owner, mine, SHORT)] * 2)
    assert first.url == second.url
    assert "Report no. 1" in first.text
    late = send(colleague, theirs, {"author": "Beat Beispiel"})
    assert "Nothing was issued, because this page was out of date." in late.text
    assert late.form(action=f"{address}?number=2").inputs["author"] == "Beat Beispiel"
    assert numbers(owner, building) == [1]


@on_one_database
def test_an_edit_during_rendering_is_in_the_report_or_stops_it(
    owner, building, address, monkeypatch
):
    names = ["Renamed"]

    def render(document, archival):
        if names:  # this would wait for ever if issuing held the database
            edit(owner, building, OFFICE | {"name": names.pop()})
        return document.title.encode()

    monkeypatch.setattr(issuing, "render", render)
    report = issue(owner, building)
    assert report["current"]
    assert owner.api.get(f"/issued-reports/{report['id']}/report.pdf").content == b"Renamed"

    names.extend("ABCDE")
    refused = owner.api.post(address, json=SHORT)
    assert (refused.status_code, numbers(owner, building)) == (409, [1])
    assert "kept changing" in refused.json()["detail"]


@on_one_database
def test_refusals_name_their_cause_and_use_no_number(
    owner, viewer, building, address, quickly, monkeypatch
):
    for wrong in ({"author": " "}, {"lang": "rm"}, {"form": "long"}):
        [error] = owner.api.post(address, json=SHORT | wrong).json()["errors"]
        assert [error["field"]] == list(wrong)
    assert "This is required." in Page(owner.submit(address, {"form": "short"})).text
    assert viewer.api.post(address, json=SHORT).status_code == 403
    with monkeypatch.context() as patch:
        patch.setattr(issuing, "MAX_MEGABYTES", 0.001)
        assert "may have 0.001 MB" in owner.api.post(address, json=SHORT).json()["detail"]
    monkeypatch.setattr(issuing, "MAX_REPORTS", 1)
    assert issue(owner, building)["number"] == 1
    assert "can have 1 issued" in owner.api.post(address, json=SHORT).json()["detail"]


@on_one_database
def test_reports_go_and_come_back_with_their_building_and_stay_out_of_copies(
    owner, portfolio, building, quickly
):
    report, home = issue(owner, building), f"/buildings/{building['id']}"
    path = f"/issued-reports/{report['id']}"
    for method in ("PUT", "PATCH", "POST", "DELETE"):
        assert owner.api.request(method, path).status_code == 405
    assert "Not copied 1 issued report" in visit(owner, f"{home}/copy").text
    assert numbers(owner, owner.create(f"{home}/copies", None)) == []
    assert "Deleted with it 1 variant 1 issued report" in visit(owner, f"{home}/delete").text

    owner.api.delete(home).raise_for_status()
    for end in ("", "/report.pdf", "/inputs"):
        assert owner.api.get(path + end).status_code == 404

    undo_latest(owner, portfolio)
    assert read(owner, report) == report
    assert issue(owner, building)["number"] == 2


@on_one_database
def test_a_guest_issues_and_reads_only_the_reports_of_their_building(
    app, owner, portfolio, building, quickly
):
    other = issue(owner, owner.create(f"/portfolios/{portfolio['id']}/buildings", OFFICE))
    guest = Person(app, "guest@example.org", "Agency", "guest")
    owner.create(f"/buildings/{building['id']}/grants", {"email": guest.email, "role": "editor"})
    own = issue(guest, building)
    assert (own["number"], checksum(guest.browser, own)) == (1, own["sha256"])
    assert "This report is up to date" in visit(guest, f"/issued-reports/{own['id']}").text
    for end in ("", "/report.pdf", "/inputs"):
        assert guest.api.get(f"/issued-reports/{other['id']}{end}").status_code == 404
