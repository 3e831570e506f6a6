"""Copies of a portfolio or a building, to try other settings or measures on.

Studies are copied along. Without them, a copy could accept what its original does not.
`contents` says what else is copied, and what is left behind.
"""

from collections.abc import Callable, Mapping
from itertools import chain, count
from typing import Any

from sqlalchemy import Select, select
from sqlalchemy.orm import aliased

from app.core.base_models import Base
from app.core.language.catalog import _
from app.platform.accounts.access import Access
from app.portfolios.store import buildings, portfolios, writer
from app.portfolios.store.contents import Copy, Whole, parts_of, require_whole
from app.portfolios.store.models import Building, Portfolio, StoredAdoption, StudyEvidence
from app.portfolios.store.states import inputs_of

CopyStudy = Callable[[Access, int, Mapping[str, int]], int]
"""Copies the study with this id to a `portfolio_id` and a `building_id`, and gives the new id."""


def copy_portfolio(access: Access, portfolio_id: int, copy_study: CopyStudy) -> Portfolio:
    original = portfolios.lock_as_member(access, portfolio_id)
    kept = values_of(original, "id", "version", "created_at")
    others = select(Portfolio.name).filter_by(
        organisation_id=original.organisation_id, deleted_at=None
    )
    portfolio = Portfolio(**kept | {"name": _name_of_copy(access, original.name, others)})
    access.session.add(portfolio)
    access.session.flush()
    writer.copy_buildings(access, original, portfolio)
    ids = _building_ids(access, original, portfolio)
    for building_id in sorted(_with_evidence(access, original) & ids.keys()):
        _copy_evidence(access, building_id, portfolio.id, ids[building_id], copy_study)
    _copy_parts(access, original, Copy(original, portfolio, ids))
    return portfolio


def copy_building(access: Access, building_id: int, copy_study: CopyStudy) -> Building:
    """The copy starts at the first stage, so a variant that was built is simply its state."""
    portfolio, _stored = buildings.lock(access, building_id, None)
    original = access.get(Building, building_id)
    require_whole(access, original)
    others = select(Building.name).where(Building.portfolio_id == portfolio.id)
    changes = {"name": _name_of_copy(access, original.name, others), "reference": None}
    copy = buildings.create(access, portfolio.id, inputs_of(original).model_copy(update=changes))
    studies, adoptions = _copy_evidence(access, original.id, portfolio.id, copy.id, copy_study)
    if built := original.built_variant:
        for study in studies:
            if study.describes is None and study.built_variant != built:
                before = _("It describes the building before “%(name)s” was built.", name=built)
                study.set_aside = study.set_aside or before
            study.describes = None if study.describes == built else study.describes
            study.built_variant = None
        for adoption in adoptions:
            adoption.variant = None if adoption.variant == built else adoption.variant
    _copy_parts(access, original, Copy(portfolio, portfolio, {original.id: copy.id}))
    writer.rewrite_results(access, portfolio, Building.id == copy.id)
    return access.get(Building, copy.id, lock=True)


def values_of(row: Base, *left_out: str) -> dict[str, Any]:
    """A stored row's columns, to make a copy of."""
    return {c.name: getattr(row, c.name) for c in row.__table__.c if c.name not in left_out}


def _building_ids(access: Access, original: Portfolio, copy: Portfolio) -> dict[int, int]:
    """`copy_buildings` keeps each building's reference, which is unique in its portfolio."""
    twin = aliased(Building)
    query = select(Building.id, twin.id).join(twin, twin.reference == Building.reference)
    query = query.where(Building.portfolio_id == original.id, twin.portfolio_id == copy.id)
    return dict(access.session.execute(query).all())


def _copy_parts(access: Access, original: Whole, copy: Copy) -> None:
    for part in parts_of(original):
        if part.copy:
            part.copy(access, copy)


def _with_evidence(access: Access, portfolio: Portfolio) -> set[int]:
    studied, adopted = (
        select(model.building_id).where(model.portfolio_id == portfolio.id)
        for model in (StudyEvidence, StoredAdoption)
    )
    return set(access.session.scalars(studied.union(adopted)))


def _copy_evidence(
    access: Access, original_id: int, portfolio_id: int, building_id: int, copy_study: CopyStudy
) -> tuple[list[StudyEvidence], list[StoredAdoption]]:
    session, place = access.session, {"portfolio_id": portfolio_id, "building_id": building_id}
    of_studies = select(StudyEvidence).filter_by(building_id=original_id, is_deleted=False)
    of_adoptions = select(StoredAdoption).where(StoredAdoption.building_id == original_id)
    rows = session.scalars(of_studies.order_by(StudyEvidence.study_id)).all()
    ids: dict[int | None, int] = {
        row.study_id: copy_study(access, row.study_id, place) for row in rows
    }
    studies = [
        StudyEvidence(**values_of(row) | place | {"study_id": ids[row.study_id]}) for row in rows
    ]
    adoptions = [
        StoredAdoption(**values_of(row, "id") | place | {"study_id": ids.get(row.study_id)})
        for row in session.scalars(of_adoptions.order_by(StoredAdoption.id))
    ]
    session.add_all([*studies, *adoptions])
    return studies, adoptions


def _name_of_copy(access: Access, name: str, others: Select[Any]) -> str:
    """Further copies are numbered, so that a list or a confirmation tells them apart."""
    first, taken = _("%(name)s (copy)", name=name[:180]), set(access.session.scalars(others))
    numbered = (f"{first} {number}" for number in count(2))
    return next(free for free in chain([first], numbered) if free not in taken)
