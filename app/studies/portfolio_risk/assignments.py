"""Assigns a site and a fragility to buildings, and lists the assignments."""

import hashlib
from collections.abc import Sequence

from sqlalchemy import Select, func, insert, literal, select, update

from app.core.bulk_rows import insert_rows
from app.core.errors import Invalid
from app.core.language.catalog import _, ngettext
from app.library.models import Assignment, LibraryEntry, Site, StoredFragility
from app.library.sites import screening
from app.platform.accounts.access import Access
from app.portfolios.store import listing, portfolios
from app.portfolios.store.contents import Copy, Part, rows_in
from app.portfolios.store.models import Building, Portfolio
from app.studies.portfolio_risk.schemas import AssignmentInput, AssignmentRecord, Coverage
from app.studies.portfolio_risk.selection import Selection

LIBRARIES: dict[str, type[LibraryEntry]] = {"site_id": Site, "fragility_id": StoredFragility}
_OF_BUILDING = Assignment.building_id == Building.id
_IS_SET = Assignment.site_id.is_not(None) | Assignment.fragility_id.is_not(None)


def assign(access: Access, portfolio_id: int, chosen: Selection, given: AssignmentInput) -> int:
    """Assigns to the chosen buildings and returns their number. What `given` omits is kept."""
    portfolio = access.get(Portfolio, portfolio_id)
    changes = given.model_dump(include=set(LIBRARIES), exclude_unset=True)
    for name, key in changes.items():
        if key is not None:
            _lock_entry(access, portfolio, name, key)
    portfolio = portfolios.lock(access, portfolio_id)
    count = listing.count(access, portfolio, chosen)
    matching = listing.matching(access, portfolio, *chosen.conditions(access.caller))
    moved = _leaving_site(access, matching, given.site_id) if "site_id" in changes else ()
    new = matching.where(~select(Assignment).where(_OF_BUILDING).exists())
    access.session.execute(
        insert(Assignment).from_select(
            ["building_id", "portfolio_id"],
            new.with_only_columns(Building.id, literal(portfolio.id)),
        )
    )
    access.session.execute(
        update(Assignment)
        .where(Assignment.building_id.in_(matching.with_only_columns(Building.id)))
        .values(changes)
        .execution_options(synchronize_session=False)
    )
    screening.rescreen(access, portfolio, moved)
    return count


def _leaving_site(access: Access, matching: Select[Building], site_id: int | None) -> Sequence[int]:
    """The ids of the buildings whose site is not this one yet."""
    query = matching.with_only_columns(Building.id).outerjoin(Assignment, _OF_BUILDING)
    return access.session.scalars(query.where(Assignment.site_id.is_distinct_from(site_id))).all()


def _lock_entry(access: Access, portfolio: Portfolio, name: str, key: int) -> None:
    """Checks that the entry is the organisation's, and locks it. The portfolio's lock follows."""
    model = LIBRARIES[name]
    own = access.select(model).with_only_columns(model.id)
    own = own.where(model.organisation_id == portfolio.organisation_id)
    if access.session.scalar(own.where(model.id == key).with_for_update(key_share=True)) is None:
        raise Invalid.at(name, _("The organisation has no such entry."))


def coverage(access: Access, portfolio: Portfolio, chosen: Selection) -> Coverage:
    has_hazard = Assignment.site_id.is_not(None) | Building.seismic_zone.is_not(None)
    both = Assignment.site_id.is_not(None) & Assignment.fragility_id.is_not(None)
    query = (
        listing.matching(access, portfolio, *chosen.conditions(access.caller))
        .outerjoin(Assignment, _OF_BUILDING)
        .with_only_columns(
            func.count(Building.id).label("buildings"),
            func.count(Assignment.site_id).label("with_site"),
            func.count(Assignment.fragility_id).label("with_fragility"),
            func.count().filter(both).label("with_both"),
            func.count().filter(has_hazard).label("with_hazard"),
        )
    )
    return Coverage(**access.session.execute(query).mappings().one())


def page(
    access: Access, portfolio: Portfolio, chosen: Selection, *, limit: int, offset: int
) -> list[AssignmentRecord]:
    query = (
        listing.query(access, portfolio, chosen)
        .outerjoin(Assignment, _OF_BUILDING)
        .outerjoin(Site, Site.id == Assignment.site_id)
        .outerjoin(StoredFragility, StoredFragility.id == Assignment.fragility_id)
        .with_only_columns(
            Building.id.label("building_id"),
            Building.reference,
            Building.name,
            Building.year_built,
            Assignment.site_id,
            Site.name.label("site"),
            Assignment.fragility_id,
            StoredFragility.name.label("fragility"),
        )
    )
    rows = access.session.execute(query.limit(limit).offset(offset)).mappings()
    return [AssignmentRecord(**row) for row in rows]


def fingerprint(access: Access, portfolio: Portfolio) -> str:
    """A hash of the assignments, which changes when any building's site or fragility changes."""
    query = (
        select(Assignment.building_id, Assignment.site_id, Assignment.fragility_id)
        .where(Assignment.portfolio_id == portfolio.id, _IS_SET)
        .order_by(Assignment.building_id)
    )
    rows = access.session.connection().execute(query)
    return hashlib.sha256(repr(list(map(tuple, rows))).encode()).hexdigest()


def fingerprint_in_copy(access: Access, copy: Copy, stored: str) -> str:
    """For a copied result, so that it is out of date exactly if its original is."""
    is_current = stored == fingerprint(access, copy.original)
    return fingerprint(access, copy.portfolio) if is_current else ""


def _copy(access: Access, copy: Copy) -> None:
    ids = copy.building_ids
    query = select(Assignment.__table__).where(Assignment.portfolio_id == copy.original.id, _IS_SET)
    if len(ids) == 1:
        query = query.where(Assignment.building_id.in_(ids))
    rows = [
        {**row, "building_id": ids[row["building_id"]], "portfolio_id": copy.portfolio.id}
        for row in access.session.execute(query).mappings()
        if row["building_id"] in ids
    ]
    insert_rows(access.session, Assignment.__table__, rows)


ASSIGNMENTS = Part(
    kind="assignments",
    tables=("assignments",),
    words=lambda n, count: ngettext(
        "%(count)s assignment of a site or a fragility",
        "%(count)s assignments of sites and fragilities",
        n,
        count=count,
    ),
    count=rows_in(Assignment, _IS_SET),
    of_buildings=True,
    copy=_copy,
)
