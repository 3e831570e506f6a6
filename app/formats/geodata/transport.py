"""One request to another host, bounded in time and size."""

import time
from collections.abc import Mapping
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

import httpx2

from app import __version__
from app.core.errors import ServiceFailed
from app.core.language.catalog import _

TIMEOUT_SECONDS = 8.0
MAX_REPLY = 2_000_000
USUAL_PAUSE_SECONDS = 10.0
MAX_PAUSE_SECONDS = 3600.0
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_HEADERS = {"User-Agent": f"Commensura/{__version__}", "Accept-Encoding": "identity"}


class AskedToWait(ServiceFailed):
    def __init__(self, seconds: float) -> None:
        super().__init__(_("The geoportal has had too many requests (status 429). Try later."))
        self.seconds = seconds


def get(url: str, query: Mapping[str, str]) -> bytes:
    """The body of a reply with status 200. Proxies come from the environment; no redirects."""
    deadline = time.monotonic() + TIMEOUT_SECONDS
    try:
        is_remote = httpx2.URL(url).host not in _LOOPBACK
        with (
            httpx2.Client(timeout=TIMEOUT_SECONDS, headers=_HEADERS, trust_env=is_remote) as client,
            client.stream("GET", url, params=query) as reply,
        ):
            return _body(reply, deadline)
    except httpx2.TimeoutException:
        raise ServiceFailed(_("The geoportal did not answer in time.")) from None
    # The last three come from a proxy or certificates that are set wrongly.
    except (httpx2.HTTPError, httpx2.InvalidURL, ImportError, OSError, ValueError) as error:
        cause = str(error) or type(error).__name__
        message = _("The geoportal cannot be reached: %(cause)s", cause=cause)
        raise ServiceFailed(message) from None


def _body(reply: httpx2.Response, deadline: float) -> bytes:
    if (status := reply.status_code) == 429:
        raise AskedToWait(_pause(reply.headers.get("Retry-After", "")))
    if status != 200:
        raise ServiceFailed(_("The geoportal answered with the status %(status)s.", status=status))
    body = bytearray()
    for chunk in reply.iter_raw():
        body += chunk
        if len(body) > MAX_REPLY:
            raise ServiceFailed(_("The geoportal's reply is too large."))
        if time.monotonic() > deadline:
            raise httpx2.ReadTimeout("")
    return bytes(body)


def _pause(header: str) -> float:
    """Retry-After holds seconds or a date."""
    try:
        if header.isdecimal():
            seconds = float(header)
        else:
            seconds = (parsedate_to_datetime(header) - datetime.now(UTC)).total_seconds()
    except (TypeError, ValueError, OverflowError):
        return USUAL_PAUSE_SECONDS
    return min(max(seconds, 0), MAX_PAUSE_SECONDS)
