from fastapi import Request, Response

from app.accounts.access import Caller
from app.jobs import service
from app.jobs.kinds import KINDS
from app.jobs.models import UNFINISHED, Job
from app.web.rendering import redirect, render
from app.web.routing import page_router
from app.web.sign_in import PageCaller

router = page_router()


def follow(caller: Caller, job: Job) -> Response:
    """On to a submitted job's progress bar; past it, if the job is a quick one.

    Call it after the transaction that submitted the job.
    """
    service.wait(caller, job.id, seconds=1)
    return redirect(f"/jobs/{job.id}")


@router.get("/jobs/{job_id}")
def job_page(request: Request, job_id: int, caller: PageCaller) -> Response:
    with caller.reading() as access:
        job = access.get(Job, job_id)
    kind, live = KINDS[job.kind], "hx-request" in request.headers
    if live and job.status not in UNFINISHED:
        return Response(headers={"HX-Refresh": "true"})
    if job.status == "done":
        return redirect(kind.destination(job))
    home = f"/portfolios/{job.portfolio_id}" if job.portfolio_id else "/"
    return render(
        request,
        "jobs/progress.html" if live else "jobs/job.html",
        job=service.record(caller, job),
        title=kind.title,
        back=kind.origin(job) if kind.origin else home,
        may_write=caller.may_write(job.organisation_id),
    )


@router.post("/jobs/{job_id}/cancel")
def cancel_job(job_id: int, caller: PageCaller) -> Response:
    service.cancel(caller, job_id)
    return redirect(f"/jobs/{job_id}")
