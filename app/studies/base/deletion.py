"""What deleting a study, or an entry of the library, would do."""

from app.assessments.evidence_wording import objection_caution
from app.core.language import figures
from app.core.language.catalog import N_, _, ngettext
from app.domain.assessment.advice import Advice
from app.domain.assessment.evidence import Evidence
from app.library import entries
from app.library.models import LibraryEntry, Site
from app.platform.accounts.access import Access
from app.portfolios.store import restoring
from app.portfolios.store.contents import STUDIES
from app.portfolios.store.contents_schemas import CountedPart, Deletion
from app.portfolios.store.models import Building
from app.studies.base import evidence, service, subjects
from app.studies.base.models import Study


def of_study(access: Access, study: Study) -> Deletion:
    subject = subjects.of_study(access, study)
    lost, remarks = evidence.objections_of(subject, study.id), []
    warnings = [objection_caution(objection).message for objection in lost]
    if any(objection.code is Advice.STUDY_GIVES_LESS for objection in lost):
        said = _(
            "Deleting the study removes its warning, and the history notes that no reason was "
            "given. To keep the study and give a reason, set it aside instead."
        )
        warnings.append(said)
    elif lost:
        warnings.append(_("Deleting the study removes its warning."))
    known = subject.case.evidence if subject.case else Evidence()
    if any(adopted.study_id == study.id for adopted in known.adopted):
        remarks.append(_("A factor that was adopted from it stays, like one that was typed."))
    if study.result is not None or study.former is not None:
        remarks.append(_("Its inputs and its result are deleted with it."))
    if service.job_under_way(access, study):
        remarks.append(_("Its calculation is cancelled."))
    return Deletion(warnings=warnings, remarks=[*remarks, restoring.remark()])


def of_entry(access: Access, entry: LibraryEntry) -> Deletion:
    access.require_member(entry.organisation_id)
    lacking = N_("If the deleted portfolio “%(name)s” is restored, its buildings will lack this.")
    users = entries.portfolios_using(access, entry, deleted=True)
    remarks = [*(_(lacking, name=name) for name in users), _("This cannot be undone.")]
    if count := _studies_using(access, entry):
        kept = ngettext(
            "%(count)s study uses it. It keeps its result, marked as out of date.",
            "%(count)s studies use it. They keep their results, marked as out of date.",
            count,
            count=figures.number(count),
        )
        remarks.insert(0, kept)
    return Deletion(
        goes_along=_parts_of_site(access, entry) if isinstance(entry, Site) else [],
        remarks=remarks,
        obstacle=entries.obstacle(access, entry),
    )


def _parts_of_site(access: Access, site: Site) -> list[CountedPart]:
    curves = len(site.data.get("curves", ()))
    words = ngettext(
        "%(count)s hazard curve", "%(count)s hazard curves", curves, count=figures.number(curves)
    )
    studies = len(service.attached(access, subjects.of_site(access, site.id)))
    parts = (CountedPart(kind="curves", count=curves, text=words), STUDIES.counted(studies))
    return [part for part in parts if part.count]


def _studies_using(access: Access, entry: LibraryEntry) -> int:
    """Those that would stay: a site's own go with it, and a deleted building's are out of sight."""
    is_visible = access.select(Building).where(Building.id == Study.building_id).exists()
    query = access.select(Study).where(
        Study.organisation_id == entry.organisation_id, is_visible | Study.site_id.is_not(None)
    )
    if isinstance(entry, Site):
        query = query.where(Study.site_id.is_distinct_from(entry.id))
    return sum(
        any((source["table"], source["id"]) == (entry.__tablename__, entry.id) for source in used)
        for used in access.session.scalars(query.with_only_columns(Study.sources))
    )
