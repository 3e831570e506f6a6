"""The table of attachments."""

from datetime import datetime

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from app.core.base_models import NEVER_REUSE_IDS, Restorable, now
from app.formats import images


class Attachment(Restorable):
    """A file as it was uploaded. Only its kind and its description ever change."""

    __tablename__ = "attachments"
    __table_args__ = (Index(None, "organisation_id", "size"), NEVER_REUSE_IDS)

    portfolio_id: Mapped[int] = mapped_column(
        ForeignKey("portfolios.id", ondelete="CASCADE"), index=True
    )
    building_id: Mapped[int] = mapped_column(index=True)
    """This is no foreign key, so that a building whose deletion is undone gets its files back."""
    kind: Mapped[str]
    """`report`, `plan`, `photo`, `offer` or `other`."""
    filename: Mapped[str]
    description: Mapped[str | None]
    media_type: Mapped[str]
    """As found from the content."""
    size: Mapped[int]
    sha256: Mapped[str]
    created_by: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)
    # These come last, since SQLite reads through all that lies before a column.
    thumbnail: Mapped[bytes | None] = mapped_column(deferred=True, sort_order=2)
    content: Mapped[bytes] = mapped_column(deferred=True, sort_order=2)

    @property
    def has_thumbnail(self) -> bool:
        return self.media_type in images.FORMATS
