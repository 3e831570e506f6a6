"""The version that an editor has read, as the API and forms send it back."""

import re
from typing import Annotated

from fastapi import Depends, Header, Request
from starlette.datastructures import Headers

from app.platform.web.forms import Texts

_NO_VERSION = 0
_TAG = re.compile(r'(?:[Ww]/)?"?([0-9a-f]+|\*)"?(?:[-+;:._]+[A-Za-z][A-Za-z0-9]*"?)*')
"""A proxy that compresses marks a tag as weak, or adds its encoding: `W/"3"`, `"3-gzip"`."""


def etag(version: int) -> str:
    return f'"{version}"'


def sent_tags(headers: Headers, name: str) -> set[str]:
    """The entity tags in all headers of this name, as we had issued them. One may be `*`."""
    tags = (_TAG.fullmatch(tag.strip()) for tag in ",".join(headers.getlist(name)).split(","))
    return {tag[1] for tag in tags if tag}


async def _if_match(
    request: Request,
    if_match: Annotated[
        str | None, Header(description="The ETag that was read. A stale one gets 412.")
    ] = None,
) -> set[int] | None:
    tags = sent_tags(request.headers, "if-match")
    if if_match is None or "*" in tags:
        return None
    return {int(tag) for tag in tags if re.fullmatch("[0-9]{1,10}", tag)}


IfMatch = Annotated[set[int] | None, Depends(_if_match)]


def posted_version(posted: Texts) -> set[int]:
    text = posted.get("version", "")
    return {int(text) if re.fullmatch("[0-9]{1,10}", text) else _NO_VERSION}
