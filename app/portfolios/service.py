from collections.abc import Container

from app.accounts.access import Access
from app.assessments.batch import Basis
from app.curve_sets.models import StoredCurveSet
from app.curve_sets.service import curves_of
from app.domain.assessment.inputs import Parameters
from app.errors import Invalid, Outdated
from app.language.catalog import _
from app.portfolios.models import Portfolio
from app.portfolios.schemas import BasisInput, Naming, PortfolioInput


def create(access: Access, given: PortfolioInput) -> Portfolio:
    organisation_id = access.organisation(given.organisation_id)
    check_curve_set(access, organisation_id, given.curve_set_id)
    portfolio = Portfolio(**given.model_dump() | {"organisation_id": organisation_id})
    access.session.add(portfolio)
    access.session.flush()
    return portfolio


def list_all(access: Access) -> list[Portfolio]:
    query = access.select(Portfolio).order_by(Portfolio.is_example, Portfolio.name, Portfolio.id)
    return list(access.session.scalars(query))


def lock(access: Access, portfolio_id: int, versions: Container[int] | None = None) -> Portfolio:
    """The portfolio, held for writing. With `versions`, it must still be at one of them."""
    portfolio = access.get(Portfolio, portfolio_id, lock=True)
    if versions is not None and portfolio.version not in versions:
        raise Outdated(_("Somebody else has changed this portfolio since you opened it."))
    return portfolio


def rename(
    access: Access, portfolio_id: int, given: Naming, *, versions: Container[int] | None = None
) -> Portfolio:
    portfolio = lock(access, portfolio_id, versions)
    portfolio.name, portfolio.description = given.name, given.description
    portfolio.version += 1
    return portfolio


def delete(access: Access, portfolio_id: int, *, versions: Container[int] | None = None) -> None:
    access.session.delete(lock(access, portfolio_id, versions))


def basis_of(access: Access, chosen: Portfolio | BasisInput) -> Basis:
    key = chosen.curve_set_id
    return Basis(
        curves_of(None if key is None else access.get(StoredCurveSet, key)),
        Parameters(
            discount_rate=chosen.discount_rate,
            value_of_life=chosen.value_of_life,
            negligible_cost_share=chosen.negligible_cost_share,
        ),
    )


def check_curve_set(access: Access, organisation_id: int, curve_set_id: int | None) -> None:
    query = access.select(StoredCurveSet).where(
        StoredCurveSet.id == curve_set_id, StoredCurveSet.organisation_id == organisation_id
    )
    if curve_set_id is not None and access.session.scalar(query) is None:
        raise Invalid.at("curve_set_id", _("The organisation has no such curve set."))
