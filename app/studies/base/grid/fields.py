"""The field of a form that is an editable grid."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from app.core.errors import Place
from app.core.fields import Field


def _first_step(place: Place) -> str | None:
    return str(place[0]) if place else None


@dataclass(frozen=True, kw_only=True)
class RowGrid(Field):
    """Its value is a list with an entry for each row that is not blank."""

    columns: Sequence[Field]
    """One with an attribute `suggestions`, a callable that gives texts, offers these."""
    max_rows: int
    terms: Mapping[str, str] = field(default_factory=dict)
    """Other headers that mean a column, as `a|b|c`, by its name."""
    required: Sequence[str] = ()
    """The columns that a pasted table must have."""
    folded_columns: Sequence[str] = ()
    """Hidden behind “More columns” while they are empty."""
    nest: Callable[[dict[str, Any]], Any] = dict
    """Makes an entry of a row's values by column, in which empty cells are left out."""
    flatten: Callable[[Any], dict[str, Any]] = dict
    """The reverse, from the dumped entry."""
    column_of: Callable[[Place], str | None] = _first_step
    """The column of an error, from its place within an entry."""
    widget = "grid"
