"""From the study's inputs to its result."""

from contextlib import suppress

import numpy as np

from app.charts.hazard import outline_of
from app.domain.arrays import Floats
from app.domain.assessment.curves import built_in_curves
from app.domain.hazard.faults import CurveFault
from app.domain.hazard.hazard import Hazard
from app.domain.risk.decision import site_curves
from app.domain.risk.site_risk import SPREAD, SiteRisk, site_risk
from app.domain.risk.sources import RETURN_PERIODS, by_return_period
from app.errors import Invalid
from app.fragilities.model import Model
from app.language import figures
from app.language.catalog import _
from app.site_risk.inputs import SiteRiskInput
from app.site_risk.results import Bands, Estimate, Fractile, Kind, SiteRiskResult, Trend
from app.sites.choice import resolve
from app.studies.method import Workshop
from app.studies.origins import FragilityOrigin, HazardOrigin

MAX_PAIRS = 150_000
MAX_CURVES = 50
"""The trends take a hundred integrals a pair, so for them a larger tree is put into groups."""


def calculate(given: SiteRiskInput, workshop: Workshop) -> SiteRiskResult:
    source = resolve(given, workshop)
    models: dict[Kind, Model | None] = {
        "mechanical": given.mechanical_model(workshop),
        "empirical": given.empirical_model(workshop),
    }
    estimates = [
        _estimate(given, kind, source.hazard(model.measure).hazard, model)
        for kind, model in models.items()
        if model
    ]
    return SiteRiskResult(hazard=HazardOrigin.of(source), estimates=estimates)


def risk_of(given: SiteRiskInput, hazard: Hazard, model: Model) -> SiteRisk:
    if len(hazard.curves) * len(model.weights) > MAX_PAIRS:
        message = _(
            "The site's branches times the fragility's fractiles may be %(limit)s at most.",
            limit=figures.number(MAX_PAIRS),
        )
        raise Invalid.at("site_id", message, "too_large")
    if given.cut_at_10000_years:
        hazard = hazard.with_curves(hazard.curves.cut())
    return site_risk(
        hazard,
        model.fragility,
        fragility_weights=model.weights,
        fragility_fractiles=model.fractiles,
        ratios=given.ratios(),
    )


def in_brief(given: SiteRiskInput, risk: SiteRisk, model: Model) -> SiteRisk:
    """The same risk, with a large tree's branches in groups of like risk."""
    hazard = risk.pairs.hazard
    if len(hazard.curves) <= MAX_CURVES:
        return risk
    by_curve = risk.damage.casualty_risk.reshape(len(hazard.curves), -1) @ model.weights
    return risk_of(given, hazard.grouped(by_curve, MAX_CURVES), model)


def _estimate(given: SiteRiskInput, kind: Kind, hazard: Hazard, model: Model) -> Estimate:
    risk = risk_of(given, hazard, model)
    brief = in_brief(given, risk, model)
    bands = by_return_period(brief)
    casualty_trend, property_trend = _trends(given, brief)
    return Estimate(
        kind=kind,
        fragility=FragilityOrigin.of(model, from_library=getattr(given, kind) == "library"),
        hazard=outline_of(hazard),
        pairs=int(np.count_nonzero(risk.pairs.weights)),
        exceedance_rates=risk.exceedance_rates.tolist(),
        grade_rates=risk.grade_rates.tolist(),
        casualty_risk=risk.casualty_risk,
        property_risk=risk.property_risk,
        spread=_fractiles(risk),
        spread_is_extrapolated=risk.pairs.spread_is_extrapolated,
        tail_share=risk.tail_share,
        frequent_share=risk.frequent_share,
        start_share=risk.start_share,
        cut_share=risk.cut_share,
        warnings=risk.doubts,
        bands=Bands(
            return_periods=list(RETURN_PERIODS),
            casualty=bands.casualty.tolist(),
            property=bands.property.tolist(),
        ),
        casualty_trend=casualty_trend,
        property_trend=property_trend,
    )


def _fractiles(risk: SiteRisk) -> list[Fractile]:
    if risk.spread is None:
        return []
    rows = {name: values.tolist() for name, values in vars(risk.spread).items()}
    return [
        Fractile(fractile=fractile, **{name: values[at] for name, values in rows.items()})
        for at, fractile in enumerate(SPREAD)
    ]


def _trends(given: SiteRiskInput, risk: SiteRisk) -> tuple[Trend | None, Trend | None]:
    with suppress(CurveFault):  # there is no α_eff above 0
        found = site_curves(
            risk,
            alpha_eff=given.alpha_eff,
            base=built_in_curves(),
            name="",
            tolerance=given.tolerance,
        )

        def trend(values: Floats, tolerance: float) -> Trend:
            return Trend(alpha=found.alpha.tolist(), risk=values.tolist(), tolerance=tolerance)

        return (
            trend(found.casualty_risk, found.curve_set.people.tolerance),
            trend(found.property_risk, found.curve_set.construction_high.tolerance),
        )
    return None, None
