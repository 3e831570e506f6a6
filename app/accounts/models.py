from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.tables import NEVER_REUSE_IDS, Base, now

Role = Literal["owner", "editor", "viewer"]
CredentialKind = Literal["session", "token", "link"]


class Organisation(Base):
    __tablename__ = "organisations"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)
    examples_loaded: Mapped[bool] = mapped_column(default=False)
    """So that `--demo` does not bring back examples that were deleted."""


class User(Base):
    __tablename__ = "users"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    email: Mapped[str] = mapped_column(unique=True)
    password_hash: Mapped[str | None]
    is_local_owner: Mapped[bool] = mapped_column(default=False)
    """Made by the first start, which prints links for them until they have a password."""


class Membership(Base):
    __tablename__ = "memberships"

    user_id: Mapped[int] = mapped_column(
        ForeignKey("users.id", ondelete="CASCADE"), primary_key=True
    )
    organisation_id: Mapped[int] = mapped_column(
        ForeignKey("organisations.id", ondelete="CASCADE"), primary_key=True
    )
    role: Mapped[Role] = mapped_column(Text)


class Credential(Base):
    """A browser's session, an API token or a one-time link. Only its digest is kept."""

    __tablename__ = "credentials"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    kind: Mapped[CredentialKind] = mapped_column(Text)
    digest: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str | None]
    read_only: Mapped[bool] = mapped_column(default=False)
    from_link: Mapped[bool] = mapped_column(default=False)
    """A session that began with a one-time link may set a password without knowing the old one."""
    created_at: Mapped[datetime] = mapped_column(default=now)
    expires_at: Mapped[datetime | None]
