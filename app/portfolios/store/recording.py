"""Making entries in a portfolio's history."""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import select

from app.core.bulk_rows import (
    batches,
    insert_rows,
)
from app.platform.accounts.access import Access
from app.portfolios.store.differences import VERDICT_FIELDS
from app.portfolios.store.listing import BATCH
from app.portfolios.store.models import Action, Building, Change, Portfolio, Revision
from app.portfolios.store.states import State, StoredBuilding


def record_change(access: Access, portfolio: Portfolio, action: Action, **values: Any) -> Change:
    change = Change(
        organisation_id=portfolio.organisation_id,
        portfolio_id=portfolio.id,
        who=access.caller.email,
        action=action,
        **values,
    )
    portfolio.revision += 1
    access.session.add(change)
    access.session.flush()
    return change


def record_verdicts(
    access: Access,
    portfolio: Portfolio,
    action: Action,
    revisions: Sequence[Mapping[str, Any]],
    details: Mapping[str, Any],
) -> Change:
    """An entry in the history for a change that touched results, but no value that was entered."""
    change = record_change(access, portfolio, action, details=dict(details), changed=len(revisions))
    for batch in batches(revisions, BATCH):
        insert_rows(
            access.session, Revision.__table__, [{"change_id": change.id, **r} for r in batch]
        )
    return change


def verdict_revision(
    building: StoredBuilding, before: State | None, after: State | None
) -> dict[str, Any]:
    """A revision that leaves the building's inputs and its version as they are."""
    return {
        "building_id": building.id,
        "version": building.version,
        "kind": "changed",
        "reference": building.state["reference"],
        "name": building.state["name"],
        "before": before,
        "after": after,
    }


def changed_verdicts(
    access: Access, batch: list[StoredBuilding], results: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    query = select(*(getattr(Building, name) for name in VERDICT_FIELDS)).order_by(Building.id)
    old = access.session.execute(query.where(Building.id.in_(b.id for b in batch))).mappings()
    return [
        verdict_revision(building, dict(before), {name: after[name] for name in VERDICT_FIELDS})
        for building, before, after in zip(batch, old, results, strict=True)
        if any(before[name] != after[name] for name in VERDICT_FIELDS)
    ]
