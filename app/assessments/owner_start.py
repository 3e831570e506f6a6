"""The way into the quick check for an owner who has no engineer's report yet."""

from fastapi import Request, Response

from app.assessments.fact_fields import FACT_FIELDS
from app.assessments.fields import BUILDING_FIELDS
from app.assessments.form import BuildingForm
from app.core.fields import by_name
from app.core.language.catalog import _
from app.platform.web.forms import Form, Texts
from app.platform.web.responses import redirect, render
from app.platform.web.routing import page_router

router = page_router()

_FIELDS = by_name(
    FACT_FIELDS["seismic_zone"],
    BUILDING_FIELDS["year_built"],
    *(FACT_FIELDS[name] for name in ("storeys", "dwellings", "works_planned")),
)


class OwnerForm(Form):
    def __init__(self, texts: Texts | None = None) -> None:
        super().__init__(_FIELDS, texts)

    def quick_check(self) -> str | None:
        """The address of the quick check with these answers. Errors go to `errors`."""
        form = BuildingForm({name: text for name, text in self.texts.items() if name in _FIELDS})
        form.building()
        self.errors = {name: error for name, error in form.errors.items() if name in _FIELDS}
        values = self.values()
        if "seismic_zone" not in values:
            self.errors.setdefault("seismic_zone", _("This is required."))
        if not values.get("dwellings"):
            message = _("Enter the number of flats. For another use, take the full form.")
            self.errors.setdefault("dwellings", message)
        return None if self.errors else f"/assess?{form.query()}"


@router.get("/assess/start")
def owner_start(request: Request) -> Response:
    form = OwnerForm(request.query_params)
    if form.texts and (address := form.quick_check()):
        return redirect(address)
    return render(request, "assessments/owner_start.html", owner_form=form)
