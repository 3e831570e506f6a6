"""The OpenAPI document and its page, which needs no other host."""

from collections.abc import Sequence
from typing import Any

from fastapi import Request, Response
from fastapi.openapi.utils import get_openapi
from starlette.routing import BaseRoute

from app import __version__
from app.platform.web.problems import Problem
from app.platform.web.responses import render
from app.platform.web.routing import page_router

router = page_router()

_DESCRIPTION = """Seismic assessment and retrofit decisions after SIA 269/8. Money is in CHF.

The standard's curves are not public. Unless a portfolio has a curve set of its own, results use
reconstructed ones: see `curves_reconstructed` and `depends_on_curves` in every assessment.

Only `/assess` works without a token. Errors are RFC 9457 problem documents."""


_FORMER_NAMES = {
    "CellFault": "CellError",
    "Change-Input": "CoefficientChange",
    "Change-Output": "CurveChange",
    "PortfolioInput-Output": "SocietalPortfolioInput",
    "app__curve_sets__schemas__CurveInput": "CodeCurveInput",
    "app__curve_sets__schemas__CurveRecord": "CodeCurveRecord",
    "app__portfolio_risk__schemas__Standing": "PortfolioRiskStanding",
    "app__portfolios__schemas__PortfolioInput": "PortfolioInput",
    "app__portfolios__schemas__PortfolioRecord": "PortfolioRecord",
    "app__sites__schemas__CurveInput": "HazardCurveInput",
    "app__sites__schemas__CurveRecord": "HazardCurveRecord",
    "app__societal_risk__schemas__PortfolioInput": "SocietalPortfolioInput",
    "app__societal_risk__schemas__PortfolioRecord": "SocietalPortfolioRecord",
    "app__studies__adoption__Standing": "ZoneAndVerdict",
}
"""Schemas that a release published under another name. Generated clients may use that name."""


@router.get("/docs")
def api_reference(request: Request) -> Response:
    return render(request, "platform/api_reference.html")


def document(routes: Sequence[BaseRoute]) -> dict[str, Any]:
    described = get_openapi(
        title="Commensura", version=__version__, description=_DESCRIPTION, routes=routes
    )
    problem = Problem.model_json_schema(ref_template="#/components/schemas/{model}")
    schemas = described["components"]["schemas"]
    schemas |= problem.pop("$defs") | {"Problem": problem}
    schemas |= {old: schemas[new] | {"deprecated": True} for old, new in _FORMER_NAMES.items()}
    _add_examples(described)
    return described


def _add_examples(document: dict[str, Any]) -> None:
    """Give each JSON body its schema's example, or one made of its fields' examples.

    Without one the page makes up a value for every field, and the API would refuse most of them.
    """
    for operations in document["paths"].values():
        for operation in operations.values():
            body = operation.get("requestBody", {}).get("content", {}).get("application/json", {})
            name = body.get("schema", {}).get("$ref", "").rpartition("/")[2]
            if name and (example := _example(document["components"]["schemas"][name])):
                body.setdefault("examples", {"Example": {"value": example}})


def _example(schema: dict[str, Any]) -> object:
    if "examples" in schema:
        return schema["examples"][0]
    fields = schema.get("properties", {})
    return {name: field["examples"][0] for name, field in fields.items() if "examples" in field}
