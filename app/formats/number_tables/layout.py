"""Tells a table's rows of numbers from its titles, headings and closing remarks.

The commonest arrangement of numbers in a line marks the table. A line beside it that may be a
damaged row is kept as a row, so that it is reported and not lost.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, zip_longest

from app.formats.number_tables.headings import parse_heading
from app.formats.number_tables.lines import NO_VALUE, SPACES, Line, spread

IsKnown = Callable[[str], bool]
"""Whether the caller understands a heading."""

MAX_TITLES = 200

_FIGURE = re.compile(r"[-+]?[.,]?[0-9][-+0-9.,'’eEdD ]*+(?:[·×x*] ?10\S++ ?)?(?:[%‰g]|c?m/s[2²])?")
_MAX_FIGURE_LENGTH = 400
_FILLER = re.compile("text|in|en|a|an|ans|anno|anni|j|jahre?|yr|years?|per|pro|par|/")
_BEFORE_NO_UNIT = r"\s(?![\s(\[%]|(?:in|en) )"
_HEADING_BREAKS = (
    r"\s{2,}|\t",
    r'"\s+"',
    rf"(?<=[)\]])\s*{_BEFORE_NO_UNIT}",
    rf"(?<! in)(?<! en)(?<!\s)\s*{_BEFORE_NO_UNIT}",
)
_MAX_WORDS = 12
_STATES = re.compile(r"[^(\[]*[:=]")


def is_figure(cell: str) -> bool:
    return len(cell) < _MAX_FIGURE_LENGTH and _FIGURE.fullmatch(cell) is not None


def figures_in(line: Line) -> frozenset[int]:
    """The columns in which the line has numbers."""
    cells = () if line.is_comment else line.cells
    return frozenset(at for at, cell in enumerate(cells) if is_figure(cell))


def width_of(cells: Sequence[str]) -> int:
    """The number of cells up to the last one that is filled."""
    return next((at for at in range(len(cells), 0, -1) if cells[at - 1]), 0)


@dataclass(frozen=True)
class Layout:
    titles: list[Line]
    """The lines above the headings."""
    heading_lines: list[Line]
    headings: list[str]
    """One for each column, with its unit. Empty if the table has none."""
    rows: list[Line]
    remarks: list[Line]
    """Comments and repeated headings among the rows, and the lines below them."""


def find_layout(lines: list[Line], separator: str | None, is_known: IsKnown) -> Layout:
    shapes = Counter((figures_in(line), width_of(line.cells)) for line in spread(lines))
    columns, width = max(shapes, key=lambda s: (shapes[s] * len(s[0]), len(s[0])), default=((), 0))
    if not columns:
        return Layout(lines, [], [], [], [])
    return _Finder(lines, frozenset(columns), width, separator, is_known).layout()


@dataclass(frozen=True)
class _Finder:
    lines: list[Line]
    columns: frozenset[int]
    """The columns that hold numbers in a usual row."""
    width: int
    separator: str | None
    is_known: IsKnown

    def layout(self) -> Layout:
        lines = self.lines
        start = self._start()
        top, headings = self._headings(start)
        end = next(at for at in range(len(lines), start, -1) if self._may_be_row(lines[at - 1]))
        repeated = [line.cells for line in lines[top:start]]
        rows: list[Line] = []
        remarks: list[Line] = []
        for line in lines[start:end]:
            (remarks if line.is_comment or line.cells in repeated else rows).append(line)
        return Layout(lines[:top], lines[top:start], headings, rows, remarks + lines[end:])

    def _start(self) -> int:
        lines = self.lines
        first = next(at for at, line in enumerate(lines) if self._is_full(line))
        if not any(map(self._is_known_heading, lines[:first][-MAX_TITLES:])):
            # Numbers may stand among the titles, such as a site's coordinates.
            for at in range(first + 1, min(first + 4, len(lines) - 1)):
                if self._is_known_heading(lines[at]) and self._is_full(lines[at + 1]):
                    return at + 1
        start = first
        while start and self._may_be_row(lines[start - 1]):
            start -= 1
        if start and self._is_known_heading(lines[start - 1]):
            return start
        # Headings may be numbers in part, as in “PGA; mean; 0.84”, and so may titles.
        above = range(start, first)
        known = [at for at in above if self._knows(self._cells(lines[at]) or ())]
        titles = [at for at in above if any(map(_is_a_word, self._own_cells(lines[at])[:1]))]
        return (known[:1] or titles[-1:] or [start - 1])[0] + 1

    def _is_full(self, line: Line) -> bool:
        is_title = (
            len(self.columns) == 1 and len(figures_in(line)) < width_of(line.cells) > self.width
        )
        return self.columns <= figures_in(line) and not is_title

    def _may_be_row(self, line: Line) -> bool:
        if line.is_comment:
            return False
        figures, filled = figures_in(line), sum(map(bool, line.cells))
        if self._is_full(line) or len(figures) == filled:
            return True
        if re.search("[:=]", line.text) and not self._is_like_a_row(line):
            return False
        if self.separator == SPACES and len(line.cells) != self.width:
            return False
        own = self._own_cells(line)
        if any(map(NO_VALUE.fullmatch, own)):
            return True
        is_mistyped = filled == self.width and any(re.match(r"[-+.]*[0-9]\S*$", c) for c in own)
        return bool(figures & self.columns) or (is_mistyped and not _are_units(line.cells))

    def _is_like_a_row(self, line: Line) -> bool:
        """Whether most of its numbers are in place. A label may then hold any sign."""
        return 2 * len(figures_in(line) & self.columns) > len(self.columns) > 1

    def _own_cells(self, line: Line) -> list[str]:
        """The line's cells in the columns of numbers."""
        return [cell for at, cell in enumerate(line.cells) if at in self.columns]

    def _knows(self, cells: Sequence[str]) -> bool:
        return any(self.is_known(cell) for cell in cells if cell and not is_figure(cell))

    def _is_known_heading(self, line: Line) -> bool:
        return not figures_in(line) and self._knows(self._cells(line) or ())

    def _headings(self, start: int) -> tuple[int, list[str]]:
        """The index of the first line of headings, and each column's heading."""
        top, headings = start, list[str]()
        for at in range(start - 1, max(start - 4, -1), -1):
            line = self.lines[at]
            cells = self._cells(line)
            if cells is None and not headings and at == start - 1 and _are_units(line.cells):
                # Too few units to tell their columns. They hold for all, as a title's do.
                continue
            if cells is None or (headings and not self._completes(cells, headings)):
                break
            top, headings = at, _joined(cells, headings)
        return top, headings

    def _completes(self, upper: Sequence[str], lower: Sequence[str]) -> bool:
        """Whether a line belongs to the headings below it, and is no title."""
        is_known = all(self.is_known(cell) for cell in upper if cell)
        return _are_units(lower) or (self.width > 1 and is_known)

    def _cells(self, line: Line) -> list[str] | None:
        """The line as one heading for each column, or None if it does not line up with them."""
        if self.width == 1:
            text = line.text.strip('";,|\t')
            return [text] if self.is_known(text) or _are_units([text]) else None
        if self.separator == SPACES or (self.separator and len(line.cells) == 1):
            return self._spaced_cells(line)
        if self.separator and len(line.cells) <= max(self.columns):
            return None
        filled = sum(bool(cell) for at, cell in enumerate(line.cells) if at in self.columns)
        is_title = sum(map(bool, line.cells)) == 1 and (line.cells[0] or line.is_comment)
        fits = filled == len(self.columns) or (filled and not is_title) or _are_units(line.cells)
        return line.cells if fits and not self._is_a_statement(line.cells) else None

    def _spaced_cells(self, line: Line) -> list[str] | None:
        fitting = [cells for cells in self._splits(line.text) if len(cells) == self.width]
        cells = max(fitting, key=lambda each: sum(map(self.is_known, each)), default=None)
        if cells is None or self._is_a_statement(cells):
            return None
        if self.separator == SPACES:
            return None if any(cell != cell.strip("=") for cell in cells) else cells
        return cells if all(map(self.is_known, cells)) and not _STATES.match(line.text) else None

    def _is_a_statement(self, cells: Sequence[str]) -> bool:
        """Whether a line is like “Units: kN, m”, and only happens to fit the columns."""
        first = next(filter(None, cells), "")
        return bool(_STATES.match(first)) and not self.is_known(first)

    def _splits(self, text: str) -> Iterator[list[str]]:
        """The ways to split headings that have only spaces between them, and perhaps within."""
        for pattern in _HEADING_BREAKS:
            yield [cell.strip('"') for cell in re.split(pattern, text)]
        if _are_units([text]):
            yield text.split()
        if len(cells := re.split("[;,|]", text)) == self.width and all(map(self.is_known, cells)):
            yield [cell.strip() for cell in cells]
        words = re.split(_HEADING_BREAKS[-1], text)
        if self.width < len(words) <= _MAX_WORDS:
            splits = [
                [" ".join(words[a:b]) for a, b in pairwise((0, *cuts, len(words)))]
                for cuts in combinations(range(1, len(words)), self.width - 1)
            ]
            known = [cells for cells in splits if all(map(self.is_known, cells))]
            if len(known) == 1:
                yield known[0]


def _is_a_word(cell: str) -> bool:
    """Whether the cell is no number, and no mistyped one such as O.25 either."""
    return bool(re.match(r"[^\W\d]{2}|[^\W\dO]$", cell)) and not NO_VALUE.fullmatch(cell)


def _are_units(cells: Sequence[str]) -> bool:
    parsed = [parse_heading(cell) for cell in cells if cell]
    is_bracketed = all(cell.startswith(("(", "[")) for cell in cells if cell)
    return is_bracketed or (
        any(each.units or each.words for each in parsed)
        and all(_FILLER.fullmatch(word) for each in parsed for word in each.words)
    )


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    if lower and _are_units(lower):
        lower = [cell if cell[:1] in "([" else f"[{cell}]" for cell in lower]
    pairs = zip_longest(upper, lower, fillvalue="")
    return [top if top == bottom else f"{top} {bottom}".strip() for top, bottom in pairs]
