"""Invitations. Joining needs the link and, if the address has an account, a sign-in to it.

So the owner who holds the link cannot enter anybody's account. And somebody who registered another
person's address cannot accept later invitations to it without their links.
"""

from dataclasses import dataclass

from sqlalchemy import delete, select

from app.core.base_models import now
from app.core.database import Database
from app.core.errors import Conflict, Forbidden, Invalid, NotFound
from app.core.language.catalog import _
from app.core.text_folding import sort_key
from app.platform.accounts import credentials, links, organisations, passwords
from app.platform.accounts.access import Access, Caller
from app.platform.accounts.models import Invitation, Organisation, Role, User
from app.platform.accounts.schemas import (
    ChosenPassword,
    InvitationInput,
    NewInvitation,
    PendingInvitation,
)

PATH = "/sign-in/invitation/{secret}"
MAX_PENDING = 200


@dataclass(frozen=True)
class InvitationDetails:
    """What an invitation's link tells its holder."""

    organisation: str
    email: str
    role: Role
    has_account: bool


def invite(
    access: Access, organisation_id: int, given: InvitationInput, *, site: str
) -> NewInvitation:
    """Make an invitation link. It replaces an earlier invitation to the same address."""
    organisations.lock_as_owner(access, organisation_id)
    if any(found.email == given.email for found in organisations.members(access, organisation_id)):
        raise Invalid.at("email", _("Somebody with this address is a member already."))
    access.session.execute(
        delete(Invitation).filter_by(organisation_id=organisation_id, email=given.email)
    )
    if len(pending(access, organisation_id)) >= MAX_PENDING:
        message = _("%(limit)s invitations are open already. Revoke some.", limit=MAX_PENDING)
        raise Conflict(message)
    invitation = Invitation(organisation_id=organisation_id, **given.model_dump())
    link = site + PATH.format(secret=links.issue(access, invitation))
    return NewInvitation(**dict(PendingInvitation.model_validate(invitation)), link=link)


def pending(access: Access, organisation_id: int) -> list[PendingInvitation]:
    organisations.require_owner(access.caller, organisation_id)
    rows = access.session.scalars(
        access.select(Invitation).where(
            Invitation.organisation_id == organisation_id, Invitation.expires_at > now()
        )
    )
    in_order = sorted(rows, key=lambda row: sort_key(row.email))
    return [PendingInvitation.model_validate(row) for row in in_order]


def revoke(access: Access, organisation_id: int, invitation_id: int) -> None:
    organisations.lock_as_owner(access, organisation_id)
    invitation = access.get(Invitation, invitation_id)
    if invitation.organisation_id != organisation_id:
        raise NotFound
    access.session.delete(invitation)


def offer(database: Database, secret: str) -> InvitationDetails:
    with database.reading() as session:
        invitation = links.find(session, Invitation, secret)
        return InvitationDetails(
            organisation=session.get_one(Organisation, invitation.organisation_id).name,
            email=invitation.email,
            role=invitation.role,
            has_account=bool(session.scalar(select(User.id).filter_by(email=invitation.email))),
        )


def accept_as_newcomer(database: Database, secret: str, given: ChosenPassword) -> str:
    """Make the account, and return the secret of its first session."""
    password_hash = passwords.hashed(given.password)
    with database.writing() as session:
        invitation = links.lock_and_find(session, Invitation, secret)
        if session.scalar(select(User.id).filter_by(email=invitation.email)):
            raise Conflict(_("This address has an account by now. Open the link again."))
        user = User(email=invitation.email, vouched_for=False)
        session.add(user)
        session.flush()
        links.use_up(session, Invitation, secret)
        organisations.assign_role(session, user, invitation.organisation_id, invitation.role)
        return passwords.replace_password(session, user, password_hash)


def accept(caller: Caller, secret: str, given: ChosenPassword | None) -> str | None:
    """Join with an existing account. With a new password, returns the secret of a new session.

    Unless the account is vouched for, an owner may know its password or hold a session of it.
    Neither must open the new organisation, so both are replaced.
    """
    password_hash = given and _hash_of_new_password(caller, given.password)
    with caller.writing() as access:
        session = access.session
        invitation = links.lock_and_find(session, Invitation, secret)
        user = credentials.lock_caller(access)
        if user.email != invitation.email:
            raise Forbidden(_("This invitation is for another address."))
        if not (password_hash or user.vouched_for):
            raise Invalid.at("password", _("This is required."), "missing")
        links.use_up(session, Invitation, secret)
        organisations.assign_role(session, user, invitation.organisation_id, invitation.role)
        return passwords.replace_password(session, user, password_hash) if password_hash else None


def _hash_of_new_password(caller: Caller, password: str) -> str:
    with caller.reading() as access:
        user = access.session.get_one(User, caller.user_id)
    if passwords.is_password_of(user, password):
        raise Invalid.at("password", _("Choose another password than your present one."))
    return passwords.hashed(password)
