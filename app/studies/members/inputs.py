"""The study's inputs, and the example that it opens with."""

from functools import cache
from typing import TYPE_CHECKING, Any, Literal

from pydantic import Field, create_model

from app.core.input_checks import Input, OptionalName, validate
from app.core.resources import STATIC
from app.domain.assessment.evidence import PLACE
from app.domain.capacity.factors import FormulaName
from app.domain.capacity.knowledge import Drawings
from app.domain.hazard.spectrum import (
    GROUNDS,
    ZONES,
    CodeSpectrum,
    GroundClass,
    SeismicZone,
    compliance_scales,
)
from app.studies.base.fact_inputs import FactInput, Facts, filled
from app.studies.base.table_text import Tabular
from app.studies.members.capacity.member import EXAMPLE, Kind, MemberInput
from app.studies.members.capacity.section_inputs import FOREIGN, SectionName
from app.studies.members.capacity.settings import CapacitySettings
from app.studies.members.capacity.survey import MemberType
from app.studies.members.table import read_members

TEMPLATE = "examples/members.csv"
"""The path of the example table within the static files."""
MEMBER_NUMBERS = (
    *("width", "depth", "wall_thickness", "web_thickness", "flange_thickness", "unbraced_length"),
    *("bar_offset", "bar_diameter", "tension_bars", "compression_bars", "web_bars", "bars"),
    *("compression_bar_diameter", "web_bar_diameter", "diagonal_ratio"),
    *("hoop_diameter", "hoop_legs", "cross_legs", "hoop_spacing", "confinement_effectiveness"),
    *("fc", "fy", "fyw", "axial_force", "shear_span", "hinge_length", "slip_rotation"),
    *("tension_shift", "rotation_demand", "shear_demand", "gravity_shear"),
)
"""The numeric inputs of a single member. They are optional, since a table can replace them."""

if TYPE_CHECKING:
    _Measures = Input
else:
    _Measures = create_model(
        "Measures",
        __base__=Input,
        **{
            name: (
                float | None,
                Field(None, description=MemberInput.model_fields[name].description),
            )
            for name in MEMBER_NUMBERS
        },
    )


class MemberStudyInput(CapacitySettings, _Measures):
    """The members to check: either `table`, or one member in mm, MPa and kN.

    Inputs that do not apply are ignored.
    """

    source: Literal["table", "form"] = "table"
    table: Tabular | None = Field(default=None, description="CSV: a header, then a row a member.")
    decimal_sign: Literal["values", ".", ","] = "values"

    seismic_zone: SeismicZone | None = Field(
        default=None, description="That of the action which gave the demands, as are the next two."
    )
    ground_class: GroundClass | None = None
    importance_factor: float | None = Field(default=None, ge=0.5, le=3)

    member_name: OptionalName = None
    section: SectionName = "rectangular"
    kind: Kind | None = Field(
        default=None, description=MemberInput.model_fields["kind"].description
    )
    secondary: bool = False
    seismic_detailing: bool = False

    drawings: Drawings = Field(default="none", description="The original ones that are at hand.")
    types: list[MemberType] = Field(
        default=[],
        max_length=100,
        description="The member types to survey. If empty, the table's rows are counted.",
    )
    formula: FormulaName = Field(
        default="ultimate_rotation", description="The formula whose partial factor is shown."
    )

    def member(self) -> MemberInput:
        names = {"section", "kind", "secondary", "seismic_detailing", *MEMBER_NUMBERS}
        values = self.model_dump(include=names - {*FOREIGN[self.section]}, exclude_none=True)
        return validate(MemberInput, values | {"name": self.member_name})

    def scales(self) -> dict[str, float]:
        """The period is not known, so another ground class counts where it is worst."""
        zone, ground = self.seismic_zone or "Z2", self.ground_class or "F"
        used = CodeSpectrum.of(zone, "A" if ground == "F" else ground)
        scales = compliance_scales(
            used, ZONES[zone], lambda other: float(min(used(_PERIODS) / other(_PERIODS)))
        )
        stated = [*(ZONES if self.seismic_zone else ()), *(GROUNDS if ground != "F" else ())]
        return {name: scales[name] for name in stated}


FACT_INPUTS = tuple(FactInput(n, n, is_premise=True) for n in (*PLACE, "importance_factor"))
_PERIODS = (0.1, 2.0)
"""In s: on every ground class's plateau, and beyond it."""

_ONE: dict[str, Any] = EXAMPLE | {"rotation_demand": 0.021, "shear_demand": 340}


def _example_table() -> str:
    return (STATIC / TEMPLATE).read_text(encoding="utf-8")


def example(facts: Facts) -> MemberStudyInput:
    one = {name: value for name, value in _ONE.items() if name != "name"}
    one = filled(FACT_INPUTS, one, facts)
    return MemberStudyInput(table=_example_table(), member_name=_ONE["name"], **one)


@cache
def _invented() -> list[tuple[Any, ...]]:
    members = [MemberInput(**_ONE), *read_members(_example_table()).members]
    return list(map(_example_key, members))


def _example_key(m: MemberInput) -> tuple[Any, ...]:
    return (m.depth, m.axial_force, m.shear_span, m.rotation_demand, m.shear_demand)


def is_invented(member: MemberInput) -> bool:
    """Whether a member has the depth, span and demands of one of the example's members."""
    return _example_key(member) in _invented()
