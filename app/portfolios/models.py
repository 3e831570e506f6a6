from datetime import datetime

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from app.tables import NEVER_REUSE_IDS, Owned, now


class Portfolio(Owned):
    """Whoever writes to its buildings locks this row first, so results never mix two bases."""

    __tablename__ = "portfolios"
    __table_args__ = (Index(None, "organisation_id"), NEVER_REUSE_IDS)

    name: Mapped[str]
    description: Mapped[str | None]
    is_example: Mapped[bool] = mapped_column(default=False)
    curve_set_id: Mapped[int | None] = mapped_column(ForeignKey("curve_sets.id"))
    """None for the built-in set."""
    discount_rate: Mapped[float]
    value_of_life: Mapped[float]
    negligible_cost_share: Mapped[float]
    version: Mapped[int] = mapped_column(default=1)
    """Of the fields above."""
    revision: Mapped[int] = mapped_column(default=0)
    """Goes up whenever a building or the basis changes."""
    building_count: Mapped[int] = mapped_column(default=0)
    """Kept here so that the first page of a long list need not count it."""
    references_issued: Mapped[int] = mapped_column(default=0)
    created_at: Mapped[datetime] = mapped_column(default=now)
