"""The study's inputs, the example that it opens with, and its form."""

from typing import Annotated, Literal, Self

import pydantic

from app.core.fields import Choice, Factor, Field, Flag, Names, Number, Percentage, Whole
from app.core.input_checks import WHOLE, Input, OptionalName, refuse
from app.core.language.catalog import N_, _
from app.core.number_parsing import DecimalSign, Unit
from app.core.sections import Section
from app.domain.capacity.n2 import CAPACITY_FACTOR, STRENGTH_FALL
from app.domain.hazard.spectrum import (
    GroundClass,
    SeismicZone,
)
from app.formats.pushover.headings import known
from app.formats.pushover.reading import KILONEWTONS, METRES
from app.studies.base.fact_inputs import RowCount, RowValues, Values
from app.studies.base.method import Subject
from app.studies.base.table_text import TableText, Tabular
from app.studies.inputs.hazard import example_place
from app.studies.inputs.spectrum import (
    SPECTRUM_FACTS,
    SPECTRUM_SECTIONS,
    SpectrumChoice,
    importance_of,
)

MAX_STOREYS = 60

_Column = Annotated[int, pydantic.Field(ge=1, le=200), WHOLE]


class Storey(Input):
    mass: float = pydantic.Field(ge=0.1, le=50_000, description="In t.")
    shape: float = pydantic.Field(
        ge=-1e6, le=1e6, description="The storey's value in the mode shape, on any scale."
    )


class PushoverInput(SpectrumChoice):
    curve: Tabular = pydantic.Field(description="As text: a point on each line, as in a CSV file.")
    displacement_unit: Literal["mm", "cm", "m"]
    shear_unit: Literal["N", "daN", "kN", "MN"]
    displacement_column: _Column | None = None
    shear_column: _Column | None = None
    decimal_sign: DecimalSign | None = None
    load_case: OptionalName = pydantic.Field(
        default=None, description="Which load case to take, if the table has several."
    )
    displacement_capacity: float | None = pydantic.Field(
        default=None,
        ge=0.2,
        le=5000,
        description="The roof's displacement capacity in mm, before `capacity_factor`.",
    )
    direction: Literal["x", "y"] | None = pydantic.Field(
        default=None, description="The push's direction in plan. Null if it is not stated."
    )
    with_torsion: bool = pydantic.Field(
        default=False, description="Whether the model includes torsion."
    )
    storeys: list[Storey] = pydantic.Field(
        min_length=1, max_length=MAX_STOREYS, description="Lowest first; the last is the roof."
    )
    capacity_factor: float = pydantic.Field(default=CAPACITY_FACTOR, ge=1, le=3)
    strength_fall: float = pydantic.Field(default=STRENGTH_FALL, ge=0.01, le=0.5)

    @pydantic.model_validator(mode="after")
    def _fits_together(self) -> Self:
        roof = self.storeys[-1].shape
        for at, storey in enumerate(self.storeys):
            if roof == 0 or not 0 <= storey.shape / roof <= 1.05:
                message = _(
                    "The first mode keeps its sign and is largest at the roof. List the storeys "
                    "from the lowest up."
                )
                raise refuse("mode_shape", message, "storeys", at, "shape")
        return self

    @property
    def has_example_curve(self) -> bool:
        return _EXAMPLE_POINTS in self.curve.replace("\r\n", "\n")

    @property
    def has_example_place(self) -> bool:
        return not self.has_own_spectrum and (self.seismic_zone, self.ground_class) == _EXAMPLE_SITE

    def invented(self) -> list[str]:
        """The labels of the inputs that still have the example's invented values."""
        same = {
            _("Pushover curve"): self.has_example_curve,
            _("Masses and mode shape"): self.storeys == _EXAMPLE_STOREYS,
        }
        return [label for label, is_same in same.items() if is_same]


_EXAMPLE_POINTS = "0; 0\n6; 520\n12; 930\n20; 1230\n30; 1390\n42; 1450\n52; 1400\n62; 1090"
_EXAMPLE_STOREYS = [
    Storey(mass=mass, shape=shape)
    for mass, shape in ((243, 0.21), (238, 0.48), (238, 0.76), (197, 1))
]
_EXAMPLE_SITE: tuple[SeismicZone, GroundClass] = ("Z3a", "D")


def _has_real_storeys(values: Values) -> bool:
    return values.get("storeys") != [storey.model_dump() for storey in _EXAMPLE_STOREYS]


FACT_INPUTS = (
    *SPECTRUM_FACTS,
    RowValues("storeys", "masses", _has_real_storeys, column="mass", is_kept=False),
    RowCount("storeys", "storeys", _has_real_storeys, is_kept=False),
)


def example(subject: Subject) -> PushoverInput:
    return PushoverInput(
        curve=f"d; V\n{_EXAMPLE_POINTS}",
        displacement_unit="mm",
        shear_unit="kN",
        storeys=_EXAMPLE_STOREYS,
        **example_place(subject, *_EXAMPLE_SITE),
        importance_factor=importance_of(subject),
    )


CURVE = TableText(
    "curve",
    N_("Roof displacement and base shear"),
    N_("A point on each line, for one direction and one load pattern."),
    known=known,
    clears=("displacement_unit", "shear_unit", "displacement_column", "shear_column", "load_case"),
)
CAPACITY = Number(
    "displacement_capacity",
    N_("Displacement capacity of the roof"),
    N_("Where the first member reaches its limit. If empty, where the curve fails."),
    suffix="mm",
)
SECTIONS = (
    Section(
        N_("Pushover curve"),
        [
            CURVE,
            Names(
                "displacement_unit",
                N_("Unit of the displacement"),
                options={unit: unit for unit in METRES},
            ),
            Names(
                "shear_unit",
                N_("Unit of the base shear"),
                options={unit: unit for unit in KILONEWTONS},
            ),
        ],
    ),
    Section(
        "",
        [
            CAPACITY,
            Choice(
                "direction",
                N_("Direction of the push"),
                options={"": N_("Not stated"), "x": "x", "y": "y"},
            ),
            Flag("with_torsion", N_("The model includes torsion")),
        ],
    ),
    Section(
        N_("How the curve is read"),
        [
            Whole("displacement_column", N_("Displacement's column")),
            Whole("shear_column", N_("Base shear's column")),
            Field("load_case", N_("Load case")),
            Choice(
                "decimal_sign", N_("Decimal sign"), options={".": N_("Point"), ",": N_("Comma")}
            ),
        ],
        hint=N_("Needed only where the curve does not show it. Columns count from 1."),
        folded=True,
    ),
    Section(
        N_("Storeys"),
        [
            Number("mass", N_("Mass"), suffix="t"),
            Factor("shape", N_("Mode shape φ"), unit=Unit.NONE),
        ],
        hint=N_("From the lowest up. The last is the roof, whose displacement the curve gives."),
        repeated="storeys",
    ),
    *SPECTRUM_SECTIONS,
    Section(
        N_("Numbers that are not published"),
        [
            Factor("capacity_factor", N_("Factor on the capacity"), unit=Unit.NONE),
            Percentage("strength_fall", N_("Fall in shear at failure")),
        ],
        hint=N_("1.3 is unverified, and 20 %% is assumed."),
        folded=True,
    ),
)
