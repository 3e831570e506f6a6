"""The columns of a table of buildings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from app.assessments.fact_fields import FACT_FIELDS
from app.assessments.facts import MAX_STOREYS
from app.assessments.fields import BUILDING_FIELDS, VARIANT_FIELDS
from app.core.fields import Field, by_name
from app.core.language.catalog import N_, _
from app.core.number_parsing import DecimalSign, Unreadable, read_number, shortened, write_number
from app.portfolios.store.stages import TRACKING_FIELDS

_TIMES = re.compile("[×x*]")
_PERSONS = "p[a-z.]{0,12}"


@dataclass(frozen=True, kw_only=True, eq=False)
class Entries(Field):
    """A list in one cell. Each entry is some numbers: `3.2 m × 250 t; 3 m × 240 t`."""

    units: Mapping[str, str]
    """The unit of each number. It may be left out."""
    complaint: str

    def read(self, text: str, decimal_sign: DecimalSign | None = None) -> list[dict[str, float]]:
        entries: list[dict[str, float]] = []
        for part in filter(None, map(str.strip, re.split("[;\n]", text.lower()))):
            if len(entries) > MAX_STOREYS:
                break  # the schema says that these are too many
            factors = [" ".join(factor.split()) for factor in _TIMES.split(part)]
            if len(factors) != len(self.units):
                raise Unreadable(_(self.complaint, text=shortened(part)))
            entries.append(
                {
                    name: read_number(re.sub(f"{unit or _PERSONS}$", "", factor)).value(
                        decimal_sign
                    )
                    for (name, unit), factor in zip(self.units.items(), factors, strict=True)
                }
            )
        return entries

    def write(self, value: list[dict[str, Any]]) -> str:
        return "; ".join(
            " × ".join(
                f"{write_number(entry[name], grouped=False)} {unit}".strip()
                for name, unit in self.units.items()
            )
            for entry in value
        )


class FieldNames(Field):
    def write(self, value: list[str]) -> str:
        return ", ".join(value)


VARIANT_PREFIX = "variant_"
COLUMNS = by_name(
    *BUILDING_FIELDS.values(),
    Entries(
        "occupancy_groups",
        N_("Groups of users"),
        units={"persons": "", "hours_per_day": "h", "days_per_week": "d", "weeks_per_year": "w"},
        complaint=N_("“%(text)s” is not a group of users like 120 × 6 h × 5 d × 39 w."),
    ),
    *FACT_FIELDS.values(),
    Entries(
        "floors",
        N_("Heights and masses of the floors"),
        units={"height": "m", "mass": "t"},
        complaint=N_("“%(text)s” is not a floor like 3.2 m × 250 t."),
    ),
    FieldNames("estimated", N_("Estimated fields")),
    *TRACKING_FIELDS.values(),
    *(replace(field, name=VARIANT_PREFIX + name) for name, field in VARIANT_FIELDS.items()),
)
"""Every column that is imported and exported, by its name in the API."""
REQUIRED = ("name", "importance_class", "remaining_life_years", "occupancy")

OWN = "extra"
TARGETS = COLUMNS | by_name(
    Field("house_number", N_("House number")),
    Field("postcode_and_place", N_("Postcode and place")),
    Field("coordinates", N_("Both coordinates")),
    Field(OWN, N_("Own column")),
)
"""What a file's column can be imported as."""

RESULT_PREFIX = "result_"
"""An import ignores every column whose header begins with this."""
