"""What all stored models share."""

from datetime import UTC, datetime, timedelta
from typing import Any, ClassVar

from sqlalchemy import JSON, DateTime, Dialect, Double, ForeignKey, MetaData, Text, TypeDecorator
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

NEVER_REUSE_IDS = {"sqlite_autoincrement": True}
"""Without this, SQLite reuses a deleted row's id, and old links lead to the wrong row."""

SORT_KEY = Text().with_variant(Text(collation="C"), "postgresql")
"""Text that is ordered by code point on both databases, whatever their collation."""


RESTORABLE_FOR = timedelta(days=30)


def now() -> datetime:
    return datetime.now(UTC)


class UtcDateTime(TypeDecorator[datetime]):
    """A column of times in UTC, also on SQLite, which stores no time zone."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        str: Text,
        float: Double,
        datetime: UtcDateTime,
        dict[str, Any]: JSON(none_as_null=True),
        list[dict[str, Any]]: JSON(none_as_null=True),
        list[str]: JSON(none_as_null=True),
    }


class Owned(Base):
    """A row that belongs to one organisation, and is reached only through `Access`."""

    __abstract__ = True

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-2)
    organisation_id: Mapped[int] = mapped_column(
        ForeignKey("organisations.id", ondelete="CASCADE"), sort_order=-1
    )


class Restorable(Owned):
    """A row that deleting only hides. `Access` passes over it, and over all that lies within it.

    After RESTORABLE_FOR, it is removed for good.
    """

    __abstract__ = True

    deleted_at: Mapped[datetime | None] = mapped_column(index=True, sort_order=1)
    deleted_by: Mapped[str | None] = mapped_column(sort_order=1)
