from sqlalchemy import UniqueConstraint

from app.tables import NEVER_REUSE_IDS, LibraryEntry


class Site(LibraryEntry):
    """`data` holds its hazard curves and its amplification."""

    __tablename__ = "sites"
    __table_args__ = (UniqueConstraint("organisation_id", "name"), NEVER_REUSE_IDS)
