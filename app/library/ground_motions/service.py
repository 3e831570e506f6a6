"""Creating, renaming and reading the library's ground-motion records."""

from collections.abc import Container
from pathlib import PureWindowsPath

import numpy as np

from app.core.language.catalog import _
from app.core.text_folding import in_name_order
from app.domain.ground_motions import measures
from app.domain.response.motion import Motion
from app.formats.ground_motions.found import FoundRecord, check
from app.library import entries as library
from app.library.ground_motions.schemas import (
    Record,
    RecordData,
    RecordEntry,
    RecordImportOptions,
    RecordInput,
    RecordPreview,
    RecordUpdate,
    ResponseSpectrum,
)
from app.library.models import StoredRecord
from app.platform.accounts.access import Access

_POWERS = np.append(np.linspace(-2, -1, 40, endpoint=False), np.linspace(-1, 1, 321))
_PERIODS = [0.0, *(float(f"{10**power:.3g}") for power in _POWERS)]
_SUMMARY = ("dt", "duration", "pga")


def create(access: Access, given: RecordInput) -> StoredRecord:
    found = FoundRecord(given.dt, np.array(given.accelerations, dtype=float), "numbers")
    check(found, step_at="dt", samples_at="accelerations", unit_at="accelerations")
    return _add(access, found, given.organisation_id, given.name, given.description)


def preview(found: FoundRecord, file_name: str, given: RecordImportOptions) -> RecordPreview:
    name = given.name or _printable(PureWindowsPath(file_name).stem)[:200].strip() or _("Record")
    return RecordPreview(
        name=name,
        description=_printable(found.title) or None,
        layout=found.layout,
        samples=len(found.accelerations),
        dt=found.dt,
        duration=found.motion.duration,
        unit=found.unit,
        pga=measures.pga(found.motion),
        notes=list(found.notes),
    )


def add_found(
    access: Access, found: FoundRecord, file_name: str, given: RecordImportOptions
) -> StoredRecord:
    read = preview(found, file_name, given)
    return _add(access, found, given.organisation_id, read.name, read.description)


def rename(
    access: Access, key: int, given: RecordUpdate, versions: Container[int] | None = None
) -> StoredRecord:
    data = access.get(StoredRecord, key).data
    return library.replace(access, StoredRecord, key, **dict(given), data=data, versions=versions)


def entries(access: Access) -> list[RecordEntry]:
    """Lists the records by name, without loading their samples."""
    own = [getattr(StoredRecord, name) for name in RecordEntry.model_fields if name not in _SUMMARY]
    summary = [StoredRecord.data[name].as_float().label(name) for name in _SUMMARY]
    query = access.select(StoredRecord).with_only_columns(*own, *summary)
    rows = in_name_order(access.session.execute(query))
    return [RecordEntry.model_validate(row, from_attributes=True) for row in rows]


def entry(stored: StoredRecord) -> RecordEntry:
    fields = RecordEntry.model_fields
    return RecordEntry(
        **{n: stored.data[n] if n in _SUMMARY else getattr(stored, n) for n in fields}
    )


def record(stored: StoredRecord) -> Record:
    motion = motion_of(stored)
    spectrum = measures.spectral_accelerations(motion, _PERIODS)
    return Record(
        **dict(entry(stored)),
        layout=stored.data["layout"],
        pgv=motion.peak_velocity,
        arias_intensity=measures.arias_intensity(motion),
        significant_duration=measures.significant_duration(motion),
        spectrum=ResponseSpectrum(periods=_PERIODS, accelerations=spectrum.tolist()),
        accelerations=motion.accelerations.tolist(),
    )


def motion_of(stored: StoredRecord) -> Motion:
    data = RecordData.model_validate(stored.data)
    return Motion(dt=data.dt, accelerations=data.accelerations.array())


def _add(
    access: Access,
    found: FoundRecord,
    organisation_id: int | None,
    name: str,
    description: str | None,
) -> StoredRecord:
    return library.create(
        access,
        StoredRecord,
        organisation_id=organisation_id,
        name=name,
        description=description,
        data=RecordData.of(found),
    )


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text)).strip()
