"""Calculates the serviceability study's result from its inputs."""

from functools import cache
from typing import Literal

import numpy as np

from app.core.errors import Invalid
from app.core.language import figures
from app.core.language.catalog import _
from app.domain.hazard.hazard import Hazard
from app.domain.risk.warning_rules import START_LIMIT
from app.domain.serviceability.stiffness import (
    CriticalStorey,
    CurveAt,
    StiffnessOutcome,
    between_periods,
    periods_to_try,
)
from app.library.sites.chart import outline_of
from app.library.sites.hazards import HazardSource
from app.library.sites.measures import measure_at
from app.studies.base.known_facts import SYSTEM_LABELS
from app.studies.base.method import StudyContext
from app.studies.inputs.hazard import resolve_hazard
from app.studies.inputs.origins import HazardOrigin
from app.studies.serviceability.inputs import ServiceabilityInput, spectral_periods
from app.studies.serviceability.results import (
    AtPeriod,
    DriftHazard,
    ServiceabilityConclusion,
    ServiceabilityResult,
    SystemResult,
)

MAX_PERIODS = 100
MAX_CURVES = 50_000
_NEGLIGIBLE = 0.1
"""Where the chance is below this share of the target, a curve's tail cannot change the answer."""


def calculate(given: ServiceabilityInput, context: StudyContext) -> ServiceabilityResult:
    source = resolve_hazard(given, context)
    known = _covered(source, given.period)
    hazards = {period: source.hazard(measure_at(period)).hazard for period in known}
    curve_at = cache(_curve_at(source, hazards))
    periods = periods_to_try(known)
    storeys = {
        system: CriticalStorey(curve_at, given.sway(system), given.component)
        for system in SYSTEM_LABELS
    }
    systems = {system: _system(given, storey, periods) for system, storey in storeys.items()}
    storey, found = storeys[given.system], systems[given.system]
    drift_hazard = _drift_hazard(storey, found, periods)
    start_share, tail_share = _shares(storey, found, known, given.target)
    return ServiceabilityResult(
        hazard=HazardOrigin.of(source),
        hazard_period=min(known, key=lambda period: abs(period - drift_hazard.period)),
        lacks_mean=any(hazard.lacks_mean for hazard in hazards.values()),
        periods=periods,
        systems=systems,
        drift_hazard=drift_hazard,
        start_share=start_share,
        tail_share=tail_share,
    )


def conclude(given: ServiceabilityInput, result: ServiceabilityResult) -> ServiceabilityConclusion:
    """Whether the building meets the target, and by what factor to stiffen it if not.

    Stiffness grows with 1/T². Shaking that is left out can only raise the chance of damage, so a
    missed target counts even if the hazard curve starts too high.
    """
    own, limit = result.systems[given.system].own, result.systems[given.system].limit
    if own and own.chance > given.target:
        factor = (own.period / limit.period) ** 2 if limit else None
        return ServiceabilityConclusion(meets_target=False, stiffness_factor=factor)
    is_known = own and result.start_share <= START_LIMIT
    return ServiceabilityConclusion(meets_target=True if is_known else None, stiffness_factor=None)


def _covered(source: HazardSource, own: float | None) -> list[float]:
    """The periods in s that have a curve, in rising order. The approximation has one at any."""
    known = spectral_periods(source)
    if source.is_approximation:
        return sorted({*known, own or known[0]})
    if len(known) < 2:
        message = _(
            "The site “%(name)s” needs curves in spectral acceleration at two periods or more. "
            "PGA and intensity do not count.",
            name=source.name,
        )
        raise Invalid.at(source.at, message, "too_few_periods")
    if len(known) > MAX_PERIODS or sum(curve.count for curve in source.data.curves) > MAX_CURVES:
        message = _(
            "This study takes a site of up to %(periods)s periods and %(curves)s curves and "
            "branches in all. Use its mean curves.",
            periods=MAX_PERIODS,
            curves=figures.number(MAX_CURVES),
        )
        raise Invalid.at(source.at, message, "too_large")
    if own and not known[0] <= own <= known[-1]:
        message = _(
            "The site's curves cover periods from %(low)s to %(high)s s. Add a curve that reaches "
            "this one, or leave it out.",
            low=figures.exact(known[0]),
            high=figures.exact(known[-1]),
        )
        raise Invalid.at("period", message, "period_not_covered")
    return known


def _curve_at(source: HazardSource, hazards: dict[float, Hazard]) -> CurveAt:
    if source.is_approximation:
        return lambda period: source.hazard(measure_at(period)).hazard.curves
    return between_periods(hazards)


def _system(
    given: ServiceabilityInput, storey: CriticalStorey, periods: list[float]
) -> SystemResult:
    def at(period: float | None) -> AtPeriod | None:
        if period is None:
            return None
        return AtPeriod(
            period=period,
            damage_rate=storey.damage_rate(period),
            chance=storey.chance(period),
            drift_per_g=storey.drift_per_g(period),
            drift=storey.drift(period, chance=given.target),
        )

    sway, requirement = storey.sway, storey.requirement(periods, target=given.target)
    return SystemResult(
        participation=sway.participation,
        effective_height=sway.effective_height,
        storey_factors=sway.factors.tolist(),
        critical_storey=sway.critical_storey,
        factor=sway.factor,
        chances=requirement.chances.tolist(),
        outcome=requirement.outcome,
        limit=at(requirement.longest_period),
        own=at(given.period),
    )


def _drift_hazard(storey: CriticalStorey, found: SystemResult, periods: list[float]) -> DriftHazard:
    """The drift hazard at the building's period, or else at the longest that meets the target.

    Without either, it takes the shortest period if none meets the target, or else the one where
    damage is most likely.
    """
    chosen_as: Literal["own", "limit", "worst", "shortest"]
    if found.own:
        period, chosen_as = found.own.period, "own"
    elif found.limit:
        period, chosen_as = found.limit.period, "limit"
    elif found.outcome is StiffnessOutcome.NOT_MET:
        period, chosen_as = periods[0], "shortest"
    else:
        period, chosen_as = periods[int(np.argmax(found.chances))], "worst"
    outline = outline_of(Hazard.of_mean(storey.drift_hazard(period)))
    return DriftHazard(
        period=period,
        chosen_as=chosen_as,
        drifts=outline.levels,
        annual_rates=outline.mean,
        known_to=outline.known_to,
    )


def _shares(
    storey: CriticalStorey, found: SystemResult, known: list[float], target: float
) -> tuple[float, float]:
    """The largest start share and the largest tail share of the rate of damage.

    The start share counts at every period where the target is said to hold. The tail share counts
    only at the periods that the answer quotes.
    """
    quoted = [at for at in (found.own, found.limit) if at]
    holding = [] if found.outcome is StiffnessOutcome.NOT_MET else known
    periods = [period for period in holding if not found.limit or period < found.limit.period]
    risks = {t: storey.as_site_risk(t) for t in (*periods, *(at.period for at in quoted))}
    tails = (risks[at.period].tail_share for at in quoted if at.chance > _NEGLIGIBLE * target)
    return max((risk.start_share for risk in risks.values()), default=0), max(tails, default=0)
