"""The overview put together, for the page and for the PDF."""

from app.core.language import figures
from app.core.language.catalog import Language, use_language
from app.platform.accounts.access import Access, Caller
from app.portfolios.overview import priorities, ranking, scatter, timeline
from app.portfolios.overview.report import portfolio_report
from app.portfolios.overview.report_follow_up import follow_up_blocks
from app.portfolios.overview.report_lists import LONGEST_LIST, Priorities
from app.portfolios.overview.report_ranking import ranking_blocks, screening_blocks
from app.portfolios.overview.risk_chart import risk_over_time
from app.portfolios.overview.schemas import Overview
from app.portfolios.overview.summary import summary
from app.portfolios.overview.zone_chart import portfolio_zones
from app.portfolios.plans.service import for_report
from app.portfolios.screening import own_test
from app.portfolios.store.models import Portfolio
from app.portfolios.store.portfolios import basis_of


def overview(access: Access, portfolio: Portfolio, to_verify: int = 0) -> Overview:
    """It holds the first `to_verify` buildings of the ranking."""
    curves, totals = basis_of(access, portfolio).curves, summary(access, portfolio)
    panels = scatter.panels(access, portfolio, curves, verified=totals.verified)
    charts = portfolio_zones(panels, curves)
    over_time = timeline.risk_over_time(access, portfolio)
    return Overview(
        summary=totals,
        zone_charts={panel.title: chart for panel, chart in zip(panels, charts, strict=True)},
        over_time=over_time,
        risk_chart=risk_over_time(over_time.steps, figures.today()),
        to_verify=ranking.as_shown(access, portfolio, limit=to_verify),
    )


def report(
    caller: Caller, portfolio_id: int, language: Language | None, plan_id: int | None
) -> tuple[str, bytes]:
    """The portfolio's name, and the file."""
    with use_language(language), caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        plan = for_report(access, portfolio, plan_id)
        whole = overview(access, portfolio, LONGEST_LIST)
        glimpses = ranking.glimpses(access, portfolio, whole.to_verify)
        return portfolio.name, portfolio_report(
            whole,
            Priorities(
                mandatory=priorities.mandatory_work(access, portfolio, limit=LONGEST_LIST),
                required=priorities.required_work(access, portfolio, limit=LONGEST_LIST),
                in_question=priorities.in_question(access, portfolio, limit=LONGEST_LIST),
            ),
            [
                *ranking_blocks(whole.to_verify, glimpses),
                *screening_blocks(own_test.measure(access, portfolio), portfolio.screening),
                *follow_up_blocks(access, portfolio, whole.summary),
            ],
            plan=plan,
            parameters=basis_of(access, portfolio).parameters,
            name=portfolio.name,
            organisation=caller.seats[portfolio.organisation_id].organisation,
            is_example=portfolio.is_example,
        )
