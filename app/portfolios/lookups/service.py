"""Looking up one building. No transaction is open while the geoportal is asked."""

from collections.abc import Container
from dataclasses import asdict, replace
from functools import partial

from app.core.errors import Conflict, FieldError, Invalid
from app.core.language.catalog import _
from app.formats.geodata.finding import Clues, Finding, find
from app.platform.accounts.access import Access, Caller
from app.platform.geodata.fair_use import geoportal
from app.platform.geodata.switch import require_lookups
from app.portfolios.lookups.filling import clues_of, fill
from app.portfolios.lookups.models import Lookup
from app.portfolios.lookups.schemas import LookedUpBuilding, LookupReport
from app.portfolios.store import buildings, writer
from app.portfolios.store.models import Building
from app.portfolios.store.states import state_of


class PlaceChanged(Conflict):
    def __init__(self) -> None:
        super().__init__(_("The building's place was changed during the look-up. Try again."))


def look_up(
    caller: Caller, building_id: int, *, egid: int | None, versions: Container[int] | None = None
) -> LookedUpBuilding:
    """`egid` is the user's choice among the matches of an earlier look-up."""
    with caller.reading() as access:
        building = access.get(Building, building_id)
        access.require_change(building)
        clues = clues_of(state_of(building))
    check = partial(require_lookups, caller.database, building.organisation_id)
    check()
    if egid and clues.egid not in (None, egid):
        raise Conflict(_("The building has the EGID %(egid)s already.", egid=clues.egid))
    if not (asked := replace(clues, egid=egid or clues.egid)):
        message = _("Enter the building's address, EGID or coordinates first.")
        raise Invalid([FieldError((), message, "missing")])
    found = find(geoportal(caller.database, check), asked)
    with caller.writing() as access:
        report = save(access, building_id, clues, found, versions)
        record = buildings.record(access, access.get(Building, building_id, lock=True))
        return LookedUpBuilding.model_construct(**dict(record), lookup=report)


def save(
    access: Access,
    building_id: int,
    clues: Clues,
    found: Finding,
    versions: Container[int] | None = None,
) -> LookupReport:
    """Fill the building as it is now, if it still has the `clues` that were followed."""
    portfolio, old = buildings.lock(access, building_id, versions)
    if clues_of(old.state) != clues:
        raise PlaceChanged
    state, report = fill(old.state, found)
    details = {"source": _("Look-up at the federal geoportal")}
    writer.apply(
        access, portfolio, "edit", writer.BuildingEdits(changed=[(old, state)], details=details)
    )
    keep(access, building_id, clues_of(state), report)
    return report


def keep(access: Access, building_id: int, clues: Clues, report: LookupReport) -> None:
    row = Lookup(building_id=building_id, at=report.at, outcome=report.outcome, clues=asdict(clues))
    row.report = report.model_dump(exclude={"at", "outcome"})
    access.session.merge(row)


def last_report(access: Access, building_id: int) -> LookupReport | None:
    row = access.session.get(Lookup, access.get(Building, building_id).id)
    return LookupReport(at=row.at, outcome=row.outcome, **row.report) if row else None
