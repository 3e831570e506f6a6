"""The table of budget plans."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.core.base_models import NEVER_REUSE_IDS, Restorable, now


class Plan(Restorable):
    """A plan as it was made. It does not follow later changes to the portfolio."""

    __tablename__ = "plans"
    __table_args__ = NEVER_REUSE_IDS

    portfolio_id: Mapped[int] = mapped_column(
        ForeignKey("portfolios.id", ondelete="CASCADE"), index=True
    )
    name: Mapped[str | None]
    """None until somebody saves it."""
    request: Mapped[dict[str, Any]]
    summary: Mapped[dict[str, Any]]
    lists: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    """The items and the other long lists."""
    revision: Mapped[int]
    """The portfolio's revision when the plan was made."""
    created_by: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)
