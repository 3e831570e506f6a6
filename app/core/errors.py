"""The ways in which a request is refused. Pages, the API and the command line each show them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from app.core.language.catalog import _

Place = tuple[str | int, ...]
StorageProblem = Literal["full", "unwritable"]


@dataclass(frozen=True)
class FieldError:
    """What is wrong with one value."""

    place: Place
    message: str
    code: str = "invalid"

    @property
    def field(self) -> str:
        return ".".join(map(str, self.place))

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.place else self.message


class Refusal(Exception):
    """A request that is not carried out. The message is translated and can be shown to users."""

    status = 400


class NotSignedIn(Refusal):
    status = 401


class Forbidden(Refusal):
    status = 403


class NotFound(Refusal):
    """The thing does not exist, or it belongs to another organisation."""

    status = 404

    def __init__(self, message: str | None = None) -> None:
        super().__init__(message or _("This does not exist, or you have no access to it."))


class Conflict(Refusal):
    status = 409


class Outdated(Refusal):
    """Somebody else has changed what the caller had read."""

    status = 412


class TooLarge(Refusal):
    status = 413


class WrongMediaType(Refusal):
    status = 415


class Invalid(Refusal):
    status = 422

    def __init__(self, errors: Sequence[FieldError]) -> None:
        super().__init__("\n".join(map(str, errors)))
        self.errors = errors

    @classmethod
    def at(cls, field: str, message: str, code: str = "invalid") -> "Invalid":
        return cls([FieldError((field,), message, code)])


@dataclass(frozen=True)
class CellError:
    """What is wrong in a file. Rows count from 1, as a spreadsheet shows them."""

    row: int | None
    column: str | None
    message: str

    def __str__(self) -> str:
        row = self.row and _("row %(number)s", number=self.row)
        place = ", ".join(filter(None, (row or None, self.column)))
        return f"{place}: {self.message}" if place else self.message


class InvalidTable(Invalid):
    def __init__(self, cells: Sequence[CellError]) -> None:
        super().__init__([FieldError((), str(cell)) for cell in cells])
        self.cells = cells


class TooFrequent(Refusal):
    status = 429


class ServiceFailed(Refusal):
    """Another host did not give what we asked for."""

    status = 502


class Busy(Refusal):
    status = 503


class CannotSave(Refusal):
    """A disk takes no more data. Unlike with Busy, waiting alone does not help."""

    status = 503

    def __init__(self, problem: StorageProblem) -> None:
        super().__init__(
            _(
                "The server's disk is full, so nothing can be saved. Whoever runs the server "
                "must free some space. Then try again."
            )
            if problem == "full"
            else _(
                "The server cannot write to its disk, which may be full or read-only. Whoever "
                "runs the server must check it. Then try again."
            )
        )
        self.problem = problem
