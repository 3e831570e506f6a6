"""From the bytes of a DXF file to its layers."""

from app.core.errors import TooLarge
from app.core.language.catalog import _
from app.formats.drawings.found import MAX_BYTES, Drawing


def read_drawing(content: bytes) -> Drawing:
    if len(content) > MAX_BYTES:
        raise TooLarge(_("This is larger than the limit of %(size)s MB.", size=MAX_BYTES // 10**6))
    from app.formats.drawings.sections import drawing_of  # loads ezdxf

    return drawing_of(content)
