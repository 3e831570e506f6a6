"""The OpenAPI document and its page, which needs no other host."""

from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.openapi.utils import get_openapi

from app.web.problems import Problem
from app.web.rendering import render
from app.web.routing import page_router

router = page_router()

PDF_RESPONSE: dict[int | str, dict[str, Any]] = {200: {"content": {"application/pdf": {}}}}

_DESCRIPTION = """Seismic assessment and retrofit decisions after SIA 269/8. Money is in CHF.

The standard's curves are not public. Unless a portfolio has a curve set of its own, results use
reconstructed ones: see `curves_reconstructed` and `depends_on_curves` in every assessment.

Only `/assess` works without a token. Errors are RFC 9457 problem documents."""


@router.get("/docs")
def api_reference(request: Request) -> Response:
    return render(request, "api_reference.html")


def describe(app: FastAPI) -> None:
    def openapi() -> dict[str, Any]:
        if app.openapi_schema is None:
            document = get_openapi(
                title=app.title, version=app.version, description=_DESCRIPTION, routes=app.routes
            )
            problem = Problem.model_json_schema(ref_template="#/components/schemas/{model}")
            document["components"]["schemas"] |= problem.pop("$defs") | {"Problem": problem}
            app.openapi_schema = document
        return app.openapi_schema

    app.openapi = openapi  # type: ignore[method-assign]
