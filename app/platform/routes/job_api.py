"""The API routes that read and cancel a job."""

from app.platform.jobs import service
from app.platform.jobs.models import Job
from app.platform.jobs.schemas import JobRecord
from app.platform.web.routing import api_router
from app.platform.web.sign_in import ApiCaller

router = api_router("Jobs")


@router.get("/jobs/{job_id}")
def read_job(job_id: int, caller: ApiCaller) -> JobRecord:
    """A job's status, progress and result. Finished jobs are kept for 30 days."""
    with caller.reading() as access:
        job = access.get(Job, job_id)
    return service.follow(caller, job)


@router.post("/jobs/{job_id}/cancel")
def cancel_job(job_id: int, caller: ApiCaller) -> JobRecord:
    """Cancel a job, so that nothing of it is saved. If it had finished, `status` says so.

    Only a portfolio's look-up keeps what it has found.
    """
    return service.record(caller, service.cancel(caller, job_id))
