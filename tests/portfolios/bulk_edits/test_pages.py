from app.portfolios.bulk_edits.form import SETTABLE
from tests.support.pages import on_one_database, send, visit
from tests.support.transfers import past_the_job

pytestmark = on_one_database


def form_of(street, query=""):
    return visit(street.owner, f"{street.home}/bulk-edit?{query}").form(having="seismic_zone")


def previewed(street, typed, query=""):
    return past_the_job(street.owner, send(street.owner, form_of(street, query), typed))


def confirmed(street, preview):
    return past_the_job(street.owner, send(street.owner, preview.form(action=preview.url.path)))


def test_the_list_offers_its_filter_and_ticking_nothing_chooses_nothing(street, owner, viewer):
    listed = visit(owner, f"{street.home}?seismic_zone=unknown&show=use")
    assert f"{street.home}/bulk-edit?seismic_zone=unknown" in listed.links
    page = send(owner, listed.form(action=f"{street.home}/bulk-edit"))
    assert "No building is chosen" in page.text
    assert "bulk-edit" not in viewer.browser.get(street.home).text


def test_the_form_has_every_field_and_gives_back_what_was_typed(street, owner):
    assert SETTABLE.keys() - form_of(street).inputs.keys() == {"weaknesses"}
    typed = {
        "contents_value": "20'000",
        "works_planned": "True",
        "heading": "A.b <i>",
        "text": "x",
        **dict.fromkeys(("weakness.soft_storey", "clear.seismic_zone", "confirm.occupancy"), "yes"),
    }
    ids = f"ids=&ids={street.ids['Guessed']}&ids={street.ids['Entered']}"
    preview = previewed(street, typed, ids)
    assert "Buildings that would change: 2 of 2" in preview.text
    [back] = (link for link in preview.links if "edit_id" in link)
    form = visit(owner, back).form(having="seismic_zone")
    assert {name: text for name, text in form.inputs.items() if text and name != "csrf"} == typed

    preview = past_the_job(owner, send(owner, form))
    assert "Edited many at once: 2 buildings changed" in confirmed(street, preview).text
    assert street.column("weaknesses") == [["soft_storey"], ["soft_storey"], []]
    assert street.column("works_planned") == [True, True, False]
    assert street.column("seismic_zone") == [None] * 3
    assert street.column("extra")[1] == {"Lot": "7", "Roof": "flat", "A.b <i>": "x"}
    assert "occupancy" not in street.column("estimated")[0]
    assert "Undo all of this" in confirmed(street, preview).text  # pressed twice
    assert len(street.history()) == 2


def test_a_fault_is_shown_beside_its_field(street, owner):
    for typed, name in (
        ({"storeys": "many"}, "storeys"),
        ({"storeys": "0"}, "storeys"),
        ({"use": "school", "clear.use": "yes"}, "use"),
        ({"text": "x"}, "heading"),
        ({"heading": "x" * 201}, "heading"),
        ({"heading": "x", "text": "\x00"}, "text"),
    ):
        page = send(owner, form_of(street), typed)
        assert (page.status, list(page.errors)) == (422, [name]), typed
    assert "Choose something to set" in send(owner, form_of(street)).text


def test_invalid_buildings_are_named_and_nothing_can_be_confirmed(street, owner):
    preview = previewed(street, {"clear.importance_class": "yes"})
    assert "Bare B-0003 Importance class: This is required." in preview.text
    assert "Confirm and save" not in preview.text
    assert owner.submit(preview.url.path).status_code == 409


def test_after_a_change_meanwhile_the_edit_is_previewed_again(street):
    preview = previewed(street, {"seismic_zone": "Z2"}, "seismic_zone=unknown")
    street.edit({"seismic_zone": "Z3a"}, {"q": "bare"})
    again = confirmed(street, preview)
    assert "the preview was made again" in again.text
    assert street.column("seismic_zone") == [None, "Z1a", "Z3a"]
    confirmed(street, again)
    assert street.column("seismic_zone") == ["Z2", "Z1a", "Z3a"]
