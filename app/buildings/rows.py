"""Between a building's inputs and its row."""

from collections.abc import Sequence
from typing import Any

from app.assessments.batch import Basis
from app.assessments.schemas import BuildingInput, OccupancyGroup, VariantInput
from app.assessments.service import assess_all
from app.buildings.models import Building


def inputs_of(row: Building) -> BuildingInput:
    """Not validated again: what was stored under earlier rules must still open."""
    values = {name: getattr(row, name) for name in BuildingInput.model_fields}
    values["variants"] = [VariantInput.model_construct(**variant) for variant in row.variants]
    values["occupancy_groups"] = [
        OccupancyGroup.model_construct(**group) for group in row.occupancy_groups
    ]
    return BuildingInput.model_construct(**values)


def result_rows(buildings: Sequence[BuildingInput], basis: Basis) -> list[dict[str, Any]]:
    return [
        {
            "zone": a.zone,
            "limit_cost": a.limit_cost,
            "recommended_variant": a.recommended_variant,
            "recommended_cost": v.cost if (v := a.variant(a.recommended_variant)) else None,
            "depends_on_curves": a.depends_on_curves,
        }
        for a in assess_all(buildings, basis)
    ]
