"""The rule that a building's factor, variants, stage and built variant agree.

The writer applies it to every edit, import and undo. It judges what changes, so a state that an
earlier release stored stays as it is until somebody changes that part of it.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from app.assessments.schemas import MAX_VARIANTS
from app.core.errors import FieldError, Invalid
from app.core.language import figures
from app.core.language.catalog import _
from app.portfolios.store.consequences import Code, Consequence
from app.portfolios.store.stages import DATE_OF_STAGE, STAGE_LABELS
from app.portfolios.store.states import State, StoredBuilding

Variant = Mapping[str, Any]
_Said = Iterator[tuple[Code, str]]


def reconcile(building: StoredBuilding, new: State) -> list[Consequence]:
    """Make the `new` state agree with itself, in place, and say what that means."""
    old = building.state
    said = list(_retrofit(old, new)) if old["built_variant"] or old["stage"] == "done" else []
    if old["egid"] and new["egid"] not in (None, old["egid"]):
        message = _(
            "The EGID changes from %(old)s to %(new)s, while the studies and the history stay. If "
            "this is another building, add it under a reference of its own instead.",
            old=old["egid"],
            new=new["egid"],
        )
        said.append(("egid_changed", message))
    return [consequence(building, code, message) for code, message in said]


def consequence(building: StoredBuilding, code: Code, message: str) -> Consequence:
    names = {key: building.state[key] for key in ("reference", "name")}
    return Consequence(building_id=building.id, code=code, message=message, **names)


def contradiction(state: State, old: State | None = None) -> FieldError | None:
    """What speaks against the state's built variant. `old` is the state that it replaces."""
    if (name := state["built_variant"]) is None:
        return None
    if (built := _variant(state, name)) is None:
        message = _("“%(name)s” is marked as built, but there is no such variant.", name=name)
        return FieldError(("built_variant",), message)
    alpha, before = state["alpha_eff"], state["alpha_before"]
    if old and not old["built_variant"] and before is None:
        before = old["alpha_eff"]
    if alpha is None or (before is not None and alpha <= before < built["alpha_int"]):
        message = _(
            "“%(name)s” is marked as built, but the compliance factor is no higher than before "
            "the work.",
            name=name,
        )
        return FieldError(("alpha_eff",), message)
    if _stage_denies_work(state):
        message = _("“%(name)s” is marked as built, but the stage is not “Done”.", name=name)
        return FieldError(("stage",), message)
    return None


def renamed_variants(before: Sequence[Variant], after: Sequence[Variant]) -> dict[str, str]:
    """The new name of each renamed variant. It is known by its factor and its cost, or by one."""
    gone, new, names = list(before), list(after), {}
    numbers = ("alpha_int", "cost")
    for same in (("name", *numbers), numbers, ("name",), ("alpha_int",), ("cost",)):
        for old in list(gone):
            if twin := next((v for v in new if all(v[key] == old[key] for key in same)), None):
                names[old["name"]] = twin["name"]
                gone.remove(old)
                new.remove(twin)
    return {old: name for old, name in names.items() if old != name}


def _retrofit(old: State, new: State) -> _Said:
    name = old["built_variant"]
    renamed = renamed_variants(old["variants"], new["variants"]).get(name, name)
    is_still_built = new["built_variant"] in (name, renamed)
    was, now = _variant(old, name), _variant(new, renamed)
    keeps_factor = is_still_built and new["alpha_eff"] and new["alpha_eff"] == old["alpha_eff"]
    if keeps_factor and was and now and now["alpha_int"] < was["alpha_int"]:
        new["alpha_eff"] = min(new["alpha_eff"], now["alpha_int"])  # it is the building as it is
    if _is_taken_back(old, new):
        yield "retrofit_taken_back", _take_back(old, new)
        return
    if is_still_built and renamed != name:
        new["built_variant"] = renamed
        message = _(
            "The built variant “%(old)s” is renamed to “%(new)s”. It stays built, and its studies "
            "follow it.",
            old=name,
            new=renamed,
        )
        yield "built_variant_renamed", message
    elif is_still_built and was and not now:
        if len(new["variants"]) >= MAX_VARIANTS:
            message = _("Give at most %(max_length)s entries.", max_length=MAX_VARIANTS - 1)
            raise Invalid.at("variants", message)
        new["variants"] = [*new["variants"], was]
        message = _(
            "“%(name)s” has been built, so it cannot be removed. It stays among the variants.",
            name=name,
        )
        yield "built_variant_kept", message
    if _is_lowered(old, new) and name and not is_still_built:
        message = _(
            "“%(name)s” no longer counts as built, but “%(other)s” does. The compliance factor "
            "falls from %(old)s to %(new)s.",
            name=name,
            other=new["built_variant"],
            old=_factor(old),
            new=_factor(new),
        )
        yield "factor_lowered", message
    elif _is_lowered(old, new) and (new["built_variant"] or new["stage"] == "done"):
        message = _(
            "The work stays recorded as done, but the compliance factor falls from %(old)s to "
            "%(new)s. That is right only if the new factor describes the building after the work.",
            old=_factor(old),
            new=_factor(new),
        )
        yield "factor_lowered", message


def _is_lowered(old: State, new: State) -> bool:
    return None not in (old["alpha_eff"], new["alpha_eff"]) and new["alpha_eff"] < old["alpha_eff"]


def _is_taken_back(old: State, new: State) -> bool:
    before = old["alpha_before"]
    if _is_lowered(old, new) and before is not None and new["alpha_eff"] <= before:
        return True
    if old["built_variant"] is None:  # the work was recorded only by its stage and its factor
        return _is_lowered(old, new) and new["stage"] != "done"
    return (
        new["built_variant"] is None
        or (new["alpha_eff"] is None and old["alpha_eff"] is not None)
        or (new["stage"] != old["stage"] and _stage_denies_work(new))
    )


def _stage_denies_work(state: State) -> bool:
    """After one variant is built, a stronger one may be planned. `to_verify` is no stage given."""
    if state["stage"] in ("planned", "in_work"):
        return all(v["alpha_int"] <= (state["alpha_eff"] or 0) for v in state["variants"])
    return bool(state["stage"] == "verified")


def _take_back(old: State, new: State) -> str:
    if new["alpha_eff"] == old["alpha_eff"]:
        new["alpha_eff"] = old["alpha_before"]
    new |= {"built_variant": None, "alpha_before": None, "done_on": None}
    if new["alpha_eff"] is None:
        new["stage"] = "to_verify"
    elif new["stage"] in ("done", "to_verify"):
        dated = (stage for stage in ("in_work", "planned") if new[DATE_OF_STAGE[stage]])
        new["stage"] = next(dated, "verified")
    message = _(
        "The retrofit is taken back: the compliance factor goes from %(old)s to %(new)s, and the "
        "stage becomes “%(stage)s”.",
        old=_factor(old),
        new=_factor(new),
        stage=_(STAGE_LABELS[new["stage"]]),
    )
    if name := old["built_variant"]:
        return " ".join([message, _("“%(name)s” no longer counts as built.", name=name)])
    return message


def _variant(state: State, name: str | None) -> Variant | None:
    return next((variant for variant in state["variants"] if variant["name"] == name), None)


def _factor(state: State) -> str:
    return "–" if state["alpha_eff"] is None else figures.factor(state["alpha_eff"])
