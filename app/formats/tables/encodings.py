"""Which encoding a text file has: by its mark, by its bytes, or by the words that they make."""

import codecs
import re
from dataclasses import dataclass
from itertools import islice

from app.core.errors import CellError
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.tables.errors import Question, refusal

CODE_PAGES = {"cp1252": "Windows-1252", "mac-roman": "Mac Roman", "cp850": "DOS 850"}

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_BY_ZERO_BYTES = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_FOR_TEXT = re.compile(r"utf-(8|16|32).*|cp[0-9]+|iso8859-[0-9]+|mac-.*|ascii")
_BINARY = re.compile(b"[\x00-\x08]")
_HIGH_BYTE = re.compile(b"[\x80-\xff]")
_UTF8_SIGN = re.compile(b"\xc3[\x80-\xbc]|\xe2\x80[\x90-\xaf]")
_USUAL_LETTERS = "äöüéèàçêâôîûëïùòìß"
_JOINERS = "’–\N{NO-BREAK SPACE}"
_USUAL_SIGNS = "‘“”„«»—…°²³§€£×·‰•"


@dataclass(frozen=True)
class Encoding:
    name: str
    assumed: bool = False

    def notes(self) -> list[str]:
        if not self.assumed:
            return []
        return [_("The text was read as %(name)s. Check the accents.", name=CODE_PAGES[self.name])]


def as_utf8(content: bytes, chosen: str | None) -> tuple[bytes, Encoding]:
    """The text without a byte-order mark, and the encoding that it had."""
    encoding = _encoding(content, chosen)
    try:
        text = content.decode(encoding.name)
    except UnicodeError as error:
        before = content[: getattr(error, "start", 0)].decode(encoding.name, "replace")
        line = max(before.count("\n"), before.count("\r")) + 1
        message = _(
            "This is not %(encoding)s text. Choose another encoding, or save the file as UTF-8.",
            encoding=encoding.name.upper(),
        )
        raise _question(message, line) from None
    return text.lstrip("\ufeff").rstrip("\x1a\x00").encode(), encoding


def _encoding(content: bytes, chosen: str | None) -> Encoding:
    for mark, name in _MARKS.items():
        if content.startswith(mark):
            return Encoding(name)
    if chosen:
        return Encoding(_known(chosen))
    start = content[:4000]
    zeros = tuple(start[at::4].count(0) > len(start) / 8 for at in range(4))
    if zeros in _BY_ZERO_BYTES:
        return Encoding(_BY_ZERO_BYTES[zeros])
    if start.startswith(b"%PDF") or len(_BINARY.findall(start.rstrip(b"\0"))) > len(start) / 100:
        raise refusal(_("This is not a table. Use CSV, TSV, XLSX, XLS or ODS."))
    # A file that is UTF-8 in part must not be read as a code page, which would garble that part.
    if content.isascii() or _UTF8_SIGN.search(content) or _decodes(content, "utf-8"):
        return Encoding("utf-8")
    return Encoding(_code_page(content), assumed=True)


def _known(name: str) -> str:
    try:
        known = codecs.lookup(name).name
    except (LookupError, ValueError):
        known = ""
    if not _FOR_TEXT.fullmatch(known):
        raise _question(_("There is no encoding “%(name)s”.", name=shortened(name)))
    # What is called Latin-1 is in practice Windows-1252, which adds ’ and – to it.
    return "cp1252" if known == "iso8859-1" else known


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _code_page(content: bytes) -> str:
    """The code page in which the non-ASCII signs look most like the languages of Switzerland."""
    places = [found.start() for found in islice(_HIGH_BYTE.finditer(content), 5000)]
    contexts = {(content[at - 1 : at] or b" ") + content[at : at + 2].ljust(2) for at in places}
    scores = {
        name: sum(_plausibility(*signs.decode(name, "replace")) for signs in contexts)
        for name in CODE_PAGES
    }
    scores["cp1252" if b"\n" in content else "mac-roman"] += 1
    best, second, *_others = sorted(scores, key=scores.__getitem__, reverse=True)
    if scores[best] <= max(scores[second], 1):
        line = max(content.count(end, 0, places[0]) for end in (b"\n", b"\r")) + 1
        message = _("The file's encoding is not clear. Choose it, or save the file as UTF-8.")
        raise _question(message, line)
    return best


def _plausibility(before: str, sign: str, after: str) -> int:
    if sign in _JOINERS:
        return 2 if sign != "’" or before.isalnum() else -2
    if sign in _USUAL_SIGNS:
        in_word = after.isalpha() and (before.isalpha() or sign not in "‘“„«")
        return -2 if in_word else 1
    stray_capital = sign.isupper() and before.isalpha() and (before.islower() or after.islower())
    if not sign.isalpha() or stray_capital or before.isdigit() or after.isdigit():
        return -2
    if sign.islower() and before.isupper() and after.isupper():
        return 0
    return 2 if sign.lower() in _USUAL_LETTERS else 0


def _question(message: str, row: int | None = None) -> Question:
    return Question(CellError(row, None, message), "encoding", ["utf-8", *CODE_PAGES])
