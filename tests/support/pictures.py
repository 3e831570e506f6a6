"""Pictures of a plan: a grey PNG, and the head of a JPEG as ITU-T T.81 lays it out."""

import base64
import struct
import zlib


def png(width=40, height=30):
    def chunk(content):
        return struct.pack(f">I{len(content)}sI", len(content) - 4, content, zlib.crc32(content))

    head = b"IHDR" + struct.pack(">II5B", width, height, 8, 0, 0, 0, 0)
    rows = b"IDAT" + zlib.compress((b"\0" + b"\xc8" * width) * height)
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, (head, rows, b"IEND")))


def jpeg(width=40, height=30, frame=b"\xff\xc0"):
    jfif = b"\xff\xd8\xff\xe0\0\x10JFIF\0\1\1\0\0\1\0\1\0\0"
    return jfif + frame + struct.pack(">HBHH4B", 11, 8, height, width, 1, 1, 0x11, 0)


def url_of(kind, content):
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def picture(image=None):
    return {"image": image or url_of("png", png()), "centre": [5, 3], "width": 12.5}
