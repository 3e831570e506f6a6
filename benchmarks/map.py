"""The tab "Map" in Chromium at 100,000 buildings, against the same at 1,000.

The buildings are spread over 300 invented towns. The real server runs on SQLite and on loopback,
with look-ups off. The window is 1280 by 800 pixels. Each time is the median of five, and ends with
the frame that shows the markers:

- `first_picture` starts with the request for the page;
- `zoom` is a step in, from the whole country on, for which all buildings are grouped anew;
- `pan` is a move by half the map, five steps in;
- `filter` starts with the choice of a zone, and includes the form's pause of 200 ms.

Leaflet's animations are left out. `ratio` is that of the pans.
"""

import time
from collections.abc import Callable, Iterator
from random import Random
from statistics import median
from typing import Any

from playwright.sync_api import Page, sync_playwright

from app.platform.web.sign_in import COOKIE
from benchmarks import inventory
from tests.support.server import running_server
from tests.support.services import chromium

_FRAME = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
_MOVE = "import('/static/js/map/portfolio.js').then(({ map }) => void map.%s)"
_SWAPPED = "window.swapped = new Promise((done) => addEventListener('htmx:after:swap', done)); 0"


def run(small: int = 1000, large: int = 100_000, rounds: int = 5) -> dict[str, Any]:
    with inventory.application() as application, sync_playwright() as playwright:
        ids = [inventory.fill(application.caller, placed(count)) for count in (small, large)]
        with running_server(str(application.database.engine.url)) as server:
            browser = playwright.chromium.launch(
                executable_path=chromium(), args=["--disable-background-networking"]
            )
            page = browser.new_page(viewport={"width": 1280, "height": 800})
            cookie = application.pages.cookies[COOKIE]
            page.context.add_cookies([{"name": COOKIE, "value": cookie, "url": server.address}])
            few, many = (
                _measure(page, f"{server.address}/portfolios/{n}/map", rounds) for n in ids
            )
    return {"ratio": many["pan_ms"] / few["pan_ms"], "small": few, "large": many}


def placed(count: int) -> Iterator[dict[str, Any]]:
    random = Random(0)
    towns = [(random.uniform(2.55e6, 2.76e6), random.uniform(1.12e6, 1.27e6)) for _ in range(300)]
    for building in inventory.buildings(count):
        east, north = (round(random.gauss(metres, 1500)) for metres in random.choice(towns))
        yield building | {"east": east, "north": north}


def _measure(page: Page, address: str, rounds: int) -> dict[str, float]:
    def milliseconds(step: Callable[[int], object]) -> float:
        times = []
        for turn in range(rounds):
            start = time.perf_counter()
            step(turn)
            page.evaluate(_FRAME)
            times.append(1000 * (time.perf_counter() - start))
            assert page.locator("#map .pin").count(), "no marker is in view"
        return median(times)

    def move(call: str) -> None:
        page.evaluate(_MOVE % call)

    def choose(turn: int) -> None:
        page.evaluate(_SWAPPED)
        page.select_option("#filter-zone", ("commensurability", "acceptable")[turn % 2])
        page.evaluate("swapped.then(() => 0)")

    return {
        "first_picture_ms": milliseconds(lambda _: page.goto(address)),
        "zoom_ms": milliseconds(lambda _: move("zoomIn(0.5, { animate: false })")),
        "pan_ms": milliseconds(
            lambda turn: move(f"panBy([{400 * (-1) ** turn}, 0], {{ animate: false }})")
        ),
        "filter_ms": milliseconds(choose),
    }
