"""A record as a table of numbers: in a column, or running on from line to line.

What the file's headings and titles do not state, the user does.
"""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from app.core.errors import FieldError, Invalid, InvalidTable
from app.core.language.catalog import _
from app.domain.arrays import Floats
from app.formats.ground_motions import header, text
from app.formats.ground_motions.found import (
    MAX_SAMPLES,
    MIN_SAMPLES,
    FoundRecord,
    RecordOptions,
    time_step_conflict,
)
from app.formats.ground_motions.preamble import Announced, without_count_and_step
from app.formats.ground_motions.text import refusal
from app.formats.ground_motions.times import even_step, fits, step_of
from app.formats.ground_motions.wrapping import FEWEST_LINES, runs_on
from app.formats.number_tables.headings import ACCELERATIONS, SECONDS, parse_heading
from app.formats.number_tables.layout import figures_in, is_figure, width_of
from app.formats.number_tables.lines import SPACES
from app.formats.number_tables.table import NumberTable, TableKind, by_line, open_numbers
from app.formats.tables.errors import Question

MAX_COLUMNS = 20

_KIND = TableKind(
    is_known=header.is_known, max_rows=MAX_SAMPLES + 2, too_many=text.too_many, lone_comma=None
)
_END_MARK = re.compile(r"-?9{3,}(?:[.,][09]*)?")
_ONLY_RISES = 10
"""More samples than this that only rise are no accelerations."""


def read_columns(source: bytes | str, stated: RecordOptions) -> FoundRecord:
    try:
        table = open_numbers(source, _KIND, sheet=stated.sheet, decimal_sign=stated.decimal_sign)
        with np.errstate(over="ignore", invalid="ignore"):
            return _record(*without_count_and_step(_with_decimal_sign(table), stated), stated)
    except Question as question:
        raise Invalid.at(question.option, str(question), "question") from None
    except InvalidTable as invalid:
        raise refusal(by_line(invalid)) from None


def _record(table: NumberTable, announced: Announced, stated: RecordOptions) -> FoundRecord:
    _check_shape(table)
    titles = [line.text for line in (*table.titles, *table.remarks)]
    heading_lines = [line.text for line in table.heading_lines]
    if table.separator == SPACES and not all(map(header.is_known, table.headings)):
        # A title may happen to have a word for each column.
        titles += heading_lines
    dt = header.agreed_step(announced.dt, stated.dt)
    time = _time_column(table, stated)
    series = [at for at in table.number_columns if at != time and not _is_time(table, at)]
    if not series:
        raise _holds_times()
    is_wrapped = _is_wrapped(table, series, announced, stated)
    column = series[0] if is_wrapped else _column(table, series, stated)
    heading = parse_heading("" if column is None else table.heading(column))
    cautions = header.check_series(heading, titles)
    for at in series if is_wrapped else [] if column is None else [column]:
        cautions += header.check_column(parse_heading(table.heading(at)), table.headings)
    unit = header.agreed_unit(heading, titles + heading_lines, stated.unit)
    _require(unit=unit, column=column, dt=dt or time, wrapped=is_wrapped)
    assert unit
    assert column is not None
    values = _wrapped(table, series) if is_wrapped else _series(table, column)
    if announced.count is not None:
        values = text.counted(values, announced.count)
    if time is not None:
        per_line = len(series) if is_wrapped else 1
        dt = _step(table, time, dt and dt * per_line) / per_line
    elif dt and not is_wrapped:
        _check_against_first_column(table, column, dt)
    assert dt is not None
    used = {time, *(series if is_wrapped else [column])}
    notes = cautions + table.notes({at for at in used if at is not None})
    if is_wrapped:
        notes.insert(0, _("The values were read line by line, as one series."))
    return FoundRecord(dt, values * ACCELERATIONS[unit], "columns", unit=unit, notes=notes)


def _with_decimal_sign(table: NumberTable) -> NumberTable:
    """Samples are not grouped in thousands, so the only sign among them is the decimal one."""
    cells = "".join(cell for row in table.rows[:1000] for cell in row.cells if is_figure(cell))
    signs = [sign for sign in (".", ",") if sign in cells]
    if table.decimal_sign or len(signs) != 1:
        return table
    return replace(table, decimal_sign="." if "." in signs else ",")


def _check_shape(table: NumberTable) -> None:
    if not table.number_columns or sum(map(len, map(figures_in, table.rows[:5]))) < MIN_SAMPLES:
        raise refusal(_("This is neither PEER's AT2, nor ESM's ASCII, nor columns of numbers."))
    if table.width > MAX_COLUMNS:
        message = _("A file may have %(limit)s columns at most.", limit=MAX_COLUMNS)
        raise refusal(message, table.rows[0].number)
    last = next(filter(None, reversed(table.rows[-1].cells)), "")
    if _END_MARK.fullmatch(last) and width_of(table.rows[-1].cells) == 1:
        message = _("“%(text)s” looks like a mark for the end, not a sample. Remove it.", text=last)
        raise refusal(message, table.rows[-1].number)
    for above, row in pairwise(table.rows if table.width == 1 else ()):
        if row.number > above.number + 1:
            message = _("A sample may be missing here. Remove the line if none is.")
            raise refusal(message, row.number - 1)


def _time_column(table: NumberTable, stated: RecordOptions) -> int | None:
    headings = {at: parse_heading(table.heading(at)) for at in table.number_columns}
    first = stated.time_column - 1 if stated.time_column else table.number_columns[0]
    if len(headings) > 1 and first in headings and header.names_periods(headings[first]):
        raise header.spectrum(headings[first].text)
    if stated.time_column:
        return _existing(table, stated.time_column, "time_column")
    named = [at for at in headings if _is_time(table, at)]
    if len(named) != 1 or len(headings) < 2 or named[0] + 1 == stated.column:
        return None
    # Times without a unit may be milliseconds or sample numbers, so a stated step goes first.
    gives_way = stated.dt and not (headings[named[0]].units and _even(table, named[0]) is not None)
    return None if gives_way else named[0]


def _is_time(table: NumberTable, at: int) -> bool:
    return header.is_time(parse_heading(table.heading(at)))


def _column(table: NumberTable, series: list[int], stated: RecordOptions) -> int | None:
    if stated.column:
        return _existing(table, stated.column, "column")
    headings = [parse_heading(table.heading(at)) for at in series]
    if len(series) == 1:
        is_unnamed = table.width == 1 or not headings[0].words
        return series[0] if is_unnamed or header.is_known(headings[0].text) else None
    whole = [at for at, h in zip(series, headings, strict=True) if header.is_acceleration(h)]
    return whole[0] if len(whole) == 1 and all(header.is_known(h.text) for h in headings) else None


def _existing(table: NumberTable, number: int, option: str) -> int:
    """The column with this number. Two tabs in a row only align the numbers of a text."""
    has_gaps = table.separator == "\t" and len(table.columns) < table.width - table.columns[0]
    columns = table.columns if has_gaps else range(table.width)
    if number > len(columns):
        message = _("The file's last column is number %(number)s.", number=len(columns))
        raise Invalid.at(option, message)
    return columns[number - 1]


def _is_wrapped(
    table: NumberTable, series: list[int], announced: Announced, stated: RecordOptions
) -> bool | None:
    """Whether the columns `series` are one series. None if the user must say."""
    if len(series) < 2 or stated.wrapped is False:
        return False
    if stated.wrapped:
        if stated.column:
            raise Invalid.at("column", _("This file has one series, and no columns."), "unused")
        return True
    if all(header.is_known(table.heading(at)) for at in series):
        return False
    whole = table.with_rows(table.rows[:-1] if _ends_short(table) else table.rows)
    try:
        values = np.column_stack(whole.numbers(series))
    except InvalidTable:
        return False if stated.column else None
    rising = [even_step(column) is not None for column in values.T]
    if any(rising[1:]) and len(values) > _ONLY_RISES and (rising[0] or stated.time_column):
        _check_one_sample_a_line(table, series[rising.index(True, 1)], series[0])
    if (any(rising) and len(values) > 2) or (stated.column and len(values) < FEWEST_LINES):
        return False
    if announced.count is not None and announced.count > len(table.rows):
        is_wrapped: bool | None = True
    elif (is_wrapped := runs_on(values)) is None and _ends_short(table) and not stated.column:
        is_wrapped = True
    if len(series) < len(table.number_columns):
        return None if is_wrapped else False
    return None if is_wrapped and stated.column else is_wrapped


def _check_one_sample_a_line(table: NumberTable, later: int, first: int) -> None:
    """Refuse pairs of time and acceleration that stand several to a line."""
    whole = table.with_rows(table.rows[:-1])
    times, others = whole.numbers([min(first, table.number_columns[0]), later])
    step = even_step(times) or 0
    if 0.1 * step < others[0] - times[0] < 0.9 * step and fits(others, step):
        message = _("Each line holds several times and samples. Put each pair on its own line.")
        raise refusal(message, table.rows[0].number)


def _require(**known: object) -> None:
    """Raise Invalid with a question for each input that is None."""
    questions = {
        "unit": _("State the unit of the accelerations."),
        "column": _("State which column holds the accelerations."),
        "dt": _("State the time step, or the column that holds the times."),
        "wrapped": _(
            "The values may be one series that runs on from line to line. State whether they are."
        ),
    }
    if asked := [name for name, value in known.items() if value is None]:
        raise Invalid([FieldError((name,), questions[name], "question") for name in asked])


def _ends_short(table: NumberTable) -> bool:
    return width_of(table.rows[-1].cells) <= table.number_columns[-1]


def _series(table: NumberTable, column: int) -> Floats:
    if _ends_short(table) and len(table.rows[-1].cells) <= table.number_columns[-1]:
        raise text.cut_off(table.rows[-1].number)
    [values] = table.numbers([column])
    if len(values) > _ONLY_RISES and (np.diff(values) > 0).all():
        raise _holds_times()
    if len(values) > _ONLY_RISES and table.width > 1 and values.min() > 0 and values.std() > 0:
        table.reading_notes.append(
            _("No value is negative. Check that this is a record, not a spectrum.")
        )
    return values


def _holds_times() -> Invalid:
    return Invalid.at("column", _("This column only rises: it holds times, not accelerations."))


def _wrapped(table: NumberTable, series: list[int]) -> Floats:
    *above, last = table.rows
    filled = [at for at in series if at < width_of(last.cells)]
    lines = np.column_stack(table.with_rows(above).numbers(series))
    return np.append(lines, table.with_rows([last]).numbers(filled))


def _even(table: NumberTable, column: int) -> Floats | None:
    """The column's values, if they are numbers that rise evenly."""
    if not all(map(is_figure, table.texts(column))):
        return None
    [values] = table.numbers([column])
    return values if even_step(values) else None


def _step(table: NumberTable, column: int, stated: float | None) -> float:
    heading = parse_heading(table.heading(column))
    [times] = table.numbers([column])
    seconds = times * SECONDS[heading.unit_among(SECONDS) or "s"]
    return step_of(seconds, [row.number for row in table.rows], stated)


def _check_against_first_column(table: NumberTable, column: int, dt: float) -> None:
    """Refuse a time step that contradicts evenly spaced times in the first column.

    Steps of 0.5 or more are ignored there, since they are sample numbers or milliseconds.
    """
    first = table.number_columns[0]
    if first != column and (times := _even(table, first)) is not None:
        step = even_step(times) or 0
        if step < 0.5 and not fits(times, dt):
            raise time_step_conflict(step)
