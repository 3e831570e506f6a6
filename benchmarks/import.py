"""Importing 100,000 buildings with three variants each, against a bare load into SQLite.

The product is timed from the start of the CSV upload through the API until the job is done: it
stores the file, checks every cell, assesses every building and saves it with its history. The peer
feeds the same bytes through `csv.reader` into one SQLite table on disk, with no index, type or
check, in one `executemany` and one commit. The ratio is product to peer, each the fastest of
three runs in turn, and every run has an empty database and a new process. Peak memory is the
largest of those processes, which hold the client too. `growth` is the time for each building at
100,000 over that at 10,000; linear is 1. Both sides must end with the same variants and costs.
"""

# ruff: noqa: N999

import csv
import io
import resource
import sqlite3
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sqlalchemy import text

from benchmarks.inventory import Application, application, buildings

COUNT = 100_000
RUNS = 3


@dataclass(frozen=True)
class Measured:
    seconds: float
    peak_megabytes: float
    saved: tuple[int, int, float]
    """Buildings, variants, and the sum of their costs."""


def write_table(path: Path, count: int) -> None:
    rows = [
        {name: value for name, value in building.items() if name != "variants"}
        | {f"variant_{name}": value for name, value in variant.items()}
        for building in buildings(count)
        for variant in building["variants"]
    ]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


def upload(app: Application, name: str, content: bytes, pause: float = 0.05) -> None:
    """Import a file into a new portfolio, and wait until the job is done."""
    portfolio = app.api.post("/portfolios", json={"name": "Inventory"}).json()
    files = {"file": (name, content)}
    job = app.api.post(f"/portfolios/{portfolio['id']}/imports", files=files).json()
    while job["status"] in ("queued", "running"):
        time.sleep(pause)
        job = app.api.get(f"/jobs/{job['id']}").json()
    if job["status"] != "done":
        raise RuntimeError(job["errors"])


def product(path: Path) -> Measured:
    content = path.read_bytes()
    with application() as app:
        start = time.perf_counter()
        upload(app, path.name, content)
        seconds = time.perf_counter() - start
        query = (
            "SELECT count(DISTINCT reference), count(*), sum(json_extract(value, '$.cost')) "
            "FROM buildings, json_each(variants)"
        )
        with app.database.reading() as session:
            return Measured(seconds, _peak_megabytes(), tuple(session.execute(text(query)).one()))


def peer(path: Path) -> Measured:
    content = path.read_bytes()
    with TemporaryDirectory() as folder, closing(sqlite3.connect(Path(folder, "bare"))) as database:
        start = time.perf_counter()
        rows = csv.reader(io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline=""))
        header = next(rows)
        database.execute(f"CREATE TABLE bare ({', '.join(header)})")
        database.executemany(f"INSERT INTO bare VALUES ({', '.join('?' * len(header))})", rows)
        database.commit()
        seconds = time.perf_counter() - start
        query = "SELECT count(DISTINCT reference), count(*), sum(variant_cost) FROM bare"
        return Measured(seconds, _peak_megabytes(), database.execute(query).fetchone())


def _peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def in_new_process(function: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def compare(count: int) -> dict[str, float]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "inventory.csv")
        in_new_process(write_table, path, count)  # a child's peak starts at its parent's
        pairs = [(in_new_process(product, path), in_new_process(peer, path)) for _ in range(RUNS)]
        size = path.stat().st_size
    if any(ours.saved != theirs.saved for ours, theirs in pairs):
        raise RuntimeError(f"Product and peer saved different things: {pairs}")
    seconds, bare = (min(run.seconds for run in side) for side in zip(*pairs, strict=True))
    return {
        "ratio": seconds / bare,
        "buildings": count,
        "file_megabytes": size / 1e6,
        "product_seconds": seconds,
        "peer_seconds": bare,
        "peak_megabytes": max(ours.peak_megabytes for ours, _theirs in pairs),
    }


def run() -> dict[str, Any]:
    tenth, full = compare(COUNT // 10), compare(COUNT)
    growth = full["product_seconds"] / tenth["product_seconds"] / 10
    return {**full, "growth": growth, "at_a_tenth": tenth}
