from datetime import datetime
from typing import Any, Literal

from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.tables import NEVER_REUSE_IDS, Base, Owned, now

Action = Literal["create", "edit", "delete", "track", "build", "import", "settings", "undo"]
RevisionKind = Literal["added", "changed", "removed"]


class Change(Owned):
    """One thing that somebody did in a portfolio, to any number of buildings."""

    __tablename__ = "changes"
    __table_args__ = NEVER_REUSE_IDS

    portfolio_id: Mapped[int] = mapped_column(
        ForeignKey("portfolios.id", ondelete="CASCADE"), index=True
    )
    who: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=now)
    action: Mapped[Action] = mapped_column(Text)
    added: Mapped[int] = mapped_column(default=0)
    changed: Mapped[int] = mapped_column(default=0)
    removed: Mapped[int] = mapped_column(default=0)
    details: Mapped[dict[str, Any]]
    """`source` says in words where it came from; `before` and `after` hold changed settings, and
    `undoes` the change of settings that this one reverses."""
    undone: Mapped[bool] = mapped_column(default=False)


class Revision(Base):
    """What a change did to one building. It outlives the building, so that it can bring it back."""

    __tablename__ = "revisions"

    change_id: Mapped[int] = mapped_column(
        ForeignKey("changes.id", ondelete="CASCADE"), primary_key=True
    )
    building_id: Mapped[int] = mapped_column(primary_key=True, index=True)
    version: Mapped[int]
    kind: Mapped[RevisionKind] = mapped_column(Text)
    reference: Mapped[str]
    name: Mapped[str]
    before: Mapped[dict[str, Any] | None]
    """The values that changed; of a removed building, all. For new settings, the old verdict."""
    after: Mapped[dict[str, Any] | None]
