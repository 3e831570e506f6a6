"""Whether a file's building is the stored one that has its reference.

Two different EGIDs are never one building. And every portfolio generates B-0001, so in an export
such a reference counts only together with the building's mark of origin, or with other evidence.
"""

import re
from collections.abc import Mapping
from enum import Enum, auto
from typing import Any

from app.core.text_folding import folded
from app.portfolios.spreadsheets.reading.drafts import PLACE

Facts = Mapping[str, Any]
FACTS = ("name", "egid", *PLACE)
_GENERATED = re.compile("B-[0-9]{4,}")


class Likeness(Enum):
    SAME = auto()
    NAMESAKE = auto()
    """The names agree, and nothing else speaks for or against it."""
    UNCLEAR = auto()
    OTHER = auto()


def is_generated(reference: object) -> bool:
    return isinstance(reference, str) and _GENERATED.fullmatch(reference) is not None


def has_other_egid(given: Facts, stored: Facts) -> bool:
    """Whether the EGIDs differ, and not just because the file corrects one.

    A correction keeps the name and the place. The writer asks before it saves one.
    """
    if _agrees(given, stored, "egid") is not False:
        return False
    return any(_agrees(given, stored, name) is False for name in ("name", *PLACE))


def likeness(given: Facts, stored: Facts) -> Likeness:
    """What two buildings' facts say, leaving their references aside."""
    name, egid, address, municipality = (_agrees(given, stored, fact) for fact in FACTS)
    if egid is not None:
        return Likeness.SAME if egid else Likeness.OTHER
    if False in (address, municipality):
        return Likeness.UNCLEAR if name else Likeness.OTHER
    if name is False:
        return Likeness.UNCLEAR
    return Likeness.SAME if address else Likeness.NAMESAKE


def _agrees(given: Facts, stored: Facts, name: str) -> bool | None:
    """None unless both have a value."""
    new, old = given[name], stored[name]
    if not (new and old):
        return None
    return bool(new == old) or folded(str(new)) == folded(str(old))
