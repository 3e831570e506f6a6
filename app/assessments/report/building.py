"""The report on one building, in either form. Its first page stands alone, for the owner."""

from collections.abc import Iterator

from app import __version__
from app.assessments.report import evidence, short
from app.assessments.report.dossier import CHAPTER_LABELS, Dossier, ReportForm
from app.assessments.report.summary import alerts, conclusion, signatures, summary
from app.assessments.service import Case
from app.core.language import figures
from app.core.language.catalog import _
from app.rendering.document import Block, Contents, Document, Heading, PageBreak, Picture, Row
from app.rendering.pdf import render

_PHOTO_HEIGHT, _PLAN_HEIGHT = 85, 150


def building_report(case: Case, dossier: Dossier | None = None, form: ReportForm = "full") -> bytes:
    """A PDF in the current language."""
    return render(building_document(case, dossier or Dossier(), form))


def building_document(case: Case, dossier: Dossier, form: ReportForm) -> Document:
    building, issue = case.building, dossier.issue
    author = issue.author if issue else dossier.author
    day = figures.day(issue.issued_on if issue else figures.today())
    place = (building.reference, building.address, building.municipality, dossier.portfolio)
    parties = ((_("Client"), dossier.client), (_("Author"), author))
    footer = [f"Commensura {__version__}", day, _("Example") if dossier.is_example else None]
    number = issue and _("No. %(number)s of %(day)s", number=issue.number, day=day)
    head = Document(
        kind=_("Seismic assessment after SIA 269/8"),
        title=building.name,
        subtitle=" · ".join(filter(None, place)),
        particulars=[(label, name) for label, name in parties if name],
        issuer=dossier.organisation,
        letterhead=dossier.letterhead,
        status=number or _("Draft"),
        author=author or "",
        dated=issue.issued_on if issue else None,
        footer=" · ".join(filter(None, footer)),
        blocks=list(_blocks(case, dossier)) if form == "full" else [],
    )
    return head if form == "full" else short.document(head, case, dossier)


def _blocks(case: Case, dossier: Dossier) -> Iterator[Block]:
    chapters = dossier.chapters
    yield from alerts(case, dossier)
    yield from summary(case, dossier.thresholds, dossier.remarks)
    yield PageBreak()
    yield Contents(_("Table of contents"))
    yield from _the_building(dossier)
    if chapters.charts:
        yield from evidence.charts(case)
    if chapters.inputs:
        yield from evidence.inputs(case.building)
    if chapters.working:
        yield from evidence.working(case.assessment)
    yield from dossier.studies
    yield from evidence.premises(case, *_left_out(dossier))
    if dossier.conclusion:
        yield from conclusion(case, dossier.conclusion)
    yield signatures()


def _the_building(dossier: Dossier) -> Iterator[Block]:
    if dossier.description or dossier.photo or dossier.plan:
        yield Heading(_("The building"))
    if photo := dossier.photo:
        yield Picture(photo.content, photo.caption, _PHOTO_HEIGHT)
    yield from evidence.paragraphs(dossier.description or "")
    if plan := dossier.plan:
        yield Picture(plan.content, plan.caption, _PLAN_HEIGHT)


def _left_out(dossier: Dossier) -> Iterator[Row]:
    names = [
        _(CHAPTER_LABELS[key])
        for key, is_chosen in dossier.chapters
        if not is_chosen and (key != "study_steps" or dossier.studies)
    ]
    names += [_("Study: %(name)s", name=name) for name in dossier.studies_left_out]
    if names:
        yield Row([_("Left out of this report"), "; ".join(names)])
