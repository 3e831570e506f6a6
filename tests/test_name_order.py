"""Names are in the order of a dictionary, in every list and on both databases."""

import csv
import io
from itertools import pairwise

import pytest
from sqlalchemy import select, text

from app.cli import migrate
from app.core.text_folding import sort_key
from app.portfolios.store import listing
from app.portfolios.store.models import SORT_KEYS, Building, Portfolio
from tests.support.earlier import add_row, at_revision
from tests.support.pages import on_one_database, visit
from tests.support.people import OFFICE, Person
from tests.support.records import add_record
from tests.support.risk import add_fragility, add_site

ORDERED = ["Amt", "Ärztehaus", "aula", "École", "Eglise", "Œuvre", "Ofen", "Zeughaus"]
MIXED = [ORDERED[at] for at in (7, 3, 1, 5, 0, 6, 2, 4)]
DICTIONARY = [
    *("«Zur Post»", "1. Halle", "Bern West", "Berneck", "cote", "coté", "côte", "côté"),
    *("L’Abbaye", "L'Isle", "Łódź", "Lyss", "Øresund", "Ost", "Straße 1", "Strasse 2"),
    *("Turn\u00adhalle", "Turnplatz", "U\u0308ber", "Ufer", "Vandœuvres", "Vandoise"),
]
"""As ICU orders them for Swiss German, except that all apostrophes are alike here."""


def names(listed, field="name"):
    return [item[field] for item in listed]


def is_in_order(page):
    places = [page.text.index(name) for name in ORDERED]
    return places == sorted(places)


@pytest.fixture
def buildings(owner, portfolio):
    path = f"/portfolios/{portfolio['id']}/buildings"
    for name in MIXED:
        owner.create(path, OFFICE | dict.fromkeys(SORT_KEYS, name))
    return path


def test_letters_decide_before_accents_and_case_never_does():
    assert all(sort_key(first) < sort_key(second) for first, second in pairwise(DICTIONARY))
    assert sort_key("ÉCOLE") == sort_key("e\u0301cole")


def test_buildings_are_in_order_in_the_api_the_page_and_the_export(owner, portfolio, buildings):
    home = f"/portfolios/{portfolio['id']}"
    for field in SORT_KEYS:
        for descending, expected in ((False, ORDERED), (True, ORDERED[::-1])):
            listed = owner.api.get(buildings, params={"sort": field, "descending": descending})
            assert names(listed.json()["items"]) == expected
    table = visit(owner, f"{home}?sort=name").text.rpartition("Amt Amt")[2]
    assert sorted(ORDERED[1:], key=table.index) == ORDERED[1:]
    exported = owner.api.get(f"{home}/export.csv?sort=name").content.decode("utf-8-sig")
    dialect = csv.Sniffer().sniff(exported.partition("\n")[0])
    assert names(csv.DictReader(io.StringIO(exported), delimiter=dialect.delimiter)) == ORDERED


def test_a_renamed_building_moves_and_an_unknown_municipality_comes_last(owner, buildings):
    last = owner.api.get(buildings).json()["items"][0]
    renamed = OFFICE | {"name": "Äbtehaus", "municipality": None}
    owner.api.put(f"/buildings/{last['id']}", json=renamed).raise_for_status()
    assert names(owner.api.get(f"{buildings}?sort=name").json()["items"])[0] == "Äbtehaus"
    by_place = owner.api.get(f"{buildings}?sort=municipality&descending=true").json()["items"]
    assert names(by_place, "municipality") == [*ORDERED[-2::-1], None]


def test_a_name_that_decomposes_into_thousands_of_letters_is_stored(owner, portfolio):
    name = "".join(chr(0x3300 + n % 88) + chr(0xAC01 + 53 * n) for n in range(100))
    made = owner.create(f"/portfolios/{portfolio['id']}/buildings", OFFICE | {"name": name})
    assert made["name"] == name


def test_the_search_ignores_accents_ligatures_and_the_kind_of_apostrophe(owner, portfolio):
    path = f"/portfolios/{portfolio['id']}/buildings"
    searches = {
        "École": ("ecole", "ÉCOLE"),
        "Vandœuvres": ("vandoeuvres", "VANDŒUVRES"),
        "L’Abbaye": ("l'abbaye",),
        "L'Oeuvre": ("l’œuvre",),
        "Straße": ("strasse",),
    }
    for name in searches:
        owner.create(path, OFFICE | {"name": name})
    for name, words in searches.items():
        for word in words:
            assert names(owner.api.get(path, params={"q": word}).json()["items"]) == [name]


def test_portfolios_curve_sets_and_the_library_are_in_order(owner):
    for name in MIXED:
        owner.create("/portfolios", {"name": name})
        owner.create("/curve-sets", {"name": name, "source": "Own", "people": {"tolerance": 0.1}})
        add_site(owner, name)
        add_record(owner, name)
        add_fragility(owner, name)
    for path in ("/portfolios", "/curve-sets", "/sites", "/fragilities", "/records"):
        assert names(owner.api.get(path).json())[-len(ORDERED) :] == ORDERED, path
        assert is_in_order(visit(owner, path.replace("/portfolios", "/"))), path


def test_organisations_members_and_invitations_are_in_order(app, owner):
    home, people = f"/organisations/{owner.organisation_id}", ["anna", "émile", "zoe"]
    for name in people[::-1]:
        Person(app, f"{name}@example.org", "Agency", "viewer")
        owner.create(f"{home}/invitations", {"email": f"{name}@example.com", "role": "viewer"})
    members, invited = (
        [email.partition("@")[0] for email in names(owner.api.get(path).json(), "email")]
        for path in (f"{home}/members", f"{home}/invitations")
    )
    assert (members, invited) == (["anna", "émile", "owner", "zoe"], people)
    for name in ("Zug", "Écublens", "aarau"):
        wanderer = Person(app, "wanderer@example.org", name, "owner")
    seats = wanderer.api.get("/account").json()["organisations"]
    assert names(seats) == ["aarau", "Écublens", "Zug"]


def test_a_studys_form_offers_fragilities_in_order(owner, building):
    for name in MIXED:
        add_fragility(owner, name)
    assert is_in_order(owner.browser.get(f"/buildings/{building['id']}/studies/site-risk"))


@on_one_database
@pytest.mark.parametrize("field", ["name", "reference"])
def test_the_list_by_name_or_reference_is_read_from_an_index(owner, portfolio, field):
    with owner.caller.reading() as access:
        stored = access.get(Portfolio, portfolio["id"])
        query = listing.query(access, stored, listing.Filters(sort=field)).limit(50)
        sql = query.compile(access.session.bind, compile_kwargs={"literal_binds": True})
        steps = names(
            access.session.execute(text(f"EXPLAIN QUERY PLAN {sql}")).mappings(), "detail"
        )
    assert not [step for step in steps if "SCAN" in step or "TEMP B-TREE" in step]
    assert f"ix_buildings_portfolio_id_{field}_key" in steps[0]


def test_buildings_of_an_earlier_release_get_their_keys(empty_url):
    stored = [*DICTIONARY, *ORDERED, "“Æ” – Þ đ ð ı ‹a› „b‘ ‚c ʼ ‐ — \u200b\ufeff"]
    with at_revision(empty_url, "0005") as connection:
        for key, name in enumerate(stored, 1):
            place = name if key % 2 else None
            add_row(connection, "buildings", id=key, reference=name, name=name, municipality=place)
        migrate.upgrade(connection)
        keys = select(Building.reference_key, Building.name_key, Building.municipality_key)
        assert connection.execute(keys.order_by(Building.id)).all() == [
            (key, key, None if at % 2 else key) for at, key in enumerate(map(sort_key, stored))
        ]
        in_order = connection.scalars(select(Building.name).order_by(Building.name_key))
        assert [name for name in in_order if name in DICTIONARY] == DICTIONARY
