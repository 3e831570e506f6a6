"""What a change would do beyond its plain values, and the confirmation that this needs."""

import hashlib
from collections.abc import Container, Sequence
from typing import Literal

from pydantic import BaseModel

from app.core.errors import CellError, Conflict, FieldError, InvalidTable
from app.core.language import figures
from app.core.language.catalog import _

Code = Literal[
    "retrofit_taken_back",
    "factor_lowered",
    "built_variant_renamed",
    "built_variant_kept",
    "egid_changed",
    "later_work_removed",
    "later_work_kept",
]
DESTRUCTIVE: frozenset[Code] = frozenset({"retrofit_taken_back", "later_work_removed"})
"""These never happen without a confirmation."""
DOUBTFUL_IN_A_FILE: frozenset[Code] = DESTRUCTIVE | {"factor_lowered", "egid_changed"}
"""A file may be old or somebody else's, so these stop an import too."""
MAX_NAMED = 1000

Confirmation = bool | str | None
"""True, or a form's `yes`, accepts every consequence, and False none.

A page sends the `digest` of those that it showed. None is a program that knows no confirmations. It
is stopped only where it would do harm.
"""


class Consequence(BaseModel):
    building_id: int
    reference: str
    name: str
    code: Code
    message: str

    def __str__(self) -> str:
        return f"{self.name} ({self.reference}): {self.message}"


class Unconfirmed(Conflict):
    """Nothing was saved, because the change has consequences that nobody has confirmed."""

    def __init__(self, found: Sequence[Consequence]) -> None:
        self.count, self.digest, self.named = len(found), _digest(found), found[:MAX_NAMED]
        self.errors = [FieldError(("confirmed",), str(each), each.code) for each in self.named]
        self.advice = _(
            "Nothing was saved. To accept the consequences (%(count)s), send this again with "
            "confirmed=true.",
            count=figures.number(self.count),
        )
        super().__init__(f"{found[0]} {self.advice}")


def require_confirmation(
    found: Sequence[Consequence], confirmed: Confirmation, harmful: Container[Code] = DESTRUCTIVE
) -> None:
    if confirmed is None:
        is_accepted = not any(each.code in harmful for each in found)
    else:
        is_accepted = not found or confirmed in (True, "yes", _digest(found))
    if not is_accepted:
        raise Unconfirmed(found)


def require_in_job(found: Sequence[Consequence], confirmed: Confirmation) -> None:
    """For an import, or an edit of many buildings. Each consequence is one of the job's errors."""
    try:
        require_confirmation(found, confirmed, DOUBTFUL_IN_A_FILE)
    except Unconfirmed as refusal:
        messages = [*map(str, refusal.named), refusal.advice]
        raise InvalidTable([CellError(None, None, message) for message in messages]) from None


def _digest(found: Sequence[Consequence]) -> str:
    return hashlib.sha256(ascii(list(map(str, found))).encode()).hexdigest()[:16]
