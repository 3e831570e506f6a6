"""Adding, locking, renaming and deleting portfolios."""

from collections.abc import Container
from dataclasses import fields

from app.assessments.batch import Basis
from app.core.errors import Invalid, Outdated
from app.core.language.catalog import _
from app.core.text_folding import in_name_order
from app.domain.assessment.inputs import Parameters
from app.domain.screening.tables import ScreeningTables
from app.platform.accounts.access import Access, Placed
from app.portfolios.store.curve_sets import curves_of
from app.portfolios.store.models import Portfolio, StoredCurveSet
from app.portfolios.store.portfolio_schemas import BasisInput, Naming, PortfolioInput


def create(access: Access, given: PortfolioInput) -> Portfolio:
    organisation_id = access.organisation(given.organisation_id)
    check_curve_set(access, organisation_id, given.curve_set_id)
    portfolio = Portfolio(**given.model_dump() | {"organisation_id": organisation_id})
    access.session.add(portfolio)
    access.session.flush()
    return portfolio


def list_all(access: Access) -> list[Portfolio]:
    found = in_name_order(access.session.scalars(access.select(Portfolio)))
    return sorted(found, key=lambda portfolio: portfolio.is_example)


def lock(access: Access, portfolio_id: int, versions: Container[int] | None = None) -> Portfolio:
    """The portfolio, held for writing. With `versions`, it must still be at one of them."""
    portfolio = access.get(Portfolio, portfolio_id, lock=True)
    if versions is not None and portfolio.version not in versions:
        raise Outdated(_("Somebody else has changed this portfolio since you opened it."))
    return portfolio


def around(access: Access, row: Placed, *, lock: bool = False) -> Portfolio:
    """The portfolio of a building, or of a row on it. A guest may have only the building."""
    return access.around(Portfolio, row, lock=lock)


def lock_as_member(
    access: Access, portfolio_id: int, versions: Container[int] | None = None
) -> Portfolio:
    """For changing the portfolio itself, which no grant allows."""
    access.require_editor(access.get(Portfolio, portfolio_id).organisation_id)
    return lock(access, portfolio_id, versions)


def rename(
    access: Access, portfolio_id: int, given: Naming, *, versions: Container[int] | None = None
) -> Portfolio:
    portfolio = lock_as_member(access, portfolio_id, versions)
    portfolio.name, portfolio.description = given.name, given.description
    portfolio.version += 1
    return portfolio


def basis_of(access: Access, chosen: Portfolio | BasisInput) -> Basis:
    key = chosen.curve_set_id
    return Basis(
        curves_of(None if key is None else access.use(StoredCurveSet, key)),
        Parameters(**{field.name: getattr(chosen, field.name) for field in fields(Parameters)}),
        tables_of(chosen),
    )


def tables_of(chosen: Portfolio | BasisInput) -> ScreeningTables:
    return ScreeningTables(chosen.screening, chosen.class_i_occupancy or 0)


def check_curve_set(access: Access, organisation_id: int, curve_set_id: int | None) -> None:
    query = access.select(StoredCurveSet).where(
        StoredCurveSet.id == curve_set_id, StoredCurveSet.organisation_id == organisation_id
    )
    if curve_set_id is not None and access.session.scalar(query) is None:
        raise Invalid.at("curve_set_id", _("The organisation has no such curve set."))
