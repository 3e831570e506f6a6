"""Guests in a world, and the things there that they must not learn of."""

from app.library.models import StoredRecord
from app.portfolios.store.models import Portfolio
from tests.support.attachments import attach, photo
from tests.support.people import OFFICE, Person
from tests.support.risk import add_fragility, add_site, assign

NEIGHBOUR = "zzneighbour"
"""Marks the granted building's portfolio, and what else is in it."""
SECRET = "zzsecret"
"""Marks what lies outside that portfolio."""


def add_guests(app, world):
    """Gives each guest by their part. Their building needs a site, a fragility and a curve set."""
    ids, cast = world.ids, {}
    for place, role in (("building", "editor"), ("building", "viewer"), ("portfolio", "editor")):
        guest = Person(app, f"{place}-{role}@example.org", world.marker, "guest")
        path = f"/{place}s/{ids[f'{place}_id']}/grants"
        world.owner.create(path, {"email": guest.email, "role": role})
        cast[f"guest {role} of a {place}"] = guest
    _use_the_library(world, ids["portfolio_id"])
    return cast


def add_secrets(app, world):
    owner, ids = world.owner, world.ids
    here = {"name": SECRET, "organisation_id": owner.organisation_id}
    other = owner.create("/portfolios", here)["id"]
    for role in ("owner", "guest"):
        member = Person(app, f"{role}@{SECRET}.org", world.marker, role)
    for portfolio_id, marker in ((ids["portfolio_id"], NEIGHBOUR), (other, SECRET)):
        texts = dict.fromkeys(("name", "reference", "municipality", "responsible"), marker)
        given = OFFICE | texts | {"extra": {marker: marker}, "east": 2_600_000, "north": 1_200_000}
        building = owner.create(f"/portfolios/{portfolio_id}/buildings", given)["id"]
        study = owner.create(f"/buildings/{building}/studies/pushover", {"name": marker})
        owner.create(f"/buildings/{building}/studies/pushover", {"name": f"{marker} 2"})
        owner.api.delete(f"/studies/{study['id']}").raise_for_status()
        attach(owner, building, f"{marker}.jpg", photo(), description=marker)
        owner.create(f"/buildings/{building}/grants", {"email": member.email, "role": "editor"})
    _use_the_library(world, other)
    owner.api.delete(f"/portfolios/{owner.create('/portfolios', here)['id']}").raise_for_status()
    owner.create(f"/sites/{ids['site_id']}/studies/site-risk", {"name": SECRET})
    owner.create("/curve-sets", here | {"people": {"tolerance": 0.1}})
    add_site(owner, SECRET)
    add_fragility(owner, SECRET)
    with owner.caller.writing() as access:  # not by their routes, which would outdate the forms
        access.get(StoredRecord, ids["record_id"]).name = SECRET
        access.get(Portfolio, ids["portfolio_id"]).name = NEIGHBOUR


def _use_the_library(world, portfolio_id):
    entries = {name: world.ids[name] for name in ("site_id", "fragility_id")}
    assign(world.owner, {"id": portfolio_id}, **entries).raise_for_status()
    with world.owner.caller.writing() as access:
        access.get(Portfolio, portfolio_id).curve_set_id = world.ids["curve_set_id"]
