import io
from functools import partial
from hashlib import sha256

import pytest
from PIL import Image
from sqlalchemy import event

from app.portfolios.attachments import room, service
from app.portfolios.attachments.checking import plain_name
from tests.support.attachments import PDF, attach, photo, post
from tests.support.jobs import finished
from tests.support.pages import Page, on_one_database, send, visit
from tests.support.together import at_once

LARGE = ("notes.txt", b"x" * 400_000)


@pytest.fixture
def one_megabyte(app, monkeypatch):
    monkeypatch.setattr(app.state.settings, "attachments_megabytes", 1)


def names(person, building_id):
    listed = person.api.get(f"/buildings/{building_id}/attachments").json()
    return [attachment["filename"] for attachment in listed]


def test_a_file_comes_back_unchanged_as_a_download_that_cannot_run(owner, building):
    made = attach(owner, building["id"], "Prüfung; 1.pdf", kind="report", description="Of 1998")
    assert (made["size"], made["sha256"]) == (len(PDF), sha256(PDF).hexdigest())
    path = f"/attachments/{made['id']}"
    assert owner.api.get(path).json() == made
    for answer in (owner.api.get(f"{path}/content"), owner.browser.get(f"{path}/content")):
        assert (answer.content, answer.headers["content-type"]) == (PDF, "application/pdf")
        assert answer.headers["content-disposition"].startswith('attachment; filename="Prufung-1.')
        assert answer.headers["x-content-type-options"] == "nosniff"
        assert answer.headers["content-security-policy"].endswith("; sandbox")
    assert owner.api.get(f"{path}/thumbnail").status_code == 404
    changed = owner.api.put(path, json={"kind": "offer"}).json()
    assert changed == made | {"kind": "offer", "description": None}


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        ("C:\\Scans\\..\\Pla\u0308ne.pdf", "Pläne.pdf"),
        ("a\u202efdp\0\r\n.exe. ", "afdp .exe"),
        ("../", "Attachment"),
        ("x" * 300 + ".pdf", "x" * 179 + "…" + "x" * 16 + ".pdf"),
    ],
)
def test_a_name_loses_its_folders_and_invisible_signs(sent, kept):
    assert plain_name(sent) == kept


@on_one_database
def test_a_photo_is_upright_and_without_its_place_in_thumbnails_and_reports(owner, building):
    attach(owner, building["id"])
    made = attach(owner, building["id"], "front.jpg", photo(size=(960, 640)))
    assert (made["kind"], made["has_thumbnail"]) == ("photo", True)
    thumbnail = owner.api.get(f"/attachments/{made['id']}/thumbnail").content
    with owner.caller.reading() as access:
        [printed] = map(service.for_report, service.images_of(access, building["id"]))
    sizes = [Image.open(io.BytesIO(image)).size for image in (thumbnail, printed)]
    assert sizes == [(320, 480), (640, 960)]
    assert b"Secret" not in thumbnail + printed


@on_one_database
def test_lists_and_copies_load_no_content(database, owner, building):
    attach(owner, building["id"], "front.jpg", photo())
    home, statements = f"/buildings/{building['id']}", []

    def note(_connection, _cursor, statement, *_rest):
        statements.append(statement)

    event.listen(database.engine, "before_cursor_execute", note)
    assert "front.jpg" in visit(owner, f"{home}/attachments").text
    assert names(owner, owner.create(f"{home}/copies", None)["id"]) == ["front.jpg"]
    event.remove(database.engine, "before_cursor_execute", note)
    assert [text[:6] for text in statements if "attachments.content" in text] == ["INSERT"]


@on_one_database
def test_the_page_attaches_all_files_or_none_and_edits_and_deletes_one(owner, building):
    path = f"/buildings/{building['id']}/attachments"
    assert path in visit(owner, f"/buildings/{building['id']}").links
    good = [("file", ("<b>.pdf", PDF)), ("file", ("front.jpg", photo()))]
    refusal = owner.submit(path, files=[*good, ("file", ("cut.pdf", PDF[:20]))])
    assert (refusal.status_code, names(owner, building["id"])) == (422, [])
    assert "cut.pdf: The file is cut off" in Page(refusal).text
    assert "<b>.pdf" in Page(owner.submit(path, files=good)).text
    own = f"/attachments/{owner.api.get(path).json()[0]['id']}"
    edited = send(owner, visit(owner, own).form(), {"kind": "offer", "description": "Walls"})
    assert "<b>.pdf Offer Walls" in edited.text
    question = visit(owner, f"{own}/delete")
    assert "for 30 days, under “Recently deleted”" in question.text
    send(owner, question.form())
    assert names(owner, building["id"]) == ["front.jpg"]
    assert owner.api.get(f"{own}/content").status_code == 404


def test_uploads_at_once_keep_the_limit_which_deleted_ones_count_towards(
    owner, building, one_megabyte
):
    answers = at_once(*[partial(post, owner, building["id"], *LARGE)] * 4)
    assert sorted(answer.status_code for answer in answers) == [201, 201, 409, 409]
    for answer in answers:
        if answer.is_success:
            owner.api.delete(f"/attachments/{answer.json()['id']}").raise_for_status()
    said = post(owner, building["id"], *LARGE).json()["detail"]
    assert "no room for 400 kB more" in said
    assert "may take 1 MB. Deleted ones count" in said


@on_one_database
def test_a_full_building_takes_neither_a_new_nor_a_restored_file(owner, building, monkeypatch):
    monkeypatch.setattr(room, "MAX_OF_BUILDING", 1)
    first = attach(owner, building["id"])["id"]
    assert post(owner, building["id"]).status_code == 409
    owner.api.delete(f"/attachments/{first}")
    attach(owner, building["id"])
    assert "may have 1 attachments" in owner.api.post(f"/attachments/{first}/restore").text


def test_a_copy_takes_the_files_along_or_is_not_made(owner, portfolio, building, one_megabyte):
    attach(owner, building["id"], *LARGE)
    owner.api.delete(f"/attachments/{attach(owner, building['id'])['id']}")
    copy = owner.create(f"/portfolios/{portfolio['id']}/copies", None)
    [twin] = owner.api.get(f"/portfolios/{copy['id']}/buildings").json()["items"]
    [copied] = owner.api.get(f"/buildings/{twin['id']}/attachments").json()
    assert owner.api.get(f"/attachments/{copied['id']}/content").content == LARGE[1]
    assert owner.api.post(f"/portfolios/{portfolio['id']}/copies").status_code == 409
    assert len(owner.api.get("/portfolios").json()) == 2


@on_one_database
def test_files_go_with_their_building_and_come_back_with_it(owner, portfolio, building):
    content = f"/attachments/{attach(owner, building['id'])['id']}/content"

    def undo_the_last_change():
        change = owner.api.get(f"/portfolios/{portfolio['id']}/changes").json()[0]
        return owner.api.post(f"/changes/{change['id']}/undo?confirmed=false")

    assert "It has attachments." in undo_the_last_change().text
    owner.api.delete(f"/buildings/{building['id']}").raise_for_status()
    assert owner.api.get(content).status_code == 404
    finished(owner, undo_the_last_change())
    assert owner.api.get(content).content == PDF
