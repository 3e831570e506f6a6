"""Making a building's validated state from its draft, and placing its errors."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from app.assessments.schemas import BuildingInput
from app.core.errors import FieldError
from app.core.input_checks import field_errors
from app.core.language.catalog import _
from app.domain.screening.suggestions import SUGGESTED
from app.formats.tables.errors import CellErrors
from app.formats.tables.table import listed
from app.portfolios.spreadsheets.reading.columns import COLUMNS, VARIANT_PREFIX
from app.portfolios.spreadsheets.reading.drafts import BuildingDraft, Drafts, Values
from app.portfolios.spreadsheets.reading.merging import Merger
from app.portfolios.spreadsheets.reading.outcomes import BAD_CELL
from app.portfolios.spreadsheets.reading.values import default_label
from app.portfolios.store.consistency import contradiction
from app.portfolios.store.stages import Tracking

if TYPE_CHECKING:
    from app.portfolios.store.states import State

_TRACKED = tuple(Tracking.model_fields)
_SUGGESTING = ("use", "floor_area", "dwellings")
_UNTRACKED = Tracking().model_dump()


class StateBuilder:
    def __init__(
        self,
        drafts: Drafts,
        merger: Merger,
        errors: CellErrors,
        *,
        is_export: bool,
    ) -> None:
        self.is_export, defaults = is_export, merger.defaults
        self._contradicting: list[int] = []
        """The rows of an export whose new buildings contradict themselves, as they did there."""
        self.drafts, self.merger, self.errors = drafts, merger, errors
        self.variant_defaults = {
            name.removeprefix(VARIANT_PREFIX): value
            for name, value in defaults.items()
            if name.startswith(VARIANT_PREFIX)
        }
        self._default_names = set(defaults)
        self._tracks = not {*drafts.names, *defaults}.isdisjoint(_TRACKED)
        self._reported: set[tuple[str, str]] = set()

    def state(self, draft: BuildingDraft) -> "State | None":
        """The building's validated state, or None after its errors are added to `errors`."""
        stored = draft.stored.state if draft.stored else None
        data = self.merger.merged(draft, _filled(self.drafts.names, draft.values), stored)
        if self.drafts.variant_names:
            data["variants"] = self._variants(draft, stored)
        errors: list[Any] = []
        tracking = _UNTRACKED
        if self._tracks or stored:
            try:
                tracked = {name: data.pop(name) for name in _TRACKED if name in data}
                tracking = vars(Tracking.model_validate(tracked))
            except ValidationError as failure:
                errors += failure.errors()
        try:
            building = BuildingInput.model_validate(data)
        except ValidationError as failure:
            errors += failure.errors()
        if errors:
            for error in field_errors(each for each in errors if each["input"] is not BAD_CELL):
                self._report(draft, error)
            return None
        # The same as `model_dump`, in a fraction of its time.
        state = tracking | vars(building)
        state["variants"] = list(map(vars, building.variants))
        state["occupancy_groups"] = list(map(vars, building.occupancy_groups))
        state["floors"] = list(map(vars, building.floors))
        if state["built_variant"]:
            self._check_built(draft, state)
        return state

    def notes(self) -> Iterator[str]:
        yield from self.merger.notes()
        if self._contradicting:
            yield _(
                "In these rows, the measure built does not agree with the variants, the compliance "
                "factor or the stage. They are imported as they are, so check them: %(rows)s.",
                rows=listed(self._contradicting),
            )

    def _check_built(self, draft: BuildingDraft, state: "State") -> None:
        """Check a variant that the file marks as built. The writer sees to one that was already."""
        stored = draft.stored.state if draft.stored else None
        if stored and stored["built_variant"] == state["built_variant"]:
            return
        if stored and self.drafts.get(draft.values, "stage") is None:
            state["stage"] = "done"
        if error := contradiction(state, stored):
            if self.is_export and not stored:
                self._contradicting.append(draft.row)
            else:
                column = self.drafts.labels.get("built_variant", default_label("built_variant"))
                self.errors.add(draft.row_of("built_variant"), column, error.message)

    def _variants(self, draft: BuildingDraft, stored: "State | None") -> list[dict[str, Any]]:
        """The file's variants, which replace the stored list.

        A variant with the name of a stored one keeps the values that the file does not give.
        """
        names = self.drafts.variant_names
        variants = [_filled(names, values) for _row, values in draft.variants]
        if not (stored or self.variant_defaults):
            return variants
        cleared = set(names) - self.variant_defaults.keys()
        kept = {
            old["name"]: {k: v for k, v in old.items() if k not in cleared and v is not None}
            for old in (stored["variants"] if stored else ())
        }
        return [self.variant_defaults | kept.get(new.get("name"), {}) | new for new in variants]

    def _report(self, draft: BuildingDraft, error: FieldError) -> None:
        name, row = str(error.place[0]), draft.row
        value = self.drafts.get(draft.values, name)
        if name != "variants":
            row = draft.row_of(name)
        elif len(error.place) > 2 and draft.variants:
            row, values = draft.variants[int(error.place[1])]
            value = _filled(self.drafts.variant_names, values).get(str(error.place[2]))
            name = f"{VARIANT_PREFIX}{error.place[2]}"
        else:
            name, value = VARIANT_PREFIX + "name", draft.variants
        label = self.drafts.labels.get(name)
        is_unsuggested = error.code == "missing" and name in SUGGESTED and value is None
        if is_unsuggested and BAD_CELL in (self.drafts.get(draft.values, n) for n in _SUGGESTING):
            return
        if is_unsuggested and not label and "use" in self.drafts.names:
            message = _(
                "“%(field)s” cannot be suggested without a use and a floor area. Give a default.",
                field=_(COLUMNS[name].label),
            )
            self.errors.add(row, name, message)
        elif value is None and name in self._default_names and error.code != "missing":
            self._report_once(default_label(name), error.message)
        elif (
            label is None and error.code == "missing" and name not in ("replacement_value", "north")
        ):
            message = _(
                "No column holds “%(field)s”. Add one, choose one, or give a default.",
                field=_(COLUMNS[name].label),
            )
            self._report_once(name, message)
        else:
            self.errors.add(row, label or name, error.message)

    def _report_once(self, column: str, message: str) -> None:
        if (column, message) not in self._reported:
            self._reported.add((column, message))
            self.errors.add(None, column, message)


def _filled(names: list[str], values: Values) -> dict[str, Any]:
    if None in values:
        return {name: v for name, v in zip(names, values, strict=True) if v is not None}
    return dict(zip(names, values, strict=True))
