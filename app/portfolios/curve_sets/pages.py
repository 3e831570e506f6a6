"""The pages that list, show, enter and delete curve sets."""

from dataclasses import dataclass

from fastapi import Request, Response
from markupsafe import Markup

from app.assessments.labels import CURVE_LABELS
from app.assessments.premises import curve_premise
from app.assessments.results import Premise
from app.core.input_checks import validate
from app.core.language import figures
from app.core.language.catalog import _
from app.core.language.names import curve_set_name
from app.domain.assessment.curves import RISK_CURVES, Curve, CurveSet, built_in_curves
from app.domain.provenance import Provenance
from app.formats.points import read_points
from app.platform.web.forms import Posted
from app.platform.web.responses import redirect, render
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller
from app.portfolios.curve_sets.chart import curve_comparison
from app.portfolios.curve_sets.form import CurveSetForm
from app.portfolios.store import curve_sets as service
from app.portfolios.store.curve_set_schemas import CURVES, CurveSetInput
from app.portfolios.store.models import StoredCurveSet
from app.portfolios.tabs import ask_before_deleting
from app.rendering.preview import fingerprint, may_save

router = page_router()


@dataclass(frozen=True)
class _Panel:
    name: str
    title: str
    curve: Curve | None
    premise: Premise | None
    chart: Markup
    doubts: list[str]
    facts: dict[str, str]
    """The count, the unit and the peak of entered points."""


def _panels(curves: CurveSet) -> list[_Panel]:
    doubts = service.curve_warnings(curves)

    def panel(name: str) -> _Panel:
        curve = getattr(curves, name)
        entered = curve if curve and curve.provenance is Provenance.ENTERED else None
        chart = curve_comparison(name, curve=entered, built_in=getattr(built_in_curves(), name))
        premise = curve and curve_premise(name, curve)
        title = _(CURVE_LABELS[name])
        facts = _facts(name, entered) if entered else {}
        return _Panel(name, title, curve, premise, Markup(chart or ""), doubts.get(name, []), facts)

    return [panel(name) for name in CURVES]


def _facts(name: str, curve: Curve) -> dict[str, str]:
    count, peak = figures.number(len(curve.x)), max(curve.y)
    span = f"{figures.exact(curve.x[0])}–{figures.exact(curve.x[-1])}"
    if name not in RISK_CURVES:
        return {_("Points"): count, _("Years"): span, _("Highest α_adm"): figures.factor(peak)}
    highest = _("%(value)s a year", value=figures.scientific(peak))
    return {_("Points"): count, _("Compliance factor α"): span, _("Highest value"): highest}


@router.get("/curve-sets")
def curve_sets(request: Request, caller: PageCaller) -> Response:
    with caller.reading() as access:
        stored = service.list_all(access)
    return render(
        request, "portfolios/curve_sets/list.html", stored=stored, built_in=built_in_curves()
    )


@router.get("/curve-sets/new")
def new_curve_set(request: Request, caller: PageCaller, copy: int | None = None) -> Response:
    form = CurveSetForm(caller)
    if copy is not None:
        with caller.reading() as access:
            original = access.get(StoredCurveSet, copy)
        form.fill({"source": original.source, **original.curves})
    return _form_page(request, form)


@router.post("/curve-sets/new")
def create_curve_set(request: Request, posted: Posted, caller: PageCaller) -> Response:
    form = CurveSetForm(caller, posted)
    if "hx-request" in request.headers or posted.get("action") == "preview":
        return _form_page(request, form)
    if (points := _points(form)) and not may_save(posted, fingerprint(points)):
        return _form_page(request, form, is_unseen=True)
    with form.catching(), caller.writing() as access:
        return redirect(f"/curve-sets/{service.create(access, form.parse(CurveSetInput)).id}")
    return _form_page(request, form)


def _points(form: CurveSetForm) -> dict[str, object]:
    """The points that were read, by curve. They are saved only once their plots have been shown."""
    values = form.values()
    return {name: points for name in CURVES if (points := values.get(name, {}).get("points"))}


def _form_page(request: Request, form: CurveSetForm, *, is_unseen: bool = False) -> Response:
    """Show the form with a plot of each valid curve, even if others have errors."""
    status, values = form.status, form.values()
    entered: dict[str, dict[str, object]] = {}
    for name in set(CURVES) & set(values):
        with form.catching():
            entered |= validate(CurveSetInput, {"name": name, name: values[name]}).entered()
    live = "hx-request" in request.headers
    panels = _panels(service.complete("", entered))
    for panel in panels:
        if panel.facts:
            panel.doubts.extend(read_points(form.texts.get(f"{panel.name}_points", "")).notes)
    return render(
        request,
        "portfolios/curve_sets/live.html" if live else "portfolios/curve_sets/new.html",
        status=form.status if is_unseen else status,
        form=form,
        panels=panels,
        live=live,
        seen=fingerprint(_points(form)),
        is_unseen=is_unseen,
    )


@router.get("/curve-sets/built-in")
def built_in_curve_set(request: Request) -> Response:
    return _show(request, None)


@router.get("/curve-sets/{curve_set_id}")
def curve_set(request: Request, curve_set_id: int, caller: PageCaller) -> Response:
    with caller.reading() as access:
        return _show(request, access.get(StoredCurveSet, curve_set_id))


def _show(request: Request, stored: StoredCurveSet | None) -> Response:
    curves = service.curves_of(stored)
    return render(
        request,
        "portfolios/curve_sets/show.html",
        stored=stored,
        name=curve_set_name(curves.name),
        panels=_panels(curves),
    )


@router.get("/curve-sets/{curve_set_id}/delete")
def confirm_deletion(request: Request, curve_set_id: int, caller: PageCaller) -> Response:
    with caller.reading() as access:
        stored = access.get(StoredCurveSet, curve_set_id)
        deletion = service.deletion(access, stored)
    question = _("Delete the curve set “%(name)s”?", name=stored.name)
    return ask_before_deleting(request, question, deletion, f"/curve-sets/{curve_set_id}")


@router.post("/curve-sets/{curve_set_id}/delete")
def delete_curve_set(curve_set_id: int, caller: PageCaller) -> Response:
    with caller.writing() as access:
        service.delete(access, curve_set_id)
    return redirect("/curve-sets")
