"""The types of file that can be attached. The content decides, and the name must agree with it."""

import io
import re
import zipfile
from dataclasses import dataclass

from app.core.errors import Invalid
from app.core.language.catalog import _


@dataclass(frozen=True)
class FileType:
    extensions: tuple[str, ...]
    media_type: str
    container: str
    """One of `_SIGNATURES`, or "text"."""
    mark: str = ""
    """A pattern that tells it from the other types in the same container."""


_OFFICE = "application/vnd.openxmlformats-officedocument"
_OPEN = "application/vnd.oasis.opendocument"
_TYPES = (
    FileType(("pdf",), "application/pdf", "pdf"),
    FileType(("jpg", "jpeg", "jfif"), "image/jpeg", "jpeg"),
    FileType(("png",), "image/png", "png"),
    FileType(("webp",), "image/webp", "webp"),
    FileType(("tif", "tiff"), "image/tiff", "tiff"),
    FileType(("zip", "ifczip"), "application/zip", "zip"),
    FileType(("docx",), f"{_OFFICE}.wordprocessingml.document", "zip", "word/document"),
    FileType(("xlsx",), f"{_OFFICE}.spreadsheetml.sheet", "zip", "xl/workbook"),
    FileType(("xlsm",), "application/vnd.ms-excel.sheet.macroEnabled.12", "zip", "xl/workbook"),
    FileType(("pptx",), f"{_OFFICE}.presentationml.presentation", "zip", "ppt/presentation"),
    FileType(("odt",), f"{_OPEN}.text", "zip", "opendocument.text"),
    FileType(("ods",), f"{_OPEN}.spreadsheet", "zip", "opendocument.spreadsheet"),
    FileType(("odp",), f"{_OPEN}.presentation", "zip", "opendocument.presentation"),
    FileType(("odg",), f"{_OPEN}.graphics", "zip", "opendocument.graphics"),
    FileType(("doc",), "application/msword", "compound", "\0".join("WordDocument")),
    FileType(("xls",), "application/vnd.ms-excel", "compound", "[Bb]\0o\0o\0k\0\0"),
    FileType(("ppt",), "application/vnd.ms-powerpoint", "compound", "\0".join("PowerPoint")),
    # With a password, Office wraps its ZIP in the older container.
    FileType(("docx", "xlsx", "xlsm", "pptx"), "application/x-ole-storage", "compound", "E\0n\0c"),
    FileType(("rtf", "doc"), "application/rtf", "rtf"),
    FileType(("dwg",), "image/vnd.dwg", "dwg"),
    FileType(("dxf",), "image/vnd.dxf", "dxf"),
    FileType(("txt", "md", "dat", "log"), "text/plain", "text"),
    FileType(("csv",), "text/csv", "text"),
    FileType(("tsv",), "text/tab-separated-values", "text"),
    FileType(("json",), "application/json", "text"),
    FileType(("dxf",), "image/vnd.dxf", "text", "SECTION"),
    FileType(("ifc",), "application/x-step", "text", "ISO-10303-21"),
)
EXTENSIONS = tuple(dict.fromkeys(name for known in _TYPES for name in known.extensions))

_SIGNATURES = {
    "pdf": rb"(\xef\xbb\xbf)?\s*%PDF-",
    "jpeg": rb"\xff\xd8\xff",
    "png": rb"\x89PNG",
    "webp": rb"RIFF....WEBP",
    "tiff": rb"II[*+]\0|MM\0[*+]",
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "compound": rb"\xd0\xcf\x11\xe0",
    "rtf": rb"\{\\rtf",
    "dwg": rb"AC10\d\d\0",
    "dxf": rb"AutoCAD Binary DXF",
    "heic": rb"....ftyp(hei[cxms]|hev[cx]|mif1|msf1|avif)",
    "program": rb"MZ.{0,62}\0|\x7fELF|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe",
}
_RUNS = re.compile(
    rb"\s*(#! ?/|@echo off|<\?php|(<[?!].*)?<(!doctype\s+)?(html|head|body|script|iframe|svg)\b)",
    re.IGNORECASE | re.DOTALL,
)
_BINARY = re.compile(rb"[\x00-\x08\x0e-\x19]")
_EXTENSION = re.compile(r"\.(\d?[a-z][a-z0-9]{0,7})$")
_HEAD = 4096


def identify(filename: str, content: bytes) -> tuple[str, str]:
    """The name, which gets an extension if it has none, and the media type.

    Raises Invalid at `file`. Images are checked further when they are decoded.
    """
    if not content:
        raise Invalid.at("file", _("The file is empty."), "empty")
    container = _container(content)
    found = _EXTENSION.search(filename.lower())
    extension = found[1] if found else None
    if container == "heic":
        message = _(
            "HEIC and AVIF photos cannot be read. Export the photo as JPEG. On an iPhone, "
            "Settings › Camera › Formats › Most Compatible takes photos as JPEG."
        )
        raise Invalid.at("file", message, "unsupported")
    if container == "program":
        message = _(
            "Web pages, SVG drawings, scripts and programs cannot be attached, since they can "
            "run. Save a page or a drawing as PDF."
        )
        raise Invalid.at("file", message, "unsupported")
    possible = [known for known in _TYPES if known.container == container]
    fitting = [known for known in possible if re.search(known.mark.encode(), content)]
    if extension not in EXTENSIONS and (extension or not fitting):
        message = _(
            "This type of file cannot be attached. Save it as PDF, or put it into a ZIP file."
        )
        raise Invalid.at("file", message, "unsupported")
    if _is_cut_off(container, content):
        message = _("The file is cut off or damaged. Save or download it again.")
        raise Invalid.at("file", message, "damaged")
    if extension is None:
        return f"{filename}.{fitting[0].extensions[0]}", fitting[0].media_type
    for known in fitting:
        if extension in known.extensions:
            return filename, known.media_type
    raise Invalid.at("file", _misnamed(extension, fitting), "misnamed")


def _container(content: bytes) -> str | None:
    head = content[:_HEAD]
    for name, signature in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return name
    if head.startswith((b"\xff\xfe", b"\xfe\xff")):
        head = head.decode("utf-16", "replace").encode()
    elif not any(head[1::2]) or not any(head[::2]):  # UTF-16 without its mark
        head = head.replace(b"\0", b"") or head
    if _RUNS.match(head.removeprefix(b"\xef\xbb\xbf")):
        return "program"
    return None if _BINARY.search(head.rstrip(b"\0") or head) else "text"


def _is_cut_off(container: str | None, content: bytes) -> bool:
    if container == "pdf":
        return b"%%EOF" not in content.rstrip(b"\0 \r\n")[-_HEAD:]
    try:
        return container == "zip" and not zipfile.is_zipfile(io.BytesIO(content))
    except zipfile.BadZipFile:
        return True


def _misnamed(extension: str, fitting: list[FileType]) -> str:
    if not fitting:
        return _(
            "The name ends in .%(extension)s, but the content is of another type, or damaged.",
            extension=extension,
        )
    marked = [known for known in fitting if known.mark]
    return _(
        "The name ends in .%(extension)s, but the content is that of a .%(actual)s file. "
        "Rename the file, or save it again.",
        extension=extension,
        actual=(marked or fitting)[0].extensions[0],
    )
