"""What the last look-up of each building gave."""

from datetime import datetime
from typing import Any, Literal

from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.core.base_models import Base

Outcome = Literal["failed", "unclear", "not_found", "differs", "filled", "unchanged"]
"""The first of these that applies."""


class Lookup(Base):
    """It is reached through its building."""

    __tablename__ = "lookups"

    building_id: Mapped[int] = mapped_column(
        ForeignKey("buildings.id", ondelete="CASCADE"), primary_key=True, autoincrement=False
    )
    at: Mapped[datetime]
    outcome: Mapped[Outcome] = mapped_column(Text)
    clues: Mapped[dict[str, Any]]
    """The building's `Clues` afterwards. Once they change, it is to be looked up again."""
    report: Mapped[dict[str, Any]]
    """The other fields of its `LookupReport`."""
