"""Responses for browsers: pages, redirects and downloads."""

import re
import unicodedata
from urllib.parse import quote

from fastapi import Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from app import __version__
from app.core.language import figures
from app.core.language.catalog import active_catalog, current_language
from app.core.language.choice import OWN_NAMES
from app.core.language.names import curve_set_name
from app.core.language.symbols import split_scripts
from app.core.resources import TEMPLATES
from app.platform.accounts.credentials import new_secret
from app.platform.web.csrf import csrf_token
from app.platform.web.sign_in import COOKIE, visitor, with_session
from app.rendering.palette import ZONE_COLOURS

MAX_ADDRESS_IN_HEADER = 2500
"""With our other headers this fits into 4 kB, past which nginx by default answers 502."""

_SCRIPTS = {"plain": Markup("%s"), "sub": Markup("<sub>%s</sub>"), "super": Markup("<sup>%s</sup>")}


def _symbols(text: str) -> Markup:
    """Escaped text in which α_eff has a real subscript."""
    runs = split_scripts(str(escape(text)))
    return Markup().join(_SCRIPTS[script] % Markup(run) for run, script in runs)


templates = Environment(
    loader=FileSystemLoader(TEMPLATES),
    autoescape=True,
    undefined=StrictUndefined,
    extensions=["jinja2.ext.i18n"],
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
templates.policies["ext.i18n.trimmed"] = True
templates.install_gettext_callables(  # type: ignore[attr-defined]
    lambda message: active_catalog().gettext(message),
    lambda singular, plural, count: active_catalog().ngettext(singular, plural, count),
    newstyle=True,
)
templates.filters["symbols"] = _symbols
templates.filters["curve_set_name"] = curve_set_name
templates.filters["zone_of_shades"] = {shades: zone for zone, shades in ZONE_COLOURS.items()}.get
templates.globals.update(figures=figures, product_version=__version__, languages=OWN_NAMES)


def render(request: Request, template: str, /, *, status: int = 200, **context: object) -> Response:
    cookie = request.cookies.get(COOKIE)
    secret = cookie or new_secret()
    html = templates.get_template(template).render(
        request=request,
        user=visitor(request),
        csrf=csrf_token(secret),
        language=current_language(),
        **context,
    )
    response = HTMLResponse(html, status, {"Vary": "HX-Request"})
    return response if cookie else with_session(request, response, secret)


def confirm(
    request: Request, question: str, consequence: str, back: str, version: int = 0
) -> Response:
    """Ask before deleting. The answer is posted to the same address."""
    return render(
        request,
        "platform/confirm.html",
        question=question,
        consequence=consequence,
        back=back,
        version=version,
    )


def redirect(path: str) -> Response:
    """Lead on to `path`. One that is too long for a header goes into a page that opens it."""
    response = RedirectResponse(path, status_code=303)
    if len(address := response.headers["Location"]) <= MAX_ADDRESS_IN_HEADER:
        return response
    page = templates.get_template("platform/onward.html")
    return HTMLResponse(page.render(address=address, language=current_language()))


def download(content: bytes, *, name: str, extension: str, media_type: str) -> Response:
    return Response(content, media_type=media_type, headers=attachment(name, extension))


def attachment(name: str, extension: str) -> dict[str, str]:
    """The header of a download. `name` may be any user's text, and is made safe as a file name."""
    stem = re.sub(r"[^\w.-]+", "-", name).strip("-.")[:80] or "commensura"
    plain = unicodedata.normalize("NFKD", stem).encode("ascii", "ignore").decode()
    plain = re.sub(r"[^\w.-]", "", plain) or "commensura"
    disposition = (
        f"attachment; filename=\"{plain}.{extension}\"; filename*=UTF-8''{quote(stem)}.{extension}"
    )
    return {"Content-Disposition": disposition}


def pdf(content: bytes, *, name: str) -> Response:
    return download(content, name=name, extension="pdf", media_type="application/pdf")
