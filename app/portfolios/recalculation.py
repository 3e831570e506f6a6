"""Changing a portfolio's basis, together with the stored results that rest on it."""

from collections.abc import Container

from sqlalchemy import select, update

from app.accounts.access import Access
from app.buildings.models import Building
from app.buildings.rows import inputs_of, result_rows
from app.portfolios import service
from app.portfolios.models import Portfolio
from app.portfolios.schemas import BasisInput


def change_basis(
    access: Access, portfolio_id: int, given: BasisInput, *, versions: Container[int] | None = None
) -> Portfolio:
    portfolio = service.lock(access, portfolio_id, versions)
    service.check_curve_set(access, portfolio.organisation_id, given.curve_set_id)
    for name, value in given:
        setattr(portfolio, name, value)
    portfolio.version += 1
    stored = access.session.scalars(
        select(Building).where(Building.portfolio_id == portfolio.id)
    ).all()
    results = result_rows([inputs_of(row) for row in stored], service.basis_of(access, given))
    access.session.execute(
        update(Building), [{"id": row.id, **new} for row, new in zip(stored, results, strict=True)]
    )
    return portfolio
