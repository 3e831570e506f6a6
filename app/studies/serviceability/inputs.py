"""The study's inputs, the example that it opens with, and its form."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from app.core.fields import Choice, Factor, Number, Percentage, Whole
from app.core.input_checks import WHOLE, refuse
from app.core.language import figures
from app.core.language.catalog import N_, _
from app.core.number_parsing import Unit
from app.core.sections import Section
from app.domain.serviceability.modes import FRAMES, WALLS, Sway
from app.domain.serviceability.stiffness import PARTITIONS, TARGET, DriftFragility
from app.library.models import Site
from app.library.sites.hazards import HazardSource
from app.library.sites.measures import LONGEST_PERIOD
from app.platform.accounts.access import Access
from app.studies.base.fact_inputs import FactInput, Values
from app.studies.base.known_facts import SYSTEM_LABELS, System
from app.studies.base.method import Subject
from app.studies.inputs.hazard import HAZARD_FACTS, HazardChoice, default_choice, hazard_sections

_LOWEST_STOREY, _HIGHEST_STOREY = 2, 30
# Invented values, unusual enough to be recognised as long as nobody has replaced them.
_EXAMPLE_STOREYS, _EXAMPLE_HEIGHT, _EXAMPLE_PERIOD = 5, 16.35, 0.7

STOREYS = Whole("storeys", N_("Storeys"), N_("Above the level at which the building is fixed."))
HEIGHT = Number("height", N_("Height"), N_("Of these storeys together."), Unit.METRES, "m")
SYSTEM = Choice("system", N_("Braced by"), options=SYSTEM_LABELS)
PERIOD = Factor(
    "period", N_("Fundamental period"), N_("Optional. The building's own."), Unit.NONE, "s"
)
TOLERATED = Percentage("target", N_("Tolerated chance of damage in 50 years"))
MEDIAN = Percentage(
    "median_drift",
    N_("Median drift at damage"),
    N_("Half of the components are damaged at this storey drift."),
)
BETA = Factor("beta", N_("Dispersion β"), unit=Unit.NONE)
ALPHA0: dict[System, Factor] = {
    "walls": Factor("alpha0_walls", N_("α₀ of walls"), unit=Unit.NONE),
    "frames": Factor("alpha0_frames", N_("α₀ of frames"), unit=Unit.NONE),
}

_Alpha0 = Annotated[float, Field(ge=0, le=1000, description="0 is pure flexure.")]


class ServiceabilityInput(HazardChoice):
    storeys: Annotated[int, Field(ge=1, le=100), WHOLE]
    height: float = Field(gt=0, description="The height of all storeys together, in m.")
    system: System
    period: float | None = Field(
        default=None,
        ge=0.01,
        le=LONGEST_PERIOD,
        description="The building's fundamental period, in s.",
    )
    target: float = Field(default=TARGET, description="The tolerated chance of damage in 50 years.")
    median_drift: float = Field(
        default=PARTITIONS.median,
        description="The median drift of the component's fragility: 0.005 is 0.5 %.",
    )
    beta: float = Field(default=PARTITIONS.beta, ge=0.05, le=1.5)
    alpha0_walls: _Alpha0 = WALLS
    alpha0_frames: _Alpha0 = FRAMES

    @model_validator(mode="after")
    def _is_plausible(self) -> Self:
        if not _LOWEST_STOREY <= self.height / self.storeys <= _HIGHEST_STOREY:
            message = _(
                "Give the height of all storeys together. Each may be %(low)s to %(high)s m high.",
                low=_LOWEST_STOREY,
                high=_HIGHEST_STOREY,
            )
            raise refuse("storey_height", message, "height")
        _check_share("target", self.target, 0.001, 0.99)
        _check_share("median_drift", self.median_drift, 0.0005, 0.1)
        return self

    @property
    def component(self) -> DriftFragility:
        return DriftFragility(median=self.median_drift, beta=self.beta)

    @property
    def is_example(self) -> bool:
        untouched = (self.storeys, self.height) == (_EXAMPLE_STOREYS, _EXAMPLE_HEIGHT)
        return untouched and self.period in (_EXAMPLE_PERIOD, None)

    def alpha0(self, system: System) -> float:
        return self.alpha0_walls if system == "walls" else self.alpha0_frames

    def sway(self, system: System) -> Sway:
        return Sway.of(self.alpha0(system), storeys=self.storeys, height=self.height)


def _check_share(name: str, share: float, low: float, high: float) -> None:
    """Checks a share's range. The message gives percentages for the form and shares for the API."""
    if not low <= share <= high:
        message = _(
            "This must be from %(low)s to %(high)s, which as a share is %(least)s to %(most)s.",
            low=figures.percent(low),
            high=figures.percent(high),
            least=figures.exact(low),
            most=figures.exact(high),
        )
        raise refuse("out_of_range", message, name)


def spectral_periods(source: HazardSource) -> list[float]:
    """The periods in s that have curves of their own, without PGA, which gives no displacement."""
    return [period for period in source.periods if period]


def _is_real(values: Values) -> bool:
    return (values.get("storeys"), values.get("height")) != (_EXAMPLE_STOREYS, _EXAMPLE_HEIGHT)


FACT_INPUTS = (
    *HAZARD_FACTS,
    *(FactInput(name, name, _is_real) for name in ("storeys", "height", "system")),
)


def example(access: Access, subject: Subject) -> ServiceabilityInput:
    """The example inputs, on the subject's own site if it has curves at two periods or more."""
    hazard = default_choice(subject)
    period: float | None = _EXAMPLE_PERIOD
    if hazard["site_id"]:
        known = spectral_periods(HazardSource.of(access.get(Site, hazard["site_id"])))
        if len(known) < 2:
            hazard |= {"hazard_source": "code", "site_id": None}
        elif not known[0] <= _EXAMPLE_PERIOD <= known[-1]:
            period = None
    return ServiceabilityInput(
        **hazard, storeys=_EXAMPLE_STOREYS, height=_EXAMPLE_HEIGHT, system="frames", period=period
    )


def sections(access: Access, subject: Subject) -> list[Section]:
    return [
        Section(N_("Building"), [STOREYS, HEIGHT, SYSTEM, PERIOD]),
        *hazard_sections(access, subject),
        Section(N_("Target"), [TOLERATED]),
        Section(
            N_("Fragility of the component"),
            [MEDIAN, BETA],
            hint=N_("The defaults, 0.5 %% and 0.4, are for partitions and are unverified."),
        ),
        Section(
            N_("Shape of the first mode"),
            list(ALPHA0.values()),
            hint=N_("0 is pure flexure, and a large α₀ pure shear. 1 and 12.5 are assumed."),
            folded=True,
        ),
    ]
