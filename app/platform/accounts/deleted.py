"""The conditions that hide deleted rows, which are kept for a while to be restored."""

from functools import cache

from sqlalchemy import ColumnElement, column, select, table

from app.core.base_models import Owned, Restorable

_PORTFOLIOS = table("portfolios", column("id"), column("deleted_at")).alias("gone")
"""Named, since its model lies in a layer above."""


@cache
def not_deleted(model: type[Owned]) -> tuple[ColumnElement[bool], ...]:
    """Neither the row nor its portfolio has been deleted."""
    conditions: list[ColumnElement[bool]] = []
    if issubclass(model, Restorable):
        conditions.append(model.deleted_at.is_(None))
    if (portfolio_id := model.__table__.columns.get("portfolio_id")) is not None:
        gone = select(_PORTFOLIOS.c.id).where(_PORTFOLIOS.c.deleted_at.is_not(None))
        conditions.append(portfolio_id.is_(None) | portfolio_id.not_in(gone))
    return tuple(conditions)
