"""Bringing stored studies up to date with their building's facts and the library."""

from collections.abc import Container
from contextlib import suppress

from app.core.errors import Conflict, Invalid
from app.platform.accounts.access import Caller
from app.studies.base import drafts, findings, service, subjects
from app.studies.base.models import Study
from app.studies.base.schemas import StudyNaming, StudyUpdate


def update(
    caller: Caller, study_id: int, given: StudyUpdate, *, versions: Container[int] | None
) -> None:
    """Bring a study up to date, or else say that it departs from the changed facts on purpose."""
    if given.keep_inputs:
        with caller.writing() as access:
            _held, study = service.hold(access, study_id, versions)
            compared = drafts.compared(study, subjects.of_study(access, study))
            chosen = {one.input.key: one.on_purpose() for one in drafts.outdated(compared)}
            study.fact_origins = {k: o for k, o in (study.fact_origins | chosen).items() if o}
            service.stamp(access, study)
        return
    with caller.reading() as access:
        study = access.get(Study, study_id)
        access.require_change(study)
        subject = subjects.of_study(access, study)
    made = drafts.up_to_date(caller, study, subject)
    naming = StudyNaming(name=study.name, in_report=study.in_report)
    service.replace(caller, study_id, made, naming, versions=versions or {study.version})


def update_all(caller: Caller, building_id: int) -> None:
    """Each is saved on its own. One that needs further inputs stays out of date."""
    with caller.reading() as access:
        subject = subjects.of_building(access, building_id)
        access.require_change(subject)
        entries = findings.entries(access, subject)
    for entry in entries:
        if entry.out_of_date:
            with suppress(Conflict, Invalid):
                update(caller, entry.id, StudyUpdate(), versions=None)
