"""Reading a stored plan. Its long lists are kept as columns, which are small and quick to load."""

from collections.abc import Iterator
from typing import Any

from app.assessments.premises import notices
from app.domain.assessment.inputs import Parameters
from app.portfolios.plans.models import Plan
from app.portfolios.plans.schemas import PlanRecord, PlanSummary
from app.portfolios.store.models import Portfolio

PROGRAMME_LISTS = ("verifications", "too_costly", "not_ranked")
LISTS = ("items", "unfunded", "cost_unknown", "not_worked_out", *PROGRAMME_LISTS)
ALL = slice(None)
PLAN_RULES_VERSION = 2
"""The last RULES_VERSION that changed what a plan would be."""


def summary(plan: Plan, portfolio: Portfolio) -> PlanSummary:
    return PlanSummary(
        **plan.summary,
        earlier_rules=plan.summary.get("rules_version", 1) < PLAN_RULES_VERSION,
        id=plan.id,
        portfolio_id=plan.portfolio_id,
        name=plan.name,
        created_by=plan.created_by,
        created_at=plan.created_at,
        outdated=plan.revision != portfolio.revision,
        notices=notices(
            Parameters(**plan.summary["parameters"]),
            reconstructed=plan.summary["curves_reconstructed"],
        ),
    )


def record(plan: Plan, portfolio: Portfolio, **windows: slice) -> PlanRecord:
    """A window, named after one of the LISTS, selects a part of it."""
    lists = {name: list(rows(plan, name, windows.get(name, ALL))) for name in LISTS}
    return PlanRecord.model_validate(dict(summary(plan, portfolio)) | lists)


def rows(plan: Plan, name: str, window: slice = ALL) -> Iterator[dict[str, Any]]:
    columns = plan.lists.get(name, {})  # not every plan has every list
    for values in zip(*(column[window] for column in columns.values()), strict=True):
        yield dict(zip(columns, values, strict=True))
