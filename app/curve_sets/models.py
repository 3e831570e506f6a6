from datetime import datetime
from typing import Any

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.tables import NEVER_REUSE_IDS, Owned, now


class StoredCurveSet(Owned):
    """Never changed once saved, so that a report which names it stays true."""

    __tablename__ = "curve_sets"
    __table_args__ = (UniqueConstraint("organisation_id", "name"), NEVER_REUSE_IDS)

    name: Mapped[str]
    source: Mapped[str | None]
    curves: Mapped[dict[str, Any]]
    """Only those that were entered; the others are the built-in ones."""
    created_at: Mapped[datetime] = mapped_column(default=now)
