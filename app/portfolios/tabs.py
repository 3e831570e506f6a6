"""What every page within a portfolio shows around its own content."""

from fastapi import Request, Response

from app.accounts.access import Access
from app.jobs import service as jobs
from app.jobs.kinds import KINDS
from app.portfolios.models import Portfolio
from app.web.rendering import render


def render_tab(
    request: Request,
    access: Access,
    portfolio: Portfolio,
    template: str,
    /,
    *,
    status: int = 200,
    **context: object,
) -> Response:
    return render(
        request,
        template,
        status=status,
        portfolio=portfolio,
        home=f"/portfolios/{portfolio.id}",
        may_write=access.caller.may_write(portfolio.organisation_id),
        running={job.id: KINDS[job.kind].title for job in jobs.unfinished(access, portfolio)},
        **context,
    )
