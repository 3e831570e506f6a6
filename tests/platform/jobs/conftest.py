import pytest

from app.core.settings import Settings
from app.platform.jobs import queue, service
from app.platform.jobs.kinds import KINDS, JobKind
from app.platform.jobs.worker import Worker
from app.portfolios.store.models import Portfolio


@pytest.fixture
def start(owner, portfolio):
    """Submits `work(run, access)`, which runs within the saving of a rename."""

    def start(work):
        def rename(run):
            with run.finishing() as access:
                access.get(Portfolio, portfolio["id"]).description = f"attempt {run.job.attempt}"
                access.session.flush()
                work(run)

        kind = JobKind("test", "Testing", rename, destination=lambda job: "/account")
        with owner.caller.writing() as access:
            return service.submit(access, kind, access.get(Portfolio, portfolio["id"]), {}).id

    yield start
    KINDS.pop("test", None)


@pytest.fixture
def start_worker(database, monkeypatch):
    """Puts PostgreSQL's queue in place of the threads. Call it for each worker that is wanted."""
    queue.install(database)
    monkeypatch.setattr(database, "jobs", queue.Queue(database, Settings()))
    workers = []

    def start_worker():
        workers.append(Worker(database, Settings(worker_timeout_seconds=6)))
        workers[-1].start()
        return workers[-1]

    yield start_worker
    for worker in workers:
        worker.stop()
