"""From a table to buildings."""

import csv
import io
from typing import Any

from app.assessments.schemas import BuildingInput
from app.buildings.tracking import Tracking
from app.errors import Invalid
from app.formats.numbers import Unreadable
from app.formats.tables.faults import Faults
from app.formats.tables.protection import unprotect
from app.progress import UNWATCHED, Progress
from app.transfers.reading.columns import COLUMNS, REQUIRED, VARIANT_PREFIX
from app.transfers.reading.options import Options
from app.transfers.reading.outcomes import Buildings, Existing, Remembered, Survey, SurveyedColumn
from app.validation import validate


def survey(
    content: bytes, filename: str, options: Options, remembered: Remembered | None = None
) -> Survey:
    """How the file would be read. Its values are not checked."""
    headers, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    chosen = {**{name: name for name in COLUMNS}, **(remembered or {}), **options.mapping}
    columns = [
        SurveyedColumn(chr(65 + at), text, text, chosen.get(text), [row[at] for row in rows[:3]])
        for at, text in enumerate(headers)
    ]
    ignored = [column.header for column in columns if not column.field]
    missing = [name for name in REQUIRED if name not in {column.field for column in columns}]
    return Survey([], None, 1, columns, ignored, missing, False, "utf-8")


def read_buildings(
    content: bytes,
    filename: str,
    options: Options,
    remembered: Remembered | None = None,
    existing: Existing | None = None,
    progress: Progress = UNWATCHED,
) -> Buildings:
    """Every building of the file, or InvalidTable with every fault."""
    columns = survey(content, filename, options, remembered).columns
    _headers, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    faults = Faults()
    found: dict[Any, tuple[int, dict[str, Any]]] = {}
    for number, row in enumerate(rows, 2):
        values: dict[str, Any] = {}
        for column, text in zip(columns, row, strict=False):
            try:
                if column.field and text:
                    values[column.field] = COLUMNS[column.field].read(unprotect(text))
            except Unreadable as error:
                faults.add(number, column.header, str(error))
        own = [name for name in values if name.startswith(VARIANT_PREFIX)]
        variant = {name.removeprefix(VARIANT_PREFIX): values.pop(name) for name in own}
        first = found.setdefault(values.get("reference", number), (number, values))[1]
        first.setdefault("variants", []).extend([variant] if variant else [])
    new, updated = [], []
    for key, (number, values) in found.items():
        tracking = {name: values.pop(name) for name in Tracking.model_fields if name in values}
        try:
            state = validate(BuildingInput, values).model_dump()
            state |= validate(Tracking, tracking).model_dump()
        except Invalid as invalid:
            for fault in invalid.faults:
                faults.add(number, fault.field, fault.message)
            continue
        if stored := list(existing("reference", [str(key)])) if existing else []:
            updated.append((stored[0], state))
        else:
            new.append(state)
    faults.refuse_if_any()
    progress(1)
    return Buildings(new, updated, [])
