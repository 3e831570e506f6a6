"""What comes first: the buildings to retrofit, and those with a warning."""

import numpy as np
from sqlalchemy import Select, case

from app.assessments.batch import CLASSES
from app.domain.assessment.zones import minimum_factor
from app.platform.accounts.access import Access
from app.portfolios.overview.summary import BEYOND_MINIMUM
from app.portfolios.store import buildings, listing
from app.portfolios.store.building_schemas import BuildingRecord
from app.portfolios.store.models import Building, Portfolio


def mandatory_work(access: Access, portfolio: Portfolio, *, limit: int) -> list[BuildingRecord]:
    """In the budget plan's order: the greatest risk to people and function first."""
    minimum = case(
        {name: minimum_factor(np.array(kind)).item() for name, kind in CLASSES.items()},
        value=Building.importance_class,
    )
    query = listing.matching(access, portfolio, Building.zone == "mandatory")
    query = query.order_by(Building.urgency.desc(), Building.alpha_eff / minimum)
    return _records(access, portfolio, query, limit)


def required_work(access: Access, portfolio: Portfolio, *, limit: int) -> list[BuildingRecord]:
    """Where the code requires more than the minimum; the most avoidable risk first."""
    query = listing.matching(access, portfolio, BEYOND_MINIMUM)
    return _records(access, portfolio, query.order_by(Building.avoidable_risk.desc()), limit)


def in_question(access: Access, portfolio: Portfolio, *, limit: int) -> list[BuildingRecord]:
    """Buildings with a warning against leaving them as they are, the gravest first."""
    query = listing.matching(access, portfolio, listing.has_objection())
    order = (Building.below_minimum_by_study, listing.FACTOR_IN_QUESTION, Building.occupancy)
    return _records(access, portfolio, query.order_by(*(key.desc() for key in order)), limit)


def _records(
    access: Access, portfolio: Portfolio, query: Select[Building], limit: int
) -> list[BuildingRecord]:
    rows = access.session.scalars(query.order_by(Building.id).limit(limit)).all()
    return buildings.records(access, portfolio, rows)
