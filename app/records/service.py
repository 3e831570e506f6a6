from app.accounts.access import Access
from app.domain.motions.motion import Motion
from app.formats.records.found import check
from app.records.models import StoredRecord
from app.records.schemas import RecordData, RecordEntry, RecordInput
from app.studies import library


def create(access: Access, given: RecordInput) -> StoredRecord:
    motion = given.motion()
    check(motion, step_at="dt", samples_at="accelerations", unit_at="accelerations")
    return library.create(
        access,
        StoredRecord,
        organisation_id=given.organisation_id,
        name=given.name,
        description=given.description,
        data=RecordData.of(motion, "numbers"),
    )


def motion_of(stored: StoredRecord) -> Motion:
    data = RecordData.model_validate(stored.data)
    return Motion(data.dt, data.accelerations.array().copy())


def entry(stored: StoredRecord) -> RecordEntry:
    return RecordEntry.model_validate(vars(stored) | stored.data)
