"""Numbers outside their field's range. They are found by cell, so that they can be corrected."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError

from app.assessments.schemas import BuildingInput, VariantInput
from app.core.fields import Whole
from app.core.input_checks import field_errors
from app.core.number_parsing import Unreadable
from app.domain.coordinates import kind
from app.formats.tables.cells import Cell
from app.portfolios.spreadsheets.reading import coordinates
from app.portfolios.spreadsheets.reading.columns import COLUMNS, VARIANT_PREFIX
from app.portfolios.store.stages import Tracking

_FIELDS = BuildingInput.model_fields | Tracking.model_fields
_FIELDS |= {VARIANT_PREFIX + name: field for name, field in VariantInput.model_fields.items()}


def check_range(name: str, read: dict[Cell, Any]) -> None:
    """Put its error in the place of each such number. Most columns need only their ends checked."""
    numbers = [value for value in read.values() if type(value) is float]
    if not numbers:
        return
    ends = min(numbers), max(numbers)
    if name in coordinates.AXES:
        has_gaps = kind(ends[0]) != kind(ends[1])
    else:
        has_gaps = isinstance(COLUMNS[name], Whole) and not all(map(float.is_integer, numbers))
    if not (has_gaps or any(_error(name, end) for end in ends)):
        return
    for cell, value in read.items():
        if type(value) is float:
            read[cell] = _error(name, value) or value


def _error(name: str, value: float) -> Unreadable | None:
    if name in coordinates.AXES:
        return coordinates.outside(value)
    try:
        _adapter(name).validate_python(value, strict=True)
    except ValidationError as failure:
        return Unreadable(field_errors(failure.errors())[0].message)
    return None


@cache
def _adapter(name: str) -> TypeAdapter[Any]:
    field = _FIELDS[name]
    kind: Any = field.rebuild_annotation()
    return TypeAdapter(kind)
