"""The one way to stored data: every query is scoped to the caller's organisations.

A stranger's id is answered like one that does not exist. Whatever is fetched in a writing
transaction needs the right to write, so a service cannot forget to check it.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Self, TypeVar

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from app.core.base_models import Owned
from app.core.database import Database
from app.core.errors import Forbidden, Invalid, NotFound
from app.core.input_checks import MAX_ID
from app.core.language.catalog import _
from app.core.text_folding import in_name_order
from app.platform.accounts.deleted import not_deleted
from app.platform.accounts.models import Membership, Organisation, Role, User

Row = TypeVar("Row", bound=Owned)


@dataclass(frozen=True)
class Seat:
    """The name of one of a user's organisations, and the user's role in it."""

    organisation: str
    role: Role


@dataclass(frozen=True, kw_only=True)
class Caller:
    """Somebody who is signed in."""

    database: Database
    user_id: int
    email: str
    has_password: bool
    is_local_owner: bool
    vouched_for: bool
    seats: Mapping[int, Seat]
    """The caller's role in each organisation, by the organisation's id."""
    credential_id: int | None = None
    read_only: bool = False
    from_link: bool = False

    @contextmanager
    def reading(self) -> Iterator["Access"]:
        with self.database.reading() as session:
            yield Access(self, session, writes=False)

    @contextmanager
    def writing(self) -> Iterator["Access"]:
        if self.read_only:
            raise Forbidden(_("This token can only read."))
        with self.database.writing() as session:
            yield Access(self, session, writes=True)
        self.database.storage.note_saved()

    def may_write(self, organisation_id: int) -> bool:
        seat = self.seats.get(organisation_id)
        return seat is not None and seat.role != "viewer" and not self.read_only

    def owns(self, organisation_id: int) -> bool:
        seat = self.seats.get(organisation_id)
        return seat is not None and seat.role == "owner"

    @property
    def writable(self) -> dict[int, str]:
        """The names of the organisations in which the caller may write."""
        return {key: seat.organisation for key, seat in self.seats.items() if self.may_write(key)}


def caller_for(database: Database, session: Session, user: User) -> Caller:
    rows = session.execute(
        select(Organisation.id, Organisation.name, Membership.role)
        .join(Membership)
        .where(Membership.user_id == user.id)
    )
    return Caller(
        database=database,
        user_id=user.id,
        email=user.email,
        has_password=user.password_hash is not None,
        is_local_owner=user.is_local_owner,
        vouched_for=user.vouched_for,
        seats={key: Seat(name, role) for key, name, role in in_name_order(rows)},
    )


@dataclass(frozen=True)
class Access:
    """A transaction on behalf of a caller."""

    caller: Caller
    session: Session
    writes: bool
    sees_deleted: bool = False

    def select(self, model: type[Row]) -> Select[Row]:
        query = select(model).where(model.organisation_id.in_(self.caller.seats))
        return query if self.sees_deleted else query.where(*not_deleted(model))

    def with_deleted(self) -> Self:
        """For restoring, and for keeping right what may be restored."""
        return replace(self, sees_deleted=True)

    def get(self, model: type[Row], key: int, *, lock: bool = False) -> Row:
        """The row with this id, if the caller may reach it. Otherwise raises NotFound.

        With `lock`, the row is read again and locked until the transaction ends.
        """
        query = self.select(model).where(model.id == key)
        if lock:
            query = query.with_for_update(key_share=True).execution_options(populate_existing=True)
        row = self.session.scalar(query) if 0 < key <= MAX_ID else None
        if row is None:
            raise NotFound
        if self.writes:
            self.require_editor(row.organisation_id)
        return row

    def organisation(self, key: int | None) -> int:
        """The organisation for a new row: the one named, or the caller's only writable one."""
        if key is None:
            if len(self.caller.writable) > 1:
                message = _("You work for several organisations. Choose one.")
                raise Invalid.at("organisation_id", message, "missing")
            key = next(iter(self.caller.writable), 0)
        elif key not in self.caller.seats:
            raise NotFound
        self.require_editor(key)
        return key

    def require_editor(self, organisation_id: int) -> None:
        if not self.caller.may_write(organisation_id):
            raise Forbidden(_("You may look at this, but not change it."))
