"""Holding stored studies against corrected rules. Each keeps its result, and says if it differs."""

from typing import Any

from app.core.errors import Refusal
from app.platform.accounts.access import Access
from app.portfolios.store.models import Portfolio
from app.studies.base import evidence, former
from app.studies.base.first_release import recover_adoptions
from app.studies.base.method import METHODS, StudyContext
from app.studies.base.models import Study


def recheck_studies(access: Access, portfolio: Portfolio) -> None:
    """Bring the evidence of a locked portfolio's buildings up to date. It reassesses nothing."""
    query = access.select(Study).where(Study.portfolio_id == portfolio.id)
    for study_id in access.session.scalars(query.with_only_columns(Study.id)).all():
        study = access.get(Study, study_id)  # one at a time, because their inputs can be large
        _recheck(access, study)
        if earlier := former.as_it_was(study):
            _recheck(access, earlier)
            study.former = former.pair_of(earlier)
        evidence.describe(study)
        access.session.flush()
    if portfolio.rules_version == 1:
        recover_adoptions(access, portfolio)


def _recheck(access: Access, study: Study) -> None:
    method = METHODS[study.method]
    if study.result is not None and study.rules_version < method.rules_version:
        study.correction = _correction(access, study)
        study.rules_version = method.rules_version


def _correction(access: Access, study: Study) -> dict[str, Any] | None:
    method = METHODS[study.method]
    given = method.inputs.model_validate(study.inputs)
    try:
        now = method.calculate(given, StudyContext(access.caller, study.organisation_id))
    except Refusal:
        return {"alpha": None}
    if not method.differs(method.result.model_validate(study.result), now):
        return None
    offer = method.factor(given, now)
    return {"alpha": offer.alpha if offer else None}
