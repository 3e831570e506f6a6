"""What the plan editor needs from the server: α for its form as it stands. Nothing is stored."""

from typing import Any

from fastapi import Response
from fastapi.responses import JSONResponse

from app.core.language.catalog import _
from app.platform.web.forms import Posted
from app.platform.web.responses import templates
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller
from app.studies.base import subjects, views
from app.studies.base.form import StudyForm
from app.studies.base.pages import with_tables
from app.studies.base.schemas import StudyNaming
from app.studies.masonry import finding, measures, sizes, study, wording
from app.studies.masonry.inputs import MasonryInput
from app.studies.masonry.plan_chart import USAGE_COLOURS
from app.studies.masonry.results import MasonryResult

router = page_router()
templates.globals["plan_editor"] = {
    "colours": USAGE_COLOURS,
    "kinds": measures.VALUES,
    "shortest": sizes.WALL_LENGTHS[0],
}

_WITHOUT_EFFECT = {*StudyNaming.model_fields, "new_variant", "picture", "action"}


@router.post("/buildings/{building_id}/masonry-preview")
@with_tables
def preview(building_id: int, posted: Posted, caller: PageCaller) -> Response:
    """A plan that is not finished is no failure, so its errors come with status 200."""
    texts = {name: text for name, text in posted.items() if name not in _WITHOUT_EFFECT}
    with caller.reading() as access:
        subject = subjects.of_building(access, building_id)
        method = subjects.method_for(subject, study.MasonryStudy.key)
        form = views.form_of(access, method, subject, texts | {"name": method.key})
    result = _calculated(form)
    errors = {"grids": form.grid_errors(), "errors": _other_errors(form)}
    if _fails_in_measures_only(form):
        # A candidate that is only half entered has no bearing on α.
        grid, form.errors = form.grids["measures"], {}
        grid.rows = [row for row in grid.rows if row.get("applied", "") not in ("", "no")]
        result = _calculated(form)
    return JSONResponse({"result": result, **errors})


def _fails_in_measures_only(form: StudyForm) -> bool:
    return {name.partition(".")[0] for name in form.errors} == {"measures"}


def _calculated(form: StudyForm) -> dict[str, Any] | None:
    with form.catching():
        given = form.study()[0]
        assert isinstance(given, MasonryInput)
        return _shown(given, study.calculate(given, with_search=False))
    return None


def _other_errors(form: StudyForm) -> list[dict[str, str | None]]:
    beside_fields: list[dict[str, str | None]] = [
        {"field": name, "label": _(form.field(name).label), "message": message}
        for name, message in form.errors.items()
        if name.partition(".")[0] not in form.grids
    ]
    return [*beside_fields, *([{"field": None, "message": form.message}] if form.message else [])]


def _shown(given: MasonryInput, result: MasonryResult) -> dict[str, Any]:
    block = result.governing_block
    governing = block or result.governing_push
    of_walls = {"name", "first_storey", "usage", "is_concrete", "measure"}
    of_storeys = {"centre", "stiffness_centre", "outlines"}
    return {
        "alpha": wording.shown(result.alpha),
        "headline": finding.headline(result),
        "cause": wording.cause(result),
        "governing": {"wall": governing.wall, "storey": governing.storey},
        "shear_spans": [
            {"label": wording.span_name(each.shear_span), "alpha": wording.shown(each.alpha)}
            for each in result.shear_spans
        ],
        "walls": [wall.model_dump(include=of_walls) for wall in result.walls],
        "tipping": [each.wall for each in result.blocks if each.alpha < 1 or each is block],
        "storeys": [storey.model_dump(include=of_storeys) for storey in result.storeys],
        "cautions": list(finding.cautions(given, result)),
    }
