"""The form for a curve set: a box of points and a tolerance for each curve."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from app.core.errors import FieldError
from app.core.fields import Factor, Field, LongText, Percentage, by_name
from app.core.language.catalog import N_
from app.domain.assessment.curves import RISK_CURVES
from app.formats.points import read_points, write_points
from app.platform.accounts.access import Caller
from app.platform.web.forms import Form, Texts, organisation_field
from app.portfolios.store.curve_set_schemas import CURVES

_PARTS = ("points", "tolerance")


@dataclass(frozen=True)
class _Points(LongText):
    alpha_at: int = 0

    def read(self, text: str) -> list[list[float]]:
        return read_points(text, alpha_at=self.alpha_at).points

    def write(self, value: list[list[float]]) -> str:
        return write_points(value)


def _fields_of(curve: str) -> tuple[Field, Field]:
    hint = N_("How far off the curve may be. Empty is 0 for your own points.")
    if curve in RISK_CURVES:
        return (
            _Points(f"{curve}_points", N_("Points: α, then the value a year")),
            Percentage(f"{curve}_tolerance", N_("Tolerance"), hint),
        )
    return (
        _Points(f"{curve}_points", N_("Points: remaining years, then α_adm"), alpha_at=1),
        Factor(f"{curve}_tolerance", N_("Tolerance in α"), hint),
    )


class CurveSetForm(Form):
    def __init__(self, caller: Caller, texts: Texts | None = None) -> None:
        fields = by_name(
            Field("name", N_("Name"), N_("Reports print it.")),
            Field("source", N_("Source"), N_("The edition and figures that you read.")),
            organisation_field(caller),
            *(field for curve in CURVES for field in _fields_of(curve)),
        )
        super().__init__(fields, texts)

    def fill(self, values: Mapping[str, Any]) -> Self:
        flat = {f"{c}_{part}": values.get(c, {}).get(part) for c in CURVES for part in _PARTS}
        return super().fill({**values, **flat})

    def values(self) -> dict[str, Any]:
        values = super().values()
        for curve in CURVES:
            given = {p: values.pop(f"{curve}_{p}") for p in _PARTS if f"{curve}_{p}" in values}
            if given:
                values[curve] = given
        return values

    def input_name(self, error: FieldError) -> str | None:
        if len(error.place) > 1 and error.place[0] in CURVES:
            return f"{error.place[0]}_{error.place[1]}"
        return super().input_name(error)
