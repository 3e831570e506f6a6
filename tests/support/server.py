"""The real `commensura serve`, in a process of its own."""

import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import httpx2

PROJECT = Path(__file__).parents[2]
PATIENCE = 60  # seconds


class Server:
    """`address` has no closing slash; `link` is the one-time link, or None if none was printed."""

    def __init__(self, process, log_file):
        self.process = process
        self._log_file = log_file
        self.address = self._await_address()
        # It listens before it prints, and prints everything before it answers.
        httpx2.get(f"{self.address}/healthz", timeout=PATIENCE, trust_env=False).raise_for_status()
        links = re.findall(rf"{re.escape(self.address)}/\S+", self.log)
        self.link = links[0] if links else None

    @property
    def log(self):
        """All that it has printed so far."""
        return self._log_file.read_text(encoding="utf-8")

    def kill(self):
        """End it at once, as a power cut would."""
        self.process.kill()
        self.process.wait()

    def _await_address(self):
        deadline = time.monotonic() + PATIENCE
        while not (found := re.search(r"(http://127\.0\.0\.1:\d+)\s", self.log)):
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server did not start:\n{self.log}")
            time.sleep(0.02)
        return found[1]


@contextmanager
def running_server(url, *args, executable=None, env=None):
    """Serve the database at `url` on a free loopback port, until the block ends.

    `executable` is an installed `commensura`, and runs outside the checkout. Of the
    `COMMENSURA_*` variables, the server sees only those in `env`.
    """
    command = [executable] if executable else [sys.executable, "-m", "app"]
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("COMMENSURA_")}
    with tempfile.TemporaryDirectory() as folder:
        log_file = Path(folder, "server.log")
        with log_file.open("wb") as log:
            process = subprocess.Popen(
                [*command, "serve", "--port", "0", "--no-browser", *args],
                cwd=folder if executable else PROJECT,
                env={**inherited, "COMMENSURA_DATABASE_URL": url, **(env or {})},
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        try:
            yield Server(process, log_file)
        finally:
            process.terminate()
            try:
                process.wait(timeout=10)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()
