"""The inputs of a masonry study that are facts of its building."""

from typing import Any

from app.studies.base.fact_inputs import RowCount, RowValues, Values
from app.studies.base.method import Subject
from app.studies.inputs.spectrum import SPECTRUM_FACTS
from app.studies.masonry.examples import has_invented_plan

_WITH_TIMBER_FLOORS = ("rubble_masonry", "masonry_timber_floors")


class _StatedMasses(RowValues):
    """Masses that follow from the plan are a result, and no input."""

    def read(self, values: Values) -> Any:
        masses = super().read(values)
        return masses if masses and any(masses) else None


def _is_real(values: Values) -> bool:
    walls = values.get("walls")
    rows = [wall for wall in walls if isinstance(wall, dict)] if isinstance(walls, list) else []
    return not has_invented_plan(rows)


FACT_INPUTS = (
    *SPECTRUM_FACTS,
    RowValues("storeys", "heights", _is_real, column="height", is_kept=False),
    _StatedMasses("storeys", "masses", _is_real, column="mass", is_kept=False),
    RowCount("storeys", "storeys", _is_real),
)


def has_timber_floors(subject: Subject) -> bool:
    return subject.facts.get("structure_type") in _WITH_TIMBER_FLOORS
