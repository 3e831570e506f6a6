"""What the pushover study stores, and what it means for the building."""

from pydantic import BaseModel, Field

from app.domain.capacity.n2 import CapacityLimit


class PushoverResult(BaseModel):
    """The result of N2, in t, kN, m and s. A star marks a value of the equivalent oscillator."""

    alpha: float = Field(description="The multiplier on the spectrum, not rounded.")
    displacements: list[float] = Field(
        description="The roof's displacements, from 0 to its capacity."
    )
    shears: list[float]
    columns: tuple[int, int] = Field(
        description="The columns of the text that displacements and shears were read from."
    )
    notes: list[str] = Field(
        default=[], description="The lines, columns and load cases of the text that were not used."
    )
    offset: float = Field(description="The displacement without shear, which was taken off.")
    limit: CapacityLimit = Field(description="What sets the displacement capacity.")
    recovers: bool = Field(description="Whether the curve rises higher after the fall.")
    capacity: float = Field(description="The roof's displacement capacity.")
    design_capacity: float
    roof_target: float = Field(description="Γ dt*, under the whole spectrum.")
    participation: float = Field(description="Γ.")
    mass: float = Field(description="m*.")
    yield_force: float = Field(description="Fy*.")
    yield_displacement: float = Field(description="dy*.")
    peak_displacement: float = Field(description="dm*.")
    energy: float = Field(description="Em*, in kNm.")
    period: float = Field(description="T*.")
    acceleration: float = Field(description="Se at T*, in g, with the importance factor.")
    strength_ratio: float = Field(description="qu.")
    bearable_ratio: float = Field(description="The qu at which the design capacity is reached.")


class PushoverConclusion(BaseModel):
    alpha: float = Field(description="Rounded down, as it would be adopted.")
    alpha_eff: float | None
    alpha_min: float
    importance_factor: float = Field(description="The importance factor of the building's class.")
