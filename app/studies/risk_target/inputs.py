"""The study's inputs, the example that it opens with, and its form."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from app.assessments.schemas import Alpha
from app.core.fields import Choice, Factor, Number, Percentage
from app.core.input_checks import refuse
from app.core.language import figures
from app.core.language.catalog import N_, _
from app.core.number_parsing import Unit
from app.core.sections import Section
from app.domain.hazard.cleaning import HIGHEST_G
from app.domain.risk_targets.design import RETURN_PERIODS, TARGETS, Preset, RiskTarget
from app.domain.risk_targets.design_alpha import LOWEST_ALPHA
from app.library.fragilities.fields import NumberList
from app.library.models import Site
from app.library.sites.hazards import CODE_PERIODS, HazardSource
from app.library.sites.measures import LONGEST_PERIOD
from app.platform.accounts.access import Access
from app.studies.base.fact_inputs import FactInput, Values
from app.studies.base.method import Subject
from app.studies.inputs import site_risk
from app.studies.inputs.fragility import (
    EmpiricalChoice,
    MechanicalChoice,
    empirical_sections,
    mechanical_sections,
)
from app.studies.inputs.hazard import (
    HAZARD_FACTS,
    HazardChoice,
    hazard_sections,
    hazard_start,
)
from app.studies.inputs.hazard_points import Beta
from app.studies.inputs.site_risk import ALPHA, SiteRiskInput

MAX_PERIODS = 60
OWNERS_RISK = 1e-5
"""The default tolerable risk of death per year.

Above it, SIA 269/8 deems the risk to an individual unacceptable (Duvernay 2021).
"""
_SHORTEST_PERIOD = 0.001
_USUAL_PERIOD = 0.3
"""The period in s of low, stiff buildings, which are the most common."""

TARGET_LABELS = {
    "life_safety": N_("Life safety"),
    "serviceability": N_("Serviceability"),
    "asce_7": N_("ASCE 7"),
    "own": N_("Your own"),
}
TARGET = Choice("target", N_("Design for"), options=TARGET_LABELS)
RATE = Number("target_rate", N_("Target rate a year"), N_("Of the limit state, as in 2e-4."))
BETA = Factor("beta", N_("Dispersion β"), N_("Of the fragility, as in 0.6."))
ANCHOR = Percentage(
    "anchor", N_("Anchor"), N_("The chance of the limit state at the design intensity.")
)
RETURN_PERIOD = Number(
    "return_period",
    N_("Return period to compare with"),
    N_("Of the uniform-hazard spectrum, as in 475."),
    Unit.YEARS,
    N_("years"),
)
QUANTILE = Percentage(
    "quantile",
    N_("Quantile to examine"),
    N_("Of the designs, where the site has branches or fractiles."),
)
FATALITY_RISK = Number(
    "fatality_risk",
    N_("Tolerable risk of death"),
    N_("A year for each occupant, as in 1e-5 or 1e-6."),
)
_OWN = (RATE, BETA, ANCHOR, RETURN_PERIOD)
_PERIOD = Factor(
    "period", N_("Period"), N_("The one to look at closely. 0 is PGA."), Unit.NONE, "s"
)
_INTENSITY = Factor(
    "design_intensity",
    N_("A design intensity to check"),
    N_("At that period. Under ASCE 7, before its factor of 2/3."),
    Unit.NONE,
    "g",
)
_PERIODS = NumberList(
    "periods",
    N_("Periods of the spectrum"),
    N_("In seconds, as in 0; 0.2; 1. Left empty: those of the site."),
)


def _measurable(period: float) -> float:
    if 0 < period < _SHORTEST_PERIOD:
        least = figures.exact(_SHORTEST_PERIOD)
        raise refuse("period", _("A period is 0 for PGA, or at least %(least)s s.", least=least))
    return period


Period = Annotated[float, Field(ge=0, le=LONGEST_PERIOD), AfterValidator(_measurable)]


class RiskTargetInput(HazardChoice, EmpiricalChoice, MechanicalChoice):
    """The inputs of a risk-targeted design.

    A fragility is needed only to find the α that meets `fatality_risk`.
    """

    target: Literal["life_safety", "serviceability", "asce_7", "own"] = "life_safety"
    target_rate: float | None = Field(
        default=None,
        ge=1e-12,
        le=100,
        description="The target rate per year. Used with `own`, as are the next three fields.",
    )
    beta: Beta | None = None
    anchor: float | None = Field(default=None, ge=1e-9, le=0.999)
    return_period: float | None = Field(default=None, ge=1, le=1e6, description="In years.")
    periods: list[Period] | None = Field(
        default=None, max_length=MAX_PERIODS, description="In seconds. Left out: the site's."
    )
    period: Period | None = Field(
        default=None,
        description="The period to examine in detail, in s. If left out: the one nearest to 0.3 s.",
    )
    design_intensity: float | None = Field(
        default=None, ge=1e-4, le=HIGHEST_G, description="In g at `period`, to find its risk."
    )
    quantile: float = Field(
        default=0.5,
        ge=0.001,
        le=0.999,
        description="The quantile of the design intensities to examine.",
    )
    alpha_eff: Alpha | None = Field(
        default=None,
        description="The compliance factor of the building in the state that the fragility "
        "describes.",
    )
    fatality_risk: float = Field(
        default=OWNERS_RISK,
        ge=1e-12,
        le=0.01,
        description="The tolerable risk of death per year, for each occupant.",
    )

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        for name in (field.name for field in _OWN):
            if self.target == "own" and getattr(self, name) is None:
                raise refuse("missing", _("This is required."), name)
            if self.target != "own" and getattr(self, name) is not None:
                raise refuse("unused", _("This counts only if target is “own”."), name)
        if self.design_intensity and self.period is None:
            raise refuse("missing", _("Give the period of the design intensity."), "period")
        if self.has_fragility and (self.alpha_eff or 0) < LOWEST_ALPHA:
            message = _(
                "Give the compliance factor that the fragility describes, at least %(least)s; or "
                "choose no fragility.",
                least=figures.factor(LOWEST_ALPHA),
            )
            raise refuse("missing", message, "alpha_eff")
        return self

    @property
    def has_fragility(self) -> bool:
        return not self.mechanical == self.empirical == "none"

    def risk_target(self) -> tuple[RiskTarget, float]:
        """The risk target, and the return period in years of the uniform hazard to compare with."""
        if self.target_rate and self.beta and self.anchor and self.return_period:
            own = RiskTarget(rate=self.target_rate, beta=self.beta, anchor=self.anchor)
            return own, self.return_period
        return TARGETS[Preset(self.target)], RETURN_PERIODS[Preset(self.target)]

    def as_site_risk(self) -> SiteRiskInput:
        """The site-risk inputs for the same building on the same site. It needs a fragility."""
        return SiteRiskInput(**self.model_dump(include=set(SiteRiskInput.model_fields)))

    def is_example(self) -> bool:
        """Whether a fragility is still the invented one."""
        kinds = ("mechanical", "empirical")
        return self.has_fragility and any(map(self.as_site_risk().is_example, kinds))


def usual_period(periods: list[float]) -> float | None:
    return min(periods, key=lambda period: abs(period - _USUAL_PERIOD), default=None)


def _lacks_alpha(values: Values) -> bool:
    """The factor belongs to the fragility. So it is filled in, but never follows the building's."""
    sources = [values.get(kind, "none") for kind in ("mechanical", "empirical")]
    return "alpha_eff" not in values and sources != ["none", "none"]


FACT_INPUTS = (
    *HAZARD_FACTS,
    *site_risk.fragility_facts(lambda _values, _kind: False),
    FactInput("alpha_eff", "alpha_eff", _lacks_alpha),
)


def start(access: Access, subject: Subject) -> Values:
    """With the building's fragility, if that and its compliance factor are known."""
    given = site_risk.start(subject)
    if given.get("empirical") == "type" or (given["alpha_eff"] or 0) < LOWEST_ALPHA:
        given = hazard_start(subject) | {"alpha_eff": given["alpha_eff"]}
    site = subject.facts.get("site")
    periods = HazardSource.of(access.get(Site, site)).periods if site else list(CODE_PERIODS)
    return given | {"period": usual_period(periods)}


def example(access: Access, subject: Subject) -> RiskTargetInput:
    """The example inputs: the site and one of the fragilities of the site-risk study's example."""
    start = site_risk.example(access, subject)
    given: dict[str, Any] = start.model_dump(include=set(HazardChoice.model_fields))
    if (start.alpha_eff or 0) >= LOWEST_ALPHA:
        kind = EmpiricalChoice if start.mechanical == "none" else MechanicalChoice
        given |= start.model_dump(include={*kind.model_fields, "alpha_eff"})
    site = start.site_id and HazardSource.of(access.get(Site, start.site_id))
    periods = site.periods if site else list(CODE_PERIODS)
    if not periods and "alpha_eff" not in given:  # the site has curves in intensity alone
        given, periods = given | {"hazard_source": "code", "site_id": None}, list(CODE_PERIODS)
    return RiskTargetInput(**given, period=usual_period(periods))


def sections(access: Access, subject: Subject) -> list[Section]:
    for_building = [
        Section(
            N_("The owner's target"),
            [FATALITY_RISK, ALPHA],
            N_("With a fragility, the study finds the α that meets it."),
        ),
        *mechanical_sections(access, subject.organisation_id),
        *empirical_sections(access, subject.organisation_id),
    ]
    return [
        *hazard_sections(access, subject),
        Section(N_("Design spectrum"), [TARGET]),
        Section("", _OWN, when=("target", ["own"])),
        Section("", [_PERIOD, _INTENSITY, QUANTILE]),
        *(for_building if subject.case else []),
        Section(N_("More"), [_PERIODS], folded=True),
    ]
