"""The screening's settings as the API lists them."""

from collections.abc import Mapping

from pydantic import BaseModel, Field

from app.domain.provenance import Provenance
from app.domain.screening.tables import DEFAULTS
from app.portfolios.store.screening_fields import setting_labels


class ScreeningSetting(BaseModel):
    key: str = Field(description="Its key in `screening` of the portfolio's settings.")
    label: str
    value: float | str = Field(description="The one in use.")
    default: float | str
    provenance: Provenance = Field(description="Of the default.")
    range: tuple[float, float] | None = Field(description="Null if it has options.")
    options: list[str]


def setting_records(changed: Mapping[str, float | str]) -> list[ScreeningSetting]:
    labels = setting_labels()
    return [
        ScreeningSetting(
            key=key,
            label=labels[key],
            value=changed.get(key, setting.value),
            default=setting.value,
            provenance=setting.provenance,
            range=None if setting.options else (setting.low, setting.high),
            options=setting.options,
        )
        for key, setting in DEFAULTS.items()
    ]
