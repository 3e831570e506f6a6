"""What an edit would do, counted over all its buildings."""

from collections import Counter
from typing import Any

from app.assessments.batch import Basis
from app.core.progress import Progress
from app.domain.assessment.advice import Advice
from app.platform.accounts.access import Access
from app.portfolios.bulk_edits.editing import EditedBatch, chosen_ids, edited_batches
from app.portfolios.bulk_edits.schemas import BulkEdit, BulkEditPreview
from app.portfolios.spreadsheets.schemas import ChangedBuilding
from app.portfolios.store import evidence
from app.portfolios.store.consequences import MAX_NAMED
from app.portfolios.store.differences import VERDICT_FIELDS, differences, standing_warnings
from app.portfolios.store.models import Portfolio
from app.portfolios.store.portfolios import basis_of
from app.portfolios.store.results import result_rows
from app.portfolios.store.states import STATE, State

MAX_EXAMPLES = 10
MAX_LISTED = 100


def preview(
    access: Access, portfolio: Portfolio, edit: BulkEdit, progress: Progress
) -> BulkEditPreview:
    ids, basis = chosen_ids(access, portfolio, edit.buildings), basis_of(access, portfolio)
    found, fields = BulkEditPreview(revision=portfolio.revision, chosen=len(ids)), Counter[str]()
    for batch in edited_batches(access, portfolio, ids, edit, progress):
        found.invalid_count += len(batch.invalid)
        found.invalid = (found.invalid + batch.invalid)[:MAX_NAMED]
        found.consequence_count += len(batch.consequences)
        found.consequences = (found.consequences + batch.consequences)[:MAX_NAMED]
        fields.update(n for old, new in batch.changed for n in STATE if new[n] != old.state[n])
        if batch.changed:
            _compare(access, batch, basis, found)
    found.changed_fields = {name: fields[name] for name in STATE if fields[name]}
    return found


def _compare(access: Access, batch: EditedBatch, basis: Basis, found: BulkEditPreview) -> None:
    """Add the batch's changes to `found`."""
    known = evidence.of_states(access, {old.id: old.state for old, _new in batch.changed})
    were = result_rows([old.state for old, _new in batch.changed], basis, known)
    known = evidence.of_edited(access, batch.changed)
    are = result_rows([new for _old, new in batch.changed], basis, known)
    for (old, new), was, now in zip(batch.changed, were, are, strict=True):
        lists = [found.changes] if found.changed < MAX_EXAMPLES else []
        found.changed += 1
        if any(was[name] != now[name] for name in VERDICT_FIELDS):
            found.verdicts_changed += 1
            lists += [found.verdicts] if found.verdicts_changed <= MAX_LISTED else []
        if _is_out_of_date(now) and not _is_out_of_date(was):
            found.factors_outdated += 1
            lists += [found.factors] if found.factors_outdated <= MAX_LISTED else []
        found.concerns_changed += was["concern"] != now["concern"]
        for listed in lists:
            listed.append(_described(old.id, old.state | was, new | now))


def _is_out_of_date(results: dict[str, Any]) -> bool:
    return Advice.FACTOR_OUT_OF_DATE in (results["objections"] or "")


def _described(building_id: int, before: State, after: State) -> ChangedBuilding:
    return ChangedBuilding(
        id=building_id,
        reference=after["reference"],
        name=after["name"],
        differences=[*differences(before, after), *standing_warnings(before, after)],
    )
