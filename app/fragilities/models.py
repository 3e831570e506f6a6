from sqlalchemy import UniqueConstraint

from app.tables import NEVER_REUSE_IDS, LibraryEntry


class StoredFragility(LibraryEntry):
    """`data` holds a mechanical or an empirical model."""

    __tablename__ = "fragilities"
    __table_args__ = (UniqueConstraint("organisation_id", "name"), NEVER_REUSE_IDS)
