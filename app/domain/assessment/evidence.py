"""A building's studies of its compliance factors, and which of them count.

A building has several states: as it is, and with each variant. Each has one factor in use, and
any number of studies. Among the studies of one state, the least factor governs.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_FLOOR, Decimal

from app.domain.assessment.inputs import MAX_ALPHA

StateName = str | None
"""A variant's name, or None for the building as it is."""
PLACE = ("seismic_zone", "ground_class")
"""The facts of a building that give its seismic action, together with its class."""


def rounded_down(alpha: float) -> float:
    """A compliance factor as it is adopted: to two decimals, and no more than a building takes."""
    exact = Decimal(repr(float(min(alpha, MAX_ALPHA))))
    return float(exact.quantize(Decimal("0.01"), ROUND_FLOOR))


@dataclass(frozen=True, kw_only=True)
class StudyFactor:
    """The compliance factor that one study gives."""

    study_id: int
    name: str
    alpha: float
    describes: StateName = None
    built_variant: str | None = None
    """The variant that had been built when the study was made."""
    set_aside: str | None = None
    """The reason why it does not count."""
    is_example: bool = False
    is_current: bool = True
    """False once the study has been changed so that it gives no factor. `alpha` is its last."""
    may_be_too_high: bool = False
    """Whether the study itself warns of that."""
    importance_factor: float | None = None
    """The one in its seismic action: as the study states it, or else that of the class then."""
    seismic_zone: str | None = None
    ground_class: str | None = None
    """Those of its seismic action, if it states them."""
    scales: Mapping[str, float] = field(default_factory=dict)
    """What `alpha` is multiplied by in each zone, and on each ground class, if that is known."""
    result_differs: bool = False
    """Whether corrected rules change its stored result. `alpha` is then the lower of the two."""


@dataclass(frozen=True, kw_only=True)
class AdoptedFactor:
    """A factor that was taken from a study, with its premises at that time."""

    variant: StateName
    alpha: float
    study_id: int | None
    importance_class: str
    seismic_zone: str | None = None
    ground_class: str | None = None
    """The building's. One that it did not know then is the first that it has had since.

    That is filled in only when it changes.
    """
    masses: Sequence[float] = ()
    """Those of the building's floors, or else the study's. Empty if the study uses none."""
    storeys: int | None = None
    """The building's, or else the study's. None if the study does not use their number."""


@dataclass(frozen=True)
class SiteRisks:
    """The hazard of a library site, as the screening uses it."""

    name: str
    by_index: Sequence[float]
    """The casualty risk at each of the screening's vulnerability indices."""


@dataclass(frozen=True)
class Evidence:
    """A building's studies of its compliance factors, the factors adopted from them, its site."""

    studies: tuple[StudyFactor, ...] = ()
    adopted: tuple[AdoptedFactor, ...] = ()
    built_variant: str | None = None
    site: SiteRisks | None = None

    def __bool__(self) -> bool:
        return bool(self.studies or self.adopted)

    def state(self, name: StateName) -> StateName:
        """A variant that has been built is the building as it is."""
        return None if name == self.built_variant else name

    def is_superseded(self, study: StudyFactor) -> bool:
        """Whether it describes the building before the variant that has been built since."""
        return study.describes is None and self.built_variant not in (None, study.built_variant)

    def counting(self, state: StateName) -> list[StudyFactor]:
        """The studies that count for one state, the least factor first."""
        found = (
            study
            for study in self.studies
            if self.state(study.describes) == self.state(state)
            and study.is_current
            and not (study.set_aside or study.is_example or self.is_superseded(study))
        )
        return sorted(found, key=lambda study: (study.alpha, study.study_id))

    def adoption(self, state: StateName, in_use: float | None) -> AdoptedFactor | None:
        """Where the factor in use came from. One that was typed has no adoption."""
        found = [a for a in self.adopted if self.state(a.variant) == state and a.alpha == in_use]
        return found[-1] if found else None

    def source(self, state: StateName, in_use: float | None) -> StudyFactor | None:
        """The study that the factor in use was adopted from, if it still exists."""
        adopted = self.adoption(state, in_use)
        return self.study(adopted.study_id) if adopted else None

    def study(self, study_id: int | None) -> StudyFactor | None:
        return next((study for study in self.studies if study.study_id == study_id), None)
