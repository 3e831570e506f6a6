"""Attachments that are too large, damaged or misnamed, and small images that claim to be huge."""

import struct
import zlib

import pytest
from PIL import Image

from tests.limits.capped import capped, refused
from tests.support.attachments import PDF, attach, photo, post, saved
from tests.support.people import OFFICE


def building_of(site):
    return site.owner.create(f"{site.home}/buildings", OFFICE)["id"]


def claiming(kind, width, height):
    """A small image whose header gives this size."""
    small = Image.new("RGB", (21, 13))
    if kind == "png":
        whole = saved(small, "PNG")
        head = b"IHDR" + struct.pack(">II", width, height) + whole[24:29]
        return whole[:12] + head + struct.pack(">I", zlib.crc32(head)) + whole[33:]
    if kind == "tif":
        whole = saved(small, "TIFF")
        for tag, old, new in ((256, 21, width), (257, 13, height)):
            whole = whole.replace(*(struct.pack("<HHII", tag, 4, 1, n) for n in (old, new)))
        return whole
    if kind == "webp":
        whole = saved(small, "WEBP")
        return whole.replace(struct.pack("<HH", 21, 13), struct.pack("<HH", width, height))
    whole = saved(small, "JPEG", progressive=kind == "jpeg")
    return whole.replace(struct.pack(">HH", 13, 21), struct.pack(">HH", height, width))


@capped(megabytes=200)
def test_an_attachment_has_at_most_25_mb(site):
    key = building_of(site)
    for size in (25_000_001, 26_000_000):
        refused(post(site.owner, key, "a.txt", b"x" * size), 413, "25 MB")
    page = site.owner.submit(
        f"/buildings/{key}/attachments", files={"file": ("a.txt", b"x" * size)}
    )
    refused(page, 422, "a.txt: This is larger than the limit of 25 MB")


@capped(seconds=2, megabytes=50)
def test_damaged_and_misnamed_attachments_are_refused(site):
    key = building_of(site)
    for name, content, words in (
        ("a.jpg", photo()[:-40], "cut off"),
        ("a.png", claiming("png", 2000, 2000), "cut off"),
        ("a.pdf", PDF[:40], "cut off"),
        ("a.jpg", PDF, "that of a .pdf file"),
        ("a.pdf", b"<html>", "can run"),
        ("a.jpg", photo()[:-2] + b"\xff\xda\0\x08\x01" * 10_000, "damaged"),
    ):
        refused(post(site.owner, key, name, content), 422, words)


@pytest.mark.parametrize(
    ("kind", "width", "height"),
    [
        ("png", 2**31 - 1, 2**31 - 1),
        ("png", 1, 30_001),
        ("png", 8000, 5001),
        ("jpg", 65_000, 65_000),
        ("jpeg", 8000, 5001),
        ("tif", 100_000, 100_000),
        ("webp", 16_383, 16_383),
    ],
)
@capped(seconds=2, megabytes=50)
def test_an_image_of_absurd_size_is_refused_before_it_is_decoded(site, kind, width, height):
    answer = post(site.owner, building_of(site), f"a.{kind}", claiming(kind, width, height))
    refused(answer, 422, f"{width:,} × {height:,} pixels".replace(",", "'"))


@capped(megabytes=60)
def test_a_photo_of_108_million_pixels_is_decoded_at_a_fraction_of_its_size(site):
    assert attach(site.owner, building_of(site), "a.jpg", claiming("jpg", 12_000, 9000))
