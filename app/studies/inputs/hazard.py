"""How a study chooses its hazard: a site of the library, or the approximation from the code.

A method's inputs inherit `HazardChoice`. Its facts include `HAZARD_FACTS`, its example starts from
`default_choice`, its form has `hazard_sections`, and its calculation calls
`resolve_hazard(given, context).hazard(measure)`.
"""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from app.core.fields import Choice, Factor, Records
from app.core.input_checks import Id, Input, refuse
from app.core.language.catalog import N_, _
from app.core.number_parsing import Unit
from app.core.sections import Section
from app.domain.assessment.evidence import PLACE
from app.domain.hazard.spectrum import SLOPE, GroundClass, SeismicZone
from app.library import entries
from app.library.models import Site
from app.library.sites.fields import CODE_FIELDS
from app.library.sites.hazards import HazardSource
from app.library.sites.schemas import GroundConditions, Slope
from app.library.sites.stored import SiteData
from app.platform.accounts.access import Access
from app.studies.base.fact_inputs import FactInput, Values
from app.studies.base.method import StudyContext, Subject

_SOURCES = {"site": N_("A site of the library"), "code": N_("Approximation from the code")}
IMPORTANCE = Factor(
    "importance_factor",
    N_("Importance factor γf"),
    N_("1.0, 1.2 and 1.5 for classes I, II and III."),
    Unit.NONE,
)


class HazardChoice(Input):
    """Inputs that choose a hazard: either `site_id`, or `seismic_zone` with `ground_class`."""

    hazard_source: Literal["site", "code"] | None = Field(
        default=None, description="If left out: `site` where there is a `site_id`."
    )
    site_id: Id | None = None
    seismic_zone: SeismicZone | None = None
    ground_class: GroundClass | None = None
    hazard_slope: Slope = SLOPE

    @model_validator(mode="after")
    def _names_a_hazard(self) -> Self:
        if self.hazard_source is None:
            if self.site_id and self.seismic_zone:
                raise refuse("conflict", _("Give a site or a seismic zone, not both."), "site_id")
            self.hazard_source = "site" if self.site_id else "code"
        needed = ["site_id"] if self.hazard_source == "site" else ["seismic_zone", "ground_class"]
        for name in needed:
            if getattr(self, name) is None:
                raise refuse("missing", _("This is required."), name)
        return self


def _source(values: Values) -> Any:
    """As chosen, or as the inputs imply. None if they leave it open."""
    if values.get("site_id"):
        return values.get("hazard_source") or "site"
    return values.get("hazard_source") or ("code" if any(map(values.get, PLACE)) else None)


HAZARD_FACTS = (
    FactInput(
        "site_id", "site", lambda v: _source(v) in (None, "site"), implies={"hazard_source": "site"}
    ),
    *(FactInput(name, name, lambda v: _source(v) in (None, "code")) for name in PLACE),
)


def hazard_start(subject: Subject) -> Values:
    return {"hazard_source": "site" if "site" in subject.facts else "code"}


def example_place(subject: Subject, zone: str = "Z2", ground: str = "C") -> dict[str, Any]:
    """The subject's zone and ground class, or else invented ones. F has no spectrum to run on."""
    own = subject.facts.get("ground_class", "F")
    return {
        "seismic_zone": subject.facts.get("seismic_zone", zone),
        "ground_class": ground if own == "F" else own,
    }


def default_choice(subject: Subject) -> dict[str, Any]:
    """The hazard inputs of an example: the subject's site, or else `example_place`."""
    return hazard_start(subject) | {"site_id": subject.facts.get("site")} | example_place(subject)


def hazard_sections(access: Access, subject: Subject) -> list[Section]:
    sites = entries.names(access, Site, subject.organisation_id)
    return [
        Section(N_("Hazard"), [Choice("hazard_source", N_("Taken from"), options=_SOURCES)]),
        Section(
            "",
            [Records("site_id", N_("Site"), options=sites)],
            when=("hazard_source", ["site"]),
            links={N_("Add a site"): "/sites/new"},
        ),
        Section(
            "",
            CODE_FIELDS,
            hint=N_(
                "An approximation: one straight line through the code's spectrum at 475 years. "
                "Set the zone and the ground class to those of this place."
            ),
            when=("hazard_source", ["code"]),
        ),
    ]


def resolve_hazard(choice: HazardChoice, context: StudyContext) -> HazardSource:
    if choice.hazard_source == "site":
        return HazardSource.of(context.use(Site, choice.site_id or 0, at="site_id"))
    ground = GroundConditions(
        seismic_zone=choice.seismic_zone,
        ground_class=choice.ground_class,
        hazard_slope=choice.hazard_slope,
    )
    return HazardSource(SiteData(ground=ground), at="ground_class")
