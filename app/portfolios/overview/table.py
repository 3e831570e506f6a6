"""The rows of a portfolio's table of buildings."""

from typing import NamedTuple

from sqlalchemy import func, or_

from app.assessments.cautions import BEHIND_A_VERDICT
from app.platform.accounts.access import Access
from app.portfolios.overview import gaps
from app.portfolios.store import follow_up, listing
from app.portfolios.store.listing import Filters
from app.portfolios.store.models import Building, Portfolio
from app.portfolios.store.portfolios import basis_of


class TableRow(NamedTuple):
    """A building, the reasons for which its figures are lower bounds, and whether it is late."""

    building: Building
    understated: bool
    below_curves: bool
    is_overdue: bool

    @property
    def rests_on_estimates(self) -> bool:
        """Whether its verdict does; if it is not verified, its screening or its limit cost."""
        names = self.building.estimated
        return bool(names if self.building.concern else BEHIND_A_VERDICT.intersection(names))


def rows(
    access: Access, portfolio: Portfolio, filters: Filters, *, limit: int, offset: int
) -> list[TableRow]:
    curves = basis_of(access, portfolio).curves
    query = listing.query(access, portfolio, filters).add_columns(
        or_(gaps.damage_understated(curves), func.coalesce(listing.FACTOR_IN_QUESTION, False)),
        func.coalesce(gaps.BELOW_CURVES, False),
        follow_up.overdue(),
    )
    return [TableRow(*row) for row in access.session.execute(query.limit(limit).offset(offset))]
