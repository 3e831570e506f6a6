"""The inputs, example and form of the site-risk study, which other studies build on."""

from collections.abc import Callable, Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from app.assessments.schemas import Alpha
from app.core.errors import Invalid
from app.core.fields import Choice, Factor, Flag, Percentage
from app.core.input_checks import refuse
from app.core.language.catalog import N_, _
from app.core.sections import Section
from app.domain.provenance import Provenance
from app.domain.risk.consequences import DAMAGE_RATIOS, Ratios
from app.domain.risk.decision import TOLERANCE
from app.domain.risk.fragility import GRADES
from app.domain.risk.vulnerability import vulnerability_index
from app.formats.hazard.found import INTENSITY
from app.library.fragilities.fields import NumberList
from app.library.models import Site
from app.library.sites.hazards import HazardSource
from app.library.sites.measures import measure_at
from app.platform.accounts.access import Access
from app.studies.base.fact_inputs import FactInput, Values
from app.studies.base.method import Subject
from app.studies.inputs.fragility import FragilityChoice, empirical_sections, mechanical_sections
from app.studies.inputs.hazard import HazardChoice, default_choice, hazard_sections, hazard_start

# Invented values, unusual enough to be recognised as long as nobody has replaced them.
_EXAMPLE_MEDIANS = [0.31, 0.57, 0.83, 1.13, 1.53]
_EXAMPLE_INDEX = 0.605

RATIO_LABELS = {
    "sia": N_("SIA 269/8 working group"),
    "tyagunov": N_("Tyagunov (2004)"),
    "own": N_("Your own"),
}
ALPHA = Factor(
    "alpha_eff",
    N_("Compliance factor α_eff"),
    N_("The one that the fragility describes."),
)
RATIOS = Choice("damage_ratios", N_("Loss at each damage grade"), options=RATIO_LABELS)
CUT = Flag("cut_at_10000_years", N_("Count no shaking rarer than once in 10'000 years"))
_TOLERANCE = Percentage(
    "tolerance",
    N_("Tolerance"),
    N_("Of the site's curves, unless fractiles give a range."),
)
_OWN_RATIOS = NumberList(
    "own_ratios",
    N_("Loss at damage grades 1 to 5"),
    N_("As shares of the value, as in 0.01; 0.4; 0.8; 1; 1."),
)


class SiteRiskInput(HazardChoice, FragilityChoice):
    alpha_eff: Alpha | None = Field(
        default=None,
        description="The compliance factor of the building in the state that the fragility "
        "describes.",
    )
    damage_ratios: Literal["sia", "tyagunov", "own"] = "sia"
    own_ratios: list[Annotated[float, Field(ge=0, le=1)]] | None = Field(
        default=None, min_length=GRADES, max_length=GRADES, description="With `own`."
    )
    cut_at_10000_years: bool = Field(default=False, description="Count no rarer shaking.")
    tolerance: float = Field(
        default=TOLERANCE, ge=0, le=1, description="On PRF and BRF, where there are no fractiles."
    )

    @model_validator(mode="after")
    def _ratios_are_sound(self) -> Self:
        own = self.own_ratios
        if self.damage_ratios == "own" and not own:
            raise refuse("missing", _("This is required."), "own_ratios")
        if self.damage_ratios != "own" and own:
            raise refuse("unused", _("These count only if damage_ratios is “own”."), "own_ratios")
        if own and own != sorted(own):
            raise refuse("order", _("A higher damage grade cannot cost less."), "own_ratios")
        return self

    def ratios(self) -> Ratios:
        if self.own_ratios:
            return Ratios(tuple(self.own_ratios), Provenance.ENTERED)
        return DAMAGE_RATIOS[self.damage_ratios]

    def example_grades(self) -> list[int]:
        """The damage grades whose median is still the invented one."""
        pairs = enumerate(zip(self.medians or (), _EXAMPLE_MEDIANS, strict=False), 1)
        return [grade for grade, (median, invented) in pairs if median == invented]

    def is_example(self, kind: str) -> bool:
        """Whether this kind of fragility is still invented. One equal median may be chance."""
        if kind == "mechanical":
            return len(self.example_grades()) > 1
        return self.vulnerability_index == _EXAMPLE_INDEX


def example(access: Access, subject: Subject) -> SiteRiskInput:
    """The example inputs, with the building's own site and fragility where they are assigned."""
    hazard = default_choice(subject)
    site = hazard["site_id"] and HazardSource.of(access.get(Site, hazard["site_id"]))
    fragility = _assigned(subject) or _invented(site)
    if not fragility:  # the site has no hazard yet
        hazard, fragility = hazard | {"hazard_source": "code", "site_id": None}, _invented(None)
    alpha_eff = subject.case.building.alpha_eff if subject.case else None
    return SiteRiskInput(**hazard, **fragility, alpha_eff=alpha_eff)


def _assigned(subject: Subject) -> dict[str, Any]:
    for kind in ("mechanical", "empirical"):
        if kind in subject.facts:
            return {kind: "library", f"{kind}_id": subject.facts[kind]}
    return {}


def start(subject: Subject) -> Values:
    """The assigned fragility, or else the screening's index. Without either, the type is asked."""
    own = {"empirical": "index" if "vulnerability_index" in subject.facts else "type"}
    alpha = {"alpha_eff": subject.facts.get("alpha_eff")}
    return hazard_start(subject) | (_assigned(subject) or own) | alpha


class _IndexOfType(FactInput):
    """A type alone lacks the screening's modifiers for the year and the weaknesses."""

    def read(self, values: Values) -> Any:
        return vulnerability_index(values["building_type"], storeys=values.get("storeys"))

    def filled(self, values: Values, known: Any) -> Values:
        return values

    def emptied(self, values: Values, known: Any) -> Values:
        by_index = {"empirical": "index", "building_type": None, "storeys": None}
        return values if known is None else values | by_index


def _has_type(values: Values) -> bool:
    return bool(values.get("empirical") == "type")


def fragility_facts(is_needed: Callable[[Values, str], bool]) -> Iterator[FactInput]:
    """`is_needed` says whether a kind of fragility is wanted, although the inputs choose none."""

    def of(name: str, fact: str, kind: str, source: str) -> FactInput:
        def when(values: Values) -> bool:
            chosen = values.get(kind, source if is_needed(values, kind) else None)
            return chosen == source and values.get(name) != _EXAMPLE_INDEX

        return FactInput(name, fact, when, implies={kind: source})

    yield of("mechanical_id", "mechanical", "mechanical", "library")
    yield of("empirical_id", "empirical", "empirical", "library")
    yield of("vulnerability_index", "vulnerability_index", "empirical", "index")
    yield FactInput("building_type", "structure_type", _has_type)
    yield FactInput("storeys", "storeys", _has_type)
    yield _IndexOfType("building_type", "vulnerability_index", _has_type)


def _invented(site: HazardSource | None) -> dict[str, Any]:
    """Inputs for an invented fragility of each kind that the site has a hazard for."""

    def served(measure: str) -> bool:
        try:
            return site is None or bool(site.hazard(measure))
        except Invalid:
            return False

    given: dict[str, Any] = {}
    measures = map(measure_at, [0.3, *(site.periods if site else ())])
    if measure := next(filter(served, measures), None):
        given |= {"mechanical": "typed", "measure": measure}
        given |= {"medians": _EXAMPLE_MEDIANS, "betas": [0.4]}
    if served(INTENSITY):
        given |= {"empirical": "index", "vulnerability_index": _EXAMPLE_INDEX}
    return given


def sections(access: Access, subject: Subject) -> list[Section]:
    return [
        *hazard_sections(access, subject),
        *mechanical_sections(access, subject.organisation_id),
        *empirical_sections(access, subject.organisation_id),
        *([Section(N_("Second opinion"), [ALPHA, _TOLERANCE])] if subject.case else []),
        Section(N_("More"), [CUT, RATIOS], folded=True),
        Section("", [_OWN_RATIOS], when=("damage_ratios", ["own"])),
    ]
