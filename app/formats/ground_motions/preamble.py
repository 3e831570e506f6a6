"""The bare count and time step that some programs write above a record's samples."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from app.core.errors import Invalid
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.ground_motions import header, text
from app.formats.ground_motions.found import LONGEST_STEP, MIN_SAMPLES, SHORTEST_STEP, RecordOptions
from app.formats.number_tables.table import NumberTable

_COUNT = re.compile("[1-9][0-9]{1,8}")
_ROUND = re.compile(r"[0-9]?[.,]0*[0-9]{1,3}0*(?:[eE]-0?[1-4])?|[1-9][eE]-0?[1-4]")


@dataclass(frozen=True)
class Announced:
    """What the lines above the samples say of them."""

    count: int | None
    dt: float | None


def without_count_and_step(
    table: NumberTable, stated: RecordOptions
) -> tuple[NumberTable, Announced]:
    """Take off a count and a step. Where they may be samples too, the user is asked."""
    titles = [line.text for line in (*table.titles, *table.heading_lines)]
    titled = Announced(header.announced_count(titles), header.announced_step(titles))
    tops = [_Top(table, lines, titled.dt or stated.dt) for lines in (2, 1)]
    top = next((top for top in tops if top.is_possible()), None)
    if top is None and stated.count_or_step:
        message = _("No count or time step was found at the top. Remove these lines yourself.")
        raise Invalid.at("count_or_step", message, "conflict")
    if top is None or stated.count_or_step is False:
        return table, titled
    written = shortened(" ".join(top.cells))
    if not (stated.count_or_step or top.is_certain()):
        if not top.is_likely() or titled.count in _sizes(table):
            return table, titled
        message = _(
            "“%(text)s” at the top may be a count or a time step instead of samples. State "
            "whether the file begins with a count or a time step.",
            text=written,
        )
        raise Invalid.at("count_or_step", message, "question")
    table.reading_notes.append(_("“%(text)s” at the top was not read as samples.", text=written))
    own = header.agreed_step(top.steps[0], titled.dt) if top.steps else titled.dt
    return top.rest, Announced(top.counts[0] if top.counts else titled.count, own)


class _Top:
    """A table's first lines, taken as a count, a step or both."""

    def __init__(self, table: NumberTable, lines: int, dt: float | None) -> None:
        self.lines, self.dt = lines, dt
        self.cells = _filled(table, lines)
        self.rest = table.with_rows(table.rows[lines:])
        self.samples = _filled(self.rest, 100)
        sizes = _sizes(self.rest) if any(_value(cell) >= 10 for cell in self.cells) else ()
        self.counts = [
            int(_value(cell))
            for cell in self.cells
            if _COUNT.fullmatch(cell) or _value(cell) in sizes
        ]
        self.steps = [_value(cell) for cell in self.cells if self._is_a_step(cell)]
        self.is_counted = any(count in sizes for count in self.counts)
        self.has_others = len(self.cells) > len(self.counts) + len(self.steps)
        self.is_alone = len(self.cells) == lines

    def is_possible(self) -> bool:
        if len(self.samples) < MIN_SAMPLES or len(self.counts) > 1 or len(self.steps) > 1:
            return False
        if self.has_others:
            return self.lines == 1 and self.is_counted and bool(self.steps)
        return len(self.cells) >= self.lines

    def is_certain(self) -> bool:
        if self.has_others:
            return False
        if not self.counts:
            return self.rest.width > 1 or self._is_written_otherwise()
        pointed = sum(bool(re.search("[.,]", cell)) for cell in self.samples)
        stands_out = 10 * pointed > 9 * len(self.samples)
        is_about_right = self.counts[0] > len(self.rest.rows) / 2 > 50
        return self.is_counted or (stands_out and (bool(self.steps) or is_about_right))

    def is_likely(self) -> bool:
        is_usual = any(_is_usual(step) or self._is_the_step(step) for step in self.steps)
        return is_usual and (self.is_alone or self.is_counted or self.rest.width == 1)

    def _is_a_step(self, cell: str) -> bool:
        step = _value(cell)
        return SHORTEST_STEP <= step <= LONGEST_STEP and (
            bool(_ROUND.fullmatch(cell)) or _is_usual(step) or self._is_the_step(step)
        )

    def _is_the_step(self, value: float) -> bool:
        return math.isclose(value, self.dt or 0, rel_tol=1e-3)

    def _is_written_otherwise(self) -> bool:
        """Whether the samples all have one format, and a usual step above them has another."""
        formats = _formats(self.samples)
        is_fixed = len(formats) == 1 and len(self.samples) >= 20
        return is_fixed and formats != _formats(self.cells) and self.is_likely()


def _filled(table: NumberTable, lines: int) -> list[str]:
    return [cell for row in table.rows[:lines] for cell in row.cells if cell]


def _sizes(table: NumberTable) -> tuple[int, int]:
    """The number of samples, if they stand in a column and if they run on."""
    return len(table.rows), sum(sum(map(bool, row.cells)) for row in table.rows)


def _value(cell: str) -> float:
    cell = cell.replace(",", ".")
    value = float(cell.lower().replace("d", "e")) if text.is_number(cell) else math.nan
    return value if math.isfinite(value) else math.nan


def _is_usual(step: float) -> bool:
    """Whether the step gives a whole number of samples a second, up to 1000."""
    return step >= 0.001 and math.isclose(1 / step, round(1 / step), rel_tol=1e-9)


def _formats(cells: Sequence[str]) -> set[str]:
    """The numbers from their decimal sign on, without their digits and signs."""
    return {re.sub("[-+0-9]", "0", cell.lstrip("-+0123456789")) for cell in cells}
