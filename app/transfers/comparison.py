"""A file held against a portfolio: what would be added, changed and left alone."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from app.accounts.access import Access
from app.assessments.batch import Basis
from app.buildings import store
from app.buildings.differences import differences
from app.buildings.models import Building
from app.buildings.rows import STATE, State, result_rows
from app.portfolios.models import Portfolio
from app.progress import Progress
from app.transfers import uploads
from app.transfers.models import Upload
from app.transfers.reading import Options, read_buildings, survey
from app.transfers.schemas import ChangedBuilding, Outcome, Preview

MAX_LISTED = 1000
MAIN_INPUTS = (
    "reference",
    "name",
    "importance_class",
    "remaining_life_years",
    "occupancy",
    "alpha_eff",
    "replacement_value",
)
MEASURE_INPUTS = ("name", "alpha_int", "cost")


@dataclass(frozen=True)
class Comparison:
    edits: store.Edits
    outcome: Outcome


def compare(
    access: Access,
    portfolio: Portfolio,
    upload: Upload,
    options: Options,
    progress: Progress,
) -> Comparison:
    def existing(key: str, values: Sequence[Any]) -> Iterable[store.Stored]:
        if not portfolio.building_count:
            return ()
        return store.read(access, portfolio, getattr(Building, key).in_(values))

    remembered = uploads.remembered(access, portfolio.organisation_id)
    source = (upload.content, upload.filename, options, remembered)
    ignored = survey(*source).ignored  # first, while little is held in memory
    found = read_buildings(*source, existing, progress)
    store.check_room(portfolio, len(found.new))
    changed = store.differing(found.updated)
    return Comparison(
        store.Edits(added=found.new, changed=changed, details={"source": upload.filename}),
        Outcome(
            filename=upload.filename,
            added=len(found.new),
            changed=len(changed),
            unchanged=len(found.updated) - len(changed),
            not_in_file=portfolio.building_count - len(found.updated),
            ignored_columns=list(ignored),
            notes=list(found.notes),
            revision=portfolio.revision,
        ),
    )


def preview(comparison: Comparison, basis: Basis) -> Preview:
    added, changed = comparison.edits.added, comparison.edits.changed
    listed = changed[:MAX_LISTED]
    before = result_rows([old.state for old, _state in listed], basis)
    after = result_rows([state for _old, state in listed], basis)
    return Preview(
        **dict(comparison.outcome),
        additions=list(map(_addition, added[:MAX_LISTED])),
        changes=[
            ChangedBuilding(
                id=old.id,
                reference=state["reference"],
                name=state["name"],
                differences=differences(old.state | old_results, state | results),
            )
            for (old, state), old_results, results in zip(listed, before, after, strict=True)
        ],
        changed_fields=Counter(
            name for old, state in changed for name in STATE if state[name] != old.state[name]
        ),
    )


def _addition(state: State) -> dict[str, Any]:
    measures = [{name: each[name] for name in MEASURE_INPUTS} for each in state["variants"]]
    inputs = {name: state[name] for name in MAIN_INPUTS}
    return inputs | {"variants": len(measures), "measures": measures}
