"""The field of a form that is an editable grid."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from app.core.errors import Place
from app.core.fields import Field, by_name
from app.core.language import figures
from app.core.language.catalog import _
from app.studies.base.grid.table import Table
from app.studies.base.grid.vocabulary import Vocabulary
from app.studies.base.table_text import TableText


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
    """The columns that a pasted table is asked for."""
    folded_columns: Sequence[str] = ()
    """Hidden behind “More columns” while they are empty."""
    nest: Callable[[dict[str, Any]], Any] = dict
    """Makes an entry of a row's values by column, in which empty cells are left out."""
    flatten: Callable[[Any], dict[str, Any]] = dict
    """The reverse, from the dumped entry."""
    column_of: Callable[[Place], str | None] = _first_step
    """The column of an error, from its place within an entry."""
    widget = "grid"
    keeps_columns: ClassVar[bool] = False
    """Whether it can keep a table's columns that are not read."""

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(by_name(*self.columns), self.terms)

    def lacking(self, row: Mapping[str, Any]) -> list[str]:
        """The columns in which a row with these values needs one more."""
        return [name for name in self.required if name not in row]

    def doubts(self, table: Table, places: Mapping[str, int]) -> dict[int, str]:
        """A question for each column that the user must assign, though headers gave `places`."""
        return {}

    def too_many(self) -> str:
        return _("This table may have %(limit)s rows at most.", limit=figures.number(self.max_rows))

    def text_of(self, content: bytes, **answers: str | None) -> str:
        """The text of a chosen file, as `TableText.text_of` gives it."""
        box = TableText(self.name, self.label, known=self.vocabulary.count_known)
        return box.text_of(content, **answers)


@dataclass(frozen=True, kw_only=True)
class TextGrid(RowGrid):
    """Its value is the text of a table, for a `Tabular` input.

    The method reads that text with the same `vocabulary`, and raises `table_fault`.
    """

    decimal_sign: str
    """The name of the input that may state the text's decimal sign."""
    keeps_columns = True
