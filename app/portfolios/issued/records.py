"""Reading issued reports: each with how it stands today, its file and its inputs."""

import hashlib
import logging

from sqlalchemy import Select, func

from app.core.errors import Conflict
from app.core.language.catalog import _, ngettext
from app.platform.accounts.access import Access
from app.portfolios.building_studies import BuildingStudies
from app.portfolios.issued import comparison, snapshot
from app.portfolios.issued.models import IssuedReport
from app.portfolios.issued.schemas import IssuedReportRecord
from app.portfolios.store.contents import Part, rows_in
from app.portfolios.store.models import Building

log = logging.getLogger("app.issued_reports")


def get(access: Access, report_id: int) -> tuple[IssuedReport, Building]:
    """The report of a deleted building is not found, until the building is brought back."""
    report = access.get(IssuedReport, report_id)
    return report, access.get(Building, report.building_id)


def of_building(access: Access, building: Building) -> Select[IssuedReport]:
    return access.select(IssuedReport).where(IssuedReport.building_id == building.id)


def last_number(access: Access, building: Building) -> int:
    highest = of_building(access, building).with_only_columns(func.max(IssuedReport.number))
    return access.session.scalar(highest) or 0


def listed(
    access: Access, studies: BuildingStudies, building: Building, limit: int | None = None
) -> list[IssuedReportRecord]:
    """Newest first."""
    query = of_building(access, building).order_by(IssuedReport.number.desc()).limit(limit)
    reports = access.session.scalars(query).all()
    now = snapshot.take(access, studies, building) if reports else {}
    return [_record(access, report, now, reports[0].number) for report in reports]


def record(access: Access, studies: BuildingStudies, report_id: int) -> IssuedReportRecord:
    report, building = get(access, report_id)
    now = snapshot.take(access, studies, building)
    return _record(access, report, now, last_number(access, building))


def _record(
    access: Access, report: IssuedReport, now: snapshot.Snapshot, last: int
) -> IssuedReportRecord:
    then = report.inputs
    access.session.expire(report, ["inputs"])  # so that a list holds only one at a time
    differences, changes = comparison.changed_values(then, now), comparison.other_changes(then, now)
    standing = {
        "current": not (differences or changes),
        "differences": differences,
        "changes": changes,
        "headline": then["verdict"]["headline"],
        "headline_now": now["verdict"]["headline"],
        "later_number": last if last > report.number else None,
    }
    stored = IssuedReportRecord.model_fields.keys() - standing.keys()
    return IssuedReportRecord(**standing, **{name: getattr(report, name) for name in stored})


def file_of(access: Access, report_id: int) -> tuple[str, bytes]:
    """Its name and its content, which is refused unless it is exactly as it was issued."""
    report, _building = get(access, report_id)
    if hashlib.sha256(report.content).hexdigest() != report.sha256:
        log.error("The issued report with the id %d does not match its checksum.", report.id)
        raise Conflict(
            _(
                "The stored file of this report is damaged: it does not match its checksum. "
                "Whoever runs the server can get it from a backup."
            )
        )
    return file_name(report), report.content


def file_name(report: IssuedReport) -> str:
    """It never changes either: it has the building's name as the report has it."""
    building = report.inputs["building"]
    return f"{building['reference']}-{report.number}-{building['name']}"


ISSUED_REPORTS = Part(
    kind="issued_reports",
    tables=("issued_reports",),
    words=lambda n, count: ngettext(
        "%(count)s issued report", "%(count)s issued reports", n, count=count
    ),
    count=rows_in(IssuedReport),
    of_buildings=True,
    is_left_behind=True,
)
