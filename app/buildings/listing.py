"""A portfolio's buildings, a page at a time."""

from collections.abc import Sequence

from app.accounts.access import Access
from app.buildings.models import Building
from app.portfolios.models import Portfolio


def page(access: Access, portfolio: Portfolio, *, limit: int, offset: int) -> Sequence[Building]:
    query = access.select(Building).where(Building.portfolio_id == portfolio.id)
    return access.session.scalars(query.order_by(Building.id).limit(limit).offset(offset)).all()
