"""How a study states its elastic spectrum: the code's, with any values of a site study."""

from typing import Annotated, Self

import pydantic

from app.assessments.results import Premise
from app.core.fields import Factor
from app.core.input_checks import Input, refuse
from app.core.language import figures
from app.core.language.catalog import N_, _
from app.core.number_parsing import Unit
from app.core.sections import Section
from app.domain.assessment.evidence import PLACE
from app.domain.hazard.spectrum import (
    GROUNDS,
    SPECTRUM_PROVENANCE,
    ZONES,
    CodeSpectrum,
    GroundClass,
    SeismicZone,
    importance_factor,
)
from app.domain.provenance import Provenance
from app.library.sites.fields import CODE_FIELDS
from app.studies.base.fact_inputs import FactInput
from app.studies.base.method import Subject
from app.studies.inputs.hazard import IMPORTANCE

_Period = Annotated[float, pydantic.Field(ge=0.01, le=10)]
_OWN = (
    Factor("ground_acceleration", N_("Ground acceleration agd"), unit=Unit.NONE, suffix="m/s²"),
    Factor("soil_factor", N_("Soil factor S"), unit=Unit.NONE),
    *(Factor(name, name.upper(), unit=Unit.NONE, suffix="s") for name in ("tb", "tc", "td")),
)
SPECTRUM_FACTS = tuple(FactInput(name, name) for name in (*PLACE, "importance_factor"))
SPECTRUM_SECTIONS = (
    Section(N_("Seismic action"), [*CODE_FIELDS[:2], IMPORTANCE]),
    Section(
        N_("Another spectrum"),
        _OWN,
        hint=N_("From a microzonation or a site study. What is left empty stays the code's."),
        folded=True,
    ),
)


class SpectrumChoice(Input):
    seismic_zone: SeismicZone
    ground_class: GroundClass
    importance_factor: float = pydantic.Field(ge=0.5, le=3)
    ground_acceleration: float | None = pydantic.Field(
        default=None, ge=0.3, le=10, description="a_gd in m/s², in place of the zone's."
    )
    soil_factor: float | None = pydantic.Field(default=None, ge=0.5, le=5)
    tb: _Period | None = None
    tc: _Period | None = None
    td: _Period | None = None

    @pydantic.model_validator(mode="after")
    def _is_a_spectrum(self) -> Self:
        if self.ground_class == "F" and None in (self.soil_factor, self.tb, self.tc):
            message = _("Ground class F needs a site study. Enter its S, TB and TC below.")
            raise refuse("needs_site_study", message, "ground_class")
        spectrum = self.spectrum
        if not spectrum.tb < spectrum.tc <= spectrum.td:
            raise refuse("order", _("TC must lie between TB and TD."), "tc")
        return self

    @property
    def zone_acceleration(self) -> float:
        return self.ground_acceleration or ZONES[self.seismic_zone]

    @property
    def spectrum(self) -> CodeSpectrum:
        """The elastic spectrum, multiplied by the importance factor."""
        soil_factor, tb, tc = GROUNDS.get(self.ground_class, (0, 0, 0))
        return CodeSpectrum(
            ground_acceleration=self.importance_factor * self.zone_acceleration,
            soil_factor=self.soil_factor or soil_factor,
            tb=self.tb or tb,
            tc=self.tc or tc,
            td=self.td or CodeSpectrum.td,
        )

    @property
    def has_own_spectrum(self) -> bool:
        return any(getattr(self, field.name) for field in _OWN)

    def site_in_words(self) -> str:
        if self.has_own_spectrum:
            return _("a spectrum as entered")
        return f"{self.seismic_zone}/{self.ground_class}"

    def spectrum_premise(self) -> Premise:
        s = self.spectrum
        values = {
            "agd": (self.zone_acceleration, " m/s²"),
            "S": (s.soil_factor, ""),
            "TB": (s.tb, " s"),
            "TC": (s.tc, " s"),
            "TD": (s.td, " s"),
            "γf": (self.importance_factor, ""),
        }
        return Premise(
            title=_("Elastic spectrum, at 5 %% damping"),
            note="; ".join(f"{k} = {figures.significant(v, 4)}{u}" for k, (v, u) in values.items()),
            provenance=Provenance.ENTERED if self.has_own_spectrum else SPECTRUM_PROVENANCE,
        )


def importance_of(subject: Subject) -> float:
    return importance_factor(subject.case.building.importance_class if subject.case else "I")
