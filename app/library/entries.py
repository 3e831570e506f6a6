"""Creating, changing, listing and deleting library entries: sites, fragilities and records."""

from collections.abc import Container
from typing import Any, TypeVar

from sqlalchemy import func, select, update
from sqlalchemy.orm import defer

from app.core.base_models import now
from app.core.errors import Conflict, Invalid, Outdated
from app.core.language import figures
from app.core.language.catalog import _
from app.core.text_folding import in_name_order
from app.library.models import Assignment, LibraryEntry
from app.platform.accounts.access import Access
from app.platform.accounts.models import Organisation
from app.portfolios.store.models import Building, Portfolio

Entry = TypeVar("Entry", bound=LibraryEntry)

MAX_ENTRIES = 2000
"""The most entries of one kind in an organisation, since a form offers them all in one list."""

_ASSIGNED = {"sites": Assignment.site_id, "fragilities": Assignment.fragility_id}


def create(
    access: Access,
    model: type[Entry],
    *,
    organisation_id: int | None,
    name: str,
    description: str | None,
    data: dict[str, Any],
) -> Entry:
    organisation_id = access.organisation(organisation_id)
    _require_free_name(access, model, organisation_id, name)
    kept = select(func.count()).where(model.organisation_id == organisation_id)
    if access.session.scalars(kept).one() >= MAX_ENTRIES:
        limit = figures.number(MAX_ENTRIES)
        raise Conflict(_("A library holds %(limit)s entries at most. Delete some.", limit=limit))
    entry = model(
        organisation_id=organisation_id,
        name=name,
        description=description,
        data=data,
        version=1,
        updated_at=now(),
    )
    access.session.add(entry)
    access.session.flush()
    return entry


def lock(
    access: Access, model: type[Entry], key: int, versions: Container[int] | None = None
) -> Entry:
    """Locks an entry for writing. Raises Outdated if its version is not among `versions`."""
    entry = access.get(model, key, lock=True)
    if versions is not None and entry.version not in versions:
        raise Outdated(_("Somebody else has changed this entry since you opened it."))
    return entry


def replace(
    access: Access,
    model: type[Entry],
    key: int,
    *,
    name: str,
    description: str | None,
    data: dict[str, Any],
    versions: Container[int] | None = None,
) -> Entry:
    """Replaces an entry's content.

    If nothing changes, the version stays the same, so that no result goes out of date.
    """
    entry = lock(access, model, key, versions)
    if name != entry.name:
        _require_free_name(access, model, entry.organisation_id, name)
    if (name, description, data) != (entry.name, entry.description, entry.data):
        entry.name, entry.description, entry.data = name, description, data
        entry.version += 1
        entry.updated_at = now()
        access.session.flush()
    return entry


def list_all(access: Access, model: type[Entry], organisation_id: int | None = None) -> list[Entry]:
    """Lists the entries by name. Their `data` can be large, so it is loaded only on first use."""
    query = access.select(model).options(defer(model.data))
    if organisation_id is not None:
        query = query.where(model.organisation_id == organisation_id)
    return in_name_order(access.session.scalars(query))


def names(access: Access, model: type[Entry], organisation_id: int) -> dict[int, str]:
    """The names of an organisation's entries by id, as the options of a choice field."""
    return {entry.id: entry.name for entry in list_all(access, model, organisation_id)}


def delete(
    access: Access, model: type[Entry], key: int, *, versions: Container[int] | None = None
) -> None:
    """Deletes an entry, or raises Conflict while a building has it assigned.

    Assignments of deleted buildings and portfolios are cleared.
    """
    entry = lock(access, model, key, versions)
    if reason := obstacle(access, entry):
        raise Conflict(reason)
    if (assigned := _ASSIGNED.get(entry.__tablename__)) is not None:
        access.session.execute(update(Assignment).where(assigned == key).values({assigned: None}))
    access.session.delete(entry)


def obstacle(access: Access, entry: LibraryEntry) -> str | None:
    """Why the entry cannot be deleted, if buildings have it assigned."""
    reasons = [
        _("Buildings in the portfolio “%(name)s” have this assigned. Change that first.", name=name)
        for name in portfolios_using(access, entry, deleted=False)
    ]
    return " ".join(reasons) or None


def portfolios_using(access: Access, entry: LibraryEntry, *, deleted: bool) -> list[str]:
    """The names of those whose buildings have it assigned: the deleted ones, or the others."""
    if (assigned := _ASSIGNED.get(entry.__tablename__)) is None:
        return []
    users = (
        select(Portfolio.id, Portfolio.name)
        .join(Assignment, Assignment.portfolio_id == Portfolio.id)
        .join(Building, Building.id == Assignment.building_id)
        .where(assigned == entry.id, Portfolio.deleted_at.is_not(None) == deleted)
    )
    return [user.name for user in in_name_order(access.session.execute(users.distinct()))]


def _require_free_name(access: Access, model: type[Entry], organisation_id: int, name: str) -> None:
    """Raises Invalid if the name is taken.

    It locks the organisation, so that two requests cannot both find the same name free.
    """
    access.session.get(Organisation, organisation_id, with_for_update={"key_share": True})
    same = select(model.id).where(model.organisation_id == organisation_id, model.name == name)
    if access.session.scalar(same) is not None:
        raise Invalid.at("name", _("Another entry of the library has this name."), "duplicate")
