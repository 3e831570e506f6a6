"""Telling a full disk from other failures, and finding out whether it is still full."""

import errno
import math
import os
import sqlite3
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from app.core.errors import CannotSave, Refusal, StorageProblem
from app.core.logs import error_chain
from app.core.postgresql import driver_errors

LEAST_ROOM = 1_000_000
"""In bytes. A disk that cannot take this much counts as full."""
PROBE_SECONDS = 2
"""How long the outcome of a probe is used, so that asking often costs little."""
REMEMBERED_SECONDS = 15
"""How long a refused write counts, although the probe finds room, unless a user saves something."""

_ERRNOS: dict[int | None, StorageProblem] = {
    errno.ENOSPC: "full",
    errno.EDQUOT: "full",
    errno.EFBIG: "full",
    errno.EROFS: "unwritable",
}
_SQLITE_CODES: dict[int, StorageProblem] = {
    sqlite3.SQLITE_FULL: "full",
    sqlite3.SQLITE_IOERR_SHMSIZE: "full",
    sqlite3.SQLITE_IOERR_WRITE: "unwritable",  # also a quota that is used up
    sqlite3.SQLITE_IOERR_FSYNC: "unwritable",
    sqlite3.SQLITE_READONLY: "unwritable",
}
_SQLSTATES: dict[str, StorageProblem] = {
    "53100": "full",
    "58030": "unwritable",
    "25006": "unwritable",  # hosted databases turn read-only when they are nearly full
}


class Storage:
    """Watches the room for the database and for temporary files."""

    def __init__(self, probe_database: Callable[[], None]) -> None:
        self._probe_database = probe_database
        self._lock = threading.Lock()
        self._probed: StorageProblem | None = None
        self._refused: StorageProblem | None = None
        self._probed_at = self._refused_at = -math.inf

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Raise CannotSave for whatever fails in the block because a disk takes no more."""
        try:
            yield
        except Refusal:
            raise
        except Exception as error:
            if (problem := _problem_of(error)) is None:
                raise
            self._refused, self._refused_at = problem, time.monotonic()
            self._probed_at = -math.inf
            raise CannotSave(problem) from error

    def note_saved(self) -> None:
        """Forget a refused write, now that a user's change has been saved."""
        self._refused = None
        if self._probed:
            self._probed_at = -math.inf

    def problem(self) -> StorageProblem | None:
        """What keeps data from being saved at present, if anything does."""
        with self._lock:
            if time.monotonic() - self._probed_at >= PROBE_SECONDS:
                before, self._probed = self._probed, self._probe()
                self._probed_at = time.monotonic()
                if before and not self._probed:  # somebody has made room
                    self._refused = None
        is_recent = time.monotonic() - self._refused_at < REMEMBERED_SECONDS
        return self._probed or (self._refused if is_recent else None)

    def _probe(self) -> StorageProblem | None:
        try:
            with self.watching():
                self._probe_database()
                probe_folder(None)
        except CannotSave as refusal:
            return refusal.problem
        return None


def probe_folder(folder: Path | None) -> None:
    """Raises if `folder`, or else that for temporary files, has no room."""
    # Random bytes, since a file system may compress.
    with suppress(PermissionError), tempfile.TemporaryFile(dir=folder) as file:
        file.write(os.urandom(LEAST_ROOM))


def _problem_of(failure: BaseException) -> StorageProblem | None:
    """Libraries wrap the error of a failed write in their own, so its causes count too."""
    for error in error_chain(failure):
        if isinstance(error, OSError):
            # Python chooses the folder for temporary files by writing a few bytes to each.
            is_homeless = "No usable temporary directory" in str(error)
            problem = "full" if is_homeless else _ERRNOS.get(error.errno)
        elif isinstance(error, sqlite3.Error):
            problem = _SQLITE_CODES.get(getattr(error, "sqlite_errorcode", 0))
        elif isinstance(error, driver_errors("Error")):
            # The error of a refused connection has no code.
            code = "53100" if "No space left on device" in str(error) else ""
            problem = _SQLSTATES.get(getattr(error, "sqlstate", None) or code)
        else:
            problem = None
        if problem:
            return problem
    return None
