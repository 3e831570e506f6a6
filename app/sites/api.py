from app.sites import service
from app.sites.schemas import SiteInput, SiteRecord
from app.web.routing import api_router
from app.web.sign_in import ApiCaller

router = api_router("Sites")


@router.post("/sites", status_code=201)
def create_site(given: SiteInput, caller: ApiCaller) -> SiteRecord:
    with caller.writing() as access:
        return service.record(service.create(access, given))
