"""Where a building stands on its way from unverified to retrofitted."""

from datetime import date
from typing import Any, Literal, get_args

from pydantic import Field

from app.assessments.schemas import Alpha
from app.core.fields import Choice, Day, Factor, by_name
from app.core.fields import Field as TextField
from app.core.input_checks import Input, IsoDate, OptionalName
from app.core.language.catalog import N_

Stage = Literal["to_verify", "verified", "planned", "in_work", "done"]
STAGES: tuple[Stage, ...] = get_args(Stage)
STAGE_LABELS = {
    "to_verify": N_("To verify"),
    "verified": N_("Verified"),
    "planned": N_("Planned"),
    "in_work": N_("In work"),
    "done": N_("Done"),
}
DATE_OF_STAGE = {
    "verified": "verified_on",
    "planned": "planned_on",
    "in_work": "started_on",
    "done": "done_on",
}


class StageAndDates(Input):
    stage: Stage = Field(default="to_verify", examples=["planned"])
    verified_on: IsoDate | None = None
    planned_on: IsoDate | None = None
    started_on: IsoDate | None = None
    done_on: IsoDate | None = None


class Stages(StageAndDates):
    responsible: OptionalName = Field(default=None, description="It stays if it is left out.")
    due_on: IsoDate | None = Field(default=None, description="It stays if it is left out.")


class Tracking(StageAndDates):
    built_variant: OptionalName = None
    alpha_before: Alpha | None = Field(default=None, description="α_eff before anything was built.")


TRACKING_FIELDS = by_name(
    Choice("stage", N_("Stage"), options=STAGE_LABELS),
    Day("verified_on", N_("Verified on")),
    Day("planned_on", N_("Planned on")),
    Day("started_on", N_("Work began on")),
    Day("done_on", N_("Done on")),
    TextField("built_variant", N_("Measure built")),
    Factor("alpha_before", N_("Compliance factor before the work")),
)


def dates_of_the_past(stage: Stage) -> list[str]:
    """The dates that say what has happened at this stage, in order. The others are plans."""
    reached = STAGES[1 : STAGES.index(stage) + 1]
    return [DATE_OF_STAGE[each] for each in reached if not each == stage == "planned"]


def overtake_plans(state: dict[str, Any], before: dict[str, Any], today: date) -> None:
    """A stage that is reached sooner than planned gets today's date, and one that is passed none.

    Only dates that the edit leaves as they were give way.
    """
    if state["stage"] == before["stage"]:
        return
    for name in {*dates_of_the_past(state["stage"])} - {*dates_of_the_past(before["stage"])}:
        if state[name] == before[name] and (state[name] or "") > today.isoformat():
            state[name] = today.isoformat() if name == DATE_OF_STAGE[state["stage"]] else None


def settle_stage(state: dict[str, Any], before: dict[str, Any] | None, today: date) -> None:
    """The first stage follows α_eff: a building is to be verified until it has one."""
    if state["alpha_eff"] is None:
        state["stage"] = "to_verify"
    elif state["stage"] == "to_verify":
        state["stage"] = "done" if state["built_variant"] else "verified"
        if before and before["alpha_eff"] is None and not state["verified_on"]:
            state["verified_on"] = today.isoformat()
