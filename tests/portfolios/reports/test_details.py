import hashlib
import io

import pytest
from pypdf import PdfReader

from tests.support import attachments
from tests.support.masonry import PLACE, box
from tests.support.pages import TYPED, errors, on_one_database, pdf_text, send, visit
from tests.support.people import OFFICE
from tests.support.pictures import png


@pytest.fixture
def portfolio(owner):
    return f"/portfolios/{owner.create('/portfolios', {'name': 'Town'})['id']}"


def add(owner, portfolio, **fields):
    return f"/buildings/{owner.create(f'{portfolio}/buildings', OFFICE | fields)['id']}"


@pytest.fixture
def home(owner, portfolio):
    return add(owner, portfolio)


def attach(owner, home, content):
    return attachments.attach(owner, home.rpartition("/")[2], "photo.png", content)["id"]


def pictures_in(response):
    pages = PdfReader(io.BytesIO(response.content)).pages
    return [found.image.size for page in pages for found in page.images]


@on_one_database
def test_the_details_reach_both_forms_and_a_deleted_picture_is_left_out(owner, home):
    photo, plan = attach(owner, home, png(40, 30)), attach(owner, home, png(50, 20))
    texts = {"author": "A. Keller", "client": "Brig", "description": "Brick.", "conclusion": "Go."}
    given = texts | {"photo_id": photo, "plan_image_id": plan}
    assert owner.api.put(f"{home}/report-details", json=given).status_code == 200
    for form, sizes in (("full", [(40, 30), (50, 20)]), ("short", [(40, 30)])):
        report = owner.api.get(f"{home}/report.pdf?form={form}")
        assert all(text in pdf_text(report) for text in texts.values())
        assert pictures_in(report) == sizes
    owner.api.delete(f"/attachments/{photo}")
    assert owner.api.get(f"{home}/report-details").json()["photo_id"] is None
    assert pictures_in(owner.api.get(f"{home}/report.pdf")) == [(50, 20)]


@on_one_database
def test_a_picture_must_be_an_image_of_this_building(owner, portfolio, home):
    elsewhere = attach(owner, add(owner, portfolio), png())
    refused = owner.api.put(f"{home}/report-details", json={"photo_id": elsewhere})
    assert errors(refused) == {"photo_id": "Choose an image that is attached to this building."}


def test_a_stale_save_is_refused_and_keeps_what_was_typed(owner, colleague, home):
    form = visit(owner, f"{home}/report").form(having="conclusion")
    tag = {"If-Match": colleague.api.get(f"{home}/report-details").headers["etag"]}
    for status in (200, 412):
        saved = colleague.api.put(f"{home}/report-details", json={"client": "Brig"}, headers=tag)
        assert saved.status_code == status
    refused = send(owner, form, {"conclusion": "One.\n\nTwo."})
    assert refused.status == 412
    assert owner.api.get(f"{home}/report-details").json()["client"] == "Brig"
    send(owner, refused.form(having="conclusion"))
    assert owner.api.get(f"{home}/report-details").json()["conclusion"] == "One.\n\nTwo."


def test_a_copy_has_the_texts_and_its_own_picture(owner, home):
    attach(owner, home, png(10, 10))
    photo = attach(owner, home, png())
    owner.api.put(f"{home}/report-details", json={"client": "Brig", "photo_id": photo})
    copy = f"/buildings/{owner.api.post(f'{home}/copies').json()['id']}"
    details = owner.api.get(f"{copy}/report-details").json()
    assert details["client"] == "Brig"
    assert details["photo_id"] != photo
    copied = owner.api.get(f"/attachments/{details['photo_id']}").json()
    assert copied["sha256"] == hashlib.sha256(png()).hexdigest()


@on_one_database
def test_a_study_can_lose_its_steps_or_its_chapter_but_never_its_warning(owner, portfolio):
    place = {name: PLACE[name] for name in ("seismic_zone", "ground_class")}
    home = add(owner, portfolio, alpha_eff=0.9, variants=[], **place)
    walls = {"name": "Walls", "inputs": box(3, floors="timber")}
    study = owner.create(f"{home}/studies/masonry", walls)

    def choose(**boxes):
        send(owner, visit(owner, f"{home}/report").form(having="conclusion"), boxes)
        return pdf_text(owner.api.get(f"{home}/report.pdf"))

    whole, brief = choose(), choose(study_steps="no")
    assert len(brief) < len(whole)
    assert "The study's numbers that are not published" in brief
    opened_before = visit(owner, f"{home}/report").form(having="conclusion")
    without = choose(**{f"study-{study['id']}": "no"})
    assert "Left out of this report Study: Walls" in without
    for text in (without, pdf_text(owner.api.get(f"{home}/report.pdf?form=short"))):
        assert "Open warning on the evidence: A study gives less." in text[:300]
    send(owner, send(owner, opened_before).form(having="conclusion"))
    assert owner.api.get(f"/studies/{study['id']}").json()["in_report"] is False


@on_one_database
def test_a_study_that_is_left_out_keeps_its_premises_once_its_factor_is_adopted(owner, portfolio):
    place = {name: PLACE[name] for name in ("seismic_zone", "ground_class")}
    home = add(owner, portfolio, alpha_eff=0.9, variants=[], **place)
    walls = {"name": "Walls", "inputs": box(3, floors="timber"), "in_report": False}
    study = owner.create(f"{home}/studies/masonry", walls)
    premises = "The study's numbers that are not published"
    assert premises not in pdf_text(owner.api.get(f"{home}/report.pdf"))
    agreed = {"study_version": 1, "building_version": 1, "confirmed": True}
    owner.api.post(f"/studies/{study['id']}/adoption", json=agreed).raise_for_status()
    text = pdf_text(owner.api.get(f"{home}/report.pdf"))
    assert premises in text.partition("is left out, but a factor in use was adopted from it.")[2]


@on_one_database
def test_the_report_names_the_measure_that_has_been_built(owner, home):
    owner.api.post(f"{home}/built", json={"variant": "Retrofit"}).raise_for_status()
    text = pdf_text(owner.api.get(f"{home}/report.pdf?form=short"))
    assert "The measure “Retrofit” is recorded as built." in text


def test_owners_set_the_letterhead_and_a_bad_logo_saves_nothing(owner, colleague, home):
    address = f"/organisations/{owner.organisation_id}/letterhead"
    form, typed = visit(owner, address).form(having="address"), {"address": "Street 1\n\nBrig"}
    assert "file" in send(owner, form, typed, files={"file": ("logo.png", b"text")}).errors
    assert owner.api.get(address).json()["address"] is None
    send(owner, form, typed, files={"file": ("logo.png", png(1600, 400))})
    report = colleague.api.get(f"{home}/report.pdf")
    assert "Agency Street 1 Brig" in pdf_text(report)
    assert pictures_in(report) == [(800, 200)]
    assert send(owner, form, typed).status == 412
    assert colleague.api.put(address, json={}).status_code == 403
    assert colleague.api.delete(f"{address}/logo").status_code == 403
    refused = owner.api.put(address, json={"address": "Line\n" * 7})
    assert errors(refused) == {"address": "Use at most 6 lines."}
    owner.api.delete(f"{address}/logo")
    assert owner.api.get(f"{address}/logo").status_code == 404


@on_one_database
def test_a_building_that_is_not_stored_has_a_short_form_too(owner, visitor):
    for report in (
        visitor.browser.get("/assess/report.pdf", params=TYPED | {"form": "short"}),
        owner.api.post("/reports?form=short", json=OFFICE),
    ):
        assert "What the words mean" in pdf_text(report)
