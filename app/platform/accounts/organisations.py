"""An organisation's name and members, as its owners manage them."""

from sqlalchemy import Select, delete, exists, select
from sqlalchemy.orm import Session, aliased

from app.core.errors import Conflict, Forbidden, Invalid, NotFound
from app.core.language.catalog import _
from app.core.text_folding import sort_key
from app.platform.accounts import credentials, grants, tokens
from app.platform.accounts.access import Access, Caller
from app.platform.accounts.models import (
    Invitation,
    Membership,
    Organisation,
    PasswordReset,
    Role,
    User,
)
from app.platform.accounts.schemas import Member, OrganisationName, OrganisationSeat


def own_seat(caller: Caller, organisation_id: int) -> OrganisationSeat:
    if (found := caller.seats.get(organisation_id)) is None:
        raise NotFound
    return OrganisationSeat(id=organisation_id, name=found.organisation, role=found.role)


def require_owner(caller: Caller, organisation_id: int) -> None:
    if own_seat(caller, organisation_id).role != "owner":
        raise _owners_only_error()


def lock_as_owner(access: Access, organisation_id: int) -> Organisation:
    """Lock the organisation for a change by an owner, and check that the caller still is one."""
    require_owner(access.caller, organisation_id)
    organisation = _lock(access, organisation_id)
    if _membership(access, organisation_id, access.caller.user_id).role != "owner":
        raise _owners_only_error()
    credentials.lock_caller(access)
    return organisation


def query_by_name(name: str) -> Select[Organisation]:
    return select(Organisation).where((Organisation.name == name) | (Organisation.added_as == name))


def rename(access: Access, organisation_id: int, given: OrganisationName) -> OrganisationSeat:
    organisation = lock_as_owner(access, organisation_id)
    if access.session.scalar(query_by_name(given.name).where(Organisation.id != organisation_id)):
        raise Invalid.at("name", _("Another organisation on this server has this name."))
    added_as = organisation.added_as or organisation.name
    runs_the_server = access.caller.is_local_owner
    organisation.added_as = None if runs_the_server or added_as == given.name else added_as
    organisation.name = given.name
    return OrganisationSeat(id=organisation_id, name=given.name, role="owner")


def members(access: Access, organisation_id: int) -> list[Member]:
    require_owner(access.caller, organisation_id)
    other = aliased(Membership)
    elsewhere = exists().where(other.user_id == User.id, other.organisation_id != organisation_id)
    rows = access.session.execute(
        select(User.id, User.email, Membership.role, elsewhere)
        .join(Membership)
        .where(Membership.organisation_id == organisation_id)
    )
    me = access.caller.user_id
    return [
        Member(id=key, email=email, role=role, can_be_reset=not shared and key != me)
        for key, email, role, shared in sorted(rows, key=lambda row: sort_key(row.email))
    ]


def member(access: Access, organisation_id: int, member_id: int) -> Member:
    for found in members(access, organisation_id):
        if found.id == member_id:
            return found
    raise NotFound


def owners(access: Access, organisation_id: int) -> list[str]:
    """The email addresses of the organisation's owners, which all but its guests may see."""
    if own_seat(access.caller, organisation_id).role == "guest":
        return []
    return _owners(access.session, organisation_id)


def change_role(access: Access, organisation_id: int, member_id: int, role: Role) -> Member:
    lock_as_owner(access, organisation_id)
    membership = _membership(access, organisation_id, member_id)
    if role != "owner":
        _give_up_ownership(access.session, membership)
    if role != membership.role:
        grants.withdraw(access.session, member_id, organisation_id)
    membership.role = role
    return member(access, organisation_id, member_id)


def remove(access: Access, organisation_id: int, member_id: int) -> None:
    lock_as_owner(access, organisation_id)
    _remove_membership(access, _membership(access, organisation_id, member_id))


def leave(access: Access, organisation_id: int) -> None:
    _lock(access, organisation_id)
    _remove_membership(access, _membership(access, organisation_id, access.caller.user_id))


def assign_role(session: Session, user: User, organisation_id: int, role: Role) -> None:
    """Give a user a role, and revoke their password resets and their invitation here.

    The user's row must be locked already.
    """
    present = session.get(Membership, (user.id, organisation_id))
    if present and role != "owner":
        _give_up_ownership(session, present)
    if present is None or present.role != role:
        grants.withdraw(session, user.id, organisation_id)
    session.merge(Membership(user_id=user.id, organisation_id=organisation_id, role=role))
    credentials.revoke_resets(session, user)
    session.execute(delete(Invitation).filter_by(organisation_id=organisation_id, email=user.email))


def _lock(access: Access, organisation_id: int) -> Organisation:
    own_seat(access.caller, organisation_id)
    return access.session.get_one(
        Organisation, organisation_id, with_for_update={"key_share": True}
    )


def _membership(access: Access, organisation_id: int, user_id: int) -> Membership:
    if found := access.session.get(Membership, (user_id, organisation_id)):
        return found
    raise NotFound


def _remove_membership(access: Access, membership: Membership) -> None:
    user = credentials.lock_user(access.session, membership.user_id)
    _give_up_ownership(access.session, membership)
    credentials.revoke_resets(access.session, user)
    tokens.withdraw(access.session, user, membership.organisation_id)
    grants.withdraw(access.session, user.id, membership.organisation_id)
    access.session.delete(membership)


def _owners(session: Session, organisation_id: int) -> list[str]:
    query = select(User.email).join(Membership).filter_by(organisation_id=organisation_id)
    return sorted(session.scalars(query.filter_by(role="owner")), key=sort_key)


def _give_up_ownership(session: Session, membership: Membership) -> None:
    """Revoke the links that a member issued as an owner. Refuses the last owner."""
    key = membership.organisation_id
    if membership.role == "owner" and len(_owners(session, key)) == 1:
        raise Conflict(_("An organisation needs an owner. Make somebody else an owner first."))
    for model in (Invitation, PasswordReset):
        session.execute(delete(model).filter_by(organisation_id=key, issued_by=membership.user_id))


def _owners_only_error() -> Forbidden:
    return Forbidden(_("Only the organisation's owners may do this."))
