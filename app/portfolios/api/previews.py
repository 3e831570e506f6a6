"""The API routes that say what a copy or a deletion would do. They change nothing."""

from app.platform.web.routing import api_router
from app.platform.web.sign_in import ApiCaller
from app.portfolios.store import contents, curve_sets
from app.portfolios.store.contents_schemas import CopyPreview, Deletion
from app.portfolios.store.models import Building, Portfolio, StoredCurveSet

router = api_router("Before copying or deleting")


@router.get("/portfolios/{portfolio_id}/copy-preview")
def preview_portfolio_copy(portfolio_id: int, caller: ApiCaller) -> CopyPreview:
    with caller.reading() as access:
        return contents.copy_preview(access, access.get(Portfolio, portfolio_id))


@router.get("/buildings/{building_id}/copy-preview")
def preview_building_copy(building_id: int, caller: ApiCaller) -> CopyPreview:
    with caller.reading() as access:
        return contents.copy_preview(access, access.get(Building, building_id))


@router.get("/portfolios/{portfolio_id}/deletion-preview")
def preview_portfolio_deletion(portfolio_id: int, caller: ApiCaller) -> Deletion:
    with caller.reading() as access:
        return contents.deletion(access, access.get(Portfolio, portfolio_id))


@router.get("/buildings/{building_id}/deletion-preview")
def preview_building_deletion(building_id: int, caller: ApiCaller) -> Deletion:
    with caller.reading() as access:
        return contents.deletion(access, access.get(Building, building_id))


@router.get("/curve-sets/{curve_set_id}/deletion-preview")
def preview_curve_set_deletion(curve_set_id: int, caller: ApiCaller) -> Deletion:
    with caller.reading() as access:
        return curve_sets.deletion(access, access.get(StoredCurveSet, curve_set_id))
