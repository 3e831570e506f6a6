"""Signing in with a password, and setting one."""

import threading
from functools import cache

from pwdlib import PasswordHash
from sqlalchemy import select

from app.accounts import credentials
from app.accounts.access import Caller
from app.accounts.models import User
from app.accounts.schemas import NewPassword, SignIn
from app.database import Database
from app.errors import Invalid
from app.language.catalog import _

_ARGON2 = PasswordHash.recommended()
_AT_ONCE = threading.Semaphore(4)
"""Each hash takes 64 MB."""


def hashed(password: str) -> str:
    with _AT_ONCE:
        return _ARGON2.hash(password)


@cache
def _nobodys_hash() -> str:
    return hashed(credentials.new_secret())


def _is_password_of(user: User | None, password: str) -> bool:
    """Takes as long for an unknown user as for a known one."""
    stored = (user and user.password_hash) or _nobodys_hash()
    with _AT_ONCE:
        return _ARGON2.verify(password, stored)


def sign_in(database: Database, given: SignIn) -> str:
    """The secret of a new session."""
    with database.reading() as session:
        user = session.scalar(select(User).where(User.email == given.email))
    if not _is_password_of(user, given.password) or user is None:
        raise Invalid.at("password", _("The email address or the password is wrong."))
    with database.writing() as session:
        return credentials.issue(session, user_id=user.id, kind="session")[1]


def needs_current_password(caller: Caller) -> bool:
    return caller.has_password and not caller.from_link


def set_password(caller: Caller, given: NewPassword) -> str:
    """End every session and link of the caller, and return the secret of a new session."""
    with caller.reading() as access:
        user = access.session.get_one(User, caller.user_id)
    if needs_current_password(caller) and not _is_password_of(user, given.current_password):
        raise Invalid.at("current_password", _("This is not your current password."))
    password_hash = hashed(given.password)
    with caller.writing() as access:
        session = access.session
        user = session.get_one(User, caller.user_id)
        # Others were invited under their address; only the local owner's was made up.
        if user.is_local_owner and given.email != user.email:
            if session.scalar(select(User.id).where(User.email == given.email)):
                raise Invalid.at("email", _("Somebody else signs in with this address."))
            user.email = given.email
        user.password_hash = password_hash
        credentials.revoke_all(session, user_id=user.id, kinds=["session", "link"])
        return credentials.issue(session, user_id=user.id, kind="session")[1]
