"""What the user sees of hazard curves before they are added to a site."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from app.core.language import figures
from app.core.language.catalog import _
from app.domain.hazard.errors import CurveError
from app.formats.hazard.found import INTENSITY
from app.formats.tables.table import listed
from app.library.models import Site
from app.library.sites import service
from app.library.sites.chart import hazard_chart
from app.library.sites.curve_messages import error_message
from app.library.sites.hazards import hazard_from
from app.library.sites.measures import level_label, measure_label, unit_read
from app.library.sites.schemas import HazardCurvePreview
from app.library.sites.stored import SiteData, StoredCurve
from app.rendering.preview import MAX_CHARTS, Preview


def records(site: Site, curves: Sequence[StoredCurve]) -> list[HazardCurvePreview]:
    """The facts of each curve, in the site's order. Raises Invalid if the site cannot hold them."""
    service.merged(site, curves)
    taken = {curve.key for curve in service.replaced(site, curves)}
    return [_record(curve, curve.key in taken) for curve in _in_order(curves)]


def previews(site: Site, curves: Sequence[StoredCurve]) -> list[Preview]:
    """A preview for each measure."""
    read = {record.key: record for record in records(site, curves)}
    ground, shown = SiteData.of(site).ground, list[Preview]()
    is_amplified = bool(ground.amplification or ground.amplification_table)
    for measure, group in groupby(_in_order(curves), lambda curve: curve.measure):
        own, title = list(group), measure_label(measure)
        facts = [read[curve.key] for curve in own]
        notes = list(dict.fromkeys(note for record in facts for note in record.notes))
        if is_amplified and measure != INTENSITY:
            notes.append(_("The curves are shown without the site's amplification."))
        chart, warnings = None, []
        if replacing := [curve.kind_label for curve in own if read[curve.key].replaces]:
            names = listed(replacing, 10)
            warnings.append(
                _("This would replace only these curves of the site: %(names)s.", names=names)
            )
        try:
            if len(shown) < MAX_CHARTS:
                chart = hazard_chart(hazard_from(own), measure=title)
        except CurveError as error:
            warnings.append(error_message(error))
        shown.append(
            Preview(
                title=title, chart=chart, facts=_facts(own, facts), notes=notes, warnings=warnings
            )
        )
    return shown


def _in_order(curves: Sequence[StoredCurve]) -> list[StoredCurve]:
    return sorted(curves, key=lambda curve: curve.order)


def _record(curve: StoredCurve, replaces: bool) -> HazardCurvePreview:
    levels = curve.levels.array()
    return HazardCurvePreview(
        key=curve.key,
        measure=curve.measure,
        statistic=curve.statistic,
        fractile=curve.fractile,
        count=curve.count,
        points=int((np.diff(levels) > 0).sum(axis=-1).max()) + 1,
        units=[] if curve.measure == INTENSITY else curve.units or ["g"],
        highest_level=float(levels.max()),
        highest_rate=float(curve.rates.array().max()),
        replaces=replaces,
        source=curve.source,
        notes=service.notes_on(curve),
    )


def _facts(curves: Sequence[StoredCurve], read: Sequence[HazardCurvePreview]) -> dict[str, str]:
    """The facts of the curves of one measure."""
    measure, points = read[0].measure, sorted(record.points for record in read)
    units = dict.fromkeys(unit for record in read for unit in record.units)
    return {
        _("Intensity measure"): measure_label(measure),
        _("Curves"): figures.number(sum(record.count for record in read)),
        _("Statistic"): listed([curve.kind_label for curve in curves], 20),
        _("Points of a curve"): "–".join(map(figures.number, sorted({points[0], points[-1]}))),
        _("Unit"): "; ".join(map(unit_read, units)) or unit_read(None),
        _("Highest level"): level_label(max(record.highest_level for record in read), measure),
        _("Highest annual rate"): figures.scientific(max(record.highest_rate for record in read)),
        _("Source"): "; ".join(list(dict.fromkeys(record.source or "" for record in read))[:5]),
    }
