"""Reading the history."""

from collections.abc import Sequence
from typing import get_args

from sqlalchemy import select

from app.core.language import figures
from app.core.language.catalog import N_, _, ngettext
from app.platform.accounts.access import Access
from app.portfolios.store.differences import Difference, differences, label_in_state
from app.portfolios.store.history_schemas import ChangeRecord, RevisionRecord
from app.portfolios.store.models import LASTING, Building, Change, Portfolio, Revision, RevisionKind
from app.portfolios.store.portfolio_fields import BASIS_FIELDS
from app.portfolios.store.screening_fields import changed_settings

_ACTIONS = {
    "create": N_("Added a building"),
    "edit": N_("Changed a building"),
    "delete": N_("Deleted a building"),
    "track": N_("Changed the stage"),
    "schedule": N_("Took stages and due dates from a budget plan"),
    "build": N_("Marked a variant as built"),
}
_OF_ONE = ("create", "edit", "delete", "track", "build", "study")
"""The actions whose words tell of one building only."""
_FOR_ONE = {
    "import": N_("Imported a file"),
    "settings": N_("Changed the settings"),
    "rules": N_("Corrected rules came with an upgrade"),
    "undo": N_("Undid a change"),
}
_STUDY_EVENTS = {
    "saved": N_("Saved the study “%(name)s”"),
    "adopted": N_("Adopted the factor of the study “%(name)s” again"),
    "set_aside": N_("Set the study “%(name)s” aside"),
    "counted": N_("Let the study “%(name)s” count again"),
    "moved": N_("Changed what the study “%(name)s” describes"),
    "deleted": N_("Deleted the study “%(name)s”"),
    "restored": N_("Restored the study “%(name)s”"),
}


def of_portfolio(
    access: Access, portfolio_id: int, *, limit: int, offset: int
) -> list[ChangeRecord]:
    """Newest first. A change to many buildings comes without them."""
    query = access.select(Change).where(
        Change.portfolio_id == access.get(Portfolio, portfolio_id).id
    )
    changes = access.session.scalars(
        query.order_by(Change.id.desc()).limit(limit).offset(offset)
    ).all()
    single = [c.id for c in changes if c.added + c.changed + c.removed == 1]
    found = access.session.scalars(select(Revision).where(Revision.change_id.in_(single)))
    revisions = {revision.change_id: [revision] for revision in found}
    return [_record(access, change, revisions.get(change.id, ())) for change in changes]


def of_building(access: Access, building_id: int, *, limit: int, offset: int) -> list[ChangeRecord]:
    building = access.get(Building, building_id)
    query = select(Change, Revision).join(Revision).where(Revision.building_id == building.id)
    rows = access.session.execute(query.order_by(Change.id.desc()).limit(limit).offset(offset))
    records = [_record(access, change, [revision]) for change, revision in rows]
    return records if access.caller.sees_portfolio(building) else list(map(_alone, records))


def one(access: Access, change_id: int, *, limit: int, offset: int) -> ChangeRecord:
    change = access.get(Change, change_id)
    query = select(Revision).where(Revision.change_id == change.id).order_by(Revision.building_id)
    return _record(access, change, access.session.scalars(query.limit(limit).offset(offset)).all())


def _record(access: Access, change: Change, revisions: Sequence[Revision]) -> ChangeRecord:
    copied = ("id", "portfolio_id", "who", "at", "action", "added", "changed", "removed", "undone")
    is_barred = change.action == "settings" and access.caller.is_guest(change.organisation_id)
    return ChangeRecord(
        **{name: getattr(change, name) for name in copied},
        summary=_summary(change),
        source=_source(change),
        can_be_undone=change.action not in LASTING and not (change.undone or is_barred),
        settings=_settings(change),
        buildings=[
            RevisionRecord(
                building_id=revision.building_id,
                reference=revision.reference,
                name=revision.name,
                kind=revision.kind,
                differences=differences(revision.before or {}, revision.after)
                if revision.after and revision.kind == "changed"
                else [],
            )
            for revision in revisions
        ],
    )


def _alone(record: ChangeRecord) -> ChangeRecord:
    """As the guest of one building sees it: without what it did to the others, or their file."""
    [revision] = record.buildings
    own: dict[str, object] = {kind: int(kind == revision.kind) for kind in get_args(RevisionKind)}
    if record.action not in _OF_ONE or record.touched > 1:
        own |= {"summary": _(_FOR_ONE.get(record.action, _ACTIONS["edit"])), "source": None}
    return record.model_copy(update=own | {"can_be_undone": False})


def _source(change: Change) -> str | None:
    details = change.details
    if change.action == "bulk_edit":
        return ", ".join(map(label_in_state, details["fields"]))
    if count := details.get("followed"):
        return ngettext(
            "Suggested values changed in %(count)s building",
            "Suggested values changed in %(count)s buildings",
            count,
            count=figures.number(count),
        )
    if change.action != "study":
        return details.get("source")
    parts = [
        details["alpha"] is not None and f"α = {figures.factor(details['alpha'])}",
        details["describes"] and _("The variant “%(name)s”", name=details["describes"]),
        details["reason"] and _("Reason: %(reason)s", reason=details["reason"]),
        details.get("in_use") is not None
        and _(
            "Less than the factor in use, %(in_use)s. No reason was given.",
            in_use=figures.factor(details["in_use"]),
        ),
    ]
    return " · ".join(part for part in parts if part) or None


def _summary(change: Change) -> str:
    counts = {n: figures.number(getattr(change, n)) for n in ("added", "changed", "removed")}
    verdicts = change.details.get("verdicts", change.changed)
    match change.action:
        case "settings" if "undoes" in change.details:
            return ngettext(
                "Undid a change of the settings: %(changed)s verdict changed",
                "Undid a change of the settings: %(changed)s verdicts changed",
                verdicts,
                changed=figures.number(verdicts),
            )
        case "settings":
            return ngettext(
                "Changed the settings: %(changed)s verdict changed",
                "Changed the settings: %(changed)s verdicts changed",
                verdicts,
                changed=figures.number(verdicts),
            )
        case "rules":
            return ngettext(
                "Corrected rules came with an upgrade: %(changed)s verdict changed",
                "Corrected rules came with an upgrade: %(changed)s verdicts changed",
                change.changed,
                **counts,
            )
        case "study":
            return _(_STUDY_EVENTS[change.details["event"]], name=change.details["study"])
        case "import":
            return _("Imported a file: %(added)s added, %(changed)s changed", **counts)
        case "bulk_edit":
            return ngettext(
                "Edited many at once: %(changed)s building changed",
                "Edited many at once: %(changed)s buildings changed",
                change.changed,
                **counts,
            )
        case "undo":
            return _(
                "Undid a change: %(added)s restored, %(changed)s changed back, %(removed)s removed",
                **counts,
            )
        case "edit" if change.changed > 1:
            return _("Changed %(changed)s buildings", **counts)
    return _(_ACTIONS[change.action])


def _settings(change: Change) -> list[Difference]:
    if change.action != "settings":
        return []
    before, after = change.details["before"], change.details["after"]
    return [
        Difference(label=_(f.label), before=f.show(before[name]), after=f.show(after[name]))
        for name, f in BASIS_FIELDS.items()
        if before.get(name) != after.get(name)
    ] + changed_settings(before.get("screening", {}), after.get("screening", {}))
