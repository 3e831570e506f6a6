"""The only way to the geoportal: within the limit of the whole installation, and with a cache.

The limit is kept in the database, so that all processes share it. The cache is in each process's
memory, so that no visitor's address is stored. Call nothing here within a transaction.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import Any

from sqlalchemy import delete, select

from app.core.base_models import now
from app.core.database import Database
from app.core.language.catalog import ngettext
from app.formats.geodata import transport
from app.formats.geodata.client import Answer, Geoportal
from app.platform.accounts.attempts import Throttled
from app.platform.geodata.models import Turn

PER_MINUTE = 20
FOR_VISITORS = 16
FOR_JOBS = 12
"""They get a turn only while fewer have been taken, which leaves room for a member who waits."""
PATIENCE_SECONDS = 10.0
WINDOW_SECONDS = 61.0
"""A second more than a minute, since a request leaves a little after it has got its turn."""
MAX_CACHED = 5000

Wait = Callable[[float], None]
"""Waits for up to so many seconds, or raises."""


def geoportal(
    database: Database,
    check: Callable[[], None],
    *,
    share: int = PER_MINUTE,
    wait: Wait | None = None,
) -> Geoportal:
    """`check` is called before each request, and raises unless it is allowed.

    Without `wait`, all the questions together wait for PATIENCE_SECONDS at most.
    """
    fetch = _FairFetch(database, check, share, wait or _briefly())
    return Geoportal(database.settings.geo_api_url, database.settings.geo_wms_url, fetch)


@dataclass(frozen=True)
class _FairFetch:
    database: Database
    check: Callable[[], None]
    share: int
    wait: Wait

    def __call__(self, url: str, query: dict[str, str], read: Callable[[bytes], Answer]) -> Answer:
        self.check()
        answers: list[Answer] = cached(f"{url} {query}", now().date())
        if not answers:
            answers.append(read(self._get(url, query)))
        return answers[0]

    def _get(self, url: str, query: dict[str, str], *, may_repeat: bool = True) -> bytes:
        while seconds := take_turn(self.database, self.share):
            self.wait(seconds)
            self.check()
        try:
            return transport.get(url, query)
        except transport.AskedToWait as asked:
            _pause(self.database, asked.seconds)
            if not may_repeat:
                raise
            try:
                return self._get(url, query, may_repeat=False)
            except Throttled:
                raise asked from None


@lru_cache(MAX_CACHED)
def cached(request: str, day: date) -> list[Any]:
    """The place for a request's answer of that day. It stays empty after a failure."""
    return []


def take_turn(database: Database, share: int) -> float:
    """Count a request and return 0, or return the seconds until there is room for it."""
    with database.advisory_lock("calling the geoportal"), database.writing() as session:
        moment = now()
        session.execute(delete(Turn).where(Turn.counts_until <= moment))
        latest_first = select(Turn.counts_until).order_by(Turn.counts_until.desc())
        if full_until := session.scalar(latest_first.offset(share - 1).limit(1)):
            return (full_until - moment).total_seconds()
        session.add(Turn(counts_until=moment + timedelta(seconds=WINDOW_SECONDS)))
        return 0


def _pause(database: Database, seconds: float) -> None:
    """Keep every process from asking, by taking all the turns."""
    until = now() + timedelta(seconds=seconds)
    with database.writing() as session:
        session.add_all(Turn(counts_until=until) for _turn in range(PER_MINUTE))


def _briefly() -> Wait:
    deadline = time.monotonic() + PATIENCE_SECONDS

    def wait(seconds: float) -> None:
        if time.monotonic() + seconds > deadline:
            minutes = math.ceil(seconds / WINDOW_SECONDS)
            message = ngettext(
                "The geoportal takes no more requests from this server just now. Try again in "
                "%(count)s minute.",
                "The geoportal takes no more requests from this server just now. Try again in "
                "%(count)s minutes.",
                minutes,
                count=minutes,
            )
            raise Throttled(message, seconds)
        time.sleep(seconds)

    return wait
