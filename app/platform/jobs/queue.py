"""Jobs on PostgreSQL, handed to workers by Procrastinate.

The `jobs` table is the truth. Procrastinate holds only a pointer to each unfinished job, in a
schema of its own, which is neither migrated nor backed up: `recover` makes any missing pointer.
"""

import hashlib
import logging
from datetime import timedelta
from typing import Any

from procrastinate import SyncPsycopgConnector, jobs
from procrastinate.exceptions import ConnectorException
from procrastinate.manager import JobManager
from procrastinate.schema import SchemaManager
from sqlalchemy import Exists, Text, column, delete, exists, func, select, table, text
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Session

from app.core.database import Database
from app.core.logs import request_id
from app.core.settings import Settings
from app.platform.jobs.models import UNFINISHED, Job

log = logging.getLogger("app.jobs.queue")

SCHEMA = "commensura_queue"
TASK = "run"

_POINTERS = table(
    "procrastinate_jobs", column("id"), column("args", JSONB), column("status"), column("worker_id")
)
_WORKERS = table("procrastinate_workers", column("id"), column("last_heartbeat"))
_MANAGER = JobManager(SyncPsycopgConnector())  # never opened: it is lent our connections


class Queue:
    """The dispatcher of a process that runs no jobs. Progress and cancelling go through the row."""

    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._timeout = timedelta(seconds=settings.worker_timeout_seconds)

    def start(self) -> None:
        pass

    def stop(self) -> None:
        pass

    def dispatch(self, session: Session, job_id: int) -> None:
        _enter_schema(session)
        _point_to(session, job_id)

    def progress(self, job_id: int) -> float | None:
        return None

    def interrupt(self, job_id: int) -> None:
        pass

    def resume(self, job_id: int) -> None:
        pass

    def has_worker(self) -> bool:
        with self._database.reading() as session:
            _enter_schema(session)
            return bool(session.scalar(select(_living_worker(self._timeout))))


def install(database: Database) -> None:
    """Make Procrastinate's tables, replacing any that another version of it has made."""
    definition = SchemaManager.get_schema()
    version = hashlib.sha256(definition.encode()).hexdigest()
    with database.advisory_lock("installing the queue"), database.writing() as session:
        installed = select(func.obj_description(func.to_regnamespace(SCHEMA), "pg_namespace"))
        if session.scalar(installed) == version:
            return
        session.execute(text(f"DROP SCHEMA IF EXISTS {SCHEMA} CASCADE"))
        session.execute(text(f"CREATE SCHEMA {SCHEMA}"))
        session.execute(text(f"COMMENT ON SCHEMA {SCHEMA} IS '{version}'"))
        _enter_schema(session)
        _driver(session).execute(definition)


def recover(database: Database, silence: timedelta) -> None:
    """Drop the pointers held by workers that have gone silent, and queue each job that has none."""
    alive = _living_worker(silence).where(_WORKERS.c.id == _POINTERS.c.worker_id)
    pointed_to = exists().where(_POINTERS.c.args["job_id"].as_integer() == Job.id)
    lost = select(Job.id).where(Job.status.in_(UNFINISHED), ~pointed_to).order_by(Job.id)
    with database.advisory_lock("recovering jobs"), database.writing() as session:
        _enter_schema(session)
        session.execute(delete(_POINTERS).where(text("status = 'doing'"), ~alive))
        for job_id in session.scalars(lost).all():
            log.warning("job=%s event=queued_again", job_id)
            _point_to(session, job_id)


def pointer_exists(database: Database, pointer: jobs.Job) -> bool:
    """Whether the pointer still exists. It is dropped once its worker counts as dead."""
    with database.reading() as session:
        _enter_schema(session)
        return bool(session.scalar(select(exists().where(_POINTERS.c.id == pointer.id))))


def _living_worker(silence: timedelta) -> Exists:
    return exists().where(_WORKERS.c.last_heartbeat > func.now() - silence)


def _point_to(session: Session, job_id: int) -> None:
    pointer = jobs.Job(
        queue=jobs.DEFAULT_QUEUE,
        lock=None,
        queueing_lock=None,
        task_name=TASK,
        task_kwargs={"job_id": job_id, "request": request_id.get()},
    )
    try:
        _MANAGER.defer_job(pointer, connection=_driver(session))
    except ConnectorException as error:
        raise error.__cause__ or error from None  # so that an outage is recognised


def _enter_schema(session: Session) -> None:
    """Let the rest of this transaction see Procrastinate's tables beside ours."""
    path = f"{SCHEMA}, " + func.current_setting("search_path", type_=Text)
    session.execute(select(func.set_config("search_path", path, True)))


def _driver(session: Session) -> Any:
    return session.connection().connection.driver_connection
