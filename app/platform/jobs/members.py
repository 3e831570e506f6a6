"""Taking rights from a member who may have jobs running.

Such a job saves nothing, since it checks its user's rights as it goes and as it saves. But on
SQLite a job that is saving holds the only write lock, and would finish before its user's removal.
So it is interrupted first.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from app.platform.accounts import grants, organisations
from app.platform.accounts.access import Access, Caller
from app.platform.accounts.models import Grant, Role
from app.platform.accounts.schemas import Member
from app.platform.jobs.models import Job
from app.platform.jobs.service import writing_ahead_of


def change_role(caller: Caller, organisation_id: int, member_id: int, role: Role) -> Member:
    demoting = role in ("viewer", "guest") and caller.owns(organisation_id)
    with _ahead_of_jobs(caller, organisation_id, member_id) if demoting else caller.writing() as to:
        return organisations.change_role(to, organisation_id, member_id, role)


def remove(caller: Caller, organisation_id: int, member_id: int) -> None:
    organisations.require_owner(caller, organisation_id)
    with _ahead_of_jobs(caller, organisation_id, member_id) as access:
        organisations.remove(access, organisation_id, member_id)


def leave(caller: Caller, organisation_id: int) -> None:
    with _ahead_of_jobs(caller, organisation_id, caller.user_id) as access:
        organisations.leave(access, organisation_id)


def revoke_grant(caller: Caller, grant_id: int) -> Grant:
    with caller.reading() as access:
        grant = access.get(Grant, grant_id)
    with _ahead_of_jobs(caller, grant.organisation_id, grant.user_id) as access:
        return grants.revoke(access, grant_id)


@contextmanager
def _ahead_of_jobs(caller: Caller, organisation_id: int, member_id: int) -> Iterator[Access]:
    with caller.reading() as access:
        query = access.select(Job).filter_by(
            organisation_id=organisation_id, user_id=member_id, status="running"
        )
        running = access.session.scalars(query.with_only_columns(Job.id)).all()
    with writing_ahead_of(caller, running if caller.may_write(organisation_id) else ()) as access:
        yield access
