"""The one way in which buildings are written, one or 100,000 at a time.

Inputs, results, the portfolio's count and the history all change in the caller's transaction.
"""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import ColumnElement, delete, func, insert, literal, select

from app.assessments import estimates
from app.core.base_models import now
from app.core.bulk_rows import (
    Columns,
    batches,
    columns_of,
    insert_columns,
    insert_rows,
    update_columns,
    update_rows,
)
from app.core.errors import Invalid, TooLarge
from app.core.language import figures
from app.core.language.catalog import _
from app.core.progress import NO_PROGRESS, Progress
from app.domain.screening.suggestions import SUGGESTED
from app.domain.screening.tables import ScreeningTables
from app.platform.accounts.access import Access
from app.portfolios.store import evidence, own_columns
from app.portfolios.store.consequences import Confirmation, Consequence, require_confirmation
from app.portfolios.store.consistency import reconcile
from app.portfolios.store.listing import BATCH, ids_by_reference, read_states
from app.portfolios.store.models import Action, Building, Change, Portfolio, Revision
from app.portfolios.store.portfolios import basis_of, tables_of
from app.portfolios.store.recording import changed_verdicts, record_change
from app.portfolios.store.results import result_columns, result_rows
from app.portfolios.store.stages import overtake_plans, settle_stage
from app.portfolios.store.states import State, StoredBuilding, search_text

MAX_BUILDINGS = 250_000
"""The most buildings that one portfolio may hold."""


@dataclass(frozen=True)
class BuildingEdits:
    added: Sequence[State] = ()
    """New buildings. Where the reference is None, one is generated."""
    origins: Sequence[str | None] = ()
    """For each of `added`, if any came from an export: its key there. The history keeps it."""
    changed: Sequence[tuple[StoredBuilding, State]] = ()
    removed: Sequence[StoredBuilding] = ()
    restored: Sequence[StoredBuilding] = ()
    """Deleted buildings that come back under their old ids."""
    details: Mapping[str, Any] = field(default_factory=dict)
    """For the history, such as an imported file's name."""
    confirmed: Confirmation = None
    as_stated: Container[int] = ()
    """The ids of changed buildings whose new state is known to be right about what is built."""
    as_before: Container[int] = ()
    """The ids of those that get an earlier state back whole. No suggestion changes it."""


def differing(
    changed: Sequence[tuple[StoredBuilding, State]],
    tables: ScreeningTables,
    as_stated: Container[int] = (),
    as_before: Container[int] = (),
) -> tuple[list[tuple[StoredBuilding, State]], list[Consequence]]:
    """Complete each state in place. Gives the pairs that differ, and the consequences."""
    today, consequences = figures.today(), []
    for old, state in changed:
        state["reference"] = state["reference"] or old.state["reference"]
        if old.id not in as_before:
            estimates.follow(state, old.state, tables)
        if state is not old.state and old.id not in as_stated:
            consequences += reconcile(old, state)
        settle_stage(state, old.state, today)
        if old.id not in as_before:
            overtake_plans(state, old.state, today)
    return [(old, state) for old, state in changed if state != old.state], consequences


def check_room(portfolio: Portfolio, more: int) -> None:
    if portfolio.building_count + more > MAX_BUILDINGS:
        limit = figures.number(MAX_BUILDINGS)
        raise TooLarge(_("A portfolio holds at most %(limit)s buildings.", limit=limit))


def apply(
    access: Access,
    portfolio: Portfolio,
    action: Action,
    edits: BuildingEdits,
    progress: Progress = NO_PROGRESS,
    into: Change | None = None,
) -> Change | None:
    """Save `edits` in a portfolio that the caller has locked. None if they change nothing.

    The states are completed in place, and made consistent. That may raise Unconfirmed.
    To save one change a batch of buildings at a time, pass each call's result as the next `into`.
    """
    today, tables = figures.today(), tables_of(portfolio)
    for state in edits.added:
        estimates.follow(state, None, tables)
        settle_stage(state, None, today)
    changed, consequences = differing(edits.changed, tables, edits.as_stated, edits.as_before)
    require_confirmation(consequences, edits.confirmed)
    added, removed = len(edits.added) + len(edits.restored), len(edits.removed)
    if not (added or changed or removed):
        return into
    check_room(portfolio, added - removed)
    portfolio.building_count += added - removed
    own_columns.recount(
        portfolio,
        [*(b.state for b in edits.removed), *(old.state for old, _new in changed)],
        [*(b.state for b in edits.restored), *(new for _old, new in changed), *edits.added],
    )
    change = into or record_change(access, portfolio, action, details=dict(edits.details))
    change.added += added
    change.changed += len(changed)
    change.removed += removed
    writer = _BatchWriter(access, portfolio, change, progress)
    writer.remove(edits.removed)
    writer.update(changed)
    writer.restore(edits.restored)
    writer.add(edits.added, edits.origins)
    return change


def rewrite_results(
    access: Access,
    portfolio: Portfolio,
    *conditions: ColumnElement[bool],
    progress: Progress = NO_PROGRESS,
) -> list[dict[str, Any]]:
    """Calculate the result columns again. Gives a revision for each verdict that changed."""
    basis, done, revisions = basis_of(access, portfolio), 0, []
    for batch in batches(read_states(access, portfolio, *conditions), BATCH):
        known = evidence.of_states(access, {building.id: building.state for building in batch})
        results = result_rows([building.state for building in batch], basis, known)
        revisions += changed_verdicts(access, batch, results)
        rows = [{"id": building.id, **new} for building, new in zip(batch, results, strict=True)]
        update_rows(access.session, Building.__table__, rows)
        done += len(batch)
        progress(done / portfolio.building_count)
    return revisions


def replace_suggested(access: Access, buildings: Sequence[StoredBuilding]) -> None:
    """Save what new tables suggest. The caller rewrites the results, and records the change."""
    stamp = {"updated_at": now(), "updated_by": access.caller.email}
    rows = [
        {"id": b.id, "version": b.version, **stamp, **{name: b.state[name] for name in SUGGESTED}}
        for b in buildings
    ]
    update_rows(access.session, Building.__table__, rows)


def copy_buildings(access: Access, original: Portfolio, copy: Portfolio) -> None:
    """Fill a new portfolio that has the same basis, so that the results can be copied too."""
    columns = [c for c in Building.__table__.c if c.name not in ("id", "portfolio_id")]
    access.session.execute(
        insert(Building).from_select(
            ["portfolio_id", *columns],
            select(literal(copy.id), *columns)
            .where(Building.portfolio_id == original.id)
            .order_by(Building.id),
        )
    )


def raise_version(building: Building) -> None:
    """A save that changed nothing gets a version of its own, but no entry in the history."""
    building.version += 1


class _BatchWriter:
    def __init__(self, access: Access, portfolio: Portfolio, change: Change, progress: Progress):
        self.access, self.session, self.portfolio = access, access.session, portfolio
        self.change, self.progress, self.done = change, progress, 0
        self.basis = basis_of(access, portfolio)
        self.stamp = {
            "organisation_id": portfolio.organisation_id,
            "portfolio_id": portfolio.id,
            "updated_at": change.at,
            "updated_by": change.who,
        }

    def remove(self, buildings: Sequence[StoredBuilding]) -> None:
        for batch in batches(buildings, BATCH):
            self.session.execute(delete(Building).where(Building.id.in_(b.id for b in batch)))
            self._note([self._revision(b, "removed", b.state, b.state, None) for b in batch])

    def update(self, buildings: Sequence[tuple[StoredBuilding, State]]) -> None:
        self._check_free([s for old, s in buildings if s["reference"] != old.state["reference"]])
        for batch in batches(buildings, BATCH):
            evidence.follow_variants(self.access, batch)
            evidence.follow_place(self.access, batch)
            keys = [{"id": old.id, "version": old.version + 1} for old, _state in batch]
            columns = self._columns([state for _old, state in batch], keys)
            update_columns(self.session, Building.__table__, columns)
            revisions = []
            for old, state in batch:
                before = {name: value for name, value in old.state.items() if state[name] != value}
                after = {name: state[name] for name in before}
                revisions.append(self._revision(old, "changed", state, before, after))
            self._note(revisions)

    def restore(self, buildings: Sequence[StoredBuilding]) -> None:
        self._check_free([building.state for building in buildings])
        for batch in batches(buildings, BATCH):
            keys = [{"id": b.id, "version": b.version + 1} for b in batch]
            columns = self._columns([b.state for b in batch], keys)
            insert_columns(self.session, Building.__table__, columns)
            self._note([self._revision(b, "added", b.state, None, None) for b in batch])

    def add(self, states: Sequence[State], origins: Sequence[str | None]) -> None:
        if not states:
            return
        own = Building.portfolio_id == self.portfolio.id
        last = self.session.scalar(select(func.max(Building.id)).where(own)) or 0
        if last:
            self._check_free([state for state in states if state["reference"]])
        self._give_references(states)
        for batch in batches(states, BATCH):
            keys = [{"version": 1}] * len(batch)
            insert_columns(self.session, Building.__table__, self._columns(batch, keys))
            self._advance(len(batch))
        names = ["change_id", "kind", "building_id", "version", "reference", "name"]
        copied = (Building.id, Building.version, Building.reference, Building.name)
        revisions = select(literal(self.change.id), literal("added"), *copied)
        revisions = revisions.where(own, Building.id > last).order_by(Building.id)
        if not any(origins):
            self.session.execute(insert(Revision).from_select(names, revisions))
            return
        rows = (
            dict(zip(names, row, strict=True), after=origin and {"origin": origin})
            for row, origin in zip(self.session.execute(revisions).all(), origins, strict=True)
        )
        for batch in batches(rows, BATCH):
            insert_rows(self.session, Revision.__table__, batch)

    def _columns(self, states: Sequence[State], keys: Sequence[Mapping[str, int]]) -> Columns:
        stored = {k["id"]: s for k, s in zip(keys, states, strict=True) if "id" in k}
        known = evidence.of_states(self.access, stored) if stored else ()
        return {
            **columns_of(states),
            **columns_of(keys),
            **result_columns(states, self.basis, known),
            **{name: [value] * len(states) for name, value in self.stamp.items()},
            "search_text": list(map(search_text, states)),
        }

    def _check_free(self, states: Sequence[State]) -> None:
        if states and not self.access.caller.may_change(self.portfolio):
            # Whether it is free would tell the guest of one building about the others.
            message = _("A guest of one building cannot change its reference.")
            raise Invalid.at("reference", message)
        taken = ids_by_reference(
            self.access, self.portfolio, [state["reference"] for state in states]
        )
        if taken:
            message = _(
                "Another building in this portfolio has the reference “%(reference)s”.",
                reference=next(iter(taken)),
            )
            raise Invalid.at("reference", message, "duplicate")

    def _give_references(self, states: Sequence[State]) -> None:
        given = {state["reference"] for state in states}
        while waiting := [state for state in states if state["reference"] is None]:
            first = self.portfolio.references_issued + 1
            self.portfolio.references_issued += len(waiting)
            made = [f"B-{number:04}" for number in range(first, first + len(waiting))]
            taken = ids_by_reference(self.access, self.portfolio, made)
            free = (key for key in made if key not in taken and key not in given)
            for state, reference in zip(waiting, free, strict=False):
                state["reference"] = reference

    def _revision(
        self,
        building: StoredBuilding,
        kind: str,
        named: State,
        before: State | None,
        after: State | None,
    ) -> dict[str, Any]:
        return {
            "change_id": self.change.id,
            "building_id": building.id,
            "version": building.version + 1,
            "kind": kind,
            "reference": named["reference"],
            "name": named["name"],
            "before": before,
            "after": after,
        }

    def _note(self, revisions: Sequence[Mapping[str, Any]]) -> None:
        insert_rows(self.session, Revision.__table__, revisions)
        self._advance(len(revisions))

    def _advance(self, count: int) -> None:
        self.done += count
        self.progress(self.done / (self.change.added + self.change.changed + self.change.removed))
