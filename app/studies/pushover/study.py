"""The pushover curve as a study."""

from collections.abc import Mapping, Sequence

from app.core.language.catalog import N_, _
from app.core.sections import Section
from app.domain.assessment.evidence import rounded_down
from app.platform.accounts.access import Access
from app.studies.base.method import FactorOffer, Finding, Method, Sheet, StudyContext, Subject
from app.studies.inputs.spectrum import importance_of
from app.studies.pushover import calculation, finding, inputs
from app.studies.pushover.inputs import PushoverInput
from app.studies.pushover.results import PushoverConclusion, PushoverResult


class PushoverStudy(Method[PushoverInput, PushoverResult]):
    key = "pushover"
    title = N_("Pushover curve")
    question = N_("Which compliance factor follows from the building's pushover curve?")
    purpose = "factor"
    fact_inputs = inputs.FACT_INPUTS
    rules_version = 2
    inputs = PushoverInput
    result = PushoverResult

    def example(self, access: Access, subject: Subject) -> PushoverInput:
        return inputs.example(subject)

    def sections(self, access: Access, subject: Subject) -> Sequence[Section]:
        return inputs.SECTIONS

    def calculate(self, given: PushoverInput, context: StudyContext) -> PushoverResult:
        return calculation.calculate(given)

    def conclude(
        self, given: PushoverInput, result: PushoverResult, subject: Subject
    ) -> PushoverConclusion | None:
        if subject.case is None:
            return None
        return PushoverConclusion(
            alpha=rounded_down(result.alpha),
            alpha_eff=subject.case.building.alpha_eff,
            alpha_min=subject.case.assessment.alpha_min,
            importance_factor=importance_of(subject),
        )

    def present(self, given: PushoverInput, result: PushoverResult, subject: Subject) -> Finding:
        return finding.finding(
            given, result, self.conclude(given, result, subject), subject.own_facts
        )

    def factor(self, given: PushoverInput, result: PushoverResult) -> FactorOffer:
        return finding.offer(given, result)

    def adoption_cautions(self, studies: Sequence[PushoverInput]) -> list[str]:
        return list(finding.adoption_cautions(studies))

    def differs(self, stored: PushoverResult, now: PushoverResult) -> bool:
        return rounded_down(stored.alpha) != rounded_down(now.alpha)

    def sheets(self, given: PushoverInput, result: PushoverResult) -> Mapping[str, Sheet]:
        header = [_("Roof displacement [mm]"), _("Base shear [kN]"), "d* [mm]", "F* [kN]"]
        gamma = result.participation
        points = zip(result.displacements, result.shears, strict=True)
        rows = [[1000 * d, v, 1000 * d / gamma, v / gamma] for d, v in points]
        return {_("Pushover curve"): (header, rows)}
