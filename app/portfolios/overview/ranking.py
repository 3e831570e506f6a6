"""The unverified buildings, in the order in which to verify them."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import ColumnElement, and_, func

from app.assessments.premises import is_reconstructed, notices
from app.domain.assessment.curves import RISK_CURVES
from app.domain.screening.priority import CONCERNS
from app.platform.accounts.access import Access
from app.portfolios.overview import gaps
from app.portfolios.overview.schemas import Candidate, Ranking
from app.portfolios.store import buildings, listing
from app.portfolios.store.models import Building, Portfolio
from app.portfolios.store.portfolios import basis_of
from app.portfolios.store.verification_order import (
    APART,
    RANKED,
    UNVERIFIED,
    Apart,
    Order,
    in_order,
    unverified,
)

_GLIMPSE = 10
"""How many buildings of each list that stands apart are shown beneath the ranking."""
_SHOWN = (
    *("id", "reference", "name", "importance_class", "occupancy", "estimated"),
    *("limit_cost", "verification_cost"),
)


def verify_next(
    access: Access,
    portfolio: Portfolio,
    by: Order,
    apart: Apart | None = None,
    *,
    limit: int,
    offset: int = 0,
) -> Ranking:
    """The ranking, or one of the lists that stand `apart` from it. Those go by limit cost."""
    basis = basis_of(access, portfolio)
    by, listed = ("limit_cost", APART[apart]) if apart else (by, RANKED[by])
    cases = {
        "total": listed,
        "understated": and_(listed, gaps.damage_understated(basis.curves)),
        "with_estimates": and_(listed, Building.has_estimates),
        **{level: and_(listed, Building.concern == level) for level in CONCERNS},
        **{str(name): case for name, case in APART.items()},
    }
    query = listing.matching(access, portfolio, UNVERIFIED).with_only_columns(
        *(func.count().filter(case).label(name) for name, case in cases.items())
    )
    counts = dict(access.session.execute(query).mappings().one())
    concerns = {level: counts.pop(level) for level in reversed(CONCERNS)}
    has_items = limit and offset < counts["total"]
    risk_curves = {name: curve for name in RISK_CURVES if (curve := getattr(basis.curves, name))}
    return Ranking(
        by=by,
        items=_candidates(access, portfolio, listed, by, limit, offset) if has_items else [],
        concerns=concerns,
        tables_changed=bool(portfolio.screening),
        notices=notices(basis.parameters, reconstructed=is_reconstructed(risk_curves)),
        **counts,
    )


def as_shown(
    access: Access,
    portfolio: Portfolio,
    by: Order = "priority",
    apart: Apart | None = None,
    **window: int,
) -> Ranking:
    """For people: while no building can be screened, the limit cost gives the order."""
    ranking = verify_next(access, portfolio, by, apart, **window)
    if ranking.by == "priority" and not ranking.total:
        return verify_next(access, portfolio, "limit_cost", None, **window)
    return ranking


def glimpses(
    access: Access, portfolio: Portfolio, ranking: Ranking
) -> dict[Apart, list[Candidate]]:
    """The start of each list of buildings that the ranking leaves out."""
    return {
        name: _candidates(access, portfolio, case, "limit_cost", _GLIMPSE)
        for name, case in APART.items()
        if getattr(ranking, name) and (ranking.by == "priority" or name == "set_apart")
    }


def _candidates(
    access: Access,
    portfolio: Portfolio,
    listed: ColumnElement[bool],
    by: Order,
    limit: int,
    offset: int = 0,
) -> list[Candidate]:
    ids = unverified(access, portfolio, listed, by).with_only_columns(Building.id)
    query = access.select(Building).where(Building.id.in_(ids.limit(limit).offset(offset)))
    query = in_order(query, by)
    curves = basis_of(access, portfolio).curves
    query = query.add_columns(gaps.NO_REPLACEMENT_VALUE, gaps.curve_missing(curves))
    rows: Sequence[Any] = access.session.execute(query).all()
    records = buildings.records(access, portfolio, [row[0] for row in rows])
    return [
        Candidate(
            rank=rank,
            **{name: getattr(building, name) for name in _SHOWN},
            no_replacement_value=no_value,
            curve_missing=no_curve,
            screening=record.assessment.screening,
        )
        for rank, ((building, no_value, no_curve), record) in enumerate(
            zip(rows, records, strict=True), offset + 1
        )
    ]
