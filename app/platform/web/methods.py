"""HEAD wherever there is GET, and the methods that an address takes."""

import re
from collections.abc import Mapping

from fastapi import Request
from fastapi.routing import iter_route_contexts
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.core.errors import Refusal
from app.core.input_checks import MAX_ID
from app.core.language.catalog import _


class HeadAsGet:
    """Answers HEAD with the status and headers of GET, so that no route has to declare it."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["method"] != "HEAD":
            return await self.app(scope, receive, send)

        async def send_without_body(message: Message) -> None:
            is_body = message["type"] == "http.response.body"
            await send({**message, "body": b""} if is_body else message)

        as_get = {**scope, "method": "GET", "sent_method": "HEAD"}
        return await self.app(as_get, receive, send_without_body)


def sent_method(scope: Scope) -> str:
    """The method as the client sent it. A GET route that changes something must ask for it."""
    return str(scope.get("sent_method", scope["method"]))


class WrongMethod(Refusal):
    status = 405

    def __init__(self, request: Request) -> None:
        allowed = ", ".join(allowed_methods(request))
        super().__init__(_("This address takes only these methods: %(methods)s.", methods=allowed))
        self.headers = {"Allow": allowed}


def allowed_methods(request: Request) -> list[str]:
    """The methods of all routes that have the request's path."""
    path, methods = request.scope["path"], set[str]()
    for route in iter_route_contexts(request.app.routes):
        if (found := route.path_regex.match(path)) and ids_are_possible(found.groupdict()):
            methods |= route.methods or {"GET"}  # the static files name none
    return sorted(methods | {"HEAD"} if "GET" in methods else methods)


def ids_are_possible(path_parameters: Mapping[str, str]) -> bool:
    """Whether rows can have these ids. Others could cause an error in the database."""
    ids = (text for name, text in path_parameters.items() if name.endswith("_id"))
    return all(re.fullmatch("[0-9]{1,10}", text) and int(text) <= MAX_ID for text in ids)
