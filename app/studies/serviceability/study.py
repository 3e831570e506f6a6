"""Serviceability stiffness as a study."""

from collections.abc import Mapping, Sequence

from app.core.language import figures
from app.core.language.catalog import N_, _
from app.core.sections import Section
from app.platform.accounts.access import Access
from app.studies.base.fact_inputs import Values
from app.studies.base.known_facts import SYSTEM_LABELS
from app.studies.base.method import Finding, Method, Sheet, StudyContext, Subject
from app.studies.inputs.hazard import hazard_start
from app.studies.serviceability import calculation, inputs
from app.studies.serviceability.finding import finding
from app.studies.serviceability.inputs import ServiceabilityInput
from app.studies.serviceability.results import ServiceabilityConclusion, ServiceabilityResult


class ServiceabilityStudy(Method[ServiceabilityInput, ServiceabilityResult]):
    key = "serviceability"
    title = N_("Serviceability stiffness")
    question = N_("How stiff must the building be for damage to its partitions to stay unlikely?")
    purpose = "design"
    fact_inputs = inputs.FACT_INPUTS
    for_sites = True
    inputs = ServiceabilityInput
    result = ServiceabilityResult

    def example(self, access: Access, subject: Subject) -> ServiceabilityInput:
        return inputs.example(access, subject)

    def start(self, access: Access, subject: Subject) -> Values:
        return hazard_start(subject)

    def sections(self, access: Access, subject: Subject) -> Sequence[Section]:
        return inputs.sections(access, subject)

    def calculate(self, given: ServiceabilityInput, context: StudyContext) -> ServiceabilityResult:
        return calculation.calculate(given, context)

    def conclude(
        self, given: ServiceabilityInput, result: ServiceabilityResult, subject: Subject
    ) -> ServiceabilityConclusion | None:
        return calculation.conclude(given, result) if subject.case else None

    def present(
        self, given: ServiceabilityInput, result: ServiceabilityResult, subject: Subject
    ) -> Finding:
        return finding(given, result, self.conclude(given, result, subject))

    def sheets(
        self, given: ServiceabilityInput, result: ServiceabilityResult
    ) -> Mapping[str, Sheet]:
        names = [_(label) for label in SYSTEM_LABELS.values()]
        systems = [result.systems[system] for system in SYSTEM_LABELS]
        hazard = result.drift_hazard
        chances = [_("%(system)s: chance of damage in 50 years", system=name) for name in names]
        factors = [_("%(system)s: drift over Sd/He", system=name) for name in names]
        drift = _(
            "%(system)s: critical storey drift at %(period)s s",
            system=_(SYSTEM_LABELS[given.system]),
            period=figures.significant(hazard.period, 4),
        )
        storeys = range(1, given.storeys + 1)
        return {
            _("Chance of damage"): (
                [_("Period in s"), *chances],
                list(zip(result.periods, *(found.chances for found in systems), strict=True)),
            ),
            _("Drift hazard"): (
                [drift, _("Annual rate of exceedance")],
                list(zip(hazard.drifts, hazard.annual_rates, strict=True)),
            ),
            _("Storeys"): (
                [_("Storey"), *factors],
                list(zip(storeys, *(found.storey_factors for found in systems), strict=True)),
            ),
        }
