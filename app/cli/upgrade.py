"""Rebuilding stored results after an upgrade that corrected a rule."""

from importlib import import_module

from app.core.database import Database
from app.library.sites.screening import note_sites
from app.platform.accounts.access import Caller, Seat
from app.portfolios.store import portfolios, recording, writer
from app.portfolios.store.models import RULES_VERSION
from app.studies.base.upgrade import recheck_studies


def rebuild_portfolio(database: Database, organisation_id: int, portfolio_id: int) -> None:
    """One transaction, which lists the verdicts that changed in the portfolio's history."""
    import_module("app.main")  # it declares the methods of study
    with _product_itself(database, organisation_id).writing() as own:
        access = own.with_deleted()  # what is restored must follow the same rules
        portfolio = portfolios.lock(access, portfolio_id)
        if portfolio.rules_version >= RULES_VERSION:  # another process has come first
            return
        recheck_studies(access, portfolio)
        note_sites(access, portfolio)
        if revisions := writer.rewrite_results(access, portfolio):
            revision = portfolio.revision
            recording.record_verdicts(access, portfolio, "rules", revisions, {})
            portfolio.revision = revision  # no input has changed, so no run is out of date
        portfolio.rules_version = RULES_VERSION


def _product_itself(database: Database, organisation_id: int) -> Caller:
    return Caller(
        database=database,
        user_id=0,
        email="Commensura",
        has_password=False,
        is_local_owner=False,
        vouched_for=False,
        seats={organisation_id: Seat("", "editor")},
    )
