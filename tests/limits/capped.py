"""Tests that run under a cap on memory and processor time, all in one process beside pytest's.

To add a case, write a test in this folder. Its first argument is a `Site`; the others may be
pytest's parameters, but not fixtures. Build large inputs within the test.

    @capped(seconds=2, megabytes=100)
    def test_a_study_has_at_most_fifty_records(site):
        refused(site.owner.api.post("/studies", json={"records": [{}] * 51}), 422, "at most 50")

Set the caps to several times what the case needs: they are there to catch what is ruinous.
"""

import ctypes
import faulthandler
import inspect
import math
import mmap
import multiprocessing
import resource
import signal
import time
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import wraps
from importlib import import_module
from pathlib import Path

import pytest

from app.cli import process
from app.cli.migrate import migrate
from app.core.database import Database
from app.core.settings import Settings
from app.main import create_app
from tests.support.pages import Page
from tests.support.people import OFFICE, Person

_M_ARENA_MAX = -8
_STUCK_SECONDS = 120
"""A thread that runs out of memory can leave another waiting, which uses no processor time."""


class Site:
    """The application on SQLite. Each test has an owner, an organisation and a portfolio."""

    def __init__(self, app, name):
        self.app = app
        self.owner = Person(app, f"{name}@example.org", name, "owner")
        self.portfolio = self.owner.create("/portfolios", {"name": "Schools"})
        self.home = f"/portfolios/{self.portfolio['id']}"


def refused(response, status, words):
    """A problem document or a page, with this status, that says `words`."""
    is_page = response.headers["content-type"].startswith("text/html")
    said = Page(response).text if is_page else response.json().get("detail", "")
    assert (response.status_code, words in said) == (status, True), (response, said[:1000])


def capped(*, seconds=5, megabytes=200):
    """Both count from where the process stands, and include making the input."""

    def decorate(test):
        @wraps(test)
        def outside(capped_process, **parameters):
            capped_process.run(test.__module__, test.__name__, parameters, seconds, megabytes)

        site, *others = inspect.signature(test).parameters.values()
        outside.__signature__ = inspect.Signature([site.replace(name="capped_process"), *others])
        return outside

    return decorate


class CappedProcess:
    """Starts on first use, and anew after a test has killed it."""

    def __init__(self, new_folder):
        self._new_folder, self._pool = new_folder, None

    def run(self, module, name, parameters, seconds, megabytes):
        spawn = multiprocessing.get_context("spawn")
        self._pool = self._pool or ProcessPoolExecutor(1, spawn, _start, [self._new_folder()])
        try:
            self._pool.submit(_run, module, name, parameters, seconds, megabytes).result()
        except BrokenProcessPool:
            self.close()
            pytest.fail(f"Killed: it needs more than {seconds} s or {megabytes} MB.", pytrace=False)

    def close(self):
        if self._pool:
            self._pool.shutdown()
        self._pool = None


_app = None
"""In the capped process."""


def _start(folder):
    global _app
    process.tune()
    # Else glibc reserves 64 MB for each thread, which counts against the cap though it is unused.
    ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    for deadly in (signal.SIGXCPU, signal.SIGALRM):
        faulthandler.register(deadly, chain=True)  # says where the time went
    database = Database(f"sqlite:///{folder / 'limits.sqlite'}")
    migrate(database)
    _app = create_app(database, Settings())
    first = Site(_app, "first").owner  # what loads on first use belongs to no test
    first.api.post("/reports", json=OFFICE)
    first.browser.get("/assess")


def _run(module, name, parameters, seconds, megabytes):
    test = getattr(import_module(module), name).__wrapped__
    site = Site(_app, f"owner-{time.monotonic_ns()}")
    reserved = int(Path("/proc/self/statm").read_text().split()[0]) * mmap.PAGESIZE
    signal.alarm(_STUCK_SECONDS)
    try:
        with (
            _cap(resource.RLIMIT_AS, reserved + megabytes * 10**6),
            _cap(resource.RLIMIT_CPU, math.ceil(time.process_time() + seconds)),
        ):
            test(site, **parameters)
    finally:
        signal.alarm(0)


@contextmanager
def _cap(what, most):
    before = resource.getrlimit(what)
    resource.setrlimit(what, (most, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(what, before)
