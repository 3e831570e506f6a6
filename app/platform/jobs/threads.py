"""Jobs in the server's own threads."""

import logging
import threading
from concurrent.futures import ThreadPoolExecutor

from sqlalchemy import event, select
from sqlalchemy.orm import Session

from app.core.database import Database
from app.core.logs import error_name, request_id
from app.platform.jobs import running
from app.platform.jobs.models import UNFINISHED, Job

log = logging.getLogger("app.jobs.threads")


class ThreadDispatcher:
    """The dispatcher on SQLite, which runs jobs in a pool of threads.

    Progress and cancelling go through memory, since a job that is saving locks the whole database.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._pool = ThreadPoolExecutor(
            max_workers=running.CONCURRENT_JOBS, thread_name_prefix="job"
        )
        self._progress: dict[int, float] = {}
        self._interrupted: set[int] = set()
        self._stopping = threading.Event()

    def start(self) -> None:
        """Take up what an earlier process left unfinished."""
        with self._database.reading() as session:
            unfinished = select(Job.id).where(Job.status.in_(UNFINISHED)).order_by(Job.id)
            for job_id in session.scalars(unfinished):
                self._submit(job_id)

    def stop(self) -> None:
        self._stopping.set()
        self._pool.shutdown(cancel_futures=True)

    def dispatch(self, session: Session, job_id: int) -> None:
        def after_commit(_session: Session) -> None:
            self._submit(job_id)

        event.listen(session, "after_commit", after_commit, once=True)

    def progress(self, job_id: int) -> float | None:
        return self._progress.get(job_id)

    def interrupt(self, job_id: int) -> None:
        self._interrupted.add(job_id)

    def resume(self, job_id: int) -> None:
        self._interrupted.discard(job_id)
        self._submit(job_id)

    def has_worker(self) -> bool:
        return True

    def _submit(self, job_id: int) -> None:
        self._pool.submit(self._run, job_id, request_id.get())

    def _run(self, job_id: int, request: str) -> None:
        request_id.set(request)
        try:
            running.run(self._database, job_id, self._report, self._stopping)
        except Exception as error:
            log.warning("job=%s event=delayed cause=%s", job_id, error_name(error))
            if not self._stopping.wait(running.RETRY_SECONDS):
                self._submit(job_id)
        finally:
            self._progress.pop(job_id, None)

    def _report(self, job: Job, progress: float) -> bool:
        self._progress[job.id] = progress
        return not self._stopping.is_set() and job.id not in self._interrupted
