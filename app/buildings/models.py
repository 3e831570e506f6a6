from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, Index, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.tables import NEVER_REUSE_IDS, Owned


class Building(Owned):
    """A building with its variants is one row, so that it is saved and versioned as a whole."""

    __tablename__ = "buildings"
    __table_args__ = (
        UniqueConstraint("portfolio_id", "reference"),
        Index(None, "portfolio_id", "id"),
        NEVER_REUSE_IDS,
    )

    portfolio_id: Mapped[int] = mapped_column(ForeignKey("portfolios.id", ondelete="CASCADE"))
    version: Mapped[int]
    updated_at: Mapped[datetime]
    updated_by: Mapped[str]

    # The inputs, which are the truth.
    reference: Mapped[str]
    name: Mapped[str]
    importance_class: Mapped[str]
    remaining_life_years: Mapped[float]
    occupancy: Mapped[float]
    occupancy_groups: Mapped[list[dict[str, Any]]]
    alpha_eff: Mapped[float | None]
    replacement_value: Mapped[float]
    contents_value: Mapped[float]
    interruption_cost: Mapped[float]
    secondary_elements: Mapped[str]
    contents_factor: Mapped[float]
    count_building: Mapped[bool]
    count_contents: Mapped[bool]
    count_interruption: Mapped[bool]
    project_cost: Mapped[float | None]
    stripped_to_structure: Mapped[bool]
    verification_cost: Mapped[float | None]
    small_house: Mapped[bool]
    egid: Mapped[int | None]
    address: Mapped[str | None]
    municipality: Mapped[str | None]
    canton: Mapped[str | None]
    east: Mapped[float | None]
    north: Mapped[float | None]
    year_built: Mapped[int | None]
    notes: Mapped[str | None]
    variants: Mapped[list[dict[str, Any]]]

    # Tracking. Dates are ISO text.
    stage: Mapped[str]
    verified_on: Mapped[str | None]
    planned_on: Mapped[str | None]
    started_on: Mapped[str | None]
    done_on: Mapped[str | None]
    built_variant: Mapped[str | None]
    alpha_before: Mapped[float | None]

    # For searching, sorting and totals. They follow from the above and the portfolio's basis.
    search_text: Mapped[str]
    zone: Mapped[str]
    limit_cost: Mapped[float]
    avoidable_risk: Mapped[float | None]
    """CHF a year, from α_eff (at least 0.25) to 1. Not known until the building is verified."""
    risk_removed: Mapped[float | None]
    """By how much it is less than at `alpha_before`."""
    mandatory_cost: Mapped[float | None]
    required_variant: Mapped[str | None]
    required_cost: Mapped[float | None]
    recommended_variant: Mapped[str | None]
    recommended_cost: Mapped[float | None]
    depends_on_curves: Mapped[bool]
    not_worth_verifying: Mapped[bool]
