"""Reading an uploaded image, and encoding it anew so that nothing but its pixels is passed on."""

import io
import re
import threading
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from app.core.errors import Invalid, Refusal
from app.core.language import figures
from app.core.language.catalog import _

if TYPE_CHECKING:
    from PIL.Image import Image

FORMATS = {"image/jpeg": "JPEG", "image/png": "PNG", "image/webp": "WEBP", "image/tiff": "TIFF"}
MAX_SIDE = 30_000
MAX_PIXELS = 150_000_000
"""Of an image that takes a byte a pixel, or that can be decoded at a fraction of its size."""
MAX_COLOUR_PIXELS = 40_000_000
MAX_WEBP_PIXELS = 16_000_000
"""Its decoder holds the image four times."""
MAX_PAGES = 500
_MAX_SCANS = 200
"""Each scan of a progressive JPEG is a pass over all pixels. Encoders write about ten."""

_SCAN = re.compile(rb"\xff\xda\0(?:\x08\x01|\x0a\x02|\x0c\x03|\x0e\x04)")
_ORIENTATION = 0x0112
_ONE_AT_A_TIME = threading.Lock()
"""So that memory does not grow with the number of uploads."""


@dataclass(frozen=True)
class CleanImage:
    """Upright, in sRGB, and without any metadata."""

    content: bytes
    media_type: str
    width: int
    height: int


def clean_image(content: bytes, longest_side: int) -> CleanImage:
    """A JPEG, or a PNG for transparency and line art. It is never enlarged.

    Of several pages or frames, the first is taken. Raises Invalid at `file`.
    """
    import PIL.Image

    PIL.Image.MAX_IMAGE_PIXELS = None  # `_check_size` takes its place, and names the size
    with _ONE_AT_A_TIME:
        try:
            _check_webp_size(content)
            with PIL.Image.open(io.BytesIO(content), formats=list(FORMATS.values())) as image:
                _check_size(image, content)
                _check_whole(image, content)
                is_photo = image.format in ("JPEG", "MPO")
                small = _upright(_in_srgb(_shrunk(image, longest_side), image), image)
        except (Refusal, MemoryError):
            raise
        except Exception:  # Pillow's decoders raise errors of many kinds
            message = _("The image is cut off or damaged. Save or export it again.")
            raise Invalid.at("file", message, "damaged") from None
        return _encoded(small, is_photo)


def _check_size(image: "Image", content: bytes) -> None:
    """From the header alone."""
    most = MAX_PIXELS if image.mode in ("1", "L", "P") else MAX_COLOUR_PIXELS
    if image.format in ("JPEG", "MPO"):
        scans = _SCAN.findall(content)
        if len(scans) > _MAX_SCANS:
            raise ValueError
        in_one_pass = all(scan[-1] >= len(image.getbands()) for scan in scans)
        most = MAX_PIXELS if in_one_pass and "progressive" not in image.info else MAX_COLOUR_PIXELS
    _check_pixels(image.width, image.height, most)


def _check_webp_size(content: bytes) -> None:
    """Pillow reserves the memory for a WebP as soon as it opens one."""
    if not content.startswith(b"RIFF"):
        return
    head = int.from_bytes(content[20:30], "little")
    width, height = {
        b"VP8 ": (head >> 48 & 0x3FFF, head >> 64 & 0x3FFF),
        b"VP8L": (1 + (head >> 8 & 0x3FFF), 1 + (head >> 22 & 0x3FFF)),
        b"VP8X": (1 + (head >> 32 & 0xFFFFFF), 1 + (head >> 56)),
    }[content[12:16]]
    _check_pixels(width, height, MAX_WEBP_PIXELS)


def _check_pixels(width: int, height: int, most: int) -> None:
    if width * height > most or max(width, height) > MAX_SIDE:
        message = _(
            "The image has %(width)s × %(height)s pixels. An image of this type may have "
            "%(millions)s million pixels, and %(side)s along each side. "
            "Save it smaller, or as PDF.",
            width=figures.number(width),
            height=figures.number(height),
            millions=most // 10**6,
            side=figures.number(MAX_SIDE),
        )
        raise Invalid.at("file", message, "too_large")


def _check_whole(image: Any, content: bytes) -> None:
    """Finds the damage that decoding the first page would pass over."""
    import PIL.Image
    from PIL import TiffImagePlugin as Tiff

    if image.format == "PNG":
        PIL.Image.open(io.BytesIO(content), formats=["PNG"]).verify()
    if image.format != "TIFF":
        return
    tags = image.tag_v2
    if tags.get(Tiff.TILEWIDTH, 0) * tags.get(Tiff.TILELENGTH, 0) > MAX_COLOUR_PIXELS:
        raise ValueError
    with suppress(EOFError):
        for page in range(MAX_PAGES):
            image.seek(page)
            starts = tags.get(Tiff.STRIPOFFSETS) or tags[Tiff.TILEOFFSETS]
            lengths = tags.get(Tiff.STRIPBYTECOUNTS) or tags.get(Tiff.TILEBYTECOUNTS, [0])
            if starts[-1] + lengths[-1] > len(content):
                raise ValueError
    image.seek(0)


def _shrunk(image: "Image", longest_side: int) -> "Image":
    """Converts and reduces strip by strip, so that the whole image is in memory only once."""
    import PIL.Image

    scale = min(1, longest_side / max(image.size))
    image.draft(None, (max(1, int(image.width * scale)), max(1, int(image.height * scale))))
    image.load()
    is_deep = image.mode.startswith("I")
    mode = {"1": "L", "L": "L", "F": "L", "CMYK": "CMYK"}.get(image.mode, "L" if is_deep else "RGB")
    if image.has_transparency_data and not is_deep:
        mode = "RGBA"
    factor = max(1, max(image.size) // longest_side)
    small = PIL.Image.new(mode, (-(-image.width // factor), -(-image.height // factor)))
    rows = factor * max(1, 256 // factor)
    for top in range(0, image.height, rows):
        strip = image.crop((0, top, image.width, min(top + rows, image.height)))
        if is_deep:  # converting alone would clip 16 bits to white
            strip = strip.convert("I").point(lambda value: value / 257)
        small.paste(strip.convert(mode).reduce(factor), (0, top // factor))
    small.thumbnail((longest_side, longest_side), PIL.Image.Resampling.LANCZOS)
    return small


def _in_srgb(small: "Image", original: "Image") -> "Image":
    from PIL import ImageCms

    mode = "RGBA" if small.mode == "RGBA" else "RGB"
    if profile := original.info.get("icc_profile"):
        with suppress(ImageCms.PyCMSError):  # viewers too pass over a profile that does not fit
            srgb = ImageCms.createProfile("sRGB")
            converted = ImageCms.profileToProfile(small, io.BytesIO(profile), srgb, outputMode=mode)
            small = converted or small
    return small.convert(mode) if small.mode == "CMYK" else small


def _upright(small: "Image", original: "Image") -> "Image":
    from PIL import ImageOps

    with suppress(Exception):  # damaged metadata does not spoil the pixels
        small.getexif()[_ORIENTATION] = original.getexif()[_ORIENTATION]
    return ImageOps.exif_transpose(small)


def _encoded(image: "Image", is_photo: bool) -> CleanImage:
    if image.mode == "RGBA" and image.getchannel("A").getextrema() == (255, 255):
        image = image.convert("RGB")
    image.info = {}
    has_plain_ground = max(image.convert("L").histogram()) > 0.4 * image.width * image.height
    is_png = image.mode == "RGBA" or (has_plain_ground and not is_photo)
    media_type, output = "image/png" if is_png else "image/jpeg", io.BytesIO()
    image.save(output, FORMATS[media_type], quality=85)
    return CleanImage(output.getvalue(), media_type, image.width, image.height)
