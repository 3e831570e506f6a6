"""The API routes of grants."""

from app.platform.accounts import grants
from app.platform.accounts.schemas import GrantInput, GrantRecord
from app.platform.jobs import members
from app.platform.web.routing import api_router
from app.platform.web.sign_in import ApiCaller
from app.portfolios.store.models import Building, Portfolio

router = api_router("Guests")


@router.post("/buildings/{building_id}/grants", status_code=201)
def grant_building(building_id: int, given: GrantInput, caller: ApiCaller) -> GrantRecord:
    """It replaces the guest's earlier grant of this building."""
    with caller.writing() as access:
        return grants.give(access, access.get(Building, building_id), given)


@router.post("/portfolios/{portfolio_id}/grants", status_code=201)
def grant_portfolio(portfolio_id: int, given: GrantInput, caller: ApiCaller) -> GrantRecord:
    """It covers buildings that are added later too, and replaces the guest's earlier grant."""
    with caller.writing() as access:
        return grants.give(access, access.get(Portfolio, portfolio_id), given)


@router.get("/buildings/{building_id}/grants")
def list_building_grants(building_id: int, caller: ApiCaller) -> list[GrantRecord]:
    """Those of the building, and those of its whole portfolio."""
    with caller.reading() as access:
        return grants.into(access, access.get(Building, building_id))


@router.get("/portfolios/{portfolio_id}/grants")
def list_portfolio_grants(portfolio_id: int, caller: ApiCaller) -> list[GrantRecord]:
    """Those of the whole portfolio, and those of its single buildings."""
    with caller.reading() as access:
        return grants.into(access, access.get(Portfolio, portfolio_id))


@router.get("/grants")
def list_own_grants(caller: ApiCaller) -> list[GrantRecord]:
    """What has been granted to you as a guest."""
    with caller.reading() as access:
        return grants.own(access)


@router.delete("/grants/{grant_id}", status_code=204)
def revoke_grant(grant_id: int, caller: ApiCaller) -> None:
    members.revoke_grant(caller, grant_id)
