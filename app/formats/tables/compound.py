"""The container of an XLS file: a small file system of chained sectors."""

import struct
from collections.abc import Sequence

SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")

_LAST_SECTOR = 0xFFFFFFFA
_SMALL = 4096
"""Shorter streams lie in sectors of 64 bytes within the root's stream."""


def streams(content: bytes, wanted: Sequence[str]) -> dict[str, bytes]:
    """Those that exist. Damage raises ValueError, IndexError or struct.error."""
    (shift,) = struct.unpack_from("<H", content, 30)
    if shift not in (9, 12):
        raise ValueError(shift)
    size = 1 << shift
    sectors = memoryview(content)[size:]
    directory_at, small_table_at, more_at = struct.unpack_from("<I8xI4xI", content, 48)
    table_at = _numbers(content[76:512])
    while more_at < _LAST_SECTOR and len(table_at) * size < len(content):
        *others, more_at = _numbers(bytes(sectors[more_at * size :][:size]))
        table_at += others
    used = [at for at in table_at if at < _LAST_SECTOR][: len(content) // size // 64 + 2]
    table = _numbers(b"".join(sectors[at * size :][:size] for at in used))
    directory = _chain(sectors, size, table, directory_at)
    entries = [
        (name[: max(length - 2, 0)].decode("utf-16-le", "replace"), start, total)
        for name, length, start, total in struct.iter_unpack("<64sH50xII4x", directory)
    ]

    def stream(start: int, total: int) -> bytes:
        if total >= _SMALL:
            return _chain(sectors, size, table, start)[:total]
        small_sectors = memoryview(_chain(sectors, size, table, entries[0][1]))
        small_table = _numbers(_chain(sectors, size, table, small_table_at))
        return _chain(small_sectors, 64, small_table, start)[:total]

    places = {name: (start, total) for name, start, total in reversed(entries)}
    return {name: stream(*places[name]) for name in wanted if name in places}


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))


def _chain(sectors: memoryview, size: int, table: Sequence[int], at: int) -> bytes:
    parts = []
    while at < _LAST_SECTOR:
        parts.append(sectors[at * size :][:size])
        if len(parts) > len(sectors) // size + 1:
            raise ValueError(at)
        at = table[at]
    return b"".join(parts)
