"""An assessment as it goes out: the one record that pages, the API and PDFs render."""

from typing import Literal, Self, get_args

from pydantic import BaseModel, Field

from app.domain.assessment.advice import OBJECTIONS, Advice
from app.domain.provenance import Provenance
from app.domain.screening.priority import Concern, Unknown

# Both in the order of the domain's enumerations.
ZoneName = Literal["unverified", "mandatory", "commensurability", "acceptable", "compliant"]
StatusName = Literal[
    "unassessed", "mandatory", "insufficient", "no_gain", "commensurate", "not_commensurate"
]
ZONES: tuple[ZoneName, ...] = get_args(ZoneName)
STATUSES: tuple[StatusName, ...] = get_args(StatusName)


class Caution(BaseModel):
    code: Advice
    message: str


class RiskTerms(BaseModel):
    """The risk removed, in CHF a year."""

    people: float
    building: float
    contents: float
    interruption: float
    infrastructure: float
    total: float


class VariantAssessment(BaseModel):
    """Figures are measured from the baseline, and null unless the variant is judged by them."""

    name: str
    alpha_int: float
    cost: float
    status: StatusName
    extra_cost: float | None = Field(default=None, description="Over the mandatory variant.")
    annual_cost: float | None = None
    risk_reduction: RiskTerms | None = None
    limit_cost: float | None = Field(default=None, description="The extra cost that it justifies.")
    efficiency: float | None = Field(default=None, description="Null for a gain at no extra cost.")
    efficiency_range: tuple[float, float] | None = Field(
        default=None, description="At both ends of the curves' tolerances."
    )
    efficiency_required: float | None = Field(
        default=None, description="On people and infrastructure alone."
    )
    efficiency_required_range: tuple[float, float] | None = None
    warnings: list[Caution]


class Verdict(BaseModel):
    """The answer in words."""

    headline: str
    details: list[str]
    tone: ZoneName = Field(
        description="The zone whose colour it takes. A warning can make it graver than the zone."
    )


class Step(BaseModel):
    """One calculation step: `symbol` = `formula` = `numbers` = `result`."""

    title: str
    symbol: str
    formula: str
    numbers: str
    result: str
    source: str = Field(description="The equation, figure or table in Duvernay (2021).")
    provenance: Provenance | None = Field(
        description="Where a number that this step brings in is from."
    )


class Calculation(BaseModel):
    title: str
    steps: list[Step]


class Premise(BaseModel):
    """A number behind the result that is neither published nor one of the building's inputs."""

    title: str
    provenance: Provenance
    note: str

    @classmethod
    def assumed(cls, title: str, note: str) -> Self:
        return cls(title=title, provenance=Provenance.ASSUMED, note=note)


class Screening(BaseModel):
    """The likely risk of buildings like this one. It orders buildings, and is no verdict."""

    casualty_risk: float = Field(description="r: deaths a year for each occupant. One digit holds.")
    casualty_risk_range: tuple[float, float]
    priority: float = Field(description="r times the occupancy and the weight of the class.")
    priority_range: tuple[float, float]
    concern: Concern = Field(description="From r times the weight of the class.")
    reason: str = Field(description="The facts that give it its rank. ≈ marks an estimate.")
    main_unknown: Unknown | None = Field(description="The missing fact that moves r the most.")
    assumptions: list[str] = Field(description="For missing facts, and if the tables are changed.")


class Assessment(BaseModel):
    zone: ZoneName
    occupancy: float = Field(description="As given, or from the groups of users.")
    alpha_eff: float | None
    alpha_min: float
    alpha_adm: float
    discount_factor: float
    limit_cost: float = Field(description="For going from max(α_eff, α_min) to 1.0.")
    limit_risk_reduction: float = Field(description="What that step removes, in CHF a year.")
    mandatory_variant: str | None
    required_variant: str | None
    recommended_variant: str | None
    not_worked_out: bool = Field(
        description="Whether its variants all stop short of α_adm, although going on may pay."
    )
    variants: list[VariantAssessment]
    warnings: list[Caution]
    verdict: Verdict
    screening: Screening | None = Field(
        description="Null without a seismic zone or a site, and with few secondary elements. "
        "Once the building is verified, it serves only to test the screening."
    )
    curve_set: str
    curves_reconstructed: bool = Field(
        description="Whether the result uses a curve that is not the standard's own."
    )
    depends_on_curves: bool = Field(
        description="Whether the standard's own curves could give another verdict."
    )
    notices: list[str] = Field(description="What must be said wherever the result is shown.")
    working: list[Calculation] | None = Field(default=None, description="With `?working=true`.")
    premises: list[Premise] | None = Field(default=None, description="With `?working=true`.")

    @property
    def objections(self) -> list[Advice]:
        """Its and its variants' warnings that stand against leaving the building as it is."""
        cautions = [*self.warnings, *(c for variant in self.variants for c in variant.warnings)]
        codes = {caution.code for caution in cautions}
        return [code for code in OBJECTIONS if code in codes]

    @property
    def further_warnings(self) -> list[Caution]:
        """The warnings that the headline does not hold already."""
        return [c for c in self.warnings if c.message not in self.verdict.headline]

    def variant(self, name: str | None) -> VariantAssessment | None:
        return next((variant for variant in self.variants if variant.name == name), None)
