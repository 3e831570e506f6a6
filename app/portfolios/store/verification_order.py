"""Which buildings are to be verified, in which order, and which stand apart from it."""

from typing import Literal

from sqlalchemy import ColumnElement, Select, and_

from app.platform.accounts.access import Access
from app.portfolios.store import listing
from app.portfolios.store.models import Building, Portfolio

Order = Literal["limit_cost", "priority"]
Apart = Literal["needs_zone", "not_screened", "set_apart"]
"""The lists of unverified buildings that stand apart from the ranking by priority."""

UNVERIFIED = Building.zone == "unverified"
_WORTHWHILE = ~Building.not_worth_verifying
RANKED: dict[Order, ColumnElement[bool]] = {
    "limit_cost": _WORTHWHILE,
    "priority": and_(_WORTHWHILE, Building.priority.is_not(None)),
}
_UNSCREENED = and_(_WORTHWHILE, Building.priority.is_(None))
APART: dict[Apart, ColumnElement[bool]] = {
    "needs_zone": and_(_UNSCREENED, Building.secondary_elements != "low"),
    "not_screened": and_(_UNSCREENED, Building.secondary_elements == "low"),
    "set_apart": Building.not_worth_verifying.is_(True),
}


def in_order(query: Select[Building], by: Order) -> Select[Building]:
    return query.order_by(getattr(Building, by).desc(), Building.id)


def unverified(
    access: Access, portfolio: Portfolio, listed: ColumnElement[bool], by: Order
) -> Select[Building]:
    """The buildings of one of the lists `RANKED` and `APART`, the first to verify at the top."""
    return in_order(listing.matching(access, portfolio, UNVERIFIED, listed), by)
