"""Who is calling: a cookie on pages, a token in the API. And the proof that a form is ours."""

import hmac
import re
from typing import Annotated

from fastapi import Depends, Request, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from app.accounts import credentials
from app.accounts.access import Caller
from app.database import Database
from app.errors import Forbidden, NotSignedIn
from app.language.catalog import _

COOKIE = "commensura_session"
"""A visitor has one too, which no session matches: it ties the sign-in form to their browser."""

_bearer = HTTPBearer(auto_error=False, description="From `commensura token create EMAIL`.")


async def _database(request: Request) -> Database:
    database: Database = request.app.state.database
    return database


Store = Annotated[Database, Depends(_database)]


def visitor(request: Request) -> Caller | None:
    """The user whose cookie came with a page's request, if any."""
    if not hasattr(request.state, "caller"):
        secret = request.cookies.get(COOKIE)
        database = request.app.state.database
        request.state.caller = credentials.identify(database, "session", secret) if secret else None
    caller: Caller | None = request.state.caller
    return caller


def _page_caller(request: Request) -> Caller:
    if caller := visitor(request):
        return caller
    raise NotSignedIn


def _api_caller(
    database: Store, header: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
) -> Caller:
    if header and (caller := credentials.identify(database, "token", header.credentials)):
        return caller
    raise NotSignedIn(_("Send a valid API token in the header “Authorization: Bearer”."))


PageCaller = Annotated[Caller, Depends(_page_caller)]
ApiCaller = Annotated[Caller, Depends(_api_caller)]


def csrf_token(cookie: str) -> str:
    return credentials.digest(f"csrf:{cookie}")


def check_csrf(request: Request, sent: object) -> None:
    cookie = request.cookies.get(COOKIE)
    if not cookie or not hmac.compare_digest(str(sent).encode(), csrf_token(cookie).encode()):
        raise Forbidden(
            _("This form is from an earlier sign-in or another site. Go back and reload it.")
        )


def with_session(request: Request, response: Response, secret: str) -> Response:
    response.set_cookie(
        COOKIE,
        secret,
        max_age=int(credentials.SESSION_LIFE.total_seconds()),
        httponly=True,
        samesite="lax",
        secure=public_url(request).startswith("https:"),
    )
    return response


def forget_session(response: Response) -> Response:
    response.delete_cookie(COOKIE)
    return response


def public_url(request: Request) -> str:
    return request.app.state.settings.base_url or str(request.base_url).rstrip("/")


def local_path(path: str) -> str:
    """`path` if it stays on this site, else the start page."""
    return path if re.fullmatch(r"/(?![/\\])[!-~]*", path) else "/"
