"""The requests to the geoportal that count towards its limit."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from app.core.base_models import NEVER_REUSE_IDS, Base


class Turn(Base):
    __tablename__ = "geoportal_turns"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    counts_until: Mapped[datetime]
