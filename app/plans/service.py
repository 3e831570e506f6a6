from app.accounts.access import Access
from app.errors import NotFound
from app.plans import records
from app.plans.models import Plan
from app.portfolios.models import Portfolio
from app.reports.document import Block
from app.reports.plan import MAX_ROWS, plan_blocks


def report_blocks(access: Access, portfolio: Portfolio, plan_id: int | None) -> list[Block]:
    """That plan, or else the portfolio's latest. Empty if it has none."""
    if plan_id is None:
        own = access.select(Plan).where(Plan.portfolio_id == portfolio.id)
        plan = access.session.scalar(own.order_by(Plan.id.desc()).limit(1))
    elif (plan := access.get(Plan, plan_id)).portfolio_id != portfolio.id:
        raise NotFound
    if plan is None:
        return []
    windows = dict.fromkeys(records.LISTS, slice(MAX_ROWS))
    return list(plan_blocks(records.record(plan, portfolio, **windows)))
