"""The time-history analysis under one ground motion as a study."""

from collections.abc import Mapping, Sequence

from app.core.language.catalog import N_, _
from app.core.sections import Section
from app.platform.accounts.access import Access
from app.studies.base.fact_inputs import Values
from app.studies.base.method import Finding, Method, Sheet, StudyContext, Subject
from app.studies.inputs.motions import default_motions
from app.studies.time_history import calculation, form
from app.studies.time_history.finding import finding
from app.studies.time_history.inputs import EXAMPLE, FACT_INPUTS, TimeHistoryInput
from app.studies.time_history.results import TimeHistoryResult, TimeSeries


class TimeHistoryStudy(Method[TimeHistoryInput, TimeHistoryResult]):
    key = "response"
    title = N_("Response to a ground motion")
    question = N_("How far does the building sway in one earthquake, and where is it damaged?")
    purpose = "risk"
    fact_inputs = FACT_INPUTS
    inputs = TimeHistoryInput
    result = TimeHistoryResult

    def example(self, access: Access, subject: Subject) -> TimeHistoryInput:
        return TimeHistoryInput.model_validate(EXAMPLE | default_motions(subject))

    def start(self, access: Access, subject: Subject) -> Values:
        return {"model": "storeys" if "masses" in subject.facts else "regular"}

    def sections(self, access: Access, subject: Subject) -> Sequence[Section]:
        return form.sections(access, subject)

    def calculate(self, given: TimeHistoryInput, context: StudyContext) -> TimeHistoryResult:
        return calculation.calculate(given, context)

    def present(
        self, given: TimeHistoryInput, result: TimeHistoryResult, subject: Subject
    ) -> Finding:
        return finding(given, result, subject.facts)

    def sheets(self, given: TimeHistoryInput, result: TimeHistoryResult) -> Mapping[str, Sheet]:
        storeys = list(enumerate(result.storeys, 1))
        storey, time, drift = _("Storey"), _("Time in s"), _("Drift in m")
        columns = {
            "height": _("Height, m"),
            "mass": _("Mass, t"),
            "stiffness": _("Stiffness, kN/m"),
            "yield_shear": _("Yield shear, kN"),
            "peak_drift": _("Peak drift in m"),
            "ductility": _("Ductility"),
            "hysteretic_energy": _("Hysteretic energy in kNm"),
            "damage": _("Damage index"),
        }
        return {
            _("Storeys"): (
                [storey, *columns.values()],
                [(n, *(getattr(s, name) for name in columns)) for n, s in storeys],
            ),
            _("Ground, thinned"): ([time, _("Ground acceleration in g")], _rows(result.ground)),
            _("Roof, thinned"): ([time, _("Roof displacement in m")], _rows(result.roof)),
            _("Drifts, thinned"): (
                [storey, time, drift],
                [(n, *row) for n, s in storeys for row in _rows(s.drift)],
            ),
            _("Loops, thinned"): (
                [storey, drift, _("Shear in kN")],
                [
                    (n, *at)
                    for n, s in storeys
                    for at in zip(s.loop.drifts, s.loop.shears, strict=True)
                ],
            ),
        }


def _rows(series: TimeSeries) -> list[tuple[float, float]]:
    return list(zip(series.times, series.values, strict=True))
