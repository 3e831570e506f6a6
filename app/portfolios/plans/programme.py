"""From a portfolio's unverified buildings to a programme of verifications."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from sqlalchemy import Select, func

from app.core.errors import Invalid
from app.core.language import figures
from app.core.language.catalog import ngettext
from app.domain.arrays import Indices
from app.domain.planning.money import Cents, cents_down, cents_up
from app.domain.planning.verifications import schedule
from app.platform.accounts.access import Access
from app.portfolios.plans.programme_schemas import Programme, VerificationGroup, Year
from app.portfolios.plans.schemas import PlanInput
from app.portfolios.store import listing
from app.portfolios.store.models import Building, Portfolio
from app.portfolios.store.verification_order import APART, RANKED, UNVERIFIED, unverified

Columns = dict[str, list[Any]]

_ENTRY = (Building.id.label("building_id"), Building.reference, Building.name, Building.occupancy)
_RANKED = RANKED["priority"]


@dataclass(frozen=True)
class Backlog:
    """The ranked buildings, as a guide to a yearly sum."""

    count: int
    without_cost: int
    known_cost: float


def backlog(access: Access, portfolio: Portfolio) -> Backlog:
    query = listing.matching(access, portfolio, UNVERIFIED, _RANKED).with_only_columns(
        func.count(),
        func.count().filter(Building.verification_cost.is_(None)),
        func.coalesce(func.sum(Building.verification_cost), 0),
    )
    row: Sequence[Any] = access.session.execute(query).one()
    return Backlog(*row)


def check_costs(access: Access, portfolio: Portfolio, given: PlanInput) -> None:
    """We know no cost of a verification, so the user has to state one wherever it is lacking."""
    if given.yearly_verification_budget is None or given.default_verification_cost is not None:
        return
    if count := backlog(access, portfolio).without_cost:
        message = ngettext(
            "%(count)s building to verify has no verification cost. Give a default cost.",
            "%(count)s buildings to verify have no verification cost. Give a default cost.",
            count,
            count=figures.number(count),
        )
        raise Invalid.at("default_verification_cost", message, "missing")


def draft_programme(
    access: Access, portfolio: Portfolio, given: PlanInput, years: int
) -> tuple[Programme | None, dict[str, Columns]]:
    """The programme and its lists, if one is asked for."""
    if given.yearly_verification_budget is None:
        return None, {}
    check_costs(access, portfolio, given)
    yearly = int(cents_down(np.array(given.yearly_verification_budget)))
    ranked = _Ranked(access, portfolio, given.default_verification_cost)
    planned = schedule(ranked.cost, yearly, years)
    not_ranked = _not_ranked(access, portfolio)
    set_apart = listing.matching(access, portfolio, UNVERIFIED, APART["set_apart"])
    programme = Programme(
        yearly_budget=yearly / 100,
        default_cost=given.default_verification_cost,
        funded=ranked.group(planned.funded),
        waiting=ranked.group(planned.waiting),
        too_costly=ranked.group(planned.too_costly),
        first_too_costly_rank=planned.too_costly[0] + 1 if len(planned.too_costly) else None,
        further_years=max(planned.years_needed - years, 0),
        needs_zone=not_ranked["reason"].count("needs_zone"),
        not_screened=not_ranked["reason"].count("not_screened"),
        not_worth_verifying=access.session.scalar(set_apart.with_only_columns(func.count())),
        with_estimates=sum(ranked.columns["has_estimates"]),
        tables_changed=bool(portfolio.screening),
        years=year_by_year(ranked.cost[planned.funded], planned.year, [yearly] * years),
    )
    return programme, {
        "verifications": ranked.entries(planned.funded) | {"year": (planned.year + 1).tolist()},
        "too_costly": ranked.entries(planned.too_costly),
        "not_ranked": not_ranked,
    }


def year_by_year(cost: Cents, year: Indices, budgets: list[int]) -> list[Year]:
    """The account of what falls in each `year`, counted from 0."""
    years, left = [], 0
    for index, budget in enumerate(budgets):
        costs = cost[year == index]
        left += budget - int(costs.sum())
        years.append(
            Year(
                year=index + 1,
                budget=budget / 100,
                buildings=len(costs),
                cost=costs.sum() / 100,
                carried_over=left / 100,
            )
        )
    return years


class _Ranked:
    """The buildings of "Verify next", in its order."""

    def __init__(self, access: Access, portfolio: Portfolio, default_cost: float | None):
        self.columns = _columns(
            access,
            unverified(access, portfolio, _RANKED, "priority"),
            *(Building.concern, Building.casualty_risk),
            *(Building.verification_cost, Building.has_estimates),
        )
        own = np.array(self.columns["verification_cost"], dtype=float)
        self.is_default = np.isnan(own)
        self.cost = cents_up(np.where(self.is_default, default_cost or 0, own))
        self.is_high = np.array([level == "high" for level in self.columns["concern"]], dtype=bool)
        self.risk = np.multiply(self.columns["casualty_risk"], self.columns["occupancy"])

    def group(self, positions: Indices) -> VerificationGroup:
        total = self.risk.sum()
        return VerificationGroup(
            count=len(positions),
            cost=sum(self.cost[positions].tolist()) / 100,
            at_default_cost=self.is_default[positions].sum(),
            high_concerns=self.is_high[positions].sum(),
            risk_share=self.risk[positions].sum() / total if total else None,
        )

    def entries(self, positions: Indices) -> Columns:
        listed = positions.tolist()
        names = (*(column.key for column in _ENTRY), "concern")
        return {name: [self.columns[name][position] for position in listed] for name in names} | {
            "rank": (positions + 1).tolist(),
            "cost": (self.cost[positions] / 100).tolist(),
            "cost_is_default": self.is_default[positions].tolist(),
        }


def _not_ranked(access: Access, portfolio: Portfolio) -> Columns:
    joined: Columns = {}
    for reason in ("needs_zone", "not_screened"):
        columns = _columns(access, unverified(access, portfolio, APART[reason], "limit_cost"))
        for name, values in (columns | {"reason": [reason] * len(columns["name"])}).items():
            joined.setdefault(name, []).extend(values)
    return joined


def _columns(access: Access, query: Select[Building], *more: Any) -> Columns:
    result = access.session.connection().execute(query.with_only_columns(*_ENTRY, *more))
    names, rows = result.keys(), result.all()
    return {name: [row[index] for row in rows] for index, name in enumerate(names)}
