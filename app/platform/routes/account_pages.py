"""The pages for signing in and out, and the account page with its password and tokens."""

from fastapi import Request, Response

from app.core.fields import Field, Flag, Secret, by_name
from app.core.language.catalog import N_
from app.platform.accounts import credentials, passwords, tokens
from app.platform.accounts.access import Caller
from app.platform.accounts.attempts import Throttled
from app.platform.accounts.schemas import NewPassword, NewToken, SignIn, TokenInput
from app.platform.routes.account_fields import EMAIL, NEW_PASSWORD, ROLE
from app.platform.web.forms import Form, Posted
from app.platform.web.methods import sent_method
from app.platform.web.responses import redirect, render
from app.platform.web.routing import page_router
from app.platform.web.sign_in import (
    AppDatabase,
    PageCaller,
    forget_session,
    local_path,
    with_no_store,
    with_session,
)
from app.platform.web.throttle import client_of

router = page_router()

_SIGN_IN = by_name(EMAIL, Secret("password", N_("Password")))
_PASSWORD = by_name(EMAIL, Secret("current_password", N_("Current password")), NEW_PASSWORD)
_TOKEN = by_name(Field("name", N_("What it is for")), Flag("read_only", N_("It may only read")))


@router.get("/sign-in")
def sign_in_form(request: Request, next: str = "/") -> Response:
    return render(request, "platform/accounts/sign_in.html", form=Form(_SIGN_IN), next=next)


@router.post("/sign-in")
def sign_in(request: Request, posted: Posted, database: AppDatabase, next: str = "/") -> Response:
    form, headers = Form(_SIGN_IN, posted), {}
    with form.catching():
        try:
            secret = passwords.sign_in(database, form.parse(SignIn), client=client_of(request))
        except Throttled as refusal:
            headers = refusal.headers
            raise
        return with_session(request, redirect(local_path(next)), secret)
    response = render(
        request, "platform/accounts/sign_in.html", status=form.status, form=form, next=next
    )
    response.headers.update(headers)
    return response


@router.get("/sign-in/{secret}")
def sign_in_by_link(request: Request, secret: str, database: AppDatabase) -> Response:
    if sent_method(request.scope) == "HEAD":  # a mail scanner must not use up the link
        if credentials.identify(database, "link", secret) is None:
            raise credentials.used_link_error()
        return redirect("/")
    session = credentials.redeem_link(database, secret)
    return with_session(request, redirect("/"), session)


@router.post("/sign-out")
def sign_out(caller: PageCaller) -> Response:
    credentials.sign_out(caller)
    return forget_session(redirect("/sign-in"))


@router.get("/account")
def account(request: Request, caller: PageCaller, changed: bool = False) -> Response:
    return _account_page(request, caller, changed=changed)


@router.post("/account/password")
def set_password(request: Request, posted: Posted, caller: PageCaller) -> Response:
    form = Form(_PASSWORD, {"email": caller.email, **posted})
    with form.catching():
        secret = passwords.set_password(caller, form.parse(NewPassword), client=client_of(request))
        return with_session(request, redirect("/account?changed=true"), secret)
    return _account_page(request, caller, password=form)


@router.post("/account/tokens")
def create_token(request: Request, posted: Posted, caller: PageCaller) -> Response:
    form = Form(_TOKEN, posted)
    with form.catching():
        with caller.writing() as access:
            created = tokens.create(access, form.parse(TokenInput))
        return _account_page(request, caller, created=created)
    return _account_page(request, caller, token=form)


@router.post("/account/tokens/{token_id}/revoke")
def revoke_token(token_id: int, caller: PageCaller) -> Response:
    with caller.writing() as access:
        tokens.revoke(access, token_id)
    return redirect("/account#tokens")


def _account_page(
    request: Request,
    caller: Caller,
    *,
    password: Form | None = None,
    token: Form | None = None,
    created: NewToken | None = None,
    changed: bool = False,
) -> Response:
    refused = password or token
    with caller.reading() as access:
        response = render(
            request,
            "platform/accounts/account.html",
            status=refused.status if refused else 200,
            password_form=password or Form(_PASSWORD, {"email": caller.email}),
            needs_current_password=passwords.needs_current_password(caller),
            token_form=token or Form(_TOKEN),
            tokens=tokens.list_all(access),
            created=created,
            changed=changed,
            roles=ROLE,
        )
    return with_no_store(response) if created else response
