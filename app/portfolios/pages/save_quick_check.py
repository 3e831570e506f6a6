"""Saving a quick check, whose inputs come in the address, to a portfolio."""

from fastapi import Request, Response

from app.assessments.form import BuildingForm
from app.assessments.schemas import BuildingInput
from app.core.errors import Invalid
from app.core.fields import Field, Records, by_name
from app.core.input_checks import Id, Input, Name, OptionalName
from app.core.language.catalog import N_, _
from app.platform.accounts.access import Caller
from app.platform.web.forms import Form, Posted, Texts, organisation_field
from app.platform.web.responses import redirect, render
from app.platform.web.routing import page_router
from app.platform.web.sign_in import PageCaller
from app.portfolios.store import buildings, portfolios
from app.portfolios.store.portfolio_schemas import PortfolioInput

router = page_router()


class _Destination(Input):
    name: Name
    portfolio_id: Id | None = None
    new_portfolio: OptionalName = None
    organisation_id: Id | None = None


def _form(caller: Caller, texts: Texts) -> Form:
    with caller.reading() as access:
        found = portfolios.list_all(access)
    several = len(caller.seats) > 1
    writable = {
        row.id: f"{seat.organisation}: {row.name}" if several else row.name
        for key, seat in caller.seats.items()
        for row in found
        if row.organisation_id == key and caller.may_change(row)
    }
    new = {"": _("A new portfolio")} if caller.writable else {}
    fields = by_name(
        Field("name", N_("Name of the building")),
        Records("portfolio_id", N_("Portfolio"), options={**new, **writable}),
        Field("new_portfolio", N_("Name of the new portfolio")),
        organisation_field(caller),
    )
    own = (str(row.id) for row in found if row.id in writable and not row.is_example)
    form = Form(fields, {"portfolio_id": next(own, ""), **texts})
    if not (new or writable):
        form.message = _("Only editors and owners can save. Go back to keep it as a PDF.")
    return form


@router.get("/assess/save")
def choose_portfolio(request: Request, caller: PageCaller) -> Response:
    quick_check = BuildingForm(request.query_params)
    if quick_check.building() is None:
        return redirect(f"/assess?{request.url.query}")
    form = _form(caller, {"name": quick_check.texts.get("name", "")})
    return render(request, "portfolios/pages/save_quick_check.html", form=form)


@router.post("/assess/save")
def save_quick_check(request: Request, posted: Posted, caller: PageCaller) -> Response:
    building: BuildingInput | None = BuildingForm(request.query_params).building()
    if building is None:
        return redirect(f"/assess?{request.url.query}")
    form = _form(caller, posted)
    with form.catching(), caller.writing() as access:
        to = form.parse(_Destination)
        if to.portfolio_id is None:
            if to.new_portfolio is None:
                raise Invalid.at("new_portfolio", _("This is required."), "missing")
            given = PortfolioInput(name=to.new_portfolio, organisation_id=to.organisation_id)
            to.portfolio_id = portfolios.create(access, given).id
        building.name = to.name
        return redirect(f"/buildings/{buildings.create(access, to.portfolio_id, building).id}")
    return render(request, "portfolios/pages/save_quick_check.html", status=form.status, form=form)
