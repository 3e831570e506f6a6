"""What a building's studies say against the compliance factors that it uses."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from math import prod
from typing import Any

import numpy as np

from app.domain.arrays import Flags
from app.domain.assessment.advice import ABOUT_EVIDENCE, Advice
from app.domain.assessment.assess import Assessments
from app.domain.assessment.evidence import (
    PLACE,
    AdoptedFactor,
    Evidence,
    StateName,
    StudyFactor,
    rounded_down,
)
from app.domain.assessment.zones import ALPHA_NOISE, Zone, zone_of
from app.domain.hazard.spectrum import importance_factor

ROUNDING = 0.01
"""Factors are stated to two decimals. A smaller difference counts only if it changes the zone."""


class Outdating(Enum):
    """Why an adopted factor is out of date."""

    CLASS_CHANGED = auto()
    ZONE_CHANGED = auto()
    GROUND_CHANGED = auto()
    MASSES_CHANGED = auto()
    STOREYS_CHANGED = auto()
    RULES_CORRECTED = auto()
    RESULT_CHANGED = auto()
    STUDY_WITHDRAWN = auto()


_CHANGE_OF = {"seismic_zone": Outdating.ZONE_CHANGED, "ground_class": Outdating.GROUND_CHANGED}


@dataclass(frozen=True, kw_only=True)
class Objection:
    """One reason not to trust the factor in use for one state."""

    code: Advice
    state: StateName
    in_use: float | None
    study: StudyFactor | None
    alpha: float | None = None
    """The lower factor that follows, if it is known."""
    zone: Zone | None = None
    """The building's zone at `alpha`."""
    outdating: Outdating | None = None
    former: str | None = None
    """The class, the zone or the ground class that the factor was adopted for."""
    is_for_place: bool = False
    """Whether the building's zone or ground lowers the study's factor, and not only its class."""

    @property
    def puts_below_minimum(self) -> bool:
        """Whether the building as it is would need a mandatory retrofit."""
        return self.state is None and self.zone is Zone.MANDATORY


def objections(
    evidence: Evidence,
    factors: Mapping[StateName, float | None],
    building: Mapping[str, Any],
    result: Assessments,
    row: int,
) -> list[Objection]:
    """All objections to one building's `factors`, the weightiest first.

    A variant that a study describes but the building lacks has no factor in use.
    The building is `row` in `result`, which gives the bounds of its zones.
    """
    check = _Check(evidence, building, result.alpha_min[row], result.alpha_adm[row])
    described = dict.fromkeys(study.describes for study in evidence.studies)
    missing = {state: None for state in described if state not in factors}
    found = [
        objection
        for state, in_use in {**factors, **missing}.items()
        if evidence.state(state) == state
        for objection in check.of(state, in_use)
    ]
    return sorted(found, key=lambda o: (o.state is not None, ABOUT_EVIDENCE.index(o.code)))


def with_objections(
    advice: Mapping[Advice, Flags], by_row: Mapping[int, Sequence[Objection]], buildings: int
) -> dict[Advice, Flags]:
    """The warnings of a batch, joined by those that follow from its buildings' studies."""
    found = {code: np.zeros(buildings, dtype=bool) for code in ABOUT_EVIDENCE}
    for row, objections_to_one in by_row.items():
        for objection in objections_to_one:
            found[objection.code][row] = True
    unstudied = advice[Advice.VERIFICATION_NOT_WORTHWHILE] & ~found[Advice.STUDY_NOT_ADOPTED]
    return {**found, **advice, Advice.VERIFICATION_NOT_WORTHWHILE: unstudied}


@dataclass(frozen=True)
class _Check:
    evidence: Evidence
    building: Mapping[str, Any]
    alpha_min: float
    alpha_adm: float

    def of(self, state: StateName, in_use: float | None) -> Iterator[Objection]:
        def objection(code: Advice, study: StudyFactor, alpha: float) -> Objection:
            return Objection(
                code=code,
                state=state,
                in_use=in_use,
                study=study,
                alpha=alpha,
                zone=self._zone(alpha),
                is_for_place=self._scale(study) < 1,
            )

        studies = self.evidence.counting(state)
        weakest = min(studies, key=self._in_this_building, default=None)
        if in_use is None:
            if weakest:
                yield objection(Advice.STUDY_NOT_ADOPTED, weakest, self._in_this_building(weakest))
            return
        outdated = self._outdated(state, in_use)
        if studies and self._is_less(studies[0].alpha, in_use):
            yield objection(Advice.STUDY_GIVES_LESS, studies[0], studies[0].alpha)
        if outdated:
            yield outdated
        elif (source := self.evidence.source(state, in_use)) and source.may_be_too_high:
            yield Objection(
                code=Advice.FACTOR_MAY_BE_TOO_HIGH, state=state, in_use=in_use, study=source
            )
        if weakest and not (outdated and outdated.alpha is not None and outdated.study == weakest):
            alpha = self._in_this_building(weakest)
            if self._is_less(alpha, min(in_use, studies[0].alpha)):
                yield objection(Advice.STUDY_ACTION_TOO_LOW, weakest, alpha)

    def _outdated(self, state: StateName, in_use: float) -> Objection | None:
        adopted = self.evidence.adoption(state, in_use)
        if adopted is None:
            return None
        study = self.evidence.study(adopted.study_id)
        outdating, former = self._changed_action(adopted, study)
        outdating = outdating or self._changed_study(adopted, study)
        rebuilt = self._changed_structure(adopted)
        if outdating is None and rebuilt is None:
            return None
        alpha = None
        if study in self.evidence.counting(state) and study.alpha > self._in_this_building(study):
            alpha = None if rebuilt else self._in_this_building(study)
        return Objection(
            code=Advice.FACTOR_OUT_OF_DATE,
            state=state,
            in_use=in_use,
            study=study,
            alpha=alpha,
            zone=None if alpha is None else self._zone(alpha),
            outdating=outdating or rebuilt,
            former=former,
            is_for_place=study is not None and self._scale(study) < 1,
        )

    def _changed_action(
        self, adopted: AdoptedFactor, study: StudyFactor | None
    ) -> tuple[Outdating | None, str | None]:
        """What has changed since the adoption, and what it was. The study's own is no change."""
        if adopted.importance_class != self.building["importance_class"]:
            return Outdating.CLASS_CHANGED, adopted.importance_class
        for name, why in _CHANGE_OF.items():
            now, then = self.building[name], getattr(adopted, name)
            used = getattr(study, name, None)
            if now is None:
                if then:
                    return why, then
            elif (former := then or used) and now not in (former, used):
                return why, former
        return None, None

    def _changed_structure(self, adopted: AdoptedFactor) -> Outdating | None:
        masses = [floor["mass"] for floor in self.building["floors"]]
        if adopted.masses and masses and not _are_same(masses, adopted.masses):
            return Outdating.MASSES_CHANGED
        storeys = self.building["storeys"] or len(masses)
        if adopted.storeys and storeys and storeys != adopted.storeys:
            return Outdating.STOREYS_CHANGED
        return None

    def _changed_study(self, adopted: AdoptedFactor, study: StudyFactor | None) -> Outdating | None:
        """A factor whose study has been deleted stands like one that was typed."""
        if study is None:
            return None
        state = self.evidence.state
        moved = state(study.describes) != state(adopted.variant)
        if moved or study.set_aside or not study.is_current:
            return Outdating.STUDY_WITHDRAWN
        if study.result_differs:
            return Outdating.RULES_CORRECTED
        return None if rounded_down(study.alpha) == adopted.alpha else Outdating.RESULT_CHANGED

    def _in_this_building(self, study: StudyFactor) -> float:
        """α multiplies the action, so it falls as the building's exceeds the study's."""
        own = importance_factor(self.building["importance_class"])
        share = self._scale(study) * (study.importance_factor or own) / own
        return study.alpha if share >= 1 else round(study.alpha * share, 12)

    def _scale(self, study: StudyFactor) -> float:
        return prod(study.scales.get(self.building[name], 1.0) for name in PLACE)

    def _is_less(self, alpha: float, than: float) -> bool:
        return than - alpha >= ROUNDING - ALPHA_NOISE or self._zone(alpha) < self._zone(than)

    def _zone(self, alpha: float) -> Zone:
        alpha_eff, alpha_min, alpha_adm = np.array([[alpha], [self.alpha_min], [self.alpha_adm]])
        return Zone(zone_of(alpha_eff=alpha_eff, alpha_min=alpha_min, alpha_adm=alpha_adm)[0])


def _are_same(masses: Sequence[float], others: Sequence[float]) -> bool:
    return len(masses) == len(others) and np.allclose(masses, others)
