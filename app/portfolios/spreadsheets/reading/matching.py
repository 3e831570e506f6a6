"""Matching a file's buildings with stored ones: by reference, else by EGID, else by name."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from app.core.errors import CellError
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.core.progress import Progress
from app.core.text_folding import folded
from app.formats.tables.errors import CellErrors, Question
from app.formats.tables.table import listed
from app.portfolios.spreadsheets.reading import identity
from app.portfolios.spreadsheets.reading.drafts import PLACE, BuildingDraft, Drafts
from app.portfolios.spreadsheets.reading.identity import Likeness
from app.portfolios.spreadsheets.reading.outcomes import Key, OriginLookup, StoredBuildingLookup

if TYPE_CHECKING:
    from app.portfolios.store.states import StoredBuilding

_BATCH = 2000


class BuildingMatcher:
    def __init__(
        self,
        drafts: Drafts,
        existing: StoredBuildingLookup,
        errors: CellErrors,
        *,
        is_export: bool = False,
        answer: str | None = None,
    ) -> None:
        """`answer` is the option `equal_references`."""
        self.drafts, self.existing, self.errors = drafts, existing, errors
        self.is_export, self.answer = is_export, answer
        self._displaced: list[BuildingDraft] = []
        """Those whose reference belongs to another building of the portfolio."""

    def match(self, origins: OriginLookup | None, progress: Progress) -> None:
        """Set `stored` on each draft that has a counterpart."""
        keyed = [draft for draft in self.drafts.all if self._get(draft, "reference")]
        marks = [draft.origin for draft in keyed if draft.origin]
        known = origins(marks) if origins and marks else {}
        self._match_references(keyed, known, progress.part(0, 0.9))
        self._check_zeros([draft for draft in keyed if not draft.stored][:_BATCH])
        if others := [d for d in self.drafts.all if not (d.stored or self._get(d, "reference"))]:
            taken = {draft.stored.id for draft in keyed if draft.stored}
            self._match_without_reference(others, taken, progress.part(0.9, 1))
        for draft in self._displaced:
            if draft.stored:
                draft.is_doubtful = self._likeness(draft, draft.stored) is not Likeness.SAME

    def set_apart(self, draft: BuildingDraft) -> None:
        """Treat a draft as another building than the one that has its reference."""
        if self._get(draft, "reference"):
            self._displaced.append(draft)
            self.drafts.drop_reference(draft)
        draft.stored, draft.is_doubtful = None, False

    def question(self, doubtful: Sequence[BuildingDraft]) -> Question:
        """The question about doubtful matches that would overwrite something."""
        first = doubtful[0]
        message = _(
            "This export may come from another portfolio, where a reference such as B-0001 means "
            "another building. Is “%(name)s” the building “%(stored)s” (%(reference)s) of this "
            "portfolio? The answer holds for these rows: %(rows)s.",
            name=shortened(str(self._get(first, "name") or "–")),
            stored=first.stored and shortened(first.stored.state["name"]),
            reference=first.stored and first.stored.state["reference"],
            rows=listed([draft.row for draft in doubtful]),
        )
        error = CellError(first.row, self.drafts.labels["reference"], message)
        return Question(error, "equal_references", ("same", "different"))

    def notes(self) -> list[str]:
        if not (rows := sorted(draft.row for draft in self._displaced if not draft.stored)):
            return []
        message = _(
            "These rows are added under new references, because theirs belong to other buildings "
            "of this portfolio: %(rows)s.",
            rows=listed(rows),
        )
        return [message]

    def _match_references(
        self, keyed: Sequence[BuildingDraft], known: Mapping[str, str], progress: Progress
    ) -> None:
        wanted = [known.get(d.origin or "") or self._get(d, "reference") for d in keyed]
        by_reference = self._stored("reference", wanted, progress)
        claimed = {known[d.origin]: d for d in keyed if d.origin and d.origin in known}
        generated = []
        for draft, reference in zip(keyed, wanted, strict=True) if by_reference else ():
            if not (found := by_reference.get(reference)):
                continue
            draft.stored = stored = found[0]
            if claimed.get(reference) is draft:
                if reference != self._get(draft, "reference"):
                    self.drafts.drop_reference(draft)
            elif reference in claimed or (
                stored.state["egid"] and identity.has_other_egid(self._facts(draft), stored.state)
            ):
                self.set_apart(draft)
            elif self.is_export and identity.is_generated(reference):
                generated.append((draft, self._likeness(draft, stored)))
        self._weigh(generated)

    def _weigh(self, generated: Sequence[tuple[BuildingDraft, Likeness]]) -> None:
        """Judge equal generated references that no mark of origin vouches for.

        With a mark, the row is known to come from elsewhere. Without one, the file is taken for the
        portfolio's own while all such rows agree, and for another's if several and all disagree.
        """
        agree = [found in (Likeness.SAME, Likeness.NAMESAKE) for _draft, found in generated]
        is_own = all(agree) and not self._displaced and self.answer != "different"
        is_foreign = self.answer == "different" or (len(agree) > 1 and not any(agree))
        for draft, found in generated:
            if found is Likeness.OTHER or (
                found is Likeness.UNCLEAR and (is_foreign or draft.origin)
            ):
                self.set_apart(draft)
            elif found is not Likeness.SAME and (draft.origin or not is_own):
                draft.is_doubtful = True

    def _facts(self, draft: BuildingDraft) -> identity.Facts:
        return {name: self._get(draft, name) for name in identity.FACTS}

    def _likeness(self, draft: BuildingDraft, stored: "StoredBuilding") -> Likeness:
        return identity.likeness(self._facts(draft), stored.state)

    def _match_without_reference(
        self, drafts: Sequence[BuildingDraft], taken: set[int], progress: Progress
    ) -> None:
        rows: dict[int, int] = {}
        keys: tuple[Key, ...] = ("egid", "name")
        for step, key in enumerate(keys):
            stored = self._fetch(key, drafts, progress.part(step / 2, (step + 1) / 2))
            unmatched = []
            for draft in drafts:
                found = [
                    each
                    for each in stored.get(self._get(draft, key), ())
                    if each.id not in taken and (key == "egid" or self._could_be(draft, each))
                ]
                if len(found) > 1 and key == "name":
                    found = [each for each in found if self._same_place(draft, each)] or found
                if not found:
                    unmatched.append(draft)
                    continue
                draft.stored = found[0]
                if len(found) > 1 or rows.setdefault(found[0].id, draft.row) != draft.row:
                    message = _(
                        "It is not clear which building of the portfolio this is: several have "
                        "the same value here. Give its reference."
                    )
                    self.drafts.needs_reference(draft.row, self.drafts.labels[key], message)
            drafts, taken = unmatched, taken | rows.keys()

    def _could_be(self, draft: BuildingDraft, stored: "StoredBuilding") -> bool:
        """Whether the draft agrees with a stored building in EGID, address and municipality."""
        pairs = ((self._get(draft, name), stored.state[name]) for name in ("egid", *PLACE))
        return all(folded(str(new)) == folded(str(old)) for new, old in pairs if new and old)

    def _same_place(self, draft: BuildingDraft, stored: "StoredBuilding") -> bool:
        return all(self._get(draft, name) == stored.state[name] for name in PLACE)

    def _check_zeros(self, drafts: Sequence[BuildingDraft]) -> None:
        """Report references that have lost their leading zeros.

        A spreadsheet that opens a CSV file turns 007 into 7, which would be imported as new.
        """
        numbered = [draft for draft in drafts if str(self._get(draft, "reference")).isdigit()]
        by_name = self._fetch("name", numbered, Progress())
        taken = {draft.stored.id for draft in self.drafts.all if draft.stored} if by_name else ()
        for draft in numbered:
            digits = self._get(draft, "reference").lstrip("0")
            for stored in by_name.get(self._get(draft, "name"), ()):
                reference = stored.state["reference"]
                if reference.lstrip("0") == digits and stored.id not in taken:
                    message = _(
                        "The portfolio has this building as “%(reference)s”. Write the reference "
                        "with the same leading zeros, in a column formatted as text.",
                        reference=shortened(reference),
                    )
                    self.errors.add(draft.row, self.drafts.labels["reference"], message)

    def _get(self, draft: BuildingDraft, name: str) -> Any:
        return self.drafts.get(draft.values, name)

    def _fetch(
        self, key: Key, drafts: Iterable[BuildingDraft], progress: Progress
    ) -> dict[Any, list["StoredBuilding"]]:
        return self._stored(key, (self._get(draft, key) for draft in drafts), progress)

    def _stored(
        self, key: Key, wanted: Iterable[Any], progress: Progress
    ) -> dict[Any, list["StoredBuilding"]]:
        values = list(filter(_storable, dict.fromkeys(wanted)))
        found = defaultdict(list)
        for start in range(0, len(values), _BATCH):
            for stored in self.existing(key, values[start : start + _BATCH]):
                found[stored.state[key]].append(stored)
            progress(start / len(values))
        return found


def _storable(value: object) -> bool:
    """Whether the database can search for this value, which has not been validated yet."""
    if isinstance(value, str):
        return "\0" not in value
    return isinstance(value, int) and 0 < value < 2**31
