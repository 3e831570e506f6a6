"""Numbers, named for their unit.

`Metres` is an array of floats in metres, and `Metres[float]` is one such number. The names tell a
reader what a signature takes and gives. They convert nothing, and the type checker does not tell
one unit from another. A quantity without a unit, such as α, stays `Floats` or `float`.

Each package states its system of units. Take care with forces and accelerations:

- Member capacity is in m, MPa and MN.
- Masonry is in t, kN and m, with strengths and moduli in MPa.
- Dynamics and the N2 method are in t, kN, m and s. A ground motion is in m/s².
- Hazard, fragility and the code's spectrum are in g.
"""

from typing import TYPE_CHECKING, Annotated

from app.domain.arrays import Floats

if TYPE_CHECKING:  # `typing.TypeVar` takes a default only from Python 3.13 on.
    from typing_extensions import TypeVar

    _Value = TypeVar("_Value", default=Floats)
else:
    from typing import TypeVar

    _Value = TypeVar("_Value")

Francs = Annotated[_Value, "CHF"]
FrancsPerYear = Annotated[_Value, "CHF/year"]
Money = Annotated[_Value, "any one currency"]
Persons = Annotated[_Value, "person"]

Years = Annotated[_Value, "year"]
PerYear = Annotated[_Value, "1/year"]
Seconds = Annotated[_Value, "s"]
PerSecond = Annotated[_Value, "1/s"]

Metres = Annotated[_Value, "m"]
SquareMetres = Annotated[_Value, "m²"]
CubicMetres = Annotated[_Value, "m³"]
MetresToTheFourth = Annotated[_Value, "m⁴"]
PerMetre = Annotated[_Value, "1/m"]
Radians = Annotated[_Value, "rad"]

Megapascals = Annotated[_Value, "MPa"]
Meganewtons = Annotated[_Value, "MN"]
MeganewtonMetres = Annotated[_Value, "MNm"]

Tonnes = Annotated[_Value, "t"]
Kilonewtons = Annotated[_Value, "kN"]
KilonewtonMetres = Annotated[_Value, "kNm"]
KilonewtonsPerSquareMetre = Annotated[_Value, "kN/m²"]
KilonewtonsPerCubicMetre = Annotated[_Value, "kN/m³"]
KilonewtonsPerMetre = Annotated[_Value, "kN/m"]
RadiansPerSecond = Annotated[_Value, "rad/s"]
MetresPerSecond = Annotated[_Value, "m/s"]
MetresPerSecondSquared = Annotated[_Value, "m/s²"]

AccelerationInG = Annotated[_Value, "g"]
EmsIntensity = Annotated[_Value, "degree of EMS-98"]
ShakingLevels = Annotated[_Value, "g or degree of EMS-98"]
"""In g or in degrees of EMS-98: the `scale` of the hazard curve or the fragility says which."""
