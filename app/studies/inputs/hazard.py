"""How a study chooses its hazard: a site of the library, or the approximation from the code.

A method's inputs inherit `HazardChoice`. Its example starts from `default_choice`, its form has
`hazard_sections`, and its calculation calls `resolve_hazard(given, context).hazard(measure)`.
"""

from typing import Any, Literal, Self

from pydantic import Field, model_validator
from sqlalchemy import select

from app.core.fields import Choice, Records
from app.core.input_checks import Id, Input, refuse
from app.core.language.catalog import N_, _
from app.core.sections import Section
from app.domain.hazard.spectrum import SLOPE, GroundClass, SeismicZone
from app.library import entries
from app.library.models import Assignment, Site
from app.library.sites.fields import CODE_FIELDS
from app.library.sites.hazards import HazardSource
from app.library.sites.schemas import GroundConditions, Slope
from app.library.sites.stored import SiteData
from app.platform.accounts.access import Access
from app.studies.base.method import StudyContext, Subject

_SOURCES = {"site": N_("A site of the library"), "code": N_("Approximation from the code")}
_EXAMPLE = {"seismic_zone": "Z2", "ground_class": "C", "hazard_slope": SLOPE}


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


def default_choice(access: Access, subject: Subject) -> dict[str, Any]:
    """The hazard inputs that an example starts with.

    They name the site itself or the building's assigned site, or else an example zone and ground
    class.
    """
    assigned = select(Assignment.site_id).where(Assignment.building_id == subject.building_id)
    site_id = subject.site_id or access.session.scalar(assigned)
    return {"hazard_source": "site" if site_id else "code", "site_id": site_id, **_EXAMPLE}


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
