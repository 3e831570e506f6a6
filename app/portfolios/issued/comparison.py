"""What differs between the snapshot of an issued report and the building as it is now.

Only what the older snapshot holds is compared, so a field of a later release changes nothing.
"""

import math
from collections.abc import Iterator
from typing import Any

from app.assessments.labels import CONCERN_LABELS
from app.core.language import figures
from app.core.language.catalog import _
from app.portfolios.issued.snapshot import Snapshot
from app.portfolios.store.differences import Difference, Values, differences
from app.portfolios.store.follow_up import FOLLOW_UP
from app.portfolios.store.portfolio_fields import BASIS_FIELDS, PARAMETER_FIELDS
from app.portfolios.store.screening_fields import changed_settings
from app.portfolios.store.stages import StageAndDates

_NOT_PRINTED = {*StageAndDates.model_fields, *FOLLOW_UP, "alpha_before"}
"""The report does not show these, so they do not supersede it."""


def changed_values(then: Snapshot, now: Snapshot) -> list[Difference]:
    """The building's inputs, the settings and the verdict."""
    return [
        *_building(then["building"], now["building"]),
        *_settings(then["settings"], now["settings"]),
        *_verdict(then["verdict"], now["verdict"]),
    ]


def other_changes(then: Snapshot, now: Snapshot) -> list[str]:
    """In sentences, all that is too long to be shown side by side."""
    changes = [*_studies(then["studies"], now["studies"]), *_curve_set(then, now)]
    if _adopted(then) != _adopted(now):
        changes.append(_("The factors that were adopted from studies are no longer the same."))
    if not _is_same(then["site"], now["site"]):
        changes.append(_("The building's site or its hazard has changed."))
    # An issued report prints the author that was given for it, not the draft's.
    if not _is_same(then["details"] | {"author": now["details"]["author"]}, now["details"]):
        changes.append(_("The report's texts, pictures or chapters have been changed."))
    return changes


def _known(then: Any, now: Any) -> Any:
    """`now` without the keys that `then` lacks, at any depth."""
    if isinstance(then, dict) and isinstance(now, dict):
        return {key: _known(value, now.get(key)) for key, value in then.items()}
    if isinstance(then, list) and isinstance(now, list):
        return [*map(_known, then, now), *now[len(then) :]]
    return now


def _is_same(then: Any, now: Any) -> bool:
    """Another machine may calculate the last digits of a result differently."""
    if isinstance(then, dict) and isinstance(now, dict):
        return all(_is_same(value, now.get(key)) for key, value in then.items())
    if isinstance(then, list) and isinstance(now, list):
        return len(then) == len(now) and all(map(_is_same, then, now))
    if isinstance(then, float) and isinstance(now, float):
        return math.isclose(then, now, rel_tol=1e-9, abs_tol=1e-15)
    return bool(then == now)


def _building(then: Values, now: Values) -> list[Difference]:
    before = {name: value for name, value in then.items() if name not in _NOT_PRINTED}
    after = _known(before, now) | {
        "extra": now["extra"],  # its keys are the owner's headings, not fields
        "estimated": [name for name in now["estimated"] if name in then],
    }
    return differences(before, after)


def _settings(then: Values, now: Values) -> Iterator[Difference]:
    for name, field in PARAMETER_FIELDS.items():
        if name in then and then[name] != now[name]:
            before, after = field.write(then[name]), field.write(now[name])
            yield Difference(label=_(field.label), before=before, after=after)
    yield from changed_settings(then["screening"], now["screening"])


def _verdict(then: Values, now: Values) -> Iterator[Difference]:
    """A figure counts as it is shown, so that a rule which moves its last digits does not."""
    yield from differences(then, _known(then, now))
    before, after = _figures(then), _figures(now)
    for label, was in before.items():
        if was != after.get(label, was):
            yield Difference(label=label, before=was, after=after[label])


def _figures(verdict: Values) -> dict[str, str]:
    shown = {
        "α_min": figures.factor(verdict["alpha_min"]),
        "α_adm": figures.factor(verdict["alpha_adm"]),
        _("Limit cost"): figures.estimate(verdict["limit_cost"]),
        _("Concern"): _(CONCERN_LABELS[verdict["concern"]]) if verdict["concern"] else "",
    }
    for name, value in verdict["efficiencies"].items():
        label = _("Efficiency of “%(name)s”", name=name)
        shown[label] = "" if value is None else figures.efficiency(value)
    return shown


def _curve_set(then: Snapshot, now: Snapshot) -> Iterator[str]:
    """The built-in curves are rules: a correction to them counts if it changes the verdict."""
    old, new = then["curve_set"], now["curve_set"]
    entered = {key: c for key, c in old["curves"].items() if c and c["provenance"] == "entered"}
    if old["name"] != new["name"] or not _is_same(entered, new["curves"]):
        name = BASIS_FIELDS["curve_set"].show(new["name"])
        yield _("The portfolio now uses another curve set, “%(name)s”.", name=name)


def _adopted(snapshot: Snapshot) -> set[tuple[str | None, float, int | None]]:
    """Only those in use: an adoption stays on record after it has been undone."""
    building = snapshot["building"]
    in_use = {building["alpha_eff"], *(variant["alpha_int"] for variant in building["variants"])}
    return {
        (adoption["variant"], adoption["alpha"], adoption["study_id"])
        for adoption in snapshot["adoptions"]
        if adoption["alpha"] in in_use
    }


def _studies(then: list[Values], now: list[Values]) -> Iterator[str]:
    old, new = ({study["id"]: study for study in side} for side in (then, now))
    for key, study in (old | new).items():
        if key not in old:
            yield _("The study “%(name)s” has been added.", name=study["name"])
        elif key not in new:
            yield _("The study “%(name)s” has been deleted.", name=study["name"])
        else:
            yield from _study(old[key], study)


def _study(then: Values, now: Values) -> Iterator[str]:
    def differs(*keys: str) -> bool:
        return not all(_is_same(then[key], now[key]) for key in keys)

    name = now["name"]
    if differs("name"):
        yield _("The study “%(former)s” is now called “%(name)s”.", former=then["name"], name=name)
    if differs("inputs", "describes"):
        yield _("The study “%(name)s” has been changed.", name=name)
    elif differs("result"):
        yield _("The study “%(name)s” has another result.", name=name)
    elif differs("out_of_date") and now["out_of_date"]:
        yield _("The study “%(name)s” is now out of date.", name=name)
    elif differs("out_of_date"):
        yield _("The study “%(name)s” is no longer out of date.", name=name)
    if differs("set_aside") and now["set_aside"]:
        yield _(
            "The study “%(name)s” has been set aside: %(reason)s",
            name=name,
            reason=now["set_aside"],
        )
    elif differs("set_aside"):
        yield _("The study “%(name)s” counts again.", name=name)
    if differs("in_report") and now["in_report"]:
        yield _("The study “%(name)s” is now included in the report.", name=name)
    elif differs("in_report"):
        yield _("The study “%(name)s” is now left out of the report.", name=name)
