"""The limits of a masonry study, and the kinds of number that its inputs share."""

import math
from typing import Annotated

from pydantic import AfterValidator, Field

from app.core.input_checks import WHOLE, refuse
from app.core.language import figures
from app.core.language.catalog import _
from app.domain.masonry.building import Point

MAX_WALLS = 500
MAX_STOREYS = 10
MAX_MEASURES = 30
MAX_CONCRETES = 50
MAX_CORNERS = 100
MAX_EXTENT = 200
"""In m: the longest side of a plan."""
WALL_LENGTHS = (0.2, 80)


def _in_metres(most: float) -> AfterValidator:
    def check(value: float) -> float:
        if value > most:
            message = _(
                "%(value)s m is too much: the limit is %(most)s m. Enter metres, not millimetres "
                "or centimetres.",
                value=figures.significant(value, 6),
                most=figures.exact(most),
            )
            raise refuse("not_in_metres", message)
        return value

    return AfterValidator(check)


def _compression(force: float) -> float:
    if force < 0.01:
        message = _(
            "The method does not cover a wall without compression. Compression is positive."
        )
        raise refuse("no_compression", message)
    return force


Thickness = Annotated[float, Field(ge=0.05, description="In m, up to 3."), _in_metres(3)]
Length = Annotated[float, Field(ge=WALL_LENGTHS[0]), _in_metres(WALL_LENGTHS[1])]
Height = Annotated[float, Field(ge=0.5, description="In m, up to 20."), _in_metres(20)]
Level = Annotated[float, Field(ge=0), _in_metres(100)]
BuildingHeight = Annotated[float, Field(ge=0.5), _in_metres(100)]
Compression = Annotated[float, Field(le=1_000_000), AfterValidator(_compression)]
StoreyNumber = Annotated[int, Field(ge=1, le=MAX_STOREYS), WHOLE]
ConfidenceFactor = Annotated[
    float, Field(ge=1, le=2, description="It divides the strengths: 1.35, 1.20 or 1.00.")
]
DriftDivisor = Annotated[float, Field(ge=1, le=5)]
Coordinates = Annotated[
    list[Annotated[float, Field(ge=-1e7, le=1e7)]],
    Field(min_length=2, max_length=2, description="x and y in m."),
]


def check_length(start: Point, end: Point) -> None:
    length, (least, most) = math.dist(start, end), WALL_LENGTHS
    if length > most:
        message = _(
            "This wall would be %(length)s m long: the limit is %(most)s m. Enter metres, not "
            "millimetres or centimetres.",
            length=figures.significant(length, 6),
            most=most,
        )
        raise refuse("not_in_metres", message, "end")
    if length < least - 1e-6:
        message = _("A wall must be at least %(least)s m long.", least=figures.exact(least))
        raise refuse("too_short", message, "end")
