"""Hazard curves in a table, OpenQuake's CSV among them.

In a wide table the levels are headers and each row is a curve. In a tall one each row is a point:
of several curves side by side, or of the curve that its labels name.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import or_

import numpy as np

from app.core.language.catalog import _
from app.formats.hazard import headers
from app.formats.hazard.columns import RowLabel, RowLabels, read_numbers
from app.formats.hazard.found import (
    CurveTraits,
    FoundCurve,
    HazardFileContents,
    HazardOptions,
    UnclearText,
)
from app.formats.hazard.headers import is_figure, key_of, level_in
from app.formats.hazard.pairing import Pairing, no_curves, said_above
from app.formats.number_tables.table import NumberTable
from app.formats.tables.errors import CellErrors, refusal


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
        raise no_curves()
    notes = table.notes(reader.used, used_lines=reader.pairing.title_lines)
    return HazardFileContents(curves, [*reader.pairing.notes, *notes])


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
    named = [at for at in before if at == before[0] or said_above(table, at).names_level]
    is_rising = headers.has_rising_levels(table.headings)
    return is_rising and not any(_holds_figures(table, at) for at in named)


def _holds_figures(table: NumberTable, at: int) -> bool:
    samples = list(dict.fromkeys(filter(None, table.with_rows(table.rows[:50]).texts(at))))[:9]
    return 2 * sum(map(is_figure, samples)) > len(samples)


class _HazardTableReader:
    def __init__(self, table: NumberTable) -> None:
        self.table = table
        self.errors = CellErrors()
        self.used = set[int]()
        self.pairing = Pairing(table)
        self.unclear_titles = tuple(headers.unclear_lines(table, self.pairing.title_lines))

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
        corner = [said_above(table, at).traits for at, key in keys.items() if key is None]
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
                    traits=self.pairing.agreed(label.traits, said, row.number),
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
        pairs = self.pairing.pairs(
            [at for at in table.columns if at not in keys and self._is_numeric(at)]
        )
        numeric = sorted({at for level, value in pairs for at in (level, value)})
        labelling = {
            at: keys.get(at)
            for at in table.columns
            if at in keys
            or (at < numeric[-1] and any(table.texts(at)) and not self._is_numeric(at))
        }
        self.used.update(numeric, labelling)
        doubts = self.pairing.doubt_fractiles(pairs)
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
                traits = self.pairing.agreed(label.traits, said, rows[0])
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

    def _unclear(self, level: int, value: int, traits: CurveTraits) -> Iterator[UnclearText]:
        """The curve's headings that have words which were not understood."""
        if said_above(self.table, level).unread:
            yield UnclearText("measure", self.table.heading(level))
        if said_above(self.table, value).unread and traits.statistic != "branch":
            option = "quantity" if traits.statistic else "statistic"
            yield UnclearText(option, self.table.heading(value))

    def _is_numeric(self, at: int) -> bool:
        if _holds_figures(self.table, at):
            return True
        # A column whose header names a quantity holds numbers. Its other cells are errors.
        return bool(said_above(self.table, at).traits.quantity and any(self.table.texts(at)))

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
