"""Issuing a report. It is rendered outside any transaction, and saved only if it still holds."""

import hashlib
import json

from app import __version__
from app.assessments.report.dossier import Issue
from app.core.base_models import now
from app.core.errors import Conflict
from app.core.language import figures
from app.core.language.catalog import _, current_language, use_language
from app.platform.accounts.access import Access, Caller
from app.portfolios.building_studies import BuildingStudies
from app.portfolios.issued import records, snapshot
from app.portfolios.issued.models import IssuedReport
from app.portfolios.issued.schemas import IssueInput
from app.portfolios.reports.document import document_of
from app.portfolios.store import buildings
from app.portfolios.store.models import Building
from app.rendering.pdf import render

MAX_REPORTS = 100
"""For one building."""
MAX_MEGABYTES = 25
"""For a report's PDF and its inputs together."""
_ATTEMPTS = 5


def issue(
    caller: Caller,
    studies: BuildingStudies,
    building_id: int,
    given: IssueInput,
    *,
    number: int | None = None,
) -> int:
    """Gives the report's id. A form sends the `number` that it offered, and so issues only once."""
    given = given.model_copy(update={"lang": given.lang or current_language()})
    for _attempt in range(_ATTEMPTS):
        with caller.reading() as access:
            building = access.get(Building, building_id)
            access.require_change(building)
            following = records.last_number(access, building) + 1
            if number not in (None, following):
                return _sent_again(access, studies, building, given, number)
            if following > MAX_REPORTS:
                message = _("A building can have %(limit)s issued reports.", limit=MAX_REPORTS)
                raise Conflict(message)
            issued_at, heading = now(), Issue(str(following), figures.today(), given.author)
            with use_language(given.lang):
                inputs = snapshot.take(access, studies, building)
                document = document_of(access, studies, building_id, form=given.form, issue=heading)
        with use_language(given.lang):
            content = render(document, archival=True)
        _check_size(content, inputs)
        report = IssuedReport(
            organisation_id=building.organisation_id,
            portfolio_id=building.portfolio_id,
            building_id=building_id,
            number=following,
            **given.model_dump(),
            issued_by=caller.email,
            issued_at=issued_at,
            product_version=__version__,
            sha256=hashlib.sha256(content).hexdigest(),
            size=len(content),
            content=content,
            inputs=inputs,
        )
        with caller.writing() as access:
            if _still_holds(access, studies, report, given):
                access.session.add(report)
                access.session.flush()
                return report.id
    raise Conflict(_("The building kept changing, so no report was issued. Try again."))


def _still_holds(
    access: Access, studies: BuildingStudies, report: IssuedReport, given: IssueInput
) -> bool:
    """Locks the building. Is the number still free, and everything as it was read?"""
    buildings.lock(access, report.building_id, None)
    building = access.get(Building, report.building_id)
    with use_language(given.lang):
        return (
            records.last_number(access, building) + 1 == report.number
            and snapshot.take(access, studies, building) == report.inputs
        )


def _sent_again(
    access: Access,
    studies: BuildingStudies,
    building: Building,
    given: IssueInput,
    number: int | None,
) -> int:
    """The id of the report that the same form has just issued. Any other is in the way."""
    asked = given.model_dump() | {"number": number, "issued_by": access.caller.email}
    for latest in records.listed(access, studies, building, limit=1):
        if latest.current and latest.model_dump(include=set(asked)) == asked:
            return latest.id
    raise Conflict(
        _("Nothing was issued, because this page was out of date. Check the list, and try again.")
    )


def _check_size(content: bytes, inputs: snapshot.Snapshot) -> None:
    if len(content) + len(json.dumps(inputs)) > MAX_MEGABYTES * 1_000_000:
        raise Conflict(
            _(
                "A report with its inputs may have %(limit)s MB. Leave out pictures, or delete "
                "studies that are not needed.",
                limit=MAX_MEGABYTES,
            )
        )
