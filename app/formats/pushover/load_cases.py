"""Chooses one of a table's load cases. A column names them, or each is a block under a title."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise

import numpy as np

from app.core.errors import Invalid
from app.core.language.catalog import _
from app.core.text_folding import folded
from app.formats.number_tables.headings import parse_heading, parse_title
from app.formats.number_tables.layout import figures_in, find_layout
from app.formats.number_tables.lines import Line
from app.formats.number_tables.table import NumberTable
from app.formats.pushover import headings
from app.formats.tables.table import listed

MAX_BLOCKS = 100


@dataclass(frozen=True)
class _Block:
    above: list[Line]
    """Its titles and headings."""
    points: list[Line]


def one_block(table: NumberTable, chosen: str | None) -> tuple[NumberTable, Line] | None:
    """The chosen block as a table of its own, and its title. None unless there are several."""
    blocks = _blocks(table)
    titles = _titles(blocks) if 1 < len(blocks) <= MAX_BLOCKS else []
    if not titles:
        return None
    names = [" ".join(re.sub(r'[;|"]', " ", title.text).strip(", ").split()) for title in titles]
    names = [
        f"{name} ({at})" if names.count(name) > 1 else name for at, name in enumerate(names, 1)
    ]
    at = names.index(_choose(table, names, chosen))
    own = [line for line in blocks[at].above if line != titles[at]]
    # The top of the file holds for each block, unless the block has such lines of its own.
    replaced = [kind for kind in (_is_heading, _has_units) if any(map(kind, own))]
    shared = [
        line
        for line in (blocks[0].above if at else ())
        if line != titles[0] and not any(kind(line) for kind in replaced)
    ]
    lines = [*sorted(shared + own, key=_is_heading), *blocks[at].points]
    layout = find_layout(lines, table.separator, headings.is_known)
    return replace(table, **vars(layout)), titles[at]


def one_by_column(
    table: NumberTable, columns: tuple[int, int], chosen: str | None
) -> tuple[NumberTable, list[int]]:
    """The rows of one load case, and the columns that name it."""
    naming = [at for at in table.columns if at not in columns and _names_cases(table, at, columns)]
    if not naming:
        if chosen:
            raise Invalid.at("load_case", _("The curve names no load cases."), "unused")
        return table, []
    labels = [
        " ".join(row) for row in zip(*(_filled_down(table, at) for at in naming), strict=True)
    ]
    cases = list(dict.fromkeys(labels))
    if len(cases) == 1 and not chosen:
        return table, naming
    case = _choose(table, cases, chosen)
    rows = [row for row, label in zip(table.rows, labels, strict=True) if label == case]
    return table.with_rows(rows), naming


def _choose(table: NumberTable, cases: list[str], chosen: str | None) -> str:
    """The case with this name, or with words that no other has. A note names the others."""
    wanted = _words(chosen or "")
    alike = (
        [case for case in cases if case == chosen]
        or [case for case in cases if _words(case) == wanted]
        or [case for case in cases if set(wanted) <= set(_words(case))]
    )
    if len(alike) != 1 or not wanted:
        message = _("Say which load case to use. There are: %(names)s.", names=listed(cases))
        raise Invalid.at("load_case", message, "question")
    if others := [case for case in cases if case != alike[0]]:
        table.reading_notes.append(
            _("Load cases that were not read: %(names)s.", names=listed(others))
        )
    return alike[0]


def _words(name: str) -> list[str]:
    return re.findall(r"[^\s:=,]+", folded(name))


def _blocks(table: NumberTable) -> list[_Block]:
    """The table, cut wherever the curve starts anew below lines of text."""
    points = {row.number for row in table.rows if len(figures_in(row)) > 1}
    lines = sorted((*table.titles, *table.heading_lines, *table.rows, *table.remarks))
    blocks: list[_Block] = []
    between: list[Line] = []
    for are_points, group in groupby(lines, lambda line: line.number in points):
        run = list(group)
        if not are_points:
            between = run
            continue
        if blocks and not _starts_anew(blocks[-1].points[-1], run[0]):
            blocks[-1].points.extend(between + run)
        else:
            blocks.append(_Block(between, run))
        between = []
    if blocks:
        blocks[-1].points.extend(between)
    return blocks


def _starts_anew(last: Line, first: Line) -> bool:
    """Whether no value grows from one point to the next, and one falls to less than half."""
    pairs = [
        (_size(last.cells[at]), _size(first.cells[at]))
        for at in figures_in(last) & figures_in(first)
    ]
    return any(new < old / 2 for old, new in pairs) and not any(new > old > 0 for old, new in pairs)


def _size(figure: str) -> float:
    """Roughly how large a number is, before its decimal sign is settled."""
    try:
        return abs(float(re.sub(r"['’ ]|[.,](?=.*[.,])", "", figure).replace(",", ".")))
    except ValueError:
        return 0


def _titles(blocks: Sequence[_Block]) -> list[Line]:
    """The line that names each block. Empty if a block has none."""
    in_all = set.intersection(*({line.text for line in block.above} for block in blocks))

    def rank(line: Line) -> tuple[bool, bool, bool, int]:
        is_own = line.text not in in_all
        return is_own, headings.speaks_of_a_case(line.text), not _has_units(line), line.number

    named = [[line for line in block.above if _may_be_title(line)] for block in blocks]
    return [max(lines, key=rank) for lines in named] if all(named) else []


def _may_be_title(line: Line) -> bool:
    return bool(parse_title(line.text).words) and not _is_heading(line)


def _is_heading(line: Line) -> bool:
    """Whether the line names both columns, or only their units."""
    cells = [cell for cell in line.cells[:40] if cell]
    are_units = _has_units(line) and not parse_heading(line.text).words
    return len(cells) > 1 and (are_units or headings.known(cells) == 2)


def _has_units(line: Line) -> bool:
    return bool(parse_title(line.text).units)


def _names_cases(table: NumberTable, at: int, columns: tuple[int, int]) -> bool:
    """Whether the heading says so, or the curve starts anew wherever the column's text changes."""
    if headings.is_case(parse_heading(table.heading(at))):
        return True
    changes = [i for i, (a, b) in enumerate(pairwise(_filled_down(table, at)), 1) if a != b]
    if at in table.number_columns or not changes:
        return False
    sizes = np.abs(table.numbers(columns[:1], gaps=True)[0])
    return all(sizes[i] < sizes[i - 1] / 2 for i in changes)


def _filled_down(table: NumberTable, at: int) -> list[str]:
    """A column's texts. A name that stands only in its first row holds for those below."""
    texts: Iterator[str] = accumulate(table.texts(at), lambda above, own: own or above)
    return list(texts)
