"""The tables of reports' details and of letterheads."""

from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.core.base_models import NEVER_REUSE_IDS, Owned


class StoredDetails(Owned):
    """What an engineer adds to a building's report. Until the first save there is no row."""

    __tablename__ = "report_details"
    __table_args__ = NEVER_REUSE_IDS

    portfolio_id: Mapped[int] = mapped_column(
        ForeignKey("portfolios.id", ondelete="CASCADE"), index=True
    )
    building_id: Mapped[int] = mapped_column(index=True, unique=True)
    """No foreign key, like the pictures' ids: what is deleted can come back."""
    author: Mapped[str | None]
    client: Mapped[str | None]
    description: Mapped[str | None]
    conclusion: Mapped[str | None]
    photo_id: Mapped[int | None]
    plan_image_id: Mapped[int | None]
    chapters: Mapped[dict[str, Any]]
    version: Mapped[int]


class StoredLetterhead(Owned):
    __tablename__ = "letterheads"
    __table_args__ = (UniqueConstraint("organisation_id"), NEVER_REUSE_IDS)

    address: Mapped[str | None]
    version: Mapped[int]
    logo_media_type: Mapped[str | None]
    logo: Mapped[bytes | None]
