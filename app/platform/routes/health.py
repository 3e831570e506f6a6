"""The health check that load balancers, Docker and monitors call."""

from fastapi import Response

from app import __version__
from app.platform.jobs import service
from app.platform.web.routing import page_router
from app.platform.web.sign_in import AppDatabase

router = page_router()


@router.get("/healthz")
def health(database: AppDatabase, response: Response, strict: bool = False) -> dict[str, str]:
    """503 if nothing can be saved. Without a worker the pages still work, so only if `strict`."""
    database.ping()
    problem, has_worker = database.storage.problem(), database.jobs.has_worker()
    report = {
        "status": "unavailable" if problem else "ok" if has_worker else "degraded",
        "version": __version__,
        "storage": problem or "ok",
        "jobs": "blocked" if problem else "ok" if has_worker else "no_worker",
    }
    if detail := service.obstacle(problem, has_worker=has_worker):
        report["detail"] = detail
    if problem or (strict and not has_worker):
        response.status_code, response.headers["Retry-After"] = 503, "5"
    return report
