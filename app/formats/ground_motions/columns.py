"""Plain columns of numbers. The user states the unit, the column and the time step."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.core.errors import FieldError, Invalid
from app.core.language.catalog import _
from app.domain.arrays import Floats
from app.formats.ground_motions import text
from app.formats.ground_motions.found import (
    MAX_SAMPLES,
    MIN_SAMPLES,
    UNITS,
    FoundRecord,
    RecordOptions,
    time_step_conflict,
)
from app.formats.ground_motions.text import MAX_HEADER, TextLine, refusal
from app.formats.ground_motions.units import agreed_unit, not_acceleration, unit_named

MAX_COLUMNS = 20
TIME_TOLERANCE = 0.05
"""The tolerance on evenly spaced times, as a share of the time step."""

_NO_VALUE = re.compile(r"[-+]?(nan|inf(inity)?)|#?n/a|#[a-z/0]+[!?]|\*+", re.I)
_BARE_COMMA = re.compile(r"^\s*+[-+]?[0-9]++,[0-9]", re.M)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
_OTHER_SERIES = re.compile(r"\W*(vel|disp|geschw|verschieb|vitesse|déplac|spostam)", re.I)


@dataclass(frozen=True)
class _Dialect:
    separator: str | None
    """The sign between columns, or None if white space separates them."""
    decimal_comma: bool

    def cells(self, line: TextLine) -> list[str]:
        if self.separator is None:
            cells = [word.strip('"') for word in text.words(line.text)]
        else:
            row = next(csv.reader([line.text], delimiter=self.separator, skipinitialspace=True))
            cells = [cell.strip() for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def with_decimal_point(self, cell: str) -> str:
        return cell.replace(",", ".") if self.decimal_comma else cell

    def is_data(self, line: TextLine) -> bool:
        cells = [self.with_decimal_point(cell) for cell in self.cells(line) if cell]
        return (
            bool(cells)
            and text.is_number(cells[0])
            and 2 * sum(map(text.is_number, cells)) >= len(cells)
        )

    def is_damaged(self, line: TextLine, *, like: TextLine) -> bool:
        """Whether the line is a sample with an error, which must not be taken for a header."""
        cells = [self.with_decimal_point(cell) for cell in self.cells(line)]
        if len(cells) != len(self.cells(like)) or re.search("[:=]", line.text):
            return False
        return any(text.is_number(cell) or _NO_VALUE.fullmatch(cell) for cell in cells)


@dataclass(frozen=True)
class _Table:
    dialect: _Dialect
    header: list[str]
    lines: Sequence[TextLine]
    rows: list[list[str]]

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def column(self, number: int, *, at: str) -> Floats:
        if number > self.width:
            message = _("The file's last column is number %(number)s.", number=self.width)
            raise Invalid.at(at, message)
        cells = (self.dialect.with_decimal_point(row[number - 1]) for row in self.rows)
        return np.array([text.number(c, n) for c, (n, _t) in zip(cells, self.lines, strict=True)])

    def heading(self, number: int) -> str:
        return self.header[number - 1] if len(self.header) == self.width else ""


def read_columns(lines: Sequence[TextLine], stated: RecordOptions) -> FoundRecord:
    table = _table([line for line in lines if not _is_comment(line.text.lstrip())], stated)
    column = stated.column or (1 if table.width == 1 else None)
    _require_stated(stated, column)
    assert column
    values, heading = table.column(column, at="column"), table.heading(column)
    if len(values) > 10 and (np.diff(values) > 0).all():
        raise Invalid.at("column", _("This column only rises: it holds times, not accelerations."))
    if _OTHER_SERIES.match(heading):
        raise not_acceleration(heading)
    written = next((unit for unit in _BRACKETED.findall(heading) if unit_named(unit)), None)
    with np.errstate(over="ignore", invalid="ignore"):
        unit = agreed_unit(written, stated.unit)
        return FoundRecord(_step(table, stated), values * UNITS[unit], "columns", unit=unit)


def _is_comment(line: str) -> bool:
    """Whether the line is a comment. A spreadsheet's error, such as #DIV/0!, is not one."""
    return line.startswith("#") and not _NO_VALUE.match(line)


def _require_stated(stated: RecordOptions, column: int | None) -> None:
    """Raise Invalid with a question for each input that the user has yet to state."""
    questions = {}
    if stated.unit is None:
        questions["unit"] = _("State the unit of the accelerations.")
    if column is None:
        questions["column"] = _("State which column holds the accelerations.")
    if stated.dt is None and stated.time_column is None:
        questions["dt"] = _("State the time step, or the column that holds the times.")
    if questions:
        raise Invalid([FieldError((name,), words, "question") for name, words in questions.items()])


def _table(lines: Sequence[TextLine], stated: RecordOptions) -> _Table:
    if len(lines) > MAX_SAMPLES + MAX_HEADER:
        raise text.too_many()
    dialect = _dialect([line.text for line in lines[len(lines) // 2 :][:200]], stated)
    start = next((at for at, line in enumerate(lines[:MAX_HEADER]) if dialect.is_data(line)), None)
    if start is None or len(lines) - start < MIN_SAMPLES:
        raise refusal(_("This is neither PEER's AT2, nor ESM's ASCII, nor columns of numbers."))
    while start and dialect.is_damaged(lines[start - 1], like=lines[start]):
        start -= 1
    body, rows = lines[start:], []
    for line in body:
        rows.append(dialect.cells(line))
        if len(rows[-1]) > MAX_COLUMNS:
            message = _("A file may have %(limit)s columns at most.", limit=MAX_COLUMNS)
            raise refusal(message, line.number)
    _check_shape(body, rows, dialect)
    return _Table(dialect, dialect.cells(lines[start - 1]) if start else [], body, rows)


def _dialect(sample: list[str], stated: RecordOptions) -> _Dialect:
    joined = "\n".join(sample)
    has_points = "." in joined
    if ";" in joined:
        return _Dialect(";", not has_points)
    if re.search(r"\S *+\t", joined) and not re.search(r"\t\t|[0-9] ++[-+.0-9]", joined):
        return _Dialect("\t", not has_points)
    if "," not in joined or (not has_points and re.search(r"[0-9][ \t]++[-+0-9]", joined)):
        return _Dialect(None, "," in joined)
    if (
        has_points
        or ",-" in joined
        or any(line.count(",") > 1 for line in sample)
        or not _BARE_COMMA.search(joined)
    ):
        return _Dialect(",", not has_points)
    if stated.decimal_sign is None:
        message = _("The comma may be a decimal sign, or part two columns. State the decimal sign.")
        raise Invalid.at("decimal_sign", message, "question")
    return _Dialect(None, True) if stated.decimal_sign == "," else _Dialect(",", False)


def _check_shape(lines: Sequence[TextLine], rows: list[list[str]], dialect: _Dialect) -> None:
    [(width, _count)] = Counter(map(len, rows)).most_common(1)
    for at, (line, row) in enumerate(zip(lines, rows, strict=True)):
        if width == 1 and at and line.number > lines[at - 1].number + 1:
            message = _("A sample may be missing here. Remove the line if none is.")
            raise refusal(message, line.number - 1)
        if len(row) == width:
            continue
        if line is lines[-1] and len(row) < width and dialect.is_data(line):
            raise text.cut_off(line.number)
        message = _(
            "The number of values is %(found)s here and %(width)s in most lines. Each line must "
            "hold one sample.",
            found=len(row),
            width=width,
        )
        raise refusal(message, line.number)


def _step(table: _Table, stated: RecordOptions) -> float:
    if stated.time_column is None:
        assert stated.dt
        if table.width > 1 and stated.column != 1:
            _check_against_first_column(table, stated.dt)
        return stated.dt
    times = table.column(stated.time_column, at="time_column")
    if not times[-1] > times[0] or np.median(np.diff(times)) <= 0:
        raise Invalid.at("time_column", _("This column does not rise: it holds no times."))
    step = float(times[-1] - times[0]) / (len(times) - 1)
    for candidate in (stated.dt,) if stated.dt else (float(f"{step:.3g}"), step):
        if _fits(times, candidate):
            return candidate
    if _fits(times, step):
        raise time_step_conflict(step)
    odd = np.abs(np.diff(times) - np.median(np.diff(times)))
    first = int((odd >= odd.max() / 2).argmax()) + 1
    time, before = f"{times[first]:.8g}", f"{times[first - 1]:.8g}"
    message = _(
        "The times are not evenly spaced: %(time)s follows %(before)s.", time=time, before=before
    )
    raise refusal(message, table.lines[first].number, "uneven_times")


def _fits(times: Floats, step: float) -> bool:
    return bool(
        np.abs(times - times[0] - step * np.arange(len(times))).max() <= TIME_TOLERANCE * step
    )


def _check_against_first_column(table: _Table, dt: float) -> None:
    """Refuse a stated time step that contradicts evenly spaced times in the first column.

    Steps of 0.5 or more are ignored there, since they are sample numbers or milliseconds.
    """
    if all(text.is_number(table.dialect.with_decimal_point(row[0])) for row in table.rows):
        times = table.column(1, at="column")
        step = float(times[-1] - times[0]) / (len(times) - 1)
        if 0 < step < 0.5 and _fits(times, step) and not _fits(times, dt):
            raise time_step_conflict(step)
