"""The pages of a study: its form, its result and its downloads."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated

from fastapi import Depends, Request, Response

from app.core.language.catalog import Language, _
from app.platform.accounts.access import Caller
from app.platform.jobs.models import Job
from app.platform.routes.job_pages import redirect_to_job
from app.platform.web.forms import Posted, Texts
from app.platform.web.responses import redirect, render
from app.platform.web.routing import body_limit, page_router
from app.platform.web.sign_in import PageCaller
from app.platform.web.versions import posted_version
from app.portfolios.tabs import ask_before_deleting
from app.studies.base import adoption, deletion, files, findings, service, subjects
from app.studies.base.form import StudyForm, evidence_fields
from app.studies.base.method import AnyMethod, FactorOffer, Finding, Subject
from app.studies.base.models import Study
from app.studies.base.table_text import MAX_BODY, MAX_FILES

router = page_router()
with_tables = body_limit(MAX_BODY, files=MAX_FILES, field=MAX_BODY)


async def _chosen(request: Request) -> Mapping[str, bytes]:
    parts = (await request.form()).multi_items()
    return {
        name: await part.read()
        for name, part in parts
        if not isinstance(part, str) and part.filename
    }


Chosen = Annotated[Mapping[str, bytes], Depends(_chosen)]


@router.get("/buildings/{building_id}/studies/{method}")
def new_building_study(
    request: Request, building_id: int, method: str, caller: PageCaller
) -> Response:
    with caller.reading() as access:
        subject = subjects.of_building(access, building_id)
    return _example(request, caller, subjects.method_for(subject, method), subject)


@router.post("/buildings/{building_id}/studies/{method}")
@with_tables
def create_building_study(
    request: Request,
    building_id: int,
    method: str,
    posted: Posted,
    chosen: Chosen,
    caller: PageCaller,
) -> Response:
    with caller.reading() as access:
        subject = subjects.of_building(access, building_id)
    return _submitted(
        request, caller, subjects.method_for(subject, method), subject, posted, chosen
    )


@router.get("/sites/{site_id}/studies/{method}")
def new_site_study(request: Request, site_id: int, method: str, caller: PageCaller) -> Response:
    with caller.reading() as access:
        subject = subjects.of_site(access, site_id)
    return _example(request, caller, subjects.method_for(subject, method), subject)


@router.post("/sites/{site_id}/studies/{method}")
@with_tables
def create_site_study(
    request: Request, site_id: int, method: str, posted: Posted, chosen: Chosen, caller: PageCaller
) -> Response:
    with caller.reading() as access:
        subject = subjects.of_site(access, site_id)
    return _submitted(
        request, caller, subjects.method_for(subject, method), subject, posted, chosen
    )


@router.get("/studies/{study_id}")
def study_page(request: Request, study_id: int, caller: PageCaller) -> Response:
    with caller.reading() as access:
        study = access.get(Study, study_id)
        opened, job = findings.open_study(access, study), service.job_of(access, study)
    form = _form(caller, opened.method, opened.subject, study=study)
    form.show(
        opened.given,
        name=study.name,
        in_report=study.in_report,
        describes=study.describes,
        set_aside=study.set_aside,
    )
    exports = bool(opened.result and opened.method.sheets(opened.given, opened.result))
    return _page(
        request,
        caller,
        form,
        opened.subject,
        opened.finding and replace(opened.finding, headline=opened.headline),
        study,
        job=job,
        exports=exports,
        offer=None if adoption.obstacle(opened) else opened.offer,
        former=opened.former,
    )


@router.post("/studies/{study_id}")
@with_tables
def save_study(
    request: Request, study_id: int, posted: Posted, chosen: Chosen, caller: PageCaller
) -> Response:
    with caller.reading() as access:
        study = access.get(Study, study_id)
        subject = subjects.of_study(access, study)
    method = subjects.method_for(subject, study.method)
    return _submitted(request, caller, method, subject, posted, chosen, study)


@router.post("/studies/{study_id}/former")
def go_back(study_id: int, posted: Posted, caller: PageCaller) -> Response:
    service.go_back(caller, study_id, versions=posted_version(posted))
    return redirect(f"/studies/{study_id}")


def _form(
    caller: Caller,
    method: AnyMethod,
    subject: Subject,
    texts: Texts | None = None,
    study: Study | None = None,
) -> StudyForm:
    with caller.reading() as access:
        return StudyForm(
            method,
            method.sections(access, subject),
            texts,
            evidence_fields(method, subject, study.describes if study else None),
        )


def _example(request: Request, caller: Caller, method: AnyMethod, subject: Subject) -> Response:
    with caller.reading() as access:
        given = method.example(access, subject)
        name = service.free_name(access, subject, _(method.title))
    form = _form(caller, method, subject)
    form.show(given, name=name, in_report=True)
    finding = None
    with form.catching():
        finding = _finding(service.draft(caller, method, subject, given))
    return _page(request, caller, form, subject, finding, is_example=True)


def _submitted(
    request: Request,
    caller: Caller,
    method: AnyMethod,
    subject: Subject,
    posted: Texts,
    chosen: Mapping[str, bytes],
    study: Study | None = None,
) -> Response:
    form, finding = _form(caller, method, subject, posted, study), None
    form.take_files(chosen)
    if form.errors or form.action not in (None, "run"):  # a bad file, or a row added or removed
        return _page(request, caller, form, subject, finding, study)
    if form.action is None:
        with caller.reading() as access:
            access.require_editor(subject.organisation_id)
    with form.catching():
        given, naming = form.study(stored=service.inputs_of(study) if study else None)
        made = service.draft(caller, method, subject, given)
        finding = _finding(made)
        if form.action is None:
            saved = (
                service.replace(caller, study.id, made, naming, versions=posted_version(posted))
                if study
                else service.create(caller, made, naming)
            )
            with caller.reading() as access:
                job = service.job_of(access, saved)
            return redirect_to_job(caller, job) if job else redirect(f"/studies/{saved.id}")
    return _page(request, caller, form, subject, finding, study)


def _finding(made: service.StudyDraft) -> Finding | None:
    return made.method.present(made.given, made.result, made.subject) if made.result else None


def _page(
    request: Request,
    caller: Caller,
    form: StudyForm,
    subject: Subject,
    finding: Finding | None,
    study: Study | None = None,
    *,
    job: Job | None = None,
    is_example: bool = False,
    exports: bool = False,
    offer: FactorOffer | None = None,
    former: findings.OpenedStudy | None = None,
) -> Response:
    return render(
        request,
        "studies/base/study.html",
        status=200 if is_example else form.status,
        form=form,
        method=form.method,
        subject=subject,
        finding=finding,
        study=study,
        job=job,
        is_example=is_example,
        exports=exports,
        offer=offer,
        former=former,
        saved=study is not None and request.method == "GET",
        may_write=caller.may_write(subject.organisation_id),
    )


@router.get("/studies/{study_id}/report.pdf")
def study_report(study_id: int, caller: PageCaller, lang: Language | None = None) -> Response:
    return files.report(caller, study_id, lang)


@router.get("/studies/{study_id}/export.csv")
def export_csv(study_id: int, caller: PageCaller) -> Response:
    return files.export(caller, study_id, "csv")


@router.get("/studies/{study_id}/export.xlsx")
def export_xlsx(study_id: int, caller: PageCaller) -> Response:
    return files.export(caller, study_id, "xlsx")


@router.get("/studies/{study_id}/delete")
def confirm_deletion(request: Request, study_id: int, caller: PageCaller) -> Response:
    with caller.reading() as access:
        study = access.get(Study, study_id)
        what_follows = deletion.of_study(access, study)
    question = _("Delete the study “%(name)s”?", name=study.name)
    return ask_before_deleting(
        request, question, what_follows, f"/studies/{study_id}", study.version
    )


@router.post("/studies/{study_id}/delete")
def delete_study(study_id: int, posted: Posted, caller: PageCaller) -> Response:
    subject = service.delete(caller, study_id, versions=posted_version(posted))
    return redirect(f"{subject.address}#studies")
