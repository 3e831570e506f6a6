"""The page on which a study's compliance factor is adopted."""

from fastapi import Request, Response

from app.core.errors import Invalid
from app.core.fields import Field, Flag, Money, Whole, by_name
from app.core.input_checks import Id, Input, validate
from app.core.language.catalog import N_, _
from app.platform.accounts.access import Caller
from app.platform.web.forms import Form, Posted, Texts
from app.platform.web.responses import redirect, render
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller
from app.studies.base import adoption, service, subjects
from app.studies.base.adoption_schemas import Adoption
from app.studies.base.models import Study
from app.studies.base.schemas import Reason

router = page_router()

_FIELDS = by_name(
    Field("variant", ""),
    Field("new_variant", N_("Name of the new variant")),
    Money("cost", N_("Its full cost")),
    Whole("study_version", ""),
    Whole("building_version", ""),
    Flag("confirmed", ""),
    Flag("example_confirmed", N_("These inputs of the example do hold for this building.")),
)
_NEW = "new\tvariant"
"""The choice of a new variant. No variant can be called this, because a name holds no tab."""
_SET_ASIDE_FIELDS = by_name(Field("reason", N_("Reason for setting it aside")))


class _SetAside(Input):
    reason: Reason


@router.get("/studies/{study_id}/adoption")
def adoption_page(request: Request, study_id: int, caller: PageCaller) -> Response:
    return _page(request, caller, study_id, Form(_FIELDS))


@router.post("/studies/{study_id}/adoption")
def adopt_factor(request: Request, study_id: int, posted: Posted, caller: PageCaller) -> Response:
    form = Form(_FIELDS, posted)
    with form.catching(), caller.writing() as access:
        access.require_change(access.get(Study, study_id))
        if "variant" not in posted:
            raise Invalid.at("variant", _("Choose what the study describes."))
        building = adoption.adopt(access, study_id, _adoption(form, posted))
        return redirect(f"/buildings/{building.id}")
    if form.status == 412:  # what was confirmed is not what the page now shows
        form.texts = {}
    return _page(request, caller, study_id, form)


@router.post("/studies/{study_id}/set-aside")
def set_study_aside(
    request: Request, study_id: int, adopting: Id, posted: Posted, caller: PageCaller
) -> Response:
    """Sets a study aside, and leads back to the study that the user is `adopting`."""
    form = Form(_SET_ASIDE_FIELDS, posted)
    with form.catching(), caller.writing() as access:
        for key in (study_id, adopting):
            access.get(Study, key)
        service.set_aside(access, study_id, form.parse(_SetAside).reason)
        return redirect(f"/studies/{adopting}/adoption")
    return _page(request, caller, adopting, Form(_FIELDS), {study_id: form})


def _adoption(form: Form, posted: Texts) -> Adoption:
    values = form.values()
    name, cost = values.pop("new_variant", None), values.pop("cost", None)
    values["variant"] = values.get("variant")
    if posted["variant"] == _NEW:
        values |= {"variant": name, "cost": cost}
        for field in {"new_variant", "cost"} - form.errors.keys():
            if (name if field == "new_variant" else cost) is None:
                form.errors[field] = _("This is required.")
    given = validate(Adoption, values)
    if form.errors:
        raise Invalid([])
    return given


def _page(
    request: Request,
    caller: Caller,
    study_id: int,
    form: Form,
    reasons: dict[int, Form] | None = None,
) -> Response:
    """`reasons` holds the refused form of a lower study, by that study's id."""
    refused = [form, *(reasons or {}).values()]
    with caller.reading() as access:
        study = access.get(Study, study_id)
        subject, proposal = subjects.of_study(access, study), adoption.propose(access, study)
    form.texts.setdefault("new_variant", study.stated_variant or "")
    return render(
        request,
        "studies/base/adoption.html",
        status=refused[-1].status,
        refused=refused,
        reasons=reasons or {},
        blank=Form(_SET_ASIDE_FIELDS),
        new=_NEW,
        form=form,
        study=study,
        subject=subject,
        proposal=proposal,
        may_write=caller.may_change(study),
    )
