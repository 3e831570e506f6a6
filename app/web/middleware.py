"""What every request gets: an id and a line in the log, a language, and strict headers."""

import logging
import secrets
import time

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.language.catalog import negotiate, speaking
from app.logs import request_id

log = logging.getLogger("app.requests")

SECURITY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        "font-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


class Surroundings:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        caching = "no-cache" if scope["path"].startswith("/static/") else "private, no-cache"

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in (*SECURITY_HEADERS.items(), ("Cache-Control", caching)):
                    headers.setdefault(name, value)
            await send(message)

        with speaking(negotiate(Headers(scope=scope).get("accept-language", ""))):
            return await self.app(scope, receive, send_with_headers)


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
                    scope["method"],
                    getattr(scope.get("route"), "path", "-"),
                    message["status"],
                    1000 * (time.perf_counter() - started),
                )
            await send(message)

        return await self.app(scope, receive, send_and_log)
