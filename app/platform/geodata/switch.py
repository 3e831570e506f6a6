"""Whether look-ups are on. The server's setting decides, or leaves it to the owners."""

from pydantic import BaseModel, Field

from app.core.database import Database
from app.core.errors import Conflict
from app.core.input_checks import Input
from app.core.language.catalog import _
from app.platform.accounts import organisations
from app.platform.accounts.access import Access, Caller
from app.platform.accounts.models import Organisation


class LookupChoice(Input):
    enabled: bool = Field(
        description="Whether addresses, EGIDs and coordinates are sent to the federal geoportal.",
        examples=[False],
    )


class LookupSwitch(BaseModel):
    enabled: bool
    set_by_server: bool = Field(description="Whether `COMMENSURA_LOOKUPS` leaves owners no choice.")


def lookups_are_on(database: Database, organisation_id: int | None) -> bool:
    """Whether the geoportal may be called for an organisation or, with None, for a visitor."""
    mode = database.settings.lookups
    if mode != "ask" or organisation_id is None:
        return mode == "on"
    with database.reading() as session:
        organisation = session.get(Organisation, organisation_id)
        return organisation is not None and organisation.allows_lookups


def require_lookups(database: Database, organisation_id: int | None) -> None:
    require_not_off(database)
    if not lookups_are_on(database, organisation_id):
        raise Conflict(
            _("Look-ups are off. An owner can turn them on, on the organisation's page.")
        )


def require_not_off(database: Database) -> None:
    if database.settings.lookups == "off":
        raise Conflict(_("Look-ups are off on this server."))


def read(caller: Caller, organisation_id: int) -> LookupSwitch:
    organisations.own_seat(caller, organisation_id)
    return LookupSwitch(
        enabled=lookups_are_on(caller.database, organisation_id),
        set_by_server=caller.database.settings.lookups != "ask",
    )


def choose(access: Access, organisation_id: int, given: LookupChoice) -> LookupSwitch:
    organisation = organisations.lock_as_owner(access, organisation_id)
    mode = access.caller.database.settings.lookups
    if mode == "ask":
        organisation.allows_lookups = given.enabled
    elif given.enabled != (mode == "on"):
        raise Conflict(_("Whoever runs the server has decided this for all organisations."))
    return LookupSwitch(enabled=given.enabled, set_by_server=mode != "ask")
