"""Serving the folder `static`, alike on every system."""

import os
from pathlib import Path

from fastapi import Response
from starlette.datastructures import Headers
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

from app.core.resources import STATIC
from app.platform.web.versions import sent_tags

CONTENT_TYPES = {
    "": "text/plain; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".csv": "text/csv; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".md": "text/markdown; charset=utf-8",
    ".otf": "font/otf",
    ".svg": "image/svg+xml",
    ".txt": "text/plain; charset=utf-8",
    ".woff2": "font/woff2",
}
"""By a file's suffix. Python would ask Windows' registry, where `.js` can be `text/plain`."""


class OwnFiles(StaticFiles):
    def __init__(self) -> None:
        super().__init__(directory=STATIC)

    def lookup_path(self, path: str) -> tuple[str, os.stat_result | None]:
        try:
            return super().lookup_path(path)
        except OSError:  # Windows refuses to look for a name with a sign such as * or <
            return "", None

    def file_response(
        self,
        full_path: str | os.PathLike[str],
        stat_result: os.stat_result,
        scope: Scope,
        status_code: int = 200,
    ) -> Response:
        response = super().file_response(full_path, stat_result, scope, status_code)
        if "Content-Type" in response.headers:
            suffix = Path(full_path).suffix
            response.headers["Content-Type"] = CONTENT_TYPES.get(suffix, "application/octet-stream")
        return response

    def is_not_modified(self, response_headers: Headers, request_headers: Headers) -> bool:
        if "if-none-match" not in request_headers:
            return super().is_not_modified(response_headers, request_headers)
        tags = sent_tags(request_headers, "if-none-match")
        return "*" in tags or response_headers["etag"].strip('"') in tags
