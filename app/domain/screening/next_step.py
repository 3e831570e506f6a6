"""What the owner of a building that is not verified should do next."""

from collections.abc import Mapping
from enum import IntEnum

import numpy as np

from app.domain.arrays import Flags, Indices
from app.domain.assessment.advice import Advice
from app.domain.assessment.assess import Assessments
from app.domain.assessment.inputs import ImportanceClass
from app.domain.assessment.zones import Zone
from app.domain.screening.priority import CONCERNS, Screenings


class NextStep(IntEnum):
    NONE = 0
    """It is verified, a study waits to be adopted, or it is of a kind that is not screened."""
    VERIFY_WITH_WORKS = 1
    VERIFY = 2
    LEAVE_SMALL_HOUSE = 3
    LEAVE_LOW_CONCERN = 4
    CHECK_CLASS = 5
    GIVE_ZONE = 6
    ASK_AUTHORITY = 7


def next_steps(
    result: Assessments, screenings: Screenings, advice: Mapping[Advice, Flags]
) -> Indices:
    """The first step that applies to each building.

    Duvernay (2021), section 5, argues against verifying standard houses for one or two families.
    That does not cover one with a known weakness, or whose limit cost pays for its verification.
    At high concern it holds only where the costs have shown that a verification does not pay.
    """
    b, class_too_low = result.buildings, advice[Advice.CLASS_TOO_LOW]
    is_standard_house = (
        b.small_house
        & (b.importance_class == ImportanceClass.I)
        & ~b.has_weakness
        & ~(class_too_low | (result.limit_cost >= b.verification_cost))
    )
    is_left = is_standard_house & (screenings.concern != CONCERNS.index("high"))
    steps = {
        NextStep.NONE: (result.zone != Zone.UNVERIFIED) | advice[Advice.STUDY_NOT_ADOPTED],
        NextStep.ASK_AUTHORITY: b.has_works & advice[Advice.VERIFICATION_NOT_WORTHWHILE],
        NextStep.VERIFY_WITH_WORKS: b.has_works,
        NextStep.LEAVE_LOW_CONCERN: (screenings.concern == CONCERNS.index("low")) & ~class_too_low,
        NextStep.LEAVE_SMALL_HOUSE: is_left | advice[Advice.VERIFICATION_NOT_WORTHWHILE],
        NextStep.VERIFY: screenings.concern >= CONCERNS.index("medium"),
        NextStep.CHECK_CLASS: class_too_low,
        NextStep.GIVE_ZONE: ~b.few_secondary_elements,
    }
    return np.select(list(steps.values()), list(steps), NextStep.NONE)
