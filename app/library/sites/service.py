"""Creating, changing and reading sites and their hazard curves."""

from collections.abc import Container, Sequence
from typing import Any

from app.core.errors import Invalid, NotFound
from app.core.language import figures
from app.core.language.catalog import _
from app.formats.hazard.found import MAX_VALUES
from app.formats.tables.table import listed
from app.library import entries
from app.library.models import Site
from app.library.sites import screening
from app.library.sites.chart import outline_of
from app.library.sites.curve_messages import note_message
from app.library.sites.curves import from_json
from app.library.sites.efehr_links import efehr_links, place_of
from app.library.sites.hazards import hazard_of
from app.library.sites.schemas import (
    MAX_CURVES,
    BranchRecord,
    HazardCurveRecord,
    HazardRecord,
    SiteChange,
    SiteEntry,
    SiteInput,
    SiteRecord,
)
from app.library.sites.stored import SiteData, StoredCurve
from app.platform.accounts.access import Access, Caller

Versions = Container[int] | None


def create(access: Access, given: SiteInput) -> Site:
    organisation_id = access.organisation(given.organisation_id)
    data = SiteData(ground=given.ground(), curves=_within_limits(from_json(given.curves)))
    return entries.create(
        access,
        Site,
        organisation_id=organisation_id,
        name=given.name,
        description=given.description,
        data=data.model_dump(mode="json") | given.place(),
    )


def require_editor(caller: Caller, site_id: int) -> Site:
    """Checks the right to edit a site before its files are read.

    Reading is slow, so it happens outside any transaction.
    """
    with caller.reading() as access:
        site = access.get(Site, site_id)
        access.require_editor(site.organisation_id)
        return site


def change(access: Access, site_id: int, given: SiteChange, versions: Versions = None) -> Site:
    site = entries.lock(access, Site, site_id, versions)
    data = site.data | {"ground": given.ground().model_dump(mode="json")} | given.place()
    return _replace(access, site, given, data)


def add_curves(
    access: Access,
    site_id: int,
    curves: Sequence[StoredCurve],
    *,
    replace: bool = False,
    versions: Versions = None,
) -> Site:
    """Adds curves to a site, all or none. An existing curve is replaced only with `replace`."""
    site = entries.lock(access, Site, site_id, versions)
    if not replace and (taken := replaced(site, curves)):
        raise replacing_question(taken)
    return _with_curves(access, site, merged(site, curves))


def replaced(site: Site, curves: Sequence[StoredCurve]) -> list[StoredCurve]:
    """The site's curves that these would replace."""
    kept = {curve.key: curve for curve in SiteData.of(site).curves}
    return [kept[curve.key] for curve in curves if curve.key in kept]


def replacing_question(taken: Sequence[StoredCurve]) -> Invalid:
    message = _(
        "The site has these curves already: %(names)s. Say whether to replace them.",
        names=listed([f"“{curve.label}”" for curve in taken], 5),
    )
    return Invalid.at("replace", message, "question")


def merged(site: Site, curves: Sequence[StoredCurve]) -> list[StoredCurve]:
    """The curves that the site would have with these. Raises Invalid if they are too many."""
    by_key = {curve.key: curve for curve in (*SiteData.of(site).curves, *curves)}
    return _within_limits(list(by_key.values()))


def remove_curve(access: Access, site_id: int, key: str, versions: Versions = None) -> Site:
    site = entries.lock(access, Site, site_id, versions)
    curve_of(site, key)
    return _with_curves(access, site, [c for c in SiteData.of(site).curves if c.key != key])


def curve_of(site: Site, key: str) -> StoredCurve:
    for curve in SiteData.of(site).curves:
        if curve.key == key:
            return curve
    raise NotFound


def _with_curves(access: Access, site: Site, curves: Sequence[StoredCurve]) -> Site:
    data = site.data | {"curves": [c.model_dump(mode="json") for c in curves]}
    return _replace(access, site, site, data)


def _replace(access: Access, site: Site, named: Site | SiteChange, data: dict[str, Any]) -> Site:
    site = entries.replace(
        access, Site, site.id, name=named.name, description=named.description, data=data
    )
    screening.follow(access, site)
    return site


def _within_limits(curves: Sequence[StoredCurve]) -> list[StoredCurve]:
    if len(curves) > MAX_CURVES or sum(curve.size for curve in curves) > MAX_VALUES:
        message = _(
            "A site holds %(curves)s curves besides branches, and %(values)s points in all, at "
            "most. Spread them over several sites.",
            curves=figures.number(MAX_CURVES),
            values=figures.number(MAX_VALUES),
        )
        raise Invalid.at("curves", message, "too_long")
    return sorted(curves, key=lambda curve: curve.order)


def record(site: Site) -> SiteRecord:
    data = SiteData.of(site)
    return SiteRecord(
        **dict(SiteEntry.model_validate(site)),
        **dict(data.ground),
        **dict(place_of(site)),
        efehr_links=efehr_links(site),
        curves=[curve_record(curve) for curve in data.curves],
    )


def curve_record(curve: StoredCurve, *, with_branches: bool = False) -> HazardCurveRecord:
    levels = rates = branches = None
    if curve.weights is None:
        levels, rates = (points.tolist() for points in curve.curves().points())
    elif with_branches:
        rows = curve.curves()
        branches = [
            BranchRecord(weight=weight, levels=x.tolist(), annual_rates=h.tolist())
            for row, weight in enumerate(curve.weights.array().tolist())
            for x, h in [rows.points(row)]
        ]
    return HazardCurveRecord(
        key=curve.key,
        measure=curve.measure,
        statistic=curve.statistic,
        fractile=curve.fractile,
        count=curve.count,
        levels=levels,
        annual_rates=rates,
        branches=branches,
        source=curve.source,
        notes=notes_on(curve),
    )


def notes_on(curve: StoredCurve) -> list[str]:
    return [*map(note_message, curve.dropped), *curve.notes]


def hazard_record(site: Site, measure: str) -> HazardRecord:
    found = hazard_of(site, measure, at="measure")
    outline = outline_of(found.hazard)
    return HazardRecord(
        measure=found.measure,
        label=found.label,
        is_approximation=found.is_approximation,
        levels=outline.levels,
        annual_rates=outline.mean,
        notes=list(found.notes),
    )
