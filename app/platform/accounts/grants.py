"""Granting places to guests, listing the grants, and revoking them."""

from sqlalchemy import ColumnElement, delete, func, select
from sqlalchemy.orm import Session

from app.core.base_models import Base, now
from app.core.errors import Conflict, Invalid
from app.core.language import figures
from app.core.language.catalog import _
from app.core.text_folding import sort_key
from app.platform.accounts.access import Access, InPortfolio
from app.platform.accounts.guests import in_force
from app.platform.accounts.models import Grant, Membership, User
from app.platform.accounts.schemas import GrantInput, GrantRecord

MAX_GRANTS = 1000
"""The most grants that one guest may hold in an organisation, since each request reads them."""


def guests(access: Access, organisation_id: int) -> dict[int, str]:
    """The addresses of the organisation's guests, by their ids."""
    access.require_member(organisation_id)
    query = select(User.id, User.email).join(Membership)
    query = query.filter_by(organisation_id=organisation_id, role="guest")
    return dict(sorted(access.session.execute(query), key=lambda row: sort_key(row.email)))


def give(access: Access, place: InPortfolio, given: GrantInput) -> GrantRecord:
    """Grant a building or a portfolio. A guest who has it already gets the new role."""
    session, organisation_id = access.session, place.organisation_id
    access.require_editor(organisation_id)
    user_id = session.scalar(select(User.id).filter_by(email=given.email))
    if user_id is None or _lock_role(session, user_id, organisation_id) != "guest":
        message = _("The organisation has no guest with this address. An owner can invite them.")
        raise Invalid.at("email", message)
    guest = {"organisation_id": organisation_id, "user_id": user_id}
    where = {"portfolio_id": place.portfolio_id, "building_id": getattr(place, "building_id", None)}
    session.execute(delete(Grant).filter_by(**guest, **where))
    if session.scalars(select(func.count(Grant.id)).filter_by(**guest)).one() >= MAX_GRANTS:
        message = _(
            "A guest can be given %(limit)s buildings at most. Give them the portfolio instead.",
            limit=figures.number(MAX_GRANTS),
        )
        raise Conflict(message)
    grant = Grant(
        **guest, **where, role=given.role, granted_by=access.caller.email, granted_at=now()
    )
    session.add(grant)
    session.flush()
    return _records(session, Grant.id == grant.id)[0]


def revoke(access: Access, grant_id: int) -> Grant:
    grant = access.get(Grant, grant_id)
    _lock_role(access.session, grant.user_id, grant.organisation_id)
    access.session.execute(delete(Grant).filter_by(id=grant.id))
    return grant


def withdraw(session: Session, user_id: int, organisation_id: int) -> None:
    """Take all from somebody who leaves or gets another role."""
    session.execute(delete(Grant).filter_by(user_id=user_id, organisation_id=organisation_id))


def into(access: Access, place: InPortfolio) -> list[GrantRecord]:
    """The grants that reach a building, or any part of a portfolio."""
    access.require_member(place.organisation_id)
    reaching = Grant.portfolio_id == place.portfolio_id
    if building_id := getattr(place, "building_id", None):
        reaching &= Grant.building_id.is_(None) | (Grant.building_id == building_id)
    return _records(access.session, reaching)


def of_organisation(access: Access, organisation_id: int) -> list[GrantRecord]:
    access.require_member(organisation_id)
    return _records(access.session, Grant.organisation_id == organisation_id)


def own(access: Access) -> list[GrantRecord]:
    caller = access.caller
    mine = Grant.user_id == caller.user_id
    return _records(access.session, mine & Grant.organisation_id.in_(caller.seats))


def _lock_role(session: Session, user_id: int, organisation_id: int) -> str | None:
    """A guest's grants change one at a time, and not while a job of theirs is saving."""
    query = select(Membership.role).filter_by(user_id=user_id, organisation_id=organisation_id)
    return session.scalar(query.with_for_update())


def _records(session: Session, condition: ColumnElement[bool]) -> list[GrantRecord]:
    building, portfolio = (Base.metadata.tables[n].alias() for n in ("buildings", "portfolios"))
    name = func.coalesce(building.c.name, portfolio.c.name).label("name")
    rows = session.execute(
        in_force()
        .with_only_columns(Grant.__table__, User.email, name, building.c.reference)
        .join_from(Grant, User)
        .join(portfolio, portfolio.c.id == Grant.portfolio_id)
        .outerjoin(building, building.c.id == Grant.building_id)
        .where(condition)
    )
    records = (GrantRecord(**row) for row in rows.mappings())
    return sorted(records, key=lambda one: (sort_key(one.email), sort_key(one.name), one.id))
