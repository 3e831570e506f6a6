"""What every request gets: an id and a line in the log, a language, and strict headers."""

import asyncio
import logging
import secrets
import time
from contextlib import suppress
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.core.language.catalog import current_language, use_language
from app.core.language.choice import known
from app.core.logs import request_id
from app.platform.web.languages import language_of
from app.platform.web.methods import sent_method

log = logging.getLogger("app.requests")

LINGER_SECONDS = 5

SECURITY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        "font-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


def admit_images(page: Response, base: str) -> Response:
    """Let this page load images from the host of the address `base` too."""
    scheme, host, *_rest = urlsplit(base)
    policy = SECURITY_HEADERS["Content-Security-Policy"]
    page.headers["Content-Security-Policy"] = policy.replace("data:", f"data: {scheme}://{host}")
    return page


class LanguageAndHeaders:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        request, is_static = HTTPConnection(scope), scope["path"].startswith("/static/")
        caching = "no-cache" if is_static else "private, no-cache"

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in (*SECURITY_HEADERS.items(), ("Cache-Control", caching)):
                    headers.setdefault(name, value)
                if not is_static:
                    # A file to download may have been asked for in a language of its own.
                    own = "Content-Disposition" in headers and request.query_params.get("lang")
                    headers["Content-Language"] = known(own or None) or current_language()
                    headers.add_vary_header("Accept-Language, Cookie")
            await send(message)

        with use_language(language_of(request)):
            return await self.app(scope, receive, send_with_headers)


class LingeringClose:
    """After an early refusal, discards the rest of an upload before the connection is closed.

    Closing at once would reset it, and the sender would miss the answer: nginx then gives 502.
    Uvicorn does this by itself only on a connection that is kept alive.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or not _closes(scope):
            return await self.app(scope, receive, send)
        has_more = True

        async def receive_and_note() -> Message:
            nonlocal has_more
            message = await receive()
            has_more = message.get("more_body", False)
            return message

        async def send_and_linger(message: Message) -> None:
            if (
                has_more
                and message["type"] == "http.response.body"
                and not message.get("more_body")
            ):
                await send({**message, "more_body": True})
                with suppress(TimeoutError):
                    async with asyncio.timeout(LINGER_SECONDS):
                        while has_more:
                            await receive_and_note()
                message = {"type": "http.response.body"}
            await send(message)

        return await self.app(scope, receive_and_note, send_and_linger)


def _closes(scope: Scope) -> bool:
    """Whether this request may have a body, and its connection ends with the answer."""
    asked = "close" in Headers(scope=scope).get("connection", "").lower()
    return scope["method"] != "GET" and (asked or scope["http_version"] == "1.0")


class RequestLog:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        # Not reset: the server logs a crash after we return, and the task ends with the request.
        request_id.set(secrets.token_hex(6))
        started = time.perf_counter()

        async def send_and_log(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message)["X-Request-ID"] = request_id.get()
                log.log(
                    logging.WARNING if message["status"] >= 500 else logging.INFO,
                    "method=%s route=%s status=%s ms=%.0f",
                    sent_method(scope),
                    getattr(scope.get("route"), "path", "-"),
                    message["status"],
                    1000 * (time.perf_counter() - started),
                )
            await send(message)

        return await self.app(scope, receive, send_and_log)
