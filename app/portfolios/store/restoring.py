"""Deleting so that it can be undone. Each feature declares a `DeletedKind`, beside its service."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from app.core.base_models import RESTORABLE_FOR, Restorable, now
from app.core.errors import NotFound
from app.core.language.catalog import _
from app.platform.accounts.access import Access

Row = TypeVar("Row", bound=Restorable)
KindName = Literal["portfolio", "study", "plan", "attachment"]


@dataclass(frozen=True, kw_only=True)
class DeletedKind:
    name: KindName
    model: type[Restorable]
    label: str
    title: Callable[[Any], str]
    """Takes a row, of which only the columns `shown` have been loaded."""
    shown: tuple[str, ...]

    def __post_init__(self) -> None:
        KINDS[self.name] = self

    def address(self, key: int) -> str:
        return f"/{self.model.__tablename__}/{key}/restore"


KINDS: dict[KindName, DeletedKind] = {}


def remark() -> str:
    """For the question before a deletion."""
    return _(
        "You can restore it for %(days)s days, under “Recently deleted”. Then it is gone for good.",
        days=RESTORABLE_FOR.days,
    )


def mark_deleted(access: Access, row: Restorable) -> None:
    row.deleted_at, row.deleted_by = now(), access.caller.email


def find(access: Access, model: type[Row], key: int, *, lock: bool = False) -> Row:
    """The row, whether it is deleted or not. NotFound once its time is over."""
    row = access.with_deleted().get(model, key, lock=lock)
    if row.deleted_at and row.deleted_at < now() - RESTORABLE_FOR:
        raise NotFound
    return row


def mark_restored(access: Access, row: Restorable) -> None:
    row.deleted_at = row.deleted_by = None
    access.session.flush()
