"""The further columns that a user may choose for the table of buildings."""

from dataclasses import dataclass
from typing import get_args

import pydantic

from app.assessments.fields import INPUT_FIELDS
from app.core.fields import Field, Number
from app.core.language.catalog import _
from app.portfolios.store.listing import Filters, SortKey
from app.portfolios.store.models import Building, Portfolio

_OFFERED = (
    *("address", "postcode", "egid", "seismic_zone", "ground_class", "use", "floor_area"),
    *("dwellings", "structure_type", "year_built", "storeys", "weaknesses"),
    *("remaining_life_years", "replacement_value", "responsible", "due_on"),
)


class TableView(Filters):
    """The list's address: its filters, and the keys of its further columns."""

    show: list[str] = pydantic.Field(default_factory=list)


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    field: Field | None = None
    """None for one of the owner's own columns, whose heading is the label."""

    @property
    def is_figure(self) -> bool:
        return isinstance(self.field, Number)

    @property
    def is_sortable(self) -> bool:
        return self.key in get_args(SortKey)

    def text(self, building: Building) -> str:
        """Empty where it is not known. A replacement value of 0 is one that nobody has given."""
        if self.field is None:
            return str(building.extra.get(self.label, ""))
        value = getattr(building, self.key)
        is_known = value or (value == 0 and self.key != "replacement_value")
        return self.field.show(value) if is_known else ""


def offered(portfolio: Portfolio) -> list[Column]:
    return [
        *(Column(name, _(INPUT_FIELDS[name].label), INPUT_FIELDS[name]) for name in _OFFERED),
        *(Column(f"extra.{heading}", heading) for heading in portfolio.own_columns),
    ]
