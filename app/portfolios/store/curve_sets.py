"""Storing curve sets, and completing them with the built-in curves."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from sqlalchemy import select

from app.core.errors import Conflict, Invalid
from app.core.language import figures
from app.core.language.catalog import _, ngettext
from app.core.text_folding import in_name_order
from app.domain.assessment.curves import RISK_CURVES, Curve, CurveSet, built_in_curves
from app.domain.provenance import Provenance
from app.platform.accounts.access import Access
from app.portfolios.store.contents_schemas import CountedPart, Deletion
from app.portfolios.store.curve_set_schemas import (
    CURVES,
    CodeCurveRecord,
    CurveSetInput,
    CurveSetRecord,
)
from app.portfolios.store.models import Portfolio, StoredCurveSet

_IS_DELETED = Portfolio.deleted_at.is_not(None)
_KEPT = ("name", "source", "curves")


def create(access: Access, given: CurveSetInput) -> StoredCurveSet:
    organisation_id = access.organisation(given.organisation_id)
    taken = [stored.name for stored in list_all(access, organisation_id)]
    if given.name in (*taken, built_in_curves().name):
        raise Invalid.at("name", _("Another curve set has this name."), "duplicate")
    stored = StoredCurveSet(
        organisation_id=organisation_id,
        name=given.name,
        source=given.source,
        curves=given.entered(),
    )
    access.session.add(stored)
    access.session.flush()
    return stored


def list_all(access: Access, organisation_id: int | None = None) -> list[StoredCurveSet]:
    query = access.select(StoredCurveSet)
    if organisation_id is not None:
        query = query.where(StoredCurveSet.organisation_id == organisation_id)
    return in_name_order(access.session.scalars(query))


def delete(access: Access, curve_set_id: int) -> None:
    stored = access.get(StoredCurveSet, curve_set_id)
    if obstacle := deletion(access, stored).obstacle:
        raise Conflict(obstacle)
    users = select(Portfolio).where(Portfolio.curve_set_id == stored.id, _IS_DELETED)
    for portfolio in access.session.scalars(users.with_for_update()):
        portfolio.curve_set_id = None
        portfolio.deleted_curve_set = {name: getattr(stored, name) for name in _KEPT}
    access.session.flush()
    access.session.delete(stored)


def bring_back(access: Access, portfolio: Portfolio) -> None:
    """Give a restored portfolio its curve set again, if that was deleted after it."""
    if (kept := portfolio.deleted_curve_set) is None:
        return
    present = {each.name: each for each in list_all(access, portfolio.organisation_id)}
    for number in itertools.count(1):
        name = kept["name"] if number == 1 else f"{kept['name']} ({number})"
        stored = present.get(name) or StoredCurveSet(
            organisation_id=portfolio.organisation_id, **kept | {"name": name}
        )
        if (stored.source, stored.curves) == (kept["source"], kept["curves"]):
            break
    access.session.add(stored)
    access.session.flush()
    portfolio.curve_set_id, portfolio.deleted_curve_set = stored.id, None


def deletion(access: Access, stored: StoredCurveSet) -> Deletion:
    access.require_member(stored.organisation_id)
    users = select(Portfolio.id, Portfolio.name).where(
        Portfolio.curve_set_id == stored.id, ~_IS_DELETED
    )
    obstacles = [
        _("The portfolio “%(name)s” uses this curve set.", name=user.name)
        for user in in_name_order(access.session.execute(users))
    ]
    count = sum(map(bool, stored.curves.values()))
    text = ngettext("%(num)s curve that was entered", "%(num)s curves that were entered", count)
    return Deletion(
        goes_along=[CountedPart(kind="curves", count=count, text=text)],
        remarks=[_("This cannot be undone.")],
        obstacle=" ".join(obstacles) or None,
    )


def curves_of(stored: StoredCurveSet | None) -> CurveSet:
    return built_in_curves() if stored is None else complete(stored.name, stored.curves)


def complete(name: str, entered: Mapping[str, Mapping[str, Any]]) -> CurveSet:
    """The built-in set with the entered curves in place of its own."""
    built_in = built_in_curves()
    curves: dict[str, Any] = {
        key: _curve(given, getattr(built_in, key)) for key, given in entered.items() if given
    }
    return replace(built_in, name=name, **curves)


def _curve(given: Mapping[str, Any], built_in: Curve | None) -> Curve:
    x, y = zip(*given["points"], strict=True) if "points" in given else ((), ())
    # The built-in points do not become the standard's by being typed in again.
    if built_in and (x, y) in (((), ()), (built_in.x, built_in.y)):
        return replace(built_in, tolerance=given.get("tolerance", built_in.tolerance))
    return Curve(x=x, y=y, tolerance=given.get("tolerance", 0), provenance=Provenance.ENTERED)


def curve_warnings(curves: CurveSet) -> dict[str, list[str]]:
    """Warnings about entered curves that are allowed, but look like a typing error."""
    found = {name: list(_doubts(name, getattr(curves, name))) for name in CURVES}
    return {name: messages for name, messages in found.items() if messages}


def _doubts(name: str, curve: Curve | None) -> Iterator[str]:
    if curve is None or curve.provenance is not Provenance.ENTERED:
        return
    if name not in RISK_CURVES:
        if np.any(np.diff(curve.y) < 0):
            yield _("This curve falls somewhere, though a longer life justifies more work.")
        return
    start = 0.4 if name.startswith("infrastructure") else 0.25
    if curve.x[0] > start or curve.x[-1] < 1:
        yield _(
            "The points run from α = %(first)s to %(last)s. Beyond them the curve is flat, so a "
            "retrofit removes no risk there.",
            first=figures.factor(curve.x[0]),
            last=figures.factor(curve.x[-1]),
        )
    if built_in := getattr(built_in_curves(), name):
        ends = np.array([1.0, 0.4])
        drop, published = np.diff(curve(ends))[0], np.diff(built_in(ends))[0]
        if not 0.5 <= drop / published <= 2:
            yield _(
                "From 0.40 to 1.00 this curve drops by %(drop)s; Duvernay (2021) prints "
                "%(published)s. Check the unit.",
                drop=figures.scientific(drop, 2),
                published=figures.scientific(published, 2),
            )


def record(stored: StoredCurveSet | None) -> CurveSetRecord:
    curves = curves_of(stored)

    def of(curve: Curve | None) -> CodeCurveRecord | None:
        if curve is None:
            return None
        points = list(zip(curve.x, curve.y, strict=True))
        return CodeCurveRecord(
            points=points, tolerance=curve.tolerance, provenance=curve.provenance
        )

    return CurveSetRecord(
        id=stored.id if stored else None,
        organisation_id=stored.organisation_id if stored else None,
        name=curves.name,
        source=stored.source if stored else None,
        created_at=stored.created_at if stored else None,
        curves={name: of(getattr(curves, name)) for name in CURVES},
        warnings=curve_warnings(curves),
    )
