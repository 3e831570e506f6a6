"""Files that arrive and leave over HTTP, alike for pages and the API."""

from typing import Annotated

from fastapi import Query, Response
from pydantic import Field
from starlette.datastructures import FormData, UploadFile

from app.accounts.access import Caller
from app.buildings.listing import Filters
from app.errors import Invalid
from app.formats.table_writing import MEDIA_TYPES
from app.language.catalog import Language, _, speaking
from app.portfolios.models import Portfolio
from app.transfers.exporting import Extension, export
from app.transfers.reading import MAX_BYTES
from app.transfers.reading.headings import heading
from app.transfers.template import template
from app.web.rendering import download
from app.web.routing import MAX_BODY

UPLOAD_LIMIT = MAX_BYTES + MAX_BODY // 10
"""With room for the rest of the form."""


class _ExportQuery(Filters):
    lang: Language | None = Field(
        default=None, description="Headers in the words of this language, instead of field names."
    )


ExportQuery = Annotated[_ExportQuery, Query()]


def file_of(form: FormData) -> tuple[str, bytes]:
    """Its name and its content."""
    file = form.get("file")
    if not isinstance(file, UploadFile) or not (file.filename or file.size):
        raise Invalid.at("file", _("Choose a file."), "missing")
    return file.filename or "", file.file.read()


def export_file(
    caller: Caller, portfolio_id: int, filters: Filters, extension: Extension, lang: Language | None
) -> Response:
    """Without a language, the headers are the API's field names."""
    with speaking(lang), caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        content = export(access, portfolio, filters, extension, heading if lang else str)
        return _file(content, portfolio.name, extension)


def template_file(extension: Extension, lang: Language | None) -> Response:
    with speaking(lang):
        return _file(template(extension, heading if lang else str), _("Template"), extension)


def _file(content: bytes, name: str, extension: Extension) -> Response:
    return download(content, name=name, extension=extension, media_type=MEDIA_TYPES[extension])
