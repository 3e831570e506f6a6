"""What a guest reaches: the places granted to them, and what those need of the library.

Whatever is not named here is out of a guest's reach. The tables of higher layers are named,
since their models cannot be imported.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import ColumnElement, FromClause, Select, false, select
from sqlalchemy.orm import Session

from app.core.base_models import Base
from app.platform.accounts.deleted import not_deleted
from app.platform.accounts.models import Grant

LIBRARY = ("sites", "fragilities", "records", "curve_sets")


@dataclass(frozen=True)
class Grants:
    """A guest's roles, by the ids of whole portfolios and of single buildings."""

    portfolios: Mapping[int, str] = field(default_factory=dict)
    buildings: Mapping[int, str] = field(default_factory=dict)

    def let_change(self, row: object) -> bool:
        return "editor" in (
            self.portfolios.get(getattr(row, "portfolio_id", 0)),
            self.buildings.get(getattr(row, "building_id", 0)),
        )

    def cover(self, table: FromClause) -> ColumnElement[bool]:
        """The rows of a table that lie in a granted portfolio, or hang on a granted building."""
        condition: ColumnElement[bool] = false()
        if table is Grant.__table__:
            return condition
        for whole, name, granted in (
            ("portfolios", "portfolio_id", self.portfolios),
            ("buildings", "building_id", self.buildings),
        ):
            column = table.columns.get("id" if table is _table(whole) else name)
            if column is not None and granted:
                condition |= column.in_(granted)
        return condition


def in_force() -> Select[Grant]:
    """All grants but those of deleted places, which count again if the place comes back."""
    buildings = _table("buildings")
    is_there = select(buildings.c.id).where(buildings.c.id == Grant.building_id).exists()
    return select(Grant).where(Grant.building_id.is_(None) | is_there, *not_deleted(Grant))


def grants_of(session: Session, user_id: int, organisation_id: int) -> Grants:
    own = in_force().where(Grant.user_id == user_id, Grant.organisation_id == organisation_id)
    found = session.scalars(own).all()
    return Grants(
        portfolios={one.portfolio_id: one.role for one in found if one.building_id is None},
        buildings={one.building_id: one.role for one in found if one.building_id is not None},
    )


def needed_entries(session: Session, grants: Grants) -> dict[str, set[int]]:
    """The ids of the entries that the granted places use, by each table of the LIBRARY."""
    assignments, studies = _table("assignments"), _table("studies")
    portfolios, buildings = _table("portfolios"), _table("buildings")
    needed: dict[str, set[Any]] = defaultdict(set)

    assigned = select(assignments.c.site_id, assignments.c.fragility_id).distinct()
    for site_id, fragility_id in session.execute(assigned.where(grants.cover(assignments))):
        needed["sites"].add(site_id)
        needed["fragilities"].add(fragility_id)

    # Not a study's inputs: a guest could name any entry there, before a job has checked it.
    used = select(studies.c.sources, studies.c.former["sources"])
    used = used.where(grants.cover(studies), studies.c.deleted_at.is_(None))
    for sources, former in session.execute(used):
        for source in (*sources, *(former or ())):
            needed[source["table"]].add(source["id"])

    around = select(buildings.c.portfolio_id).where(buildings.c.id.in_(grants.buildings))
    chosen = select(portfolios.c.curve_set_id).where(
        grants.cover(portfolios) | portfolios.c.id.in_(around)
    )
    needed["curve_sets"].update(session.scalars(chosen))
    return {name: needed[name] - {None} for name in LIBRARY}


def _table(name: str) -> FromClause:
    return Base.metadata.tables[name]
