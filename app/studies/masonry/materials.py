"""The engineer's own masonries and concretes."""

from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from app.core.input_checks import Input, Name, refuse
from app.core.language.catalog import _
from app.domain.masonry.materials import (
    MASONRIES,
    NEW_CONCRETE,
    UNIT_WEIGHTS,
    Concrete,
    Masonry,
    MasonryName,
    Units,
)

BUILT_IN: dict[str, Masonry | Concrete] = {
    **{str(name): masonry for name, masonry in MASONRIES.items()},
    "new_concrete": NEW_CONCRETE,
}

_Modulus = Annotated[float, Field(ge=30, le=50_000, description="In MPa, uncracked.")]
_Factor = Annotated[float, Field(ge=1, le=5)]


class MasonryMaterial(Input):
    """Mean values, in MPa. Without `based_on`, it needs `units`, `fc`, `e`, `g`, and one of
    `tau0` and `fv0`."""

    based_on: MasonryName | None = Field(default=None, description="Gives the values left out.")
    units: Units | None = None
    fc: float | None = Field(default=None, ge=0.3, le=100)
    tau0: float | None = Field(default=None, ge=0.005, le=1, description="For diagonal cracking.")
    fv0: float | None = Field(default=None, ge=0, le=2, description="For sliding and steps.")
    fb: float | None = Field(default=None, ge=1, le=200, description="15 if not given.")
    phi: float | None = Field(default=None, ge=0.1, le=5, description="1 if not given.")
    e: _Modulus | None = None
    g: _Modulus | None = None
    unit_weight: float | None = Field(default=None, ge=3, le=30, description="In kN/m³.")
    jacketed: _Factor | None = None
    grouted: _Factor | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.based_on is None:
            for name in ("units", "fc", "e", "g"):
                if getattr(self, name) is None:
                    raise refuse("missing", _("This is required."), name)
            if self.tau0 is None and self.fv0 is None:
                message = _("Give τ0 for irregular masonry, or fv0 for regular masonry.")
                raise refuse("missing", message, "fv0")
        return self

    def masonry(self) -> Masonry:
        stated: dict[str, Any] = {
            name: value
            for name, value in vars(self).items()
            if value is not None and name not in ("name", "based_on")
        }
        if self.based_on:
            return replace(MASONRIES[self.based_on], **stated)
        stated.setdefault("unit_weight", UNIT_WEIGHTS[stated["units"]])
        return Masonry(**stated)


class NamedMasonry(MasonryMaterial):
    name: Name


class NamedConcrete(Input):
    """Mean strengths in MPa. The ratios are shares of the wall's section."""

    name: Name
    fc: float = Field(ge=8, le=120)
    fy: float = Field(ge=200, le=900)
    end_ratio: float = Field(ge=0.0001, le=0.02, description="The vertical bars at each end.")
    vertical_ratio: float = Field(ge=0, le=0.03, description="The vertical bars between them.")
    horizontal_ratio: float = Field(ge=0, le=0.03)
    bar_diameter: float = Field(ge=5, le=50, description="Of the end bars, in mm.")
    seismic_detailing: bool = False
    is_new: bool = Field(default=False, description="If so, no confidence factor applies.")

    def concrete(self) -> Concrete:
        values = self.model_dump(exclude={"name", "bar_diameter"})
        return Concrete(**values, bar_diameter=self.bar_diameter / 1000)
