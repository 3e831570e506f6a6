"""An amount in a merged cell may be the sum of its rows, or that of each. It is never guessed."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence

from app.core.language.catalog import _
from app.formats.tables.cells import Cell, text_of
from app.formats.tables.errors import CellErrors
from app.formats.tables.grid import Merge
from app.formats.tables.sums import amount_of
from app.formats.tables.table import Layout


def report_merged_amounts(
    layout: Layout,
    merges: Sequence[Merge],
    rows: Sequence[int],
    columns: Mapping[int, Sequence[Cell]],
    errors: CellErrors,
) -> None:
    """Add an error for each amount that is merged over several buildings, or over their parts."""
    if not (roles := layout.roles):
        return
    places = (roles.reference, roles.register_number, roles.name)
    keys = [columns[at] for at in places if at is not None]
    for first, last, column in merges:
        top, end = bisect_left(rows, first), bisect_right(rows, last)
        if column not in roles.amounts or end - top < 2 or amount_of(columns[column][top]) == 0:
            continue
        if column in roles.parts or not all(_agree(keys, top, at) for at in range(top + 1, end)):
            message = _(
                "This cell is merged over rows %(first)s to %(last)s. Is it their total, or the "
                "amount of each? Unmerge it, and give each row its own amount.",
                first=first,
                last=last,
            )
            errors.add(first, layout.label(column), message)


def _agree(keys: Sequence[Sequence[Cell]], top: int, below: int) -> bool:
    """Whether two rows are one building, going by the first key that the lower one has."""
    for cells in keys:
        if key := text_of(cells[below]):
            return key == text_of(cells[top])
    return True
