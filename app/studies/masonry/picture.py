"""A picture of the plan, to trace the walls over. It changes no result."""

import base64
import re
import struct
from typing import Annotated

from pydantic import AfterValidator, Field

from app.core.input_checks import Input, refuse
from app.core.language.catalog import _
from app.studies.masonry.sizes import Coordinates

MAX_KILOBYTES = 750
MAX_PIXELS = 4000
"""Along each side. A small file can hold a picture that no browser has the memory for."""

_DATA_URL = re.compile(r"data:image/(png|jpeg);base64,(.*)")
_PNG = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"
_JPEG_FRAMES = (0xC0, 0xC1, 0xC2)


def _png_size(content: bytes) -> tuple[int, ...]:
    return struct.unpack_from(">II", content, len(_PNG)) if content.startswith(_PNG) else ()


def _jpeg_size(content: bytes) -> tuple[int, ...]:
    at = 2
    while content.startswith(b"\xff\xd8"):
        mark, kind, length = struct.unpack_from(">BBH", content, at)
        if mark != 0xFF:
            break
        if kind in _JPEG_FRAMES:
            return struct.unpack_from(">HH", content, at + 5)
        at += 1 if kind == 0xFF else 2 + length
    return ()


def _size(url: str) -> tuple[int, ...]:
    """In pixels, from the file's header. Empty if it is not the picture that it claims to be."""
    if not (found := _DATA_URL.fullmatch(url)):
        return ()
    try:
        content = base64.b64decode(found[2], validate=True)
        return _png_size(content) if found[1] == "png" else _jpeg_size(content)
    except (ValueError, struct.error):
        return ()


def _checked(url: str) -> str:
    is_long = len(url) - url.find(",") - 1 > MAX_KILOBYTES * 1000 * 4 / 3
    size = () if is_long else _size(url)
    if is_long or max(size, default=0) > MAX_PIXELS:
        message = _(
            "The picture may have %(size)s kB, and %(pixels)s pixels along each side.",
            size=MAX_KILOBYTES,
            pixels=MAX_PIXELS,
        )
        raise refuse("too_large", message)
    if not min(size, default=0):
        raise refuse("not_a_picture", _("This is not a PNG or JPEG picture in a base64 data URL."))
    return url


class PlanPicture(Input):
    """A picture of the plan, and where it lies beneath the walls."""

    image: Annotated[str, AfterValidator(_checked)] = Field(
        description="`data:image/png;base64,…` or `data:image/jpeg;base64,…`, of at most "
        f"{MAX_KILOBYTES} kB and {MAX_PIXELS} pixels along each side."
    )
    centre: Coordinates
    width: float = Field(ge=0.1, le=10_000, description="In m.")
    rotation: float = Field(default=0, ge=-360, le=360, description="In degrees, anticlockwise.")
    opacity: float = Field(default=0.6, ge=0, le=1)
    is_scaled: bool = Field(default=True, description="If not, its width is only a guess.")
