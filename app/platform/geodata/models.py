"""The requests to the geoportal that count towards its limit."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from app.core.base_models import Base


class Turn(Base):
    __tablename__ = "geoportal_turns"

    id: Mapped[int] = mapped_column(primary_key=True)
    counts_until: Mapped[datetime]
