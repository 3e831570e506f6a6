"""Checking an uploaded file. It can take seconds, so it is done outside any transaction."""

import re
import unicodedata
from dataclasses import dataclass
from hashlib import sha256

from app.core.errors import TooLarge
from app.core.language.catalog import _
from app.formats import file_types, images
from app.portfolios.attachments.schemas import AttachmentKind

MAX_BYTES = 25_000_000
THUMBNAIL_SIDE = 480
_MAX_NAME = 200

_USUAL_KINDS: dict[str, AttachmentKind] = {
    **dict.fromkeys(("image/jpeg", "image/png", "image/webp"), "photo"),
    **dict.fromkeys(("image/tiff", "image/vnd.dwg", "image/vnd.dxf", "application/x-step"), "plan"),
}


@dataclass(frozen=True)
class CheckedFile:
    filename: str
    media_type: str
    sha256: str
    thumbnail: bytes | None
    content: bytes

    @property
    def usual_kind(self) -> AttachmentKind:
        return _USUAL_KINDS.get(self.media_type, "other")


def checked(filename: str, content: bytes) -> CheckedFile:
    """Raises TooLarge, or Invalid at `file`."""
    if len(content) > MAX_BYTES:
        raise TooLarge(_("This is larger than the limit of %(size)s MB.", size=MAX_BYTES // 10**6))
    name, media_type = file_types.identify(plain_name(filename), content)
    is_image = media_type in images.FORMATS
    thumbnail = images.clean_image(content, THUMBNAIL_SIDE).content if is_image else None
    return CheckedFile(name, media_type, sha256(content).hexdigest(), thumbnail, content)


def plain_name(filename: str) -> str:
    """Without folders, and without invisible signs, which could disguise the extension."""
    name = unicodedata.normalize("NFC", re.split(r"[/\\]", filename)[-1])
    name = "".join(filter(str.isprintable, " ".join(name.split()))).rstrip(". ").lstrip()
    if len(name) > _MAX_NAME:
        name = f"{name[: _MAX_NAME - 21]}…{name[-20:]}"
    return name or _("Attachment")
