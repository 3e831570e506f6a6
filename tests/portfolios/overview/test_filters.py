import pytest

from app.portfolios.store import own_columns
from tests.portfolios.overview.conftest import made
from tests.support.jobs import finished
from tests.support.pages import errors, on_one_database, visit

ODD = ['Say "x"', "a.b", "a\\b", "l'été", "$[0]", "%", "0", "地区 😀", "A.B"]
VILLAGE = [
    made("Hall", 200, None, seismic_zone="Z3b", use="assembly", municipality="Zürich"),
    made("Barn", 1, None, ground_class="C", municipality="Zürich Nord", extra={"Lot": "7"}),
    made("Inn", 9, 0.5, seismic_zone="Z1a", estimated=["occupancy"], extra={"Lot": "70"}),
    made("Mill", 2, 0.5, structure_type="timber", extra={name: name for name in ODD}),
]


def found(person, path, **filters):
    answer = person.api.get(f"{path}/buildings", params=filters).json()
    assert answer["total"] == len(answer["items"])
    return " ".join(building["name"] for building in answer["items"])


def headings(person, path):
    page = person.browser.get(path).text
    return [heading for heading in ("Lot", "Roof") if f'<option value="{heading}"' in page]


def test_facts_are_found_by_their_value_or_as_not_known(owner, stock):
    path = stock(VILLAGE)
    for name, value, expected in (
        ("seismic_zone", "Z3b", "Hall"),
        ("seismic_zone", "unknown", "Barn Mill"),
        ("ground_class", "unknown", "Hall Inn Mill"),
        ("use", "assembly", "Hall"),
        ("structure_type", "timber", "Mill"),
        ("concern", "unknown", "Barn"),
        ("has_estimates", "true", "Inn"),
        ("municipality", " ZURICH ", "Hall"),
        ("municipality", "zürich nord", "Barn"),
        ("municipality", "unknown", "Inn Mill"),
        ("own_column", "Lot", "Barn Inn"),
        ("own_value", "7", "Barn"),
    ):
        assert found(owner, path, **{name: value}) == expected, (name, value)
    exported = owner.api.get(f"{path}/export.csv", params={"seismic_zone": "unknown"}).text
    assert ("Barn" in exported, "Hall" in exported) == (True, False)
    assert "use" in errors(owner.api.get(f"{path}/buildings?use=castle"))


def test_an_own_column_is_found_under_any_heading(owner, stock):
    path = stock(VILLAGE)
    for heading in ODD:
        assert found(owner, path, own_column=heading, own_value=heading) == "Mill", heading
        assert found(owner, path, own_column=heading, own_value="7") == ""
    assert found(owner, path, own_column="a.b", own_value="A.B") == ""


def test_the_headings_follow_additions_deletions_undoing_and_copies(owner, stock):
    path = stock(VILLAGE)
    added = owner.create(
        f"{path}/buildings", made("Shed", 1, None, extra={"Roof": "x", "Lot": "1"})
    )
    assert headings(owner, path) == ["Lot", "Roof"]
    owner.api.delete(f"/buildings/{added['id']}")
    assert headings(owner, path) == ["Lot"]
    deletion = owner.api.get(f"{path}/changes").json()[0]
    finished(owner, owner.api.post(f"/changes/{deletion['id']}/undo"))
    copy = owner.api.post(f"{path}/copies").json()
    assert headings(owner, f"/portfolios/{copy['id']}") == ["Lot", "Roof"]


@on_one_database
def test_a_portfolio_takes_only_so_many_headings(owner, stock, monkeypatch):
    path = stock(VILLAGE)
    monkeypatch.setattr(own_columns, "MAX_HEADINGS", len(ODD) + 1)
    answer = owner.api.post(f"{path}/buildings", json=made("Shed", 1, None, extra={"Roof": "x"}))
    assert (answer.status_code, found(owner, path, q="shed")) == (413, "")


@on_one_database
@pytest.mark.parametrize("query", ["seismic_zone=unknown", "own_column=Gone&own_value=7"])
def test_the_form_keeps_a_folded_filter_and_shows_it(owner, stock, query):
    path = stock(VILLAGE)
    inputs = visit(owner, f"{path}?{query}").form(having="q").inputs
    assert "&".join(f"{name}={text}" for name, text in inputs.items() if text) == query
    assert '<details class="more" open>' in owner.browser.get(f"{path}?{query}").text
    assert '<details class="more" open>' not in owner.browser.get(f"{path}?q=a").text
