"""The smallest method with a grid: it adds up the lengths of beams."""

from typing import Literal

import pydantic

from app.core.fields import Choice, Field, Flag, Number
from app.core.input_checks import Input, refuse
from app.core.sections import Section
from app.studies.base.grid.fields import RowGrid
from app.studies.base.method import Finding, Method
from tests.studies.base.sums import Total


class Size(Input):
    length: float = pydantic.Field(gt=0)


class Beam(Input):
    name: str
    size: Size
    load: float = 0
    timber: Literal["oak", "fir"] | None = None
    is_old: bool | None = None

    @pydantic.model_validator(mode="after")
    def _holds(self):
        if self.load > 100 * self.size.length:
            raise refuse("broken", "This beam breaks.")
        return self


class Beams(Input):
    beams: list[Beam] = pydantic.Field(min_length=1)


def _nest(row):
    size = {"length": row.pop("length")} if "length" in row else {}
    return row | {"size": size}


GRID = RowGrid(
    "beams",
    "Beams",
    columns=[
        Field("name", "Name"),
        Number("length", "Length", suffix="m"),
        Number("load", "Load", suffix="kN"),
        Choice("timber", "Timber", options={"oak": "Oak", "fir": "Silver fir"}),
        Flag("is_old", "Old"),
    ],
    max_rows=5,
    terms={"length": "L|Spannweite"},
    required=["name", "length"],
    folded_columns=["is_old"],
    nest=_nest,
    flatten=lambda beam: beam | beam["size"],
    column_of=lambda place: place[-1],
)


class Lengths(Method[Beams, Total]):
    key, title, question = "lengths", "Lengths", "How long are they?"
    inputs, result = Beams, Total

    def example(self, access, subject):
        return Beams(beams=[Beam(name="A", size=Size(length=1.125), timber="oak")])

    def sections(self, access, subject):
        return [Section("Beams", [GRID])]

    def calculate(self, given, context):
        return Total(total=sum(beam.size.length for beam in given.beams))

    def present(self, given, result, subject):
        return Finding(headline=f"They are {result.total:g} m long.", blocks=[])
