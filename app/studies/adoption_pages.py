from fastapi import Request, Response

from app.accounts.access import Caller
from app.errors import Invalid
from app.fields import Field, Flag, Whole, by_name
from app.language.catalog import N_, _
from app.studies import adoption, subjects
from app.studies.adoption import Adoption
from app.studies.models import Study
from app.web.forms import Form, Posted
from app.web.rendering import redirect, render
from app.web.routing import page_router
from app.web.sign_in import PageCaller

router = page_router()

_FIELDS = by_name(
    Field("variant", ""),
    Whole("study_version", ""),
    Whole("building_version", ""),
    Flag("confirmed", ""),
    Flag("example_confirmed", N_("These inputs of the example do hold for this building.")),
)


@router.get("/studies/{study_id}/adoption")
def adoption_page(request: Request, study_id: int, caller: PageCaller) -> Response:
    return _page(request, caller, study_id, Form(_FIELDS))


@router.post("/studies/{study_id}/adoption")
def adopt_factor(request: Request, study_id: int, posted: Posted, caller: PageCaller) -> Response:
    form = Form(_FIELDS, posted)
    with form.catching(), caller.writing() as access:
        access.require_editor(access.get(Study, study_id).organisation_id)
        if "variant" not in posted:
            raise Invalid.at("variant", _("Choose what the study describes."))
        building = adoption.adopt(access, study_id, form.parse(Adoption))
        return redirect(f"/buildings/{building.id}")
    if form.status == 412:  # what was confirmed is not what the page now shows
        form.texts = {}
    return _page(request, caller, study_id, form)


def _page(request: Request, caller: Caller, study_id: int, form: Form) -> Response:
    with caller.reading() as access:
        study = access.get(Study, study_id)
        subject, proposal = subjects.of_study(access, study), adoption.propose(access, study)
    return render(
        request,
        "studies/adoption.html",
        status=form.status,
        form=form,
        study=study,
        subject=subject,
        proposal=proposal,
        may_write=caller.may_write(study.organisation_id),
    )
