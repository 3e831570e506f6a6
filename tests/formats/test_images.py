import io
from random import Random

import pytest
from PIL import Image, ImageCms

from app.core.errors import Invalid
from app.formats import images
from app.formats.images import clean_image
from tests.support.attachments import photo, saved

NOISE = Image.frombytes("RGB", (64, 48), Random(1).randbytes(64 * 48 * 3))


def cleaned(content, side=100):
    return Image.open(io.BytesIO(clean_image(content, side).content))


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF"])
@pytest.mark.parametrize(
    ("orientation", "size", "red"),
    # Exif: 3 is upside down; with 6, row 0 is at the right; with 8, at the left; 2 is mirrored.
    [
        (2, (60, 40), (55, 5)),
        (3, (60, 40), (55, 35)),
        (6, (40, 60), (35, 5)),
        (8, (40, 60), (5, 55)),
    ],
)
def test_an_image_stands_upright_and_loses_its_metadata(kind, orientation, size, red):
    original = photo(kind, orientation)
    assert b"Secret" in original
    assert b"Secret" not in clean_image(original, 100).content
    image = cleaned(original)
    assert (image.size, dict(image.getexif())) == (size, {})
    assert image.getpixel(red) == pytest.approx((255, 0, 0), abs=12)


@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
def test_a_large_image_is_reduced_in_proportion(kind):
    image = cleaned(photo(kind, 1, (1200, 900)))
    assert image.size == (100, 75)
    assert image.getpixel((95, 73)) == pytest.approx((0, 0, 255), abs=12)


def test_line_art_and_transparency_give_png_and_a_photo_gives_jpeg():
    clear = NOISE.copy()
    clear.putalpha(100)
    found = [Image.new("1", (50, 50), 1), clear, NOISE.convert("RGBA")]
    assert [cleaned(saved(image, "PNG")).format for image in found] == ["PNG", "PNG", "JPEG"]
    assert cleaned(saved(clear, "PNG")).getpixel((0, 0))[3] == 100


def test_sixteen_bits_and_print_colours_keep_their_shade():
    assert cleaned(saved(Image.new("I;16", (9, 9), 100 * 257), "TIFF")).getpixel((4, 4)) == 100
    cyan = cleaned(saved(Image.new("CMYK", (9, 9), (255, 0, 0, 0)), "JPEG"))
    assert cyan.getpixel((4, 4)) == pytest.approx((0, 255, 255), abs=3)


def test_a_colour_profile_is_applied_and_a_damaged_one_passed_over():
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"....").replace(b"bXYZ", b"rXYZ").replace(b"....", b"bXYZ")
    for profile, seen in ((swapped, (0, 0, 255)), (b"damaged", (255, 0, 0))):
        image = cleaned(saved(Image.new("RGB", (9, 9), "red"), "PNG", icc_profile=profile))
        assert image.getpixel((4, 4)) == pytest.approx(seen, abs=3)
        assert "icc_profile" not in image.info


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF"])
@pytest.mark.parametrize("share", [0.01, 0.5, 0.9])
def test_an_image_that_is_cut_off_is_refused_even_in_its_second_page(kind, share):
    pages = {"save_all": True, "append_images": [NOISE]} if kind == "TIFF" else {}
    whole = saved(NOISE, kind, **pages)
    assert cleaned(whole).size == NOISE.size
    with pytest.raises(Invalid, match="file: The image is cut off or damaged"):
        clean_image(whole[: int(share * len(whole))], 100)


@pytest.mark.parametrize("options", [{}, {"lossless": True}, {"xmp": b"<x/>"}])
def test_the_size_of_a_webp_is_read_from_each_of_its_three_headers(options, monkeypatch):
    monkeypatch.setattr(images, "MAX_WEBP_PIXELS", 64 * 48 - 1)
    with pytest.raises(Invalid, match="64 × 48 pixels"):
        clean_image(saved(NOISE, "WEBP", **options), 100)
