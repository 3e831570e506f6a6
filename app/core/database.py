"""Connections and transactions, alike on SQLite and PostgreSQL."""

import sqlite3
import threading
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol

from pydantic_core import from_json, to_json
from sqlalchemy import URL, Connection, create_engine, event, func, make_url, select
from sqlalchemy.exc import ArgumentError, DBAPIError, OperationalError, TimeoutError
from sqlalchemy.orm import Session

from app.core import postgresql
from app.core.errors import Busy, Refusal
from app.core.language.catalog import _
from app.core.postgresql import driver_errors
from app.core.settings import Settings
from app.core.storage import LEAST_ROOM, Storage, probe_folder

WRITE_TIMEOUT_SECONDS = 30
"""How long a writer waits for its turn on SQLite."""


class Dispatcher(Protocol):
    """Starts the jobs of this database, in threads or through a queue."""

    def start(self) -> None: ...

    def stop(self) -> None: ...

    def dispatch(self, session: Session, job_id: int) -> None:
        """Have the job run once the session's transaction is saved."""

    def progress(self, job_id: int) -> float | None:
        """A running job's progress, or None unless it is newer than that in the job's row."""

    def interrupt(self, job_id: int) -> None:
        """Have a job let go of the database, if it keeps others from writing."""

    def resume(self, job_id: int) -> None:
        """Take up an interrupted job again, unless it has ended."""

    def has_worker(self) -> bool:
        """Whether any process takes jobs."""


class Database:
    jobs: Dispatcher
    """The dispatcher of jobs. The server or the worker sets it when it starts."""
    settings: Settings
    """The settings of that process, which jobs reach only through here."""

    def __init__(self, url: str) -> None:
        self.url = _parse(url)
        self.file = Path(self.url.database or "") if self.url.drivername == "sqlite" else None
        options: dict[str, Any] = {
            "json_serializer": lambda value: to_json(value).decode(),
            "json_deserializer": from_json,
            "hide_parameters": True,
            "pool_size": 10,
        }
        if self.file:
            self.file.parent.mkdir(parents=True, exist_ok=True)
            self.engine = create_engine(
                self.url,
                connect_args={"timeout": WRITE_TIMEOUT_SECONDS},
                max_overflow=-1,
                **options,
            )
            event.listen(self.engine, "connect", _prepare_sqlite)
            event.listen(self.engine, "begin", _begin_sqlite)
            self._reader = self.engine
        else:
            postgresql.require_driver()
            self.engine = create_engine(
                self.url,
                connect_args=postgresql.connection_arguments(self.url),
                pool_pre_ping=True,
                max_overflow=10,
                **options,
            )
            event.listen(self.engine, "connect", postgresql.prepare, insert=True)
            self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")
        self._writer = self.engine.execution_options(writes=True)
        self._write_lock = threading.Lock()
        self.storage = Storage(self._probe_room)

    @contextmanager
    def reading(self) -> Iterator[Session]:
        """One consistent view of the data. Nothing is saved."""
        with (
            self.storage.watching(),
            _translating_outages(),
            Session(self._reader, autoflush=False) as session,
        ):
            yield session

    @contextmanager
    def writing(self) -> Iterator[Session]:
        """A transaction: saved whole at the end of the block, or not at all."""
        with (
            self.storage.watching(),
            _translating_outages(),
            self._holding_write_lock(),
            Session(self._writer, expire_on_commit=False) as session,
            session.begin(),
        ):
            yield session

    @contextmanager
    def restructuring(self) -> Iterator[Connection]:
        """A transaction in which tables may be rebuilt.

        SQLite alters a table by copying and dropping it. With foreign keys on, the drop would
        delete every row that refers to it; so they are off here, and checked at the end.
        """
        with (
            self.storage.watching(),
            self._holding_write_lock(),
            self._writer.connect() as connection,
        ):
            if self.file:
                connection.detach()  # not to be used again with its keys off
                connection.connection.cursor().execute("PRAGMA foreign_keys = OFF")
            with connection.begin():
                if not self.file:
                    connection.exec_driver_sql("SET LOCAL lock_timeout = 0")
                yield connection
                if self.file and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
                    raise Refusal(_("The database holds rows that refer to missing ones."))

    @contextmanager
    def advisory_lock(self, task: str) -> Iterator[None]:
        """Hold a lock named `task`, so that one process at a time does it on PostgreSQL."""
        if self.file:
            yield
            return
        with self.restructuring() as connection:
            connection.execute(select(func.pg_advisory_xact_lock(zlib.crc32(task.encode()))))
            yield

    @contextmanager
    def _holding_write_lock(self) -> Iterator[None]:
        """Queue writers behind a lock. SQLite takes one at a time, and the others would poll."""
        if not self.file:
            yield
            return
        if not self._write_lock.acquire(timeout=WRITE_TIMEOUT_SECONDS):
            raise _busy_error()
        try:
            yield
        finally:
            self._write_lock.release()

    @staticmethod
    def is_outage(error: BaseException) -> bool:
        """Whether the database was busy or out of reach, so that trying again can help."""
        if isinstance(error, DBAPIError):
            return error.connection_invalidated or isinstance(error, OperationalError)
        return isinstance(error, driver_errors("OperationalError", Busy, TimeoutError))

    def ping(self) -> None:
        """Raises if the database does not answer."""
        with self.reading() as session:
            session.execute(select(1))

    def _probe_room(self) -> None:
        """Raises if the database's disk has no room. Nothing is stored, and nothing locked."""
        if self.file:
            probe_folder(self.file.parent)
            return
        # With so little memory, PostgreSQL keeps these rows in a temporary file.
        rows = f"unnest(array_fill(repeat('x', 1000), ARRAY[{LEAST_ROOM // 1000}]))"
        limited = driver_errors("ConfigurationLimitExceeded")  # by `temp_file_limit`
        with self.reading() as session, suppress(*limited):
            driver: Any = session.connection().connection.driver_connection
            driver.execute(f"SET LOCAL work_mem = '64kB'; SELECT count(*) FROM {rows}")

    def close(self) -> None:
        self.engine.dispose()


def _busy_error() -> Busy:
    return Busy(_("A long change is being saved. Try again in a moment."))


@contextmanager
def _translating_outages() -> Iterator[None]:
    """Raise a lock timeout as Busy, and any other outage as SQLAlchemy's OperationalError.

    Bulk writes use the driver directly, so its errors arrive both bare and wrapped.
    """
    try:
        yield
    except driver_errors("OperationalError", OperationalError) as error:
        if isinstance(getattr(error, "orig", error), driver_errors("LockNotAvailable")):
            raise _busy_error() from error
        if isinstance(error, OperationalError):
            raise
        raise OperationalError(None, None, error) from error


def _parse(text: str) -> URL:
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.get_backend_name() in ("postgresql", "postgres"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database and url.database != ":memory:":
        return url.set(drivername="sqlite", database=str(Path(url.database).expanduser()))
    raise Refusal(
        _("COMMENSURA_DATABASE_URL must be sqlite:///FILE or postgresql://USER@HOST/DATABASE.")
    )


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.isolation_level = None  # transactions begin in `_begin_sqlite`
    _switch_to_wal(connection)
    connection.execute("PRAGMA foreign_keys = ON")


def _switch_to_wal(connection: sqlite3.Connection) -> None:
    """Turn on write-ahead logging, and retry while the file is busy.

    If several processes switch a new file together, SQLite refuses some without waiting.
    """
    deadline = time.monotonic() + WRITE_TIMEOUT_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.01)


def _begin_sqlite(connection: Connection) -> None:
    # A writer locks at once: one that upgraded from reading would fail instead of waiting.
    writes = connection.get_execution_options().get("writes")
    connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")
