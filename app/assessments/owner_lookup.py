"""Looking up an address for the quick check, where no building is stored."""

from typing import Annotated, Any

from pydantic import BaseModel, Field

from app.core.database import Database
from app.core.errors import Conflict
from app.core.input_checks import WHOLE, Input, Name
from app.core.language.catalog import _
from app.formats.geodata.addresses import Entrance
from app.formats.geodata.finding import Clues, Finding, find
from app.platform.accounts.access import Caller
from app.platform.geodata import fair_use
from app.platform.geodata.switch import lookups_are_on


class AddressQuery(Input):
    address: Name = Field(examples=["Maygutstrasse 26, 3084 Wabern"])
    egid: Annotated[int, Field(ge=1, le=999_999_999), WHOLE] | None = Field(
        default=None, description="Your choice among the `matches`."
    )


class AddressFinding(BaseModel):
    building: dict[str, Any] = Field(description="The fields that were found, as for `/assess`.")
    matches: list[Entrance] = Field(description="If it is unclear which building is meant.")
    notes: list[str]


def is_offered(database: Database, caller: Caller | None) -> bool:
    """Whether look-ups are on for visitors, or for any of the caller's organisations."""
    return any(lookups_are_on(database, key) for key in (None, *(caller.seats if caller else ())))


def look_up(database: Database, caller: Caller | None, given: AddressQuery) -> Finding:
    def check() -> None:
        if not is_offered(database, caller):
            raise Conflict(_("Look-ups are off."))

    check()
    share = fair_use.PER_MINUTE if caller else fair_use.FOR_VISITORS
    return find(fair_use.geoportal(database, check, share=share), Clues(**dict(given)))


def answer(found: Finding) -> AddressFinding:
    building = found.facts | {"estimated": found.estimated, "extra": found.own_columns}
    return AddressFinding(building=building, matches=found.matches, notes=found.notes)
