"""Files in a request, and files that wait within a page while their questions are answered."""

import base64
import binascii
import zlib
from collections.abc import Sequence

from starlette.datastructures import FormData, UploadFile

from app.errors import Invalid
from app.formats.hazard.reading import File
from app.formats.numbers import shortened
from app.language.catalog import _
from app.sites.importing import MAX_BYTES, too_large

UPLOAD_LIMIT = MAX_BYTES * 3 // 2
"""Leaves room for files that come back from a page as text."""
_PIECE = 800_000
"""A form's field may have 1 MB."""
_KEPT = "kept"


def files_in(form: FormData) -> list[File]:
    """Those sent as `file`, those that were kept, and whatever was pasted as `text`."""
    files = [
        File(_name(sent.filename or ""), sent.file.read())
        for sent in form.getlist("file")
        if isinstance(sent, UploadFile) and (sent.filename or sent.size)
    ]
    pasted = form.get("text")
    if isinstance(pasted, str) and pasted.strip():
        files.append(File(_("Pasted text"), pasted.encode(errors="replace"), is_upload=False))
    return files + _restored("".join(text for text in form.getlist(_KEPT) if isinstance(text, str)))


def kept(files: Sequence[File]) -> list[str]:
    """The values of hidden inputs named `kept`. So nothing is stored until all is answered."""
    packed = ((file.name.encode(), zlib.compress(file.content, 1)) for file in files)
    text = " ".join(base64.b64encode(part).decode() for parts in packed for part in parts)
    return [text[at : at + _PIECE] for at in range(0, len(text), _PIECE)]


def _restored(text: str) -> list[File]:
    files, room = [], MAX_BYTES
    try:
        parts = [base64.b64decode(part, validate=True) for part in text.split()]
        for name, packed in zip(parts[::2], parts[1::2], strict=True):
            unpacker = zlib.decompressobj()
            content = unpacker.decompress(packed, room + 1)
            if (room := room - len(content)) < 0:
                raise too_large()
            if not unpacker.eof:
                raise zlib.error
            files.append(File(_name(name.decode()), content))
    except (ValueError, binascii.Error, zlib.error):
        raise Invalid.at(
            "file", _("The files were damaged on the way. Choose them again.")
        ) from None
    return files


def _name(filename: str) -> str:
    return shortened("".join(filter(str.isprintable, filename[:200])), 80).strip() or _("File")
