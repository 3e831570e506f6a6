"""The web application: every feature's routes, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.staticfiles import StaticFiles
from sqlalchemy import select
from starlette.types import ASGIApp

from app import __version__
from app.accounts import api as accounts_api
from app.accounts import link_pages, organisation_api, organisation_pages
from app.accounts import pages as accounts_pages
from app.assessments import api as assessments_api
from app.assessments import labels
from app.assessments import pages as quick_check
from app.buildings import api as buildings_api
from app.buildings import list_pages, quick_check_pages
from app.buildings import pages as building_pages
from app.buildings.tracking import STAGE_LABELS
from app.capacity import api as capacity_api
from app.curve_sets import api as curve_sets_api
from app.curve_sets import pages as curve_set_pages
from app.database import Database, Dispatcher
from app.examples import routes as examples
from app.fragilities import api as fragilities_api
from app.fragilities import pages as fragilities_pages
from app.history import api as history_api
from app.history import pages as history_pages
from app.jobs import api as jobs_api
from app.jobs import pages as jobs_pages
from app.jobs.threads import Threads
from app.life_cycle.study import LifeCycleStudy
from app.member_study.study import MemberCapacityStudy
from app.overview import api as overview_api
from app.overview import pages as overview_pages
from app.plans import api as plans_api
from app.plans import pages as plans_pages
from app.portfolio_risk import api as portfolio_risk_api
from app.portfolio_risk import pages as portfolio_risk_pages
from app.portfolios import api as portfolios_api
from app.portfolios import pages as portfolio_pages
from app.portfolios import settings_pages
from app.pushover.study import PushoverStudy
from app.records import api as records_api
from app.records import pages as records_pages
from app.resources import STATIC
from app.response import api as response_api
from app.response_study.study import ResponseStudy
from app.risk_target import api as risk_target_api
from app.risk_target.study import RiskTargetStudy
from app.serviceability.study import ServiceabilityStudy
from app.settings import Settings
from app.site_risk import api as site_risk_api
from app.site_risk.study import SiteRiskStudy
from app.sites import api as sites_api
from app.sites import pages as sites_pages
from app.societal_risk import api as societal_risk_api
from app.societal_risk import pages as societal_risk_pages
from app.societal_risk.study import SocietalRiskStudy
from app.studies import adoption_pages
from app.studies import api as studies_api
from app.studies import pages as studies_pages
from app.studies.method import METHODS, AnyMethod
from app.tracking import api as tracking_api
from app.tracking import pages as tracking_pages
from app.transfers import api as transfers_api
from app.transfers import pages as transfers_pages
from app.web import languages, reference
from app.web.errors import handle_errors
from app.web.middleware import RequestLog, Surroundings
from app.web.rendering import templates
from app.web.routing import page_router
from app.web.sign_in import Store, visitor

_root = page_router()


@_root.get("/")
def start_page(request: Request) -> Response:
    if caller := visitor(request):
        return portfolio_pages.portfolio_list(request, caller)
    return quick_check.quick_check(request)


@_root.api_route("/healthz", methods=["GET", "HEAD"])
def health(database: Store) -> dict[str, str]:
    with database.reading() as session:
        session.execute(select(1))
    return {"status": "ok", "version": __version__}


ROUTERS = (
    assessments_api.router,
    portfolios_api.router,
    examples.api,
    buildings_api.router,
    tracking_api.router,
    history_api.router,
    jobs_api.router,
    overview_api.router,
    transfers_api.router,
    plans_api.router,
    sites_api.router,
    fragilities_api.router,
    records_api.router,
    site_risk_api.router,
    risk_target_api.router,
    portfolio_risk_api.router,
    societal_risk_api.router,
    capacity_api.router,
    response_api.router,
    studies_api.router,
    curve_sets_api.router,
    accounts_api.router,
    organisation_api.router,
    _root,
    quick_check.router,
    quick_check_pages.router,
    accounts_pages.router,
    link_pages.router,
    organisation_pages.router,
    portfolio_pages.router,
    settings_pages.router,
    list_pages.router,
    building_pages.router,
    tracking_pages.router,
    history_pages.router,
    jobs_pages.router,
    overview_pages.router,
    transfers_pages.router,
    plans_pages.router,
    sites_pages.router,
    fragilities_pages.router,
    records_pages.router,
    portfolio_risk_pages.router,
    societal_risk_pages.router,
    studies_pages.router,
    adoption_pages.router,
    curve_set_pages.router,
    examples.pages,
    languages.router,
    reference.router,
)

STUDIES: tuple[AnyMethod, ...] = (
    SiteRiskStudy(),
    RiskTargetStudy(),
    ServiceabilityStudy(),
    SocietalRiskStudy(),
    MemberCapacityStudy(),
    PushoverStudy(),
    ResponseStudy(),
    LifeCycleStudy(),
)
METHODS.update({method.key: method for method in STUDIES})


@asynccontextmanager
async def _running_jobs(app: FastAPI) -> AsyncIterator[None]:
    app.state.database.jobs.start()
    yield
    app.state.database.jobs.stop()


class _Application(FastAPI):
    def build_middleware_stack(self) -> ASGIApp:
        """Ours go outermost, where `add_middleware` cannot put them, to cover a 500 too."""
        return RequestLog(Surroundings(super().build_middleware_stack()))

    def openapi(self) -> dict[str, Any]:
        self.openapi_schema = self.openapi_schema or reference.document(self)
        return self.openapi_schema


def create_app(database: Database, settings: Settings, jobs: Dispatcher | None = None) -> FastAPI:
    """`database` must be migrated. Without `jobs`, they run in this process's own threads."""
    app = _Application(
        title="Commensura",
        version=__version__,
        docs_url=None,
        redoc_url=None,
        lifespan=_running_jobs,
    )
    database.jobs = jobs or Threads(database)
    app.state.database, app.state.settings = database, settings
    templates.globals.update(labels=labels, stage_labels=STAGE_LABELS)
    for router in ROUTERS:
        app.include_router(router)
    app.mount("/static", StaticFiles(directory=STATIC))
    handle_errors(app)
    return app
