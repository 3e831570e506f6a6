"""The table that holds a portfolio's latest societal risk."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.core.base_models import NEVER_REUSE_IDS, Owned, now


class SocietalRun(Owned):
    """A portfolio's latest calculation, as it was made. It outlasts its job."""

    __tablename__ = "societal_runs"
    __table_args__ = NEVER_REUSE_IDS

    portfolio_id: Mapped[int] = mapped_column(
        ForeignKey("portfolios.id", ondelete="CASCADE"), unique=True
    )
    result: Mapped[dict[str, Any]]
    """A `PortfolioResult`, with its `SourceVersions` under `versions`."""
    created_at: Mapped[datetime] = mapped_column(default=now)
