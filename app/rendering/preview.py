"""What was read from a file or a pasted table, shown before it is saved.

The page carries a fingerprint of what it shows, and only a request that brings the same
fingerprint back may save. So nothing unseen is saved, and the server keeps nothing in between.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

MAX_CHARTS = 24
"""The most charts in one preview. A file may hold hundreds of curves."""


@dataclass(frozen=True, kw_only=True)
class Preview:
    """One thing that was read: a record, a fragility, or the curves of one measure."""

    title: str = ""
    chart: str | None
    """The SVG, as `app.rendering.charts` draws it."""
    facts: Mapping[str, str]
    """The count, the unit, the peak and the like, by their labels."""
    notes: Sequence[str] = ()
    """Sentences on what was ignored or assumed."""
    warnings: Sequence[str] = ()


def fingerprint(*read: object) -> str:
    """A digest of files' bytes, and of plain values such as the answers on how to read them."""
    digest = hashlib.sha256()
    for part in read:
        content = part if isinstance(part, bytes) else ascii(part).encode()
        digest.update(hashlib.sha256(content).digest())
    return digest.hexdigest()


def may_save(posted: Mapping[str, str], seen: str) -> bool:
    """Whether the user pressed the button that saves, on a page that showed this fingerprint."""
    return "action" not in posted and posted.get("seen") == seen
