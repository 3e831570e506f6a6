"""Keeping a building's evidence in line with its studies.

Whoever changes a building's study holds the building first, and reassesses it in the same
transaction. So a verdict never lags behind what its studies say.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from app.assessments.service import examine
from app.core.errors import Invalid
from app.core.language.catalog import _
from app.domain.assessment.advice import Advice
from app.domain.assessment.evidence import rounded_down
from app.domain.assessment.objections import Objection
from app.domain.hazard.spectrum import importance_factor
from app.library.models import Site
from app.platform.accounts.access import Access
from app.portfolios.store import buildings
from app.portfolios.store.models import Portfolio, StudyEvidence
from app.portfolios.store.states import StoredBuilding
from app.studies.base.method import METHODS, FactorOffer, Subject
from app.studies.base.models import Study
from app.studies.base.schemas import StudyNaming


@dataclass(frozen=True)
class HeldBuilding:
    """A building that is locked, with its portfolio, while one of its studies changes."""

    portfolio: Portfolio
    building: StoredBuilding


def hold(access: Access, owner: Subject | Study) -> HeldBuilding | None:
    """Lock a study's building or site until the transaction ends. None for a site."""
    if owner.building_id is None:
        access.get(Site, owner.site_id or 0, lock=True)
        return None
    return HeldBuilding(*buildings.lock(access, owner.building_id, None))


def offer_of(study: Study) -> FactorOffer | None:
    method = METHODS[study.method]
    if study.result is None or not method.gives_factor:
        return None
    given = method.inputs.model_validate(study.inputs)
    return method.factor(given, method.result.model_validate(study.result))


def describe(study: Study, of_class: float | None = None) -> StudyEvidence:
    """Write into a building's study's evidence all that follows from the study itself.

    New inputs that state no importance factor are taken to have the one `of_class`.
    """
    row = study.evidence or StudyEvidence(
        portfolio_id=study.portfolio_id, building_id=study.building_id
    )
    offer = offer_of(study)
    row.importance_factor = of_class or row.importance_factor
    row.name, row.is_current, row.result_differs = study.name, bool(offer), study.result_differs
    if offer:
        corrected = (study.correction or {}).get("alpha")
        row.alpha = offer.alpha if corrected is None else min(offer.alpha, corrected)
        row.is_example, row.may_be_too_high = offer.is_example, offer.may_be_too_high
        row.importance_factor = offer.importance_factor or row.importance_factor
        row.seismic_zone, row.ground_class = offer.seismic_zone, offer.ground_class
        row.scales = dict(offer.scales)
    study.evidence = row
    return row


def saved(
    access: Access,
    held: HeldBuilding | None,
    study: Study,
    naming: StudyNaming | None = None,
    *,
    has_new_inputs: bool = False,
) -> None:
    """Call it once a study has been written. What `naming` leaves out stays as it is."""
    stated = (
        naming.model_dump(include={"describes", "set_aside"}, exclude_unset=True) if naming else {}
    )
    if held is None:
        if name := next(filter(stated.get, stated), None):
            raise Invalid.at(name, _("Only a building's study can have this."))
        return
    is_new, was = study.evidence is None, (study.describes, study.set_aside)
    of_class = importance_factor(held.building.state["importance_class"])
    row = describe(study, of_class if has_new_inputs else None)
    row.describes, row.set_aside = stated.get("describes", was[0]), stated.get("set_aside", was[1])
    if "describes" in stated:
        row.is_stated = row.describes is not None
    if has_new_inputs or row.describes != was[0]:
        row.built_variant = held.building.state["built_variant"]
    if row.set_aside != was[1]:
        event = "set_aside" if row.set_aside else "counted"
    else:
        event = "moved" if row.describes != was[0] and not is_new else "saved"
    reassess(access, held, row, event, always_noted=event != "saved")


def objections_of(subject: Subject, study_id: int) -> list[Objection]:
    """What this study says against its building's factors, even where another one says worse."""
    case = subject.case
    if case is None or (own := case.evidence.study(study_id)) is None:
        return []
    alone, without = (
        examine(case.building, subject.basis, replace(case.evidence, studies=studies)).objections
        for studies in ((own,), ())
    )
    staying = {(objection.code, objection.state) for objection in without}
    return [objection for objection in alone if (objection.code, objection.state) not in staying]


def deleted(
    access: Access, held: HeldBuilding | None, row: StudyEvidence | None, lost: Sequence[Objection]
) -> None:
    """The history keeps a deleted study's factor, and the higher one in use that it warned of."""
    if held and row:
        row.is_deleted = True
        in_use = next((o.in_use for o in lost if o.code is Advice.STUDY_GIVES_LESS), None)
        is_noted = row.is_current and not row.is_example
        reassess(access, held, row, "deleted", always_noted=is_noted, in_use=in_use)


def restored(access: Access, held: HeldBuilding | None, study: Study) -> None:
    if held and study.evidence:
        row = describe(study)
        row.is_deleted = False
        reassess(access, held, row, "restored", always_noted=row.is_current and not row.is_example)


def reassess(
    access: Access,
    held: HeldBuilding,
    row: StudyEvidence,
    event: str,
    *,
    always_noted: bool,
    in_use: float | None = None,
) -> None:
    details: dict[str, Any] = {
        "event": event,
        "study": row.name,
        "alpha": rounded_down(row.alpha) if row.is_current and row.alpha is not None else None,
        "describes": row.describes,
        "reason": row.set_aside,
        "in_use": in_use,
    }
    access.session.flush()
    buildings.reassess(access, held.portfolio, held.building, details, always_noted=always_noted)
