"""The records of a DXF file, one at a time.

ezdxf splits the file into tags. Its document is not built: that would keep every hatch and text in
memory, before any limit could be checked.
"""

import codecs
import io
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ezdxf.lldxf.const import DXFStructureError
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from ezdxf.lldxf.types import DXFTag
from ezdxf.math import Vec3
from ezdxf.tools.codepage import toencoding

from app.core.errors import Invalid
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.drawings.found import MAX_ELEMENTS, too_many_elements, unreadable

_BINARY = b"AutoCAD Binary DXF"
_START = re.compile(r"\s*(0\s+SECTION|999\s)")
_MAX_NAME = 255
_MAX_NUMBER = 1e15
_GEOMETRY = ("LINE", "LWPOLYLINE", "POLYLINE", "MLINE", "INSERT", "BLOCK")
_NUMBERS = {*range(10, 14), *range(20, 24), *range(30, 34), 38, *range(40, 46), 50}
_NUMBERS |= {60, 67, 70, 71, 74, 90, 210, 220, 230}
_NAMES = {2, 8}
_OF_ANY_RECORD = {*_NAMES, 60, 67, 70}
_WANTED = dict.fromkeys(_GEOMETRY, _NAMES | _NUMBERS) | {
    "VERTEX": {10, 20, 30, 40, 41, 42},
    "SECTION": {2, 3, 9, 70},  # the header's variables follow the name of their section
}


@dataclass
class Record:
    """An entity or an entry of a table, with only the tags that a plan needs."""

    kind: str
    tags: list[tuple[int, Any]] = field(default_factory=list)
    values: dict[int, Any] = field(default_factory=dict)
    """The first value of each group code."""

    def number(self, code: int, default: float = 0.0) -> float:
        return float(self.values.get(code, default))

    def has_flag(self, flags: int, code: int = 70) -> bool:
        return bool(int(self.number(code)) & flags)

    def point(self, code: int) -> Vec3:
        return Vec3(self.number(code), self.number(code + 10), self.number(code + 20))

    def name(self, code: int, code_page: str) -> str:
        """A name is UTF-8 if it can be: programs write that under any version and code page."""
        text = str(self.values.get(code, ""))[: 7 * _MAX_NAME]
        if not text.isascii() and re.search("[\udc80-\udcff]", text):
            text = text.encode(errors="surrogateescape").decode(code_page, "replace")
        if "\\" in text:
            text = decode_mif_to_unicode(re.sub(r"\\U\+[0-9A-Fa-f]{4}", _unescaped, text))
            text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return text.strip()[:_MAX_NAME]

    def variable(self, name: str) -> Any:
        """The value of a variable of the header, or None."""
        following = (b for a, b in zip(self.tags, self.tags[1:], strict=False) if a == (9, name))
        return next(following, (0, None))[1]


def _unescaped(escape: re.Match[str]) -> str:
    return decode_dxf_unicode(escape[0])


def code_page_of(header: Record) -> str:
    stated = str(header.variable("$DWGCODEPAGE")).upper()
    if dos := re.fullmatch(r"DOS(437|85[0257]|86[013569])", stated):
        return f"cp{dos[1]}"
    return "mac-roman" if stated.startswith("MAC") else toencoding(stated)


def cut_off() -> Invalid:
    return unreadable(_("The DXF file ends too early. Export or copy it again."))


def records(content: bytes) -> Iterator[Record]:
    """Every record that is whole, up to and with the mark of the file's end."""
    is_binary = content.startswith(_BINARY)
    tags, blank_lines = (binary_tags_loader(content), 0) if is_binary else _text_tags(content)
    record, wanted, count = Record(""), _OF_ANY_RECORD, 0
    try:
        for count, tag in enumerate(tags, 1):
            code = tag.code
            if code == 0:
                yield record
                record = Record(tag.value.strip().upper())
                if record.kind == "EOF":
                    break
                wanted = _WANTED.get(record.kind, _OF_ANY_RECORD)
            elif code in wanted:
                line = None if is_binary else blank_lines + 2 * count
                value = _number(tag.value, line) if code in _NUMBERS else tag.value.strip()
                record.tags.append((code, value))
                record.values.setdefault(code, value)
                if len(record.tags) > 2 * MAX_ELEMENTS:
                    raise too_many_elements()
    except (DXFStructureError, ValueError, IndexError, struct.error):
        if b"EOF" not in content[-100:].replace(b"\0", b""):
            raise cut_off() from None
        raise _damaged(None if is_binary else blank_lines + 2 * count + 1) from None
    if record.kind in ("EOF", "ENDSEC"):
        yield record


def _text_tags(content: bytes) -> tuple[Iterator[DXFTag], int]:
    """The tags, and the number of blank lines above them."""
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if is_wide:
        content = content.decode("utf-16", "replace").encode()
    content = content.removeprefix(codecs.BOM_UTF8)
    body = content.strip().rstrip(b"\x1a\0")
    if not _START.match(body[:100].decode("latin-1")):
        raise unreadable(_what_it_is(body))
    blank_lines = content.count(b"\n", 0, content.find(body[:1]))
    stream = io.TextIOWrapper(io.BytesIO(body), "utf-8", "surrogateescape")
    return ascii_tags_loader(stream, skip_comments=False), blank_lines


def _what_it_is(content: bytes) -> str:
    if not content:
        return _("The file is empty.")
    if re.match(rb"AC[12][0-9.]{2}", content):
        return _("This is a DWG file. Save it as DXF in your CAD program.")
    if content.startswith(b"%PDF"):
        return _("This is a PDF file. Export the plan as DXF from your CAD program.")
    return _("This is not a DXF file. Export the plan as DXF from your CAD program.")


def _number(value: Any, line: int | None) -> float:
    try:
        number = float(value)
    except ValueError:
        raise _damaged(line, value) from None
    if not abs(number) <= _MAX_NUMBER:
        raise _damaged(line, value)
    return number


def _damaged(line: int | None, value: object = None) -> Invalid:
    if line is None:
        return unreadable(_("The DXF file is damaged. Export it again."))
    if value is None:
        return unreadable(
            _("The DXF file is damaged at line %(line)s. Export it again.", line=line)
        )
    return unreadable(
        _(
            "Line %(line)s of the DXF file has “%(text)s”, which is not a usable number. "
            "Export it again.",
            line=line,
            text=shortened(str(value).strip().encode(errors="replace").decode()),
        )
    )
