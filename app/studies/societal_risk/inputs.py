"""The study's inputs, and the example that it opens with."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.assessments.schemas import MAX_GROUPS, Alpha, OccupancyGroup, Persons
from app.core.input_checks import WHOLE, Id, Input, refuse
from app.core.language import figures
from app.core.language.catalog import _
from app.domain.risk_targets.design import FATALITY_RISK, TARGETS, Preset, RiskTarget
from app.domain.societal_risk.factors import CALIBRATION_OCCUPANTS, SLOPE
from app.library.fragilities.measures import Measure
from app.library.sites.measures import period_of
from app.platform.accounts.access import Access
from app.studies.base.fact_inputs import FactInput, Values
from app.studies.base.method import Subject
from app.studies.inputs import site_risk
from app.studies.inputs.fragility import EmpiricalChoice, MechanicalChoice
from app.studies.inputs.hazard import HAZARD_FACTS, HazardChoice, hazard_start
from app.studies.societal_risk.counting import Constant, CountingInput

MAX_TYPES = 10
MAX_BUILDINGS = 2000
MAX_PERSONS = 50_000
"""The most persons in a district at its fullest. The work grows with the square of this number."""
MAX_CROWD = 100_000
"""The most persons in a building that is checked alone."""
MAX_CALIBRATION_SITES = 10

Count = Annotated[int, Field(ge=1, le=MAX_BUILDINGS), WHOLE]


class DistrictBuildings(Input):
    """A number of identical buildings in the district."""

    count: Count
    persons: Persons | None = Field(default=None, description="In each, while it is in use.")
    share: float = Field(
        default=1.0, gt=0, le=1, description="The share of the time that the buildings are in use."
    )
    fragility_id: Id | None = Field(default=None, description="If left out: the studied one.")
    strength: float = Field(default=1.0, ge=0.1, le=10, description="Multiplies its fragility.")


class CalibrationSite(Input):
    site_id: Id


class SocietalInput(HazardChoice, MechanicalChoice, EmpiricalChoice, CountingInput):
    building: Literal["design", "mechanical", "empirical"] = Field(
        default="design", description="A new design, or the kind of an existing one's fragility."
    )
    alpha_eff: Alpha | None = Field(
        default=None, description="The compliance factor that the fragility describes."
    )
    occupancy: Persons | None = Field(default=None, description="A mean. It is rounded up.")
    occupancy_groups: list[OccupancyGroup] = Field(default=[], max_length=MAX_GROUPS)

    design_measure: Measure = Field(
        default="SA(0.5)",
        description="The intensity measure of a new design, and of reference designs.",
    )
    target_rate: float | None = Field(
        default=None,
        ge=1e-9,
        le=1,
        description="This field and the next two replace the preset's values.",
    )
    design_beta: float | None = Field(default=None, ge=0.05, le=2)
    anchor: float | None = Field(default=None, ge=1e-9, le=0.99)

    building_limit: Literal["default", "entered", "calibrated"] = "default"
    building_constant: Constant | None = Field(default=None, description="C, with `entered`.")
    calibration_sites: list[CalibrationSite] = Field(
        default=[], max_length=MAX_CALIBRATION_SITES, description="With `calibrated`."
    )

    district_limit: Literal["none", "entered", "calibrated"] = Field(
        default="none", description="With `none` there is no district."
    )
    district: list[DistrictBuildings] = Field(
        default=[],
        max_length=MAX_TYPES,
        description="The district's buildings besides the studied one.",
    )
    district_constant: Constant | None = Field(default=None, description="C, with `entered`.")
    reference_factor: float | None = Field(
        default=None,
        gt=1,
        le=10,
        description="Used with `calibrated`, as are the next three fields.",
    )
    reference_buildings: Count | None = None
    reference_persons: float | None = Field(default=None, ge=1, le=MAX_PERSONS)
    reference_site_id: Id | None = Field(default=None, description="If left out: this hazard.")

    @model_validator(mode="after")
    def _building_is_whole(self) -> Self:
        for kind in ("mechanical", "empirical"):
            self._needs(self.building == kind, kind, absent="none")
        if period_of(self.design_measure) is None:
            message = _("A design needs PGA or a spectral acceleration, not intensity.")
            raise refuse("not_in_g", message, "design_measure")
        if self.counts_deaths and (self.occupancy is None) != bool(self.occupancy_groups):
            message = _("Enter either the mean occupancy or the groups of users.")
            raise refuse("conflict" if self.occupancy_groups else "missing", message, "occupancy")
        if sum(group.persons for group in self.occupancy_groups) > MAX_CROWD:
            limit = figures.number(MAX_CROWD)
            message = _("The groups may have %(limit)s persons in all.", limit=limit)
            raise refuse("too_large", message, "occupancy_groups")
        return self

    @model_validator(mode="after")
    def _building_has_a_limit(self) -> Self:
        source = self.building_limit if self.counts_deaths else None
        self._needs(source == "entered", "building_constant")
        if source == "default" and self.limit_slope != SLOPE:
            message = _("The default C holds for a slope of 1. Enter a C, or calibrate one.")
            raise refuse("conflict", message, "building_limit")
        sites = [row.site_id for row in self.calibration_sites]
        if source == "calibrated" and len(set(sites)) < max(len(sites), 2):
            raise refuse(
                "too_short", _("Choose two or more sites, each once."), "calibration_sites"
            )
        self._needs(source == "calibrated", "calibration_sites")
        return self

    @model_validator(mode="after")
    def _district_is_whole(self) -> Self:
        source = self.district_limit
        if source == "none" and not self.counts_deaths:
            message = _("Buildings out of service are counted in a district. Add one.")
            raise refuse("missing", message, "district_limit")
        self._needs(source != "none", "district")
        self._needs(source == "entered", "district_constant")
        self._needs(source == "calibrated", "reference_factor", "reference_buildings")
        if source != "calibrated":
            self._needs(False, "reference_persons", "reference_site_id")
        elif self.counts_deaths:
            self._needs(True, "reference_persons")
        for at, row in enumerate(self.district):
            if self.counts_deaths and row.persons is None:
                raise refuse("missing", _("This is required."), "district", at, "persons")
        return self

    def _needs(self, wanted: bool, *names: str, absent: object = None) -> None:
        """Requires these inputs if `wanted`. Otherwise refuses them, as they would be ignored."""
        for name in names:
            is_given = getattr(self, name) not in (absent, [])
            if wanted and not is_given:
                raise refuse("missing", _("This is required."), name)
            if is_given and not wanted:
                raise refuse("unused", _("This is not used with the choices made."), name)

    def preset(self) -> RiskTarget:
        if not self.counts_deaths:
            return TARGETS[Preset.SERVICEABILITY]
        return replace(TARGETS[Preset.LIFE_SAFETY], rate=FATALITY_RISK / self.fatality_collapse)

    def target(self) -> RiskTarget:
        """The risk target of a new design, and of the designs that a limit is calibrated on."""
        own = {"rate": self.target_rate, "beta": self.design_beta, "anchor": self.anchor}
        return replace(self.preset(), **{name: value for name, value in own.items() if value})

    def has_example_fragility(self) -> bool:
        as_site_risk = site_risk.SiteRiskInput.model_construct(**dict(self))
        return self.building != "design" and as_site_risk.is_example(self.building)


def too_large() -> str:
    return _(
        "A district may have %(buildings)s buildings and %(persons)s persons at most.",
        buildings=figures.number(MAX_BUILDINGS),
        persons=figures.number(MAX_PERSONS),
    )


def _counts_deaths(values: Values) -> bool:
    return bool(values.get("outcome", "deaths") == "deaths")


FACT_INPUTS = (
    *HAZARD_FACTS,
    *site_risk.fragility_facts(lambda values, kind: values.get("building") == kind),
    FactInput("occupancy_groups", "occupancy_groups", _counts_deaths, unless="occupancy"),
    FactInput("occupancy", "occupancy", _counts_deaths, unless="occupancy_groups"),
)


def start(subject: Subject) -> Values:
    """The building as it is. On a site, a new design."""
    if subject.case is None:
        return hazard_start(subject)
    given = site_risk.start(subject)
    return given | {"building": "mechanical" if "mechanical" in given else "empirical"}


def example(access: Access, subject: Subject) -> SocietalInput:
    """The example inputs: the building with its own users, site and fragility.

    For a site, the example is a new hall on it.
    """
    known = site_risk.example(access, subject)

    def part(schema: type[Input]) -> dict[str, object]:
        return known.model_dump(include=set(schema.model_fields))

    given = part(HazardChoice)
    if known.measure and period_of(known.measure) is not None:
        given["design_measure"] = known.measure
    if subject.case is None and "design_measure" in given:
        return SocietalInput.model_validate(given | {"occupancy": CALIBRATION_OCCUPANTS})
    if known.mechanical != "none":
        given |= part(MechanicalChoice) | {"building": "mechanical"}
    else:
        given |= part(EmpiricalChoice) | {"building": "empirical"}
    own = subject.case.building if subject.case else None
    if own and 0 < sum(group.persons for group in own.occupancy_groups) <= MAX_CROWD:
        given["occupancy_groups"] = own.occupancy_groups
    else:
        given["occupancy"] = own.occupancy if own else CALIBRATION_OCCUPANTS
    return SocietalInput.model_validate(given | {"alpha_eff": known.alpha_eff})
