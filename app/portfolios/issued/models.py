"""The table of issued reports."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.core.base_models import NEVER_REUSE_IDS, Owned


class IssuedReport(Owned):
    """Written once and never changed. It is removed only together with its portfolio."""

    __tablename__ = "issued_reports"
    __table_args__ = (UniqueConstraint("building_id", "number"), NEVER_REUSE_IDS)

    portfolio_id: Mapped[int] = mapped_column(
        ForeignKey("portfolios.id", ondelete="CASCADE"), index=True
    )
    building_id: Mapped[int]
    """No foreign key, so that a building whose deletion is undone gets its reports back."""
    number: Mapped[int]
    """Counts from 1 for each building, so that it tells a guest nothing of other buildings."""
    form: Mapped[str]
    lang: Mapped[str]
    author: Mapped[str]
    issued_by: Mapped[str]
    issued_at: Mapped[datetime]
    product_version: Mapped[str]
    sha256: Mapped[str]
    size: Mapped[int]
    content: Mapped[bytes] = mapped_column(deferred=True)
    inputs: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    """The `Snapshot` that the PDF was made from."""
