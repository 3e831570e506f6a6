"""Which columns of a hazard table form a curve, and what their headings say of it."""

from collections.abc import Sequence
from dataclasses import replace

from app.core.errors import InvalidTable
from app.core.language.catalog import _
from app.formats.hazard import headers, words
from app.formats.hazard.found import (
    CurveTraits,
    UnclearText,
)
from app.formats.number_tables.table import NumberTable
from app.formats.tables.errors import refusal

_PREFERRED = ("rate", "probability", "return_period")


def said_above(table: NumberTable, at: int) -> words.Said:
    return words.read_heading(table.heading(at))


def no_curves() -> InvalidTable:
    return refusal(
        _(
            "No hazard curve was found. A table needs a column of levels and one of rates, "
            "probabilities or return periods, or else headers such as poe-0.1."
        )
    )


class Pairing:
    """Pairs a table's columns of levels and of values, and holds each pair against the titles."""

    def __init__(self, table: NumberTable) -> None:
        self.table = table
        self.notes = list[str]()
        self.title, self.title_lines = headers.traits_of_titles(table)

    def pairs(self, numeric: Sequence[int]) -> dict[tuple[int, int], CurveTraits]:
        """The columns of each curve's levels and values, and what their headers say."""
        said = {at: said_above(self.table, at).traits for at in numeric}
        counted = [at for at in numeric if said[at].quantity]
        levels = [
            at for at in numeric if at not in counted and said_above(self.table, at).names_level
        ]
        if len(numeric) < 2 or len(counted) == len(numeric):
            raise no_curves()
        if not levels:
            self._check_order_of_titles(counted)
            levels = [next(at for at in numeric if at not in counted)]
            name = self.table.label(levels[0])
            self.notes.append(_("The column “%(name)s” was read as the levels.", name=name))
        if len(levels) > 1 and not counted:
            # The first holds the levels only if each of the others is another measure's curve.
            if said[levels[0]].measure or not all(said[at].measure for at in levels[1:]):
                raise no_curves()
            levels = levels[:1]
        if len(levels) > 1:
            return self._by_levels(levels, counted, said)
        [level] = levels
        values = [at for at in numeric if at != level and (at in counted or said[at].statistic)]
        if not counted:
            values = [at for at in numeric if at != level and (at > level or len(numeric) == 2)]
        if not values:
            raise no_curves()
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
        self.agreed(first, second, self.table.heading_row or 1)
        return first | second

    def doubt_fractiles(self, pairs: dict[tuple[int, int], CurveTraits]) -> list[UnclearText]:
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

    def agreed(self, of_row: CurveTraits, of_headings: CurveTraits, row: int) -> CurveTraits:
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
