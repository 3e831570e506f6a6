"""What the study takes from a building, and its example."""

from typing import Any

from app.library.models import Site
from app.library.sites.hazards import HazardSource
from app.platform.accounts.access import Access
from app.studies.base.fact_inputs import FactInput, Values, filled
from app.studies.base.method import Subject
from app.studies.inputs.hazard import HAZARD_FACTS, default_choice
from app.studies.inputs.motions import MOTION_FACTS, default_motions
from app.studies.life_cycle.inputs import HIGHEST_ALPHA, LOWEST_ALPHA, LifeCycleInput

# Invented values, unusual enough to be recognised as long as nobody has replaced them.
_FULL_COEFFICIENT, _RETROFIT_COST, _STOREYS = 0.245, 412_345.0, 3
DAMAGE_AT_YIELD = 0.17
"""The damage index of a storey that just yields, at the default drifts."""
_QUICK: dict[str, Any] = {"motion_count": 4, "samples": 48}


def _is_retrofit(values: Values) -> bool:
    return bool(values.get("preset") == "swiss")


def _has_real_storeys(values: Values) -> bool:
    invented = (values.get("storeys"), values.get("full_coefficient")) == (
        _STOREYS,
        _FULL_COEFFICIENT,
    )
    return _is_retrofit(values) and not invented


_AT_STAKE = ("replacement_value", "contents_value", "interruption_cost", "occupancy")
COST_FACTS = (
    *(
        FactInput(name, name, _is_retrofit)
        for name in ("alpha_eff", *_AT_STAKE, "value_of_life", "discount_rate")
    ),
    FactInput("life_years", "remaining_life_years", _is_retrofit),
    FactInput("retrofit_costs", "offers", _is_retrofit),
)
FACT_INPUTS = (
    *HAZARD_FACTS,
    *MOTION_FACTS,
    *COST_FACTS,
    *(FactInput(name, name, _has_real_storeys) for name in ("storeys", "storey_height")),
)


def start(access: Access, subject: Subject) -> Values:
    """A retrofit of the building. On a site, a new design."""
    if subject.case is None:
        return _hazard(access, subject) | {"preset": "mexico_city"}
    return _hazard(access, subject) | {"preset": "swiss", "damage_threshold": DAMAGE_AT_YIELD}


def _hazard(access: Access, subject: Subject) -> Values:
    site = subject.facts.get("site")
    if periods := site and HazardSource.of(access.get(Site, site)).periods:
        return {"hazard_source": "site", "intensity_period": periods[0]}
    return {"hazard_source": "code"}


def example(access: Access, subject: Subject) -> LifeCycleInput:
    """The example inputs: a retrofit if there is a compliance factor, else a new design."""
    shaking = default_choice(subject) | default_motions(subject) | _QUICK
    if "alpha_eff" not in subject.facts:
        shaking["hazard_source"] = "power_law"
        return LifeCycleInput(**shaking, preset="mexico_city", storeys=7)
    own: Values = {"replacement_value": 0.0} | filled(
        COST_FACTS, {"preset": "swiss"}, subject.facts
    )
    own["alpha_eff"] = alpha = min(max(own["alpha_eff"], LOWEST_ALPHA), HIGHEST_ALPHA)
    offers = [offer for offer in own.get("retrofit_costs", ()) if offer["alpha"] > alpha]
    invented = {"alpha": max(1.0, round(alpha + 0.5, 1)), "cost": _RETROFIT_COST}
    own["retrofit_costs"] = offers or [invented]
    return LifeCycleInput(
        **shaking | _hazard(access, subject),
        **own,
        storeys=_STOREYS,
        full_coefficient=_FULL_COEFFICIENT,
        damage_threshold=DAMAGE_AT_YIELD,
    )


def invented_inputs(given: LifeCycleInput) -> list[str]:
    """The names of the inputs that still have the example's invented values."""
    law = all(map(given.is_default, ("law_level", "law_return_period", "law_slope")))
    still = {
        "storeys": (given.storeys, given.full_coefficient) == (_STOREYS, _FULL_COEFFICIENT),
        "full_coefficient": given.full_coefficient == _FULL_COEFFICIENT,
        "retrofit_costs": any(point.cost == _RETROFIT_COST for point in given.retrofit_costs),
        "initial_costs": not given.is_retrofit and given.is_default("initial_costs"),
        "hazard_source": given.hazard_source == "power_law" and law,
    }
    return [name for name, invented in still.items() if invented]
