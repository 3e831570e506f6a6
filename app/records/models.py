from sqlalchemy import UniqueConstraint

from app.tables import NEVER_REUSE_IDS, LibraryEntry


class StoredRecord(LibraryEntry):
    """`data` holds one component of a ground motion."""

    __tablename__ = "records"
    __table_args__ = (UniqueConstraint("organisation_id", "name"), NEVER_REUSE_IDS)
