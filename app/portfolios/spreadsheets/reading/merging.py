"""A building's values from the file, the portfolio and the defaults, and which are estimates.

A value of the file replaces a stored one, with its mark. An estimate does not replace a value that
somebody entered, and a default replaces nothing.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from app.assessments.estimates import is_suggested
from app.assessments.facts import FACTS
from app.assessments.schemas import ESTIMABLE, suggested_values
from app.core.language.catalog import _
from app.domain.screening.suggestions import SUGGESTED
from app.domain.screening.tables import DEFAULT_TABLES, PERIODS, ScreeningTables
from app.formats.tables.table import listed
from app.portfolios.spreadsheets.reading.columns import VARIANT_PREFIX
from app.portfolios.spreadsheets.reading.coordinates import AXES
from app.portfolios.spreadsheets.reading.drafts import BuildingDraft
from app.portfolios.spreadsheets.reading.export_marks import estimate_mark
from app.portfolios.spreadsheets.reading.outcomes import BAD_CELL
from app.portfolios.spreadsheets.reading.words import MASONRY

Values = dict[str, Any]
_NOT_CLEARED_BY_REGISTER = ("name", "address", "year_built", *FACTS)
"""What the register does not know, the owner may."""


class Merger:
    def __init__(
        self,
        names: Sequence[str],
        headings: Sequence[str],
        defaults: Mapping[str, Any],
        tables: ScreeningTables,
        *,
        is_register: bool,
        suggest_first: bool,
    ) -> None:
        """`names` are the fields that the file has, and `headings` its own columns."""
        self.defaults, self.headings, self.tables = defaults, set(headings), tables
        self.is_register, self.suggest_first = is_register, suggest_first
        self._fallbacks = {k: v for k, v in defaults.items() if not k.startswith(VARIANT_PREFIX)}
        self._cleared = set(names) - defaults.keys() - {"reference"}
        if is_register:
            self._cleared -= set(_NOT_CLEARED_BY_REGISTER)
        self._is_plain = not (defaults or headings or is_register or "estimated" in names)
        self._spared: list[int] = []

    def merged(self, draft: BuildingDraft, given: Values, stored: Values | None) -> Values:
        """The values to validate. `given` has the cells that are not empty, and is changed."""
        if self._is_plain and not (stored or draft.remarks):
            return given
        marks, data = self._marks(draft, given), given
        if stored:
            data = self._over(stored, draft, given, marks)
        if self.defaults or self.is_register:
            fallbacks = self._lacking(data)
            marks.update(fallbacks.keys() & self.defaults.keys() & {*ESTIMABLE})
            data |= fallbacks
        if self.headings:
            kept = {k: v for k, v in data.get("extra", {}).items() if k not in self.headings}
            data["extra"] = kept | (draft.own or {})
        if draft.remarks:
            _follow_remarks(data, draft.remarks.originals.values())
        data["estimated"] = list(marks)
        return data

    def notes(self) -> Iterator[str]:
        if rows := listed(list(dict.fromkeys(self._spared))):
            yield _(
                "Values that somebody entered are kept, where the file has only an estimate: rows "
                "%(rows)s.",
                rows=rows,
            )

    def _marks(self, draft: BuildingDraft, given: Values) -> set[str]:
        """The file's estimates. One that was changed after its export counts as entered."""
        named = given.pop("estimated", ())
        marks = {
            name
            for name in (() if named is BAD_CELL else named)
            if name in given
            and (f" {name}=" not in draft.exported or _is_as_exported(draft, name, given))
        }
        return marks | (draft.remarks.estimates & given.keys()) if draft.remarks else marks

    def _over(self, stored: Values, draft: BuildingDraft, given: Values, marks: set[str]) -> Values:
        """The file's values over the stored ones. The marks of those that stay join `marks`."""
        cleared = self._cleared | {"occupancy"} if "occupancy_groups" in given else self._cleared
        for name in [name for name in marks if self._stays(name, stored, draft, given)]:
            if given.pop(name) != stored[name] and name not in stored["estimated"]:
                self._spared.append(draft.row)
            marks.remove(name)
            cleared = cleared - {name}
        if draft.remarks:  # a bad cell that is left empty says nothing against an entered value
            cleared = cleared - (draft.remarks.originals.keys() - {*stored["estimated"]})
            cleared = cleared if cleared.issuperset(AXES) else cleared - {*AXES}
        if self.is_register and stored["use"] and given.get("use") == "other":
            del given["use"]  # the register has no class for a fire station, say
            marks.discard("use")
        kept = {k: v for k, v in stored.items() if k not in cleared and v is not None and v != []}
        data = kept | given
        if "use" in data:
            if not all(name in data for name in SUGGESTED):  # an empty cell makes no room for them
                data |= {name: stored[name] for name in suggested_values(data, self.tables)}
            could_suggest = stored["use"] and stored["floor_area"]
            if not (stored["replacement_value"] or could_suggest or "replacement_value" in given):
                data.pop("replacement_value", None)  # its 0 meant “not known”
        marks.update(name for name in stored["estimated"] if name in data and name not in given)
        return data

    def _stays(self, name: str, stored: Values, draft: BuildingDraft, given: Values) -> bool:
        """Whether the stored value stays, though the file has an estimate for it."""
        is_exported = _is_as_exported(draft, name, given)
        if name in stored["estimated"]:
            # A suggestion follows the building's use and size, and so is newer than its export.
            return is_exported and is_suggested(name, stored, self.tables, DEFAULT_TABLES)
        if stored[name] in (None, []) or (name == "replacement_value" and not stored[name]):
            return False
        if is_exported or (draft.remarks and name in draft.remarks.estimates):
            return True
        return bool(suggested_values(given | {name: None}, self.tables).get(name) == given[name])

    def _lacking(self, data: Values) -> Values:
        lacking = {name: value for name, value in self._fallbacks.items() if name not in data}
        if "occupancy" in data or "occupancy_groups" in data:
            lacking.pop("occupancy", None)
            lacking.pop("occupancy_groups", None)
        if "reference" not in data and "egid" not in data:
            lacking.pop("name", None)  # a later import could not find the building again
        if self.is_register and "name" not in data and isinstance(data.get("egid"), int):
            lacking.setdefault("name", f"EGID {data['egid']}")
        if self.suggest_first and not lacking.keys().isdisjoint(SUGGESTED):
            facts = {name: value for name, value in lacking.items() if name not in SUGGESTED}
            for name in suggested_values(facts | data, self.tables).keys() - {
                "remaining_life_years"
            }:
                lacking.pop(name, None)
        return lacking


def _is_as_exported(draft: BuildingDraft, name: str, given: Values) -> bool:
    return bool(draft.exported) and estimate_mark(name, given[name]) in draft.exported


def _follow_remarks(data: Values, originals: Iterable[str]) -> None:
    """Keep the texts of corrected cells, and give masonry the floors of its year."""
    notes = data.get("notes", "")
    if notes is not BAD_CELL and (new := [o for o in originals if o not in notes.splitlines()]):
        data["notes"] = "\n".join([notes, *new]).strip()
    if data.get("structure_type") == MASONRY:
        year = data.get("year_built")
        is_late = isinstance(year, int) and year >= PERIODS["from_1946"]
        data["structure_type"] = "masonry_concrete_floors" if is_late else "masonry_timber_floors"
