"""Marks of origin, by which an import knows the buildings of an export again."""

import hashlib
from collections.abc import Collection

from sqlalchemy import select

from app.platform.accounts.access import Access
from app.portfolios.spreadsheets.reading.outcomes import origin_key
from app.portfolios.store.models import Building, Change, Portfolio, Revision


def prefix_of(portfolio: Portfolio) -> str:
    """A building's mark is this and its id.

    The time of creation tells the portfolio from those of other installations, and from its
    copies. A backup keeps it. The first letter keeps spreadsheets from reading a number.
    """
    identity = f"{portfolio.id} {portfolio.created_at:%Y%m%d%H%M%S%f}"
    return f"P{hashlib.sha256(identity.encode()).hexdigest()[:10]}-"


def references(access: Access, portfolio: Portfolio, keys: Collection[str]) -> dict[str, str]:
    """The reference that the portfolio has for each known origin key.

    It knows its own buildings, also by their former references, and those that an earlier import
    has added from elsewhere.
    """
    prefix, within = prefix_of(portfolio), Building.portfolio_id == portfolio.id
    own = access.session.execute(select(Building.id, Building.reference).where(within))
    known = {origin_key(f"{prefix}{key}", reference): reference for key, reference in own}
    if any(key.startswith(prefix) and key not in known for key in keys):
        former = Revision.before["reference"].as_string()
        renamed = (
            select(Building.id, former, Building.reference)
            .join(Revision, Revision.building_id == Building.id)
            .where(within, former.is_not(None))
        )
        for key, before, reference in access.session.execute(renamed):
            known[origin_key(f"{prefix}{key}", before)] = reference
    if known and any(not key.startswith(prefix) for key in keys):
        imported = (
            select(Revision.after, Building.reference)
            .join(Change)
            .join(Building, Building.id == Revision.building_id)
            .where(within, Change.portfolio_id == portfolio.id, Change.action == "import")
            .where(Revision.kind == "added", Revision.after.is_not(None))
        )
        for after, reference in access.session.execute(imported.order_by(Change.id)):
            known[(after or {})["origin"]] = reference
    return known
