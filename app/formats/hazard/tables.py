"""Hazard curves in a table, OpenQuake's CSV among them.

In a wide table the levels are headers and each row is a curve. In a tall one each row is a point:
of several curves side by side, or of the curve that its labels name.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import or_

import numpy as np

from app.core.errors import InvalidTable
from app.core.language.catalog import _
from app.formats.hazard import headers, words
from app.formats.hazard.columns import RowLabel, RowLabels, read_numbers
from app.formats.hazard.found import (
    CurveTraits,
    FoundCurve,
    HazardFileContents,
    HazardOptions,
    UnclearText,
)
from app.formats.hazard.headers import is_figure, key_of, level_in
from app.formats.number_tables.table import NumberTable
from app.formats.tables.errors import CellErrors, refusal

_PREFERRED = ("rate", "probability", "return_period")


def read_table(content: bytes, answers: HazardOptions) -> HazardFileContents:
    table = headers.open_hazard_table(content, answers)
    if headers.is_a_map(table):
        raise refusal(
            _(
                "This table holds levels at single return periods, as hazard maps and uniform "
                "hazard spectra do. Use the hazard curves behind it, or make a table with the "
                "return periods in one column and the levels in another."
            )
        )
    reader = _HazardTableReader(table)
    curves = list(reader.wide() if _is_wide(table) else reader.tall())
    reader.errors.refuse_if_any()
    if not curves:
        raise _no_curves()
    notes = table.notes(reader.used, used_lines=reader.title_lines)
    return HazardFileContents(curves, [*reader.notes, *notes])


def _is_wide(table: NumberTable) -> bool:
    """Whether the headings are levels.

    Bare numbers after a column of levels are fractiles instead.
    """
    levels = {at: found for at, name in enumerate(table.headings) if (found := level_in(name))}
    if len(levels) < 2:
        return False
    if any(traits.quantity for _level, traits in levels.values()):
        return True
    before = [at for at in table.columns if at < min(levels) and not key_of(table.heading(at))]
    named = [at for at in before if at == before[0] or _said(table, at).names_level]
    is_rising = headers.has_rising_levels(table.headings)
    return is_rising and not any(_holds_figures(table, at) for at in named)


def _said(table: NumberTable, at: int) -> words.Said:
    return words.read_heading(table.heading(at))


def _holds_figures(table: NumberTable, at: int) -> bool:
    samples = list(dict.fromkeys(filter(None, table.with_rows(table.rows[:50]).texts(at))))[:9]
    return 2 * sum(map(is_figure, samples)) > len(samples)


def _no_curves() -> InvalidTable:
    return refusal(
        _(
            "No hazard curve was found. A table needs a column of levels and one of rates, "
            "probabilities or return periods, or else headers such as poe-0.1."
        )
    )


class _HazardTableReader:
    def __init__(self, table: NumberTable) -> None:
        self.table = table
        self.errors, self.notes = CellErrors(), list[str]()
        self.used = set[int]()
        self.title, self.title_lines = headers.traits_of_titles(table)
        self.unclear_titles = tuple(headers.unclear_lines(table, self.title_lines))

    def wide(self) -> Iterator[FoundCurve]:
        table = self.table
        levels = {at: found for at in table.columns if (found := level_in(table.heading(at)))}
        keys = {at: key_of(table.heading(at)) for at in table.columns if at not in levels}
        start = min(levels) if levels[min(levels)][1].quantity else 0
        if odd := [at for at in keys if at > start and not keys[at] and self._is_numeric(at)]:
            message = _("This header is not a level like the others.")
            raise refusal(message, table.heading_row, table.label(odd[0]))
        if len({replace(traits, measure=None) for _level, traits in levels.values()}) > 1:
            message = _("The headers of the levels are not all of one kind.")
            raise refusal(message, table.heading_row)
        self.used.update(table.columns)
        corner = [_said(table, at).traits for at, key in keys.items() if key is None]
        numbers, labels = read_numbers(table, list(levels)), RowLabels(table, keys, self.errors)
        for traits in dict.fromkeys(traits for _level, traits in levels.values()):
            columns = [at for at in levels if levels[at][1] == traits]
            values = np.column_stack([numbers[at] for at in columns])
            scale = np.array([levels[at][0] for at in columns])
            said = reduce(or_, [traits, *corner])
            names = list(map(table.label, columns))
            for index, row in enumerate(table.rows):
                label = labels[index]
                yield FoundCurve(
                    traits=self._agreed(label.traits, said, row.number),
                    levels=scale,
                    values=values[index],
                    rows=[row.number],
                    columns=names,
                    name=_("row %(number)s", number=row.number),
                    location=label.location,
                    component=label.component,
                    unclear=self.unclear_titles,
                )

    def tall(self) -> Iterator[FoundCurve]:
        table = self.table
        keys = {at: key for at in table.columns if (key := key_of(table.heading(at)))}
        pairs = self._pairs([at for at in table.columns if at not in keys and self._is_numeric(at)])
        numeric = sorted({at for level, value in pairs for at in (level, value)})
        labelling = {
            at: keys.get(at)
            for at in table.columns
            if at in keys
            or (at < numeric[-1] and any(table.texts(at)) and not self._is_numeric(at))
        }
        self.used.update(numeric, labelling)
        doubts = self._doubt_fractiles(pairs)
        weight_row = self._row_of_weights(numeric[0])
        numbers = read_numbers(table, numeric)
        shared_values = len({value for _level, value in pairs}) < len(pairs)
        for label, indices in self._groups(labelling, skip=weight_row).items():
            rows = [table.rows[index].number for index in indices]
            for (level, value), said in pairs.items():
                if weight_row is not None and not np.isnan(weight := numbers[value][weight_row]):
                    said = CurveTraits(statistic="branch", weight=float(weight)) | said
                levels, values = numbers[level][indices], numbers[value][indices]
                if not shared_values and (lone := np.isnan(levels) & ~np.isnan(values)).any():
                    message = _("This row has a value, but no level.")
                    raise refusal(message, rows[lone.argmax()], table.label(level))
                name = table.label(level if shared_values else value)
                traits = self._agreed(label.traits, said, rows[0])
                yield FoundCurve(
                    traits=traits,
                    levels=levels,
                    values=values,
                    rows=rows,
                    columns=[name],
                    name=name,
                    location=label.location,
                    component=label.component,
                    unclear=(*self._unclear(level, value, traits), *self.unclear_titles, *doubts),
                )

    def _doubt_fractiles(self, pairs: dict[tuple[int, int], CurveTraits]) -> list[UnclearText]:
        """Take back the fractile of “Sa 5 %” if no other statistic stands beside it."""
        spectral = [p for p, said in pairs.items() if "SA" in ((said | self.title).measure or "")]
        if len({(pairs[pair].statistic, pairs[pair].fractile) for pair in spectral}) != 1:
            return []
        doubts = []
        for pair in spectral:
            for heading in filter(words.may_be_damping, map(self.table.heading, pair)):
                if pairs[pair].fractile:
                    pairs[pair] = replace(pairs[pair], statistic=None, fractile=None)
                    doubts.append(UnclearText("statistic", heading))
        return doubts

    def _agreed(self, of_row: CurveTraits, of_headings: CurveTraits, row: int) -> CurveTraits:
        """What a row, its headings and the titles say together. They must not contradict."""
        if of_row.statistic and of_headings.statistic == "mean":
            # The heading's “mean annual rate” does not make a row's fractile a mean.
            of_headings = replace(of_headings, statistic=None)
        sources = [of_row, of_headings, *[self.title] * bool(self.title_lines)]
        for name in ("measure", "unit", "quantity", "years"):
            stated = list(dict.fromkeys(filter(None, (getattr(each, name) for each in sources))))
            if len(stated) > 1:
                message = _(
                    "The file says both %(first)s and %(second)s of this curve. Correct one.",
                    first=stated[0],
                    second=stated[1],
                )
                raise refusal(message, row)
        return of_row | of_headings | self.title

    def _unclear(self, level: int, value: int, traits: CurveTraits) -> Iterator[UnclearText]:
        """The curve's headings that have words which were not understood."""
        if _said(self.table, level).unread:
            yield UnclearText("measure", self.table.heading(level))
        if _said(self.table, value).unread and traits.statistic != "branch":
            option = "quantity" if traits.statistic else "statistic"
            yield UnclearText(option, self.table.heading(value))

    def _is_numeric(self, at: int) -> bool:
        if _holds_figures(self.table, at):
            return True
        # A column whose header names a quantity holds numbers. Its other cells are errors.
        return bool(_said(self.table, at).traits.quantity and any(self.table.texts(at)))

    def _pairs(self, numeric: Sequence[int]) -> dict[tuple[int, int], CurveTraits]:
        """The columns of each curve's levels and values, and what their headers say."""
        said = {at: _said(self.table, at).traits for at in numeric}
        counted = [at for at in numeric if said[at].quantity]
        levels = [at for at in numeric if at not in counted and _said(self.table, at).names_level]
        if len(numeric) < 2 or len(counted) == len(numeric):
            raise _no_curves()
        if not levels:
            self._check_order_of_titles(counted)
            levels = [next(at for at in numeric if at not in counted)]
            name = self.table.label(levels[0])
            self.notes.append(_("The column “%(name)s” was read as the levels.", name=name))
        if len(levels) > 1 and not counted:
            # The first holds the levels only if each of the others is another measure's curve.
            if said[levels[0]].measure or not all(said[at].measure for at in levels[1:]):
                raise _no_curves()
            levels = levels[:1]
        if len(levels) > 1:
            return self._by_levels(levels, counted, said)
        [level] = levels
        values = [at for at in numeric if at != level and (at in counted or said[at].statistic)]
        if not counted:
            values = [at for at in numeric if at != level and (at > level or len(numeric) == 2)]
        if not values:
            raise _no_curves()
        # In “mean rate, 16 %, 84 %”, the first header's quantity applies to all.
        shared = {(said[at].quantity, said[at].years) for at in counted}
        quantity, years = shared.pop() if len(shared) == 1 else (None, None)
        applies_to_all = counted and all(said[at].statistic for at in counted)
        common = CurveTraits(quantity=quantity, years=years) if applies_to_all else CurveTraits()
        of_level = said[level].only("measure", "unit")
        if len(values) == 1:
            of_level = replace(said[level], years=None)
        return {
            (level, at): self._of_pair(of_level, said[at]) | common
            for at in _without_repeated_curves(values, said)
        }

    def _check_order_of_titles(self, counted: Sequence[int]) -> None:
        """Refuse unnamed columns below a line that names the values before the levels."""
        for line in [] if counted else self.table.titles[-2:]:
            parts = line.text[: words.MAX_LENGTH].split()
            starts = (words.read_heading(" ".join(parts[:end])) for end in range(len(parts)))
            if words.read_heading(line.text).names_level and any(
                each.traits.quantity and not each.names_level for each in starts
            ):
                message = _(
                    "It is not clear which heading goes with which column. Put semicolons between "
                    "the headings and between the numbers."
                )
                raise refusal(message, line.number)

    def _by_levels(
        self, levels: Sequence[int], counted: Sequence[int], said: dict[int, CurveTraits]
    ) -> dict[tuple[int, int], CurveTraits]:
        """Pair columns of levels with one shared column of values, or each with the next."""
        if len(values := _without_repeated_curves(counted, said)) == 1:
            return {(at, values[0]): self._of_pair(said[at], said[values[0]]) for at in levels}
        if [at + 1 for at in levels] == list(counted):
            return {(at, at + 1): self._of_pair(said[at], said[at + 1]) for at in levels}
        raise refusal(
            _("It is not clear which levels go with which values. Keep one column of levels."),
            self.table.heading_row,
        )

    def _of_pair(self, of_level: CurveTraits, of_value: CurveTraits) -> CurveTraits:
        """What the headings of a curve's two columns say together."""
        first, second = (of_level, of_value) if of_level.statistic else (of_value, of_level)
        if first.statistic == "mean" and second.statistic:
            first, second = second, first
        self._agreed(first, second, self.table.heading_row or 1)
        return first | second

    def _row_of_weights(self, first: int) -> int | None:
        """The index of a row named “weight” among side-by-side branches. Its name is blanked."""
        for index, cell in enumerate(self.table.texts(first)):
            if cell and not is_figure(cell) and key_of(cell) == "weight":
                self.table.rows[index].cells[first] = ""
                return index
        return None

    def _groups(self, keys: dict[int, str | None], skip: int | None) -> dict[RowLabel, list[int]]:
        labels = RowLabels(self.table, keys, self.errors)
        alike = defaultdict(list)
        for index in range(len(self.table.rows)):
            if index != skip:
                alike[tuple(texts[index] for texts in labels.texts.values())].append(index)
        groups: dict[RowLabel, list[int]] = defaultdict(list)
        for indices in alike.values():
            groups[labels[indices[0]]] += indices
        return groups


def _without_repeated_curves(values: Sequence[int], said: dict[int, CurveTraits]) -> list[int]:
    """Drop the columns that repeat a curve as another quantity. Rates are preferred."""

    def rank(at: int) -> int:
        return _PREFERRED.index(said[at].quantity or "rate")

    def curve(at: int) -> CurveTraits:
        return replace(said[at], quantity=None, years=None)

    def repeats(at: int, other: int) -> bool:
        differs = (said[at].quantity, said[at].years) != (said[other].quantity, said[other].years)
        return differs and curve(at) == curve(other) and (rank(other), other) < (rank(at), at)

    return [at for at in values if not any(repeats(at, other) for other in values)]
