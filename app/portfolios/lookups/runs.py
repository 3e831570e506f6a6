"""Looking up a portfolio: a job that saves each building as it goes, and gives way to others."""

import math
import time
from contextlib import suppress
from functools import partial
from typing import get_args

from sqlalchemy import ColumnElement, case, func, select

from app.core.base_models import now
from app.core.errors import Conflict, NotFound, Refusal, ServiceFailed
from app.core.language.catalog import N_, _
from app.formats.geodata.finding import Clues, find
from app.platform.accounts.access import Access, Caller
from app.platform.geodata import fair_use
from app.platform.geodata.switch import lookups_are_on, require_lookups
from app.platform.jobs import service as jobs
from app.platform.jobs.kinds import JobKind
from app.platform.jobs.models import UNFINISHED, Job
from app.platform.jobs.running import GivingWay, Run
from app.portfolios.lookups import service
from app.portfolios.lookups.filling import CLUES, clues_of
from app.portfolios.lookups.models import Lookup, Outcome
from app.portfolios.lookups.schemas import LookupReport, LookupRow, PortfolioLookup
from app.portfolios.store import buildings, portfolios
from app.portfolios.store.models import Building, Portfolio
from app.portfolios.store.states import state_of

MAX_IN_A_RUN = 1000
MAX_FAILURES_IN_A_ROW = 3
SPELL_SECONDS = 15.0
"""After so long, the job goes to the end of the queue."""
_NAP_SECONDS = 0.5


def start(caller: Caller, portfolio_id: int) -> Job:
    """Start on the buildings that are waiting. After a stop, that is where the last run ended."""
    with caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        access.require_change(portfolio)
        waiting, _without_place = _waiting(access, portfolio)
    require_lookups(caller.database, portfolio.organisation_id)
    with caller.writing() as access:
        portfolio = portfolios.lock(access, portfolio_id)
        if (last := _last_job(access, portfolio)) and last.status in UNFINISHED:
            raise Conflict(_("This portfolio is being looked up already."))
        return jobs.submit(access, LOOKUP, portfolio, {"buildings": [*waiting][:MAX_IN_A_RUN]})


def overview(
    caller: Caller, portfolio_id: int, outcome: Outcome | None, *, limit: int, offset: int
) -> PortfolioLookup:
    with caller.reading() as access:
        portfolio = access.get(Portfolio, portfolio_id)
        waiting, without_place = _waiting(access, portfolio)
        job, own = _last_job(access, portfolio), Building.portfolio_id == portfolio.id
        outcomes = _outcomes(access, own)
        query = select(Lookup, Building.reference, Building.name).join(Building).where(own)
        if outcome:
            query = query.where(Lookup.outcome == outcome)
        urgency = case({name: n for n, name in enumerate(get_args(Outcome))}, value=Lookup.outcome)
        query = query.order_by(urgency, Building.id).limit(limit).offset(offset)
        items = [
            LookupRow(**vars(row), **row.report, reference=reference, name=name)
            for row, reference, name in access.session.execute(query)
        ]
    requests = [*waiting.values()][:MAX_IN_A_RUN]
    return PortfolioLookup(
        enabled=lookups_are_on(caller.database, portfolio.organisation_id),
        waiting=len(waiting),
        without_place=without_place,
        next_run=len(requests),
        minutes=math.ceil(sum(requests) / fair_use.FOR_JOBS),
        job=job and jobs.follow(caller, job),
        outcomes=outcomes,
        items=items,
    )


def _waiting(access: Access, portfolio: Portfolio) -> tuple[dict[int, int], int]:
    """The requests that each waiting building takes, by its id; and how many have no place.

    Those that have failed come last, so that they cannot stop every run at its start.
    """
    columns = (getattr(Building, name) for name in CLUES)
    query = select(Building.id, Lookup.outcome, Lookup.clues, *columns).outerjoin(Lookup)
    query = query.where(Building.portfolio_id == portfolio.id)
    query = query.order_by(case((Lookup.outcome == "failed", 1), else_=0), Building.id)
    waiting, without_place = {}, 0
    for key, outcome, followed, *values in access.session.execute(query):
        present = dict(zip(CLUES, values, strict=True))
        if not (clues := Clues(**present)):
            without_place += 1
        elif outcome == "failed" or followed != present:
            waiting[key] = 4 if clues.address and not clues.egid else 3
    return waiting, without_place


def _last_job(access: Access, portfolio: Portfolio) -> Job | None:
    query = access.select(Job).filter_by(portfolio_id=portfolio.id, kind=LOOKUP.name)
    return access.session.scalar(query.order_by(Job.id.desc()).limit(1))


def _outcomes(access: Access, *conditions: ColumnElement[bool]) -> dict[Outcome, int]:
    query = select(Lookup.outcome, func.count()).join(Building).where(*conditions)
    counts = dict(access.session.execute(query.group_by(Lookup.outcome)).all())
    return {name: counts.get(name, 0) for name in get_args(Outcome)}


def _work(run: Run) -> None:
    job, ends = run.job, time.monotonic() + SPELL_SECONDS
    all_ids: list[int] = job.arguments["buildings"]
    in_this_run = (Lookup.building_id.in_(all_ids), Lookup.at >= job.created_at)
    with run.caller.reading() as access:
        query = select(Lookup.building_id, Lookup.outcome).where(*in_this_run).order_by(Lookup.at)
        done = dict(access.session.execute(query).all())

    def wait(seconds: float) -> None:
        naps = max(1, math.ceil(seconds / _NAP_SECONDS))
        for _nap in range(naps):
            run.progress(len(done) / len(all_ids))
            time.sleep(seconds / naps)
            if time.monotonic() > ends:
                raise GivingWay

    for building_id in [key for key in all_ids if key not in done]:
        with suppress(NotFound, service.PlaceChanged):  # deleted or edited meanwhile
            report = _look_up(run, building_id, wait)
            done[building_id] = report.outcome
            if [*done.values()][-MAX_FAILURES_IN_A_ROW:].count("failed") == MAX_FAILURES_IN_A_ROW:
                message = _("The look-up has stopped after several failures in a row.")
                raise Refusal(" ".join([message, *report.notes]))
            wait(0)
    with run.finishing() as access:
        run.result = {"outcomes": _outcomes(access, *in_this_run)}


def _look_up(run: Run, building_id: int, wait: fair_use.Wait) -> LookupReport:
    database = run.caller.database
    with run.caller.reading() as access:
        clues = clues_of(state_of(access.get(Building, building_id)))
    check = partial(require_lookups, database, run.job.organisation_id)
    try:
        found = find(fair_use.geoportal(database, check, share=fair_use.FOR_JOBS, wait=wait), clues)
    except ServiceFailed as failure:
        report = LookupReport(at=now(), outcome="failed", notes=[str(failure)])
        with run.saving() as access:
            buildings.lock(access, building_id, None)
            service.keep(access, building_id, clues, report)
        return report
    with run.saving() as access:
        return service.save(access, building_id, clues, found)


LOOKUP = JobKind(
    name="lookup",
    title=N_("Looking up the buildings"),
    work=_work,
    destination=lambda job: f"/portfolios/{job.portfolio_id}/lookup",
    saves_in_steps=True,
)
