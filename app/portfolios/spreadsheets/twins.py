"""New buildings of a file that the portfolio seems to have under another reference."""

from collections.abc import Iterator
from itertools import zip_longest

from sqlalchemy import select

from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.platform.accounts.access import Access
from app.portfolios.spreadsheets.reading.identity import FACTS, Facts, Likeness, likeness
from app.portfolios.spreadsheets.reading.outcomes import ReadBuildings
from app.portfolios.store.models import Building, Portfolio

_MAX_NAMED = 10


def notes(access: Access, portfolio: Portfolio, found: ReadBuildings) -> list[str]:
    """They are added all the same, since the wings of one building may share an EGID."""
    if not found.new or portfolio.building_count == len(found.updated):
        return []
    if not (twins := list(_twins(access, portfolio, found))):
        return []
    names = [f"{shortened(twin['name'])} ({twin['reference']})" for twin in twins[:_MAX_NAMED]]
    message = _(
        "New buildings that the portfolio seems to have already (%(count)s): %(names)s. They would "
        "count twice. To update them instead, give them these references in the file.",
        count=figures.number(len(twins)),
        names=", ".join(names + ["…"] * (len(twins) > _MAX_NAMED)),
    )
    return [message]


def _twins(access: Access, portfolio: Portfolio, found: ReadBuildings) -> Iterator[Facts]:
    """A name alone counts only where another portfolio has generated the row's reference."""
    matched = {old.id for old, _new in found.updated}
    first: dict[object, Facts] = {}
    query = select(Building.id, Building.reference, *(getattr(Building, name) for name in FACTS))
    query = query.where(Building.portfolio_id == portfolio.id).order_by(Building.id)
    for row in access.session.execute(query):
        for key in _keys(stored := row._asdict()) if row.id not in matched else ():
            first.setdefault(key, stored)
    for state, origin in zip_longest(found.new, found.origins):
        enough = (Likeness.SAME, Likeness.NAMESAKE) if origin else (Likeness.SAME,)
        candidates = (first[key] for key in _keys(state) if key in first)
        if twin := next((each for each in candidates if likeness(state, each) in enough), None):
            yield twin


def _keys(facts: Facts) -> list[object]:
    return [key for key in (facts["egid"], (facts["name"], facts["address"]), facts["name"]) if key]
