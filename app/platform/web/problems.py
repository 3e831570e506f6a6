"""The API's errors: problem documents after RFC 9457."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import Response
from pydantic import BaseModel, Field

from app.core.errors import FieldError

MEDIA_TYPE = "application/problem+json"


class FieldProblem(BaseModel):
    field: str = Field(examples=["variants.0.cost"])
    code: str
    message: str


class Problem(BaseModel):
    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[FieldProblem] = Field(description="For status 422, each field that is wrong.")


_CONTENT = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
PROBLEM_RESPONSES: dict[int | str, dict[str, Any]] = {
    "4XX": {"description": "Refused; `detail` says why.", "content": _CONTENT},
    503: {"description": "The database is busy or out of reach; try again.", "content": _CONTENT},
}
SERVICE_FAILED: dict[int | str, dict[str, Any]] = {
    502: {"description": "The geoportal failed; `detail` says how.", "content": _CONTENT}
}


def problem(
    status: int,
    detail: str,
    errors: Sequence[FieldError] = (),
    headers: Mapping[str, str] | None = None,
) -> Response:
    document = Problem(
        title=HTTPStatus(status).phrase,
        status=status,
        detail=_encodable(detail),
        errors=[
            FieldProblem(field=_encodable(f.field), code=f.code, message=_encodable(f.message))
            for f in errors
        ],
    )
    return Response(document.model_dump_json(), status, headers, MEDIA_TYPE)


def _encodable(text: str) -> str:
    """Replace half surrogate pairs, which a quoted JSON key may hold but UTF-8 cannot encode."""
    return text.encode(errors="replace").decode()
