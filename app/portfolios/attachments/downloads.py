"""An attachment's content and its thumbnail, as pages and the API send them."""

from fastapi import Response

from app.platform.accounts.access import Caller
from app.platform.web import downloads
from app.portfolios.attachments import service

_NEVER_RUNS = {"Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'; sandbox"}


def content(caller: Caller, attachment_id: int) -> Response:
    """Always a download, whatever its type."""
    with caller.reading() as access:
        attachment = service.get(access, attachment_id)
        name, _dot, extension = attachment.filename.rpartition(".")
        response = downloads.spooled(
            lambda file: file.write(service.content_of(attachment)), name=name, extension=extension
        )
        # As a header, since the text's encoding is not known and must not be given as UTF-8.
        response.headers.update(_NEVER_RUNS | {"Content-Type": attachment.media_type})
        return response


def thumbnail(caller: Caller, attachment_id: int) -> Response:
    """Shown in pages, since we have encoded it ourselves."""
    with caller.reading() as access:
        image, media_type = service.thumbnail_of(service.get(access, attachment_id))
    return Response(image, media_type=media_type, headers=_NEVER_RUNS)
