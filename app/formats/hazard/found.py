"""Curves as a file has them, and the user's answers on what the file does not say."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Self, TypeVar

from app.core.errors import CellError, FieldError, Invalid
from app.core.number_parsing import DecimalSign
from app.domain.arrays import Floats, Indices

LevelUnit = Literal["g", "%g", "m/s2", "cm/s2"]
Quantity = Literal["rate", "probability", "return_period"]
Statistic = Literal["mean", "fractile", "branch", "other"]
"""The kind of a curve.

`other` is listed like a curve but cannot be used, such as a standard deviation or a maximum.
"""

MAX_BRANCHES = 50_000
MAX_VALUES = 2_000_000
"""The most points that a site may have in all its curves and branches together."""

INTENSITY = "intensity"
Place = TypeVar("Place", int, str)


@dataclass(frozen=True, slots=True)
class CurveTraits:
    """What a file or the user says of a curve. Each attribute is None where nothing is said."""

    measure: str | None = None
    """`PGA`, `SA(0.3)`, `intensity`, or the name of one that the product cannot use."""
    unit: str | None = None
    quantity: Quantity | None = None
    years: float | None = None
    statistic: Statistic | None = None
    fractile: float | None = None
    weight: float | None = None

    def __or__(self, other: "CurveTraits") -> "CurveTraits":
        """These traits, with the other's in place of those that are None."""
        pairs = ((getattr(self, name), getattr(other, name)) for name in self.__slots__)
        return CurveTraits(*(theirs if own is None else own for own, theirs in pairs))

    def only(self, *names: str) -> "CurveTraits":
        return CurveTraits(**{name: getattr(self, name) for name in names})


@dataclass(frozen=True, slots=True)
class UnclearText:
    """A heading or a title that was not fully understood."""

    option: str
    """The option with which the user says what it means."""
    text: str


@dataclass(frozen=True, slots=True)
class TreeComponent:
    """A curve's place in a logic tree whose branches add the rates of several sets of sources."""

    source_set: str
    source_branch: str
    source_weight: float
    gmm_set: str
    gmm: str
    gmm_weight: float


@dataclass(frozen=True, slots=True, kw_only=True)
class FoundCurve:
    traits: CurveTraits
    levels: Floats
    values: Floats
    """The rate, probability or return period at each level; NaN where the cell is empty."""
    rows: Sequence[int | None]
    columns: Sequence[str | None]
    """Where the points stand. `rows` and `columns` each have one entry a point, or one for all."""
    name: str = ""
    """The name of the curve's own row or column."""
    location: str = ""
    component: TreeComponent | None = None
    unclear: tuple[UnclearText, ...] = ()

    def error(self, message: str, point: int | None = None) -> CellError:
        """An error placed at one point's cell or, without a point, at the whole curve."""
        return CellError(_place(self.rows, point), _place(self.columns, point), message)

    def taking(self, points: Indices) -> Self:
        return replace(
            self,
            levels=self.levels[points],
            values=self.values[points],
            rows=[self.rows[at] for at in points] if len(self.rows) > 1 else self.rows,
            columns=[self.columns[at] for at in points] if len(self.columns) > 1 else self.columns,
        )


def _place(places: Sequence[Place | None], point: int | None) -> Place | None:
    if len(places) == 1:
        return places[0]
    return None if point is None else places[point]


@dataclass(frozen=True)
class HazardFileContents:
    curves: list[FoundCurve]
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class HazardOptions:
    """The user's answers about a file. They count where the file does not say, or not clearly."""

    measure: str | None = None
    unit: LevelUnit | None = None
    quantity: Quantity | None = None
    years: float | None = None
    statistic: str | None = None
    location: str | None = None
    weights: Literal["equal"] | None = None
    sources: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal_sign: DecimalSign | None = None


class OpenQuestions(Invalid):
    """Questions that the user must answer. Each is an error at the option that answers it."""

    def __init__(
        self, questions: Mapping[str, str], choices: Mapping[str, Sequence[str]] | None = None
    ) -> None:
        super().__init__(
            [FieldError((name,), text, "question") for name, text in questions.items()]
        )
        self.choices = choices or {}
        """The possible values of each option, where they come from the file."""
