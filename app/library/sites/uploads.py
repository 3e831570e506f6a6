"""Collects the library's files from a request: those uploaded, and those that a page kept."""

from starlette.datastructures import FormData, UploadFile

from app.core.errors import Forbidden
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.hazard.reading import HazardFile
from app.library.sites.importing import MAX_BYTES
from app.platform.accounts.access import Caller
from app.platform.web.kept_files import unpack_files
from app.platform.web.uploads import file_of

UPLOAD_LIMIT = MAX_BYTES * 3 // 2
"""The largest request in bytes. It has room for files that a page sends back encoded as text."""


def require_writer(caller: Caller) -> None:
    """Refuses to read a file for somebody who could save it in no organisation."""
    if not caller.writable:
        raise Forbidden(_("You may look at this, but not change it."))


def files_in(form: FormData) -> list[HazardFile]:
    """The files sent as `file`, any text pasted as `text`, and the files that the page kept."""
    files = [
        HazardFile(_name(sent.filename or ""), sent.file.read())
        for sent in form.getlist("file")
        if isinstance(sent, UploadFile) and (sent.filename or sent.size)
    ]
    pasted = form.get("text")
    if isinstance(pasted, str) and pasted.strip():
        files.append(HazardFile(_("Pasted text"), pasted.encode(errors="replace"), is_upload=False))
    waiting = unpack_files(form, "kept", limit=MAX_BYTES)
    return files + [HazardFile(_name(name), content) for name, content in waiting]


def one_file(form: FormData, kept_in: str, *, limit: int) -> tuple[str, bytes]:
    """The name and content of the file sent as `file`, or else of the one that the page kept."""
    sent = form.get("file")
    is_new = isinstance(sent, UploadFile) and (sent.filename or sent.size)
    kept = [] if is_new else unpack_files(form, kept_in, limit=limit)
    name, content = kept[0] if kept else file_of(form)
    return name or _("File"), content


def _name(filename: str) -> str:
    return shortened("".join(filter(str.isprintable, filename[:200])), 80).strip() or _("File")
