"""What differs between two states of a building, in words."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from app.assessments.fields import BUILDING_FIELDS, GROUP_FIELDS, VARIANT_FIELDS
from app.assessments.labels import ZONE_LABELS
from app.buildings.tracking import TRACKING_FIELDS
from app.fields import Choice, Field, by_name
from app.language.catalog import N_, _

VERDICT_FIELDS = by_name(
    Choice("zone", N_("Zone"), options=ZONE_LABELS),
    Field("required_variant", N_("Required variant")),
    Field("recommended_variant", N_("Recommended variant")),
)

Values = Mapping[str, Any]


class Difference(BaseModel):
    label: str
    before: str
    after: str


def differences(before: Values, after: Values) -> list[Difference]:
    return [
        Difference(label=label, before=old, after=new)
        for label, old, new in _pairs(before, after)
        if old != new
    ]


def _pairs(before: Values, after: Values) -> Iterator[tuple[str, str, str]]:
    for name, field in (BUILDING_FIELDS | TRACKING_FIELDS | VERDICT_FIELDS).items():
        old, new = before.get(name), after.get(name)
        if old != new and _shown(field, old) == _shown(field, new):
            yield _(field.label), field.write(old), field.write(new)  # rounding would hide it
        else:
            yield _(field.label), _shown(field, old), _shown(field, new)
    old, new = (
        "; ".join(
            _joined(GROUP_FIELDS, group, " × ") for group in state.get("occupancy_groups", ())
        )
        for state in (before, after)
    )
    yield _("Groups of users"), old, new
    old, new = (
        {v["name"]: _joined(VARIANT_FIELDS, v, ", ") for v in state.get("variants", ())}
        for state in (before, after)
    )
    for name in old | new:
        yield _("Variant"), old.get(name, ""), new.get(name, "")


def _shown(field: Field, value: Any) -> str:
    return "" if value is None else field.show(value)


def _joined(fields: Mapping[str, Field], values: Values, separator: str) -> str:
    given = [name for name in fields if values.get(name) is not None]
    return separator.join(fields[name].write(values[name]) for name in given)
