"""Files to attach. The photo is stored on its side, as a phone held upright stores it."""

import io

from PIL import Image

PDF = b"%PDF-1.4\n1 0 obj<</Type/Catalog>>endobj\ntrailer<</Root 1 0 R>>\n%%EOF\n"


def saved(image, kind, **options):
    output = io.BytesIO()
    image.save(output, kind, **options)
    return output.getvalue()


def photo(kind="JPEG", orientation=6, size=(60, 40)):
    """Blue, with the stored top left quarter in red. It names its place and its camera."""
    image = Image.new("RGB", size, "blue")
    image.paste("red", (0, 0, size[0] // 2, size[1] // 2))
    exif = Image.Exif()
    exif.update({0x0112: orientation, 0x010F: "Secret camera"})
    exif[0x8825] = {1: "N", 2: (46.0, 17.0, 38.0), 27: b"Secret place"}
    return saved(image, kind, exif=exif.tobytes(), comment="Secret", xmp=b"<x>Secret</x>")


def post(person, building_id, name="report.pdf", content=PDF, **fields):
    files = {"file": (name, content, "application/octet-stream")}
    return person.api.post(f"/buildings/{building_id}/attachments", files=files, data=fields)


def attach(person, building_id, *file, **fields):
    answer = post(person, building_id, *file, **fields)
    assert answer.status_code == 201, answer.text
    return answer.json()
