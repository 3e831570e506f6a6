"""What differs between two states of a building, in words."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from app.assessments.estimates import marked
from app.assessments.fact_fields import FLOOR_FIELDS
from app.assessments.fields import (
    GROUP_FIELDS,
    INPUT_FIELDS,
    VARIANT_FIELDS,
    label_of,
)
from app.assessments.labels import OBJECTION_LABELS, ZONE_LABELS
from app.core.fields import Choice, Field, by_name
from app.core.language.catalog import N_, _
from app.domain.assessment.advice import Advice
from app.portfolios.store.stages import TRACKING_FIELDS


class _Objections(Field):
    def show(self, value: str) -> str:
        return ", ".join(_(OBJECTION_LABELS[Advice(code)]) for code in value.split())


VERDICT_FIELDS = by_name(
    Choice("zone", N_("Zone"), options=ZONE_LABELS),
    Field("required_variant", N_("Required variant")),
    Field("recommended_variant", N_("Recommended variant")),
    _Objections("objections", N_("Warnings")),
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


def label_in_state(name: str) -> str:
    """The label of any key of a building's state."""
    if name in TRACKING_FIELDS:
        return _(TRACKING_FIELDS[name].label)
    others = {"extra": _("Own columns"), "estimated": _("Estimates"), "variants": _("Variants")}
    return others.get(name) or label_of(name)


def standing_warnings(before: Values, after: Values) -> list[Difference]:
    """The objections that stay while the zone changes, so that the new zone is not read alone."""
    codes, field = after["objections"], VERDICT_FIELDS["objections"]
    if not codes or codes != before["objections"] or before["zone"] == after["zone"]:
        return []
    return [Difference(label=_(field.label), before=field.show(codes), after=field.show(codes))]


def _pairs(before: Values, after: Values) -> Iterator[tuple[str, str, str]]:
    for name, field in (INPUT_FIELDS | TRACKING_FIELDS | VERDICT_FIELDS).items():
        old, new = before.get(name), after.get(name)
        if (was := _told_apart(field, old, new)) != (now := _told_apart(field, new, old)):
            yield (
                _(field.label),
                marked(was, name, before.get("estimated", ())),
                marked(now, name, after.get("estimated", ())),
            )
    old, new = (
        "; ".join(map(_group, state.get("occupancy_groups", ()))) for state in (before, after)
    )
    yield _("Groups of users"), old, new
    yield from _variant_pairs(before, after)
    yield _("Floors"), _floors(before), _floors(after)
    yield _("Estimates"), _estimates(before), _estimates(after)
    were, are = before.get("extra", {}), after.get("extra", {})
    yield from ((name, were.get(name, ""), are.get(name, "")) for name in were | are)


def _floors(state: Values) -> str:
    return "; ".join(
        ", ".join(field.show(floor[name]) for name, field in FLOOR_FIELDS.items())
        for floor in state.get("floors", ())
    )


def _estimates(state: Values) -> str:
    return ", ".join(map(label_of, state.get("estimated", ())))


def _variant_pairs(before: Values, after: Values) -> Iterator[tuple[str, str, str]]:
    old, new = ({v["name"]: v for v in state.get("variants", ())} for state in (before, after))
    for name in old | new:
        was, now = (side.get(name, {}) for side in (old, new))
        yield _("Variant"), _variant(was, against=now), _variant(now, against=was)


def _variant(variant: Values, *, against: Values) -> str:
    """A variant in one line, as in "Anchor gables, α = 0.30, CHF 40'000"."""
    texts = {
        name: _told_apart(field, variant[name], against.get(name))
        for name, field in VARIANT_FIELDS.items()
        if variant.get(name) is not None
    }
    return ", ".join(f"α = {text}" if name == "alpha_int" else text for name, text in texts.items())


def _told_apart(field: Field, value: Any, other: Any) -> str:
    """As it is shown, or with every digit where rounding would hide that `other` differs."""
    if value != other and _shown(field, value) == _shown(field, other):
        return field.write(value)
    return _shown(field, value)


def _shown(field: Field, value: Any) -> str:
    return "" if value is None else field.show(value)


def _group(group: Values) -> str:
    given = [name for name in GROUP_FIELDS if group.get(name) is not None]
    return " × ".join(GROUP_FIELDS[name].write(group[name]) for name in given)
