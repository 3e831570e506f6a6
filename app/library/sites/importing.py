"""Imports hazard files as a site's curves. Every error names its file, row and column."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from app.core.errors import Invalid, InvalidTable, TooLarge
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.domain.arrays import Floats
from app.domain.hazard.cleaning import Cleaned, Quantity, clean
from app.domain.hazard.errors import CurveError
from app.domain.hazard.weights import branch_weights, fractile_weights
from app.formats.hazard.found import MAX_BRANCHES, MAX_VALUES, FoundCurve, HazardOptions
from app.formats.hazard.reading import HazardFile, errors_named_after, read_curves
from app.formats.tables.table import listed
from app.library.sites.curve_messages import error_message, refusing
from app.library.sites.curves import stored_curve
from app.library.sites.measures import LONGEST_PERIOD, measure_label, period_of, scale_of
from app.library.sites.schemas import MAX_CURVES, MAX_POINTS, HazardImportOptions
from app.library.sites.stored import StoredCurve

MAX_FILES = 100
MAX_BYTES = 20_000_000
"""The largest size of all files of one import together."""
_MAX_NOTES = 10


@dataclass(frozen=True)
class _FileCurve:
    file: HazardFile
    found: FoundCurve
    notes: Sequence[str]


def from_files(files: Sequence[HazardFile], options: HazardImportOptions) -> list[StoredCurve]:
    """Reads curves from files. Raises Unanswered if a question remains after `options`."""
    if not files:
        raise Invalid.at("file", _("Choose a file, or paste a table."), "missing")
    if len(files) > MAX_FILES or sum(len(file.content) for file in files) > MAX_BYTES:
        raise _too_large()
    groups: dict[tuple[object, ...], list[_FileCurve]] = defaultdict(list)
    for file, contents in read_curves(
        files, HazardOptions(**options.model_dump(exclude={"replace"}))
    ):
        for found in contents.curves:
            traits = found.traits
            fractile = traits.fractile if traits.statistic == "fractile" else None
            read = _FileCurve(file, found, contents.notes)
            groups[traits.measure, traits.statistic, fractile].append(read)
    _check_size(list(groups.values()))
    return [_stored(group) for group in groups.values()]


def _too_large() -> TooLarge:
    return TooLarge(
        _(
            "Send %(count)s files at most, of %(size)s MB together.",
            count=MAX_FILES,
            size=MAX_BYTES // 10**6,
        )
    )


def _check_size(groups: Sequence[Sequence[_FileCurve]]) -> None:
    widths = [max(len(read.found.levels) for read in group) for group in groups]
    sizes = [len(group) for group in groups]
    if (
        len(groups) > MAX_CURVES
        or max(widths) > MAX_POINTS
        or max(sizes) > MAX_BRANCHES
        or np.dot(widths, sizes) > MAX_VALUES
    ):
        message = _(
            "A site holds at most %(curves)s curves of %(points)s points each, %(branches)s "
            "branches in a measure, and %(values)s points in all.",
            curves=figures.number(MAX_CURVES),
            points=figures.number(MAX_POINTS),
            branches=figures.number(MAX_BRANCHES),
            values=figures.number(MAX_VALUES),
        )
        raise Invalid.at("file", message, "too_long")


def _stored(group: Sequence[_FileCurve]) -> StoredCurve:
    first, traits = group[0], group[0].found.traits
    measure, is_branches = traits.measure or "", traits.statistic == "branch"
    with errors_named_after(first.file):
        _check_names(first.found, measure)
    if len(group) > 1 and not is_branches:
        with errors_named_after(group[1].file):
            message = _(
                "This is a second curve in %(measure)s of the same statistic. Keep one, or add the "
                "files one by one and say what each holds.",
                measure=measure_label(measure),
            )
            raise InvalidTable([group[1].found.error(message)])
    files = listed(list(dict.fromkeys(read.file.name for read in group)), 3)
    notes = dict.fromkeys(note for read in group for note in read.notes)
    curve = stored_curve(
        measure,
        list(_cleaned(group, measure)),
        fractile=traits.fractile if traits.statistic == "fractile" else None,
        weights=_weights(group) if is_branches else None,
        source=" · ".join(filter(None, (files, shortened(first.found.location, 120)))),
        notes=list(notes)[:_MAX_NOTES],
    )
    units = dict.fromkeys(read.found.traits.unit or "g" for read in group)
    return curve.model_copy(update={"units": list(units)})


def _check_names(found: FoundCurve, measure: str) -> None:
    if (period_of(measure) or 0) > LONGEST_PERIOD:
        message = _("A period may be %(limit)s s at most.", limit=figures.exact(LONGEST_PERIOD))
        raise InvalidTable([found.error(message)])
    try:
        if found.traits.statistic == "fractile":
            fractile_weights([found.traits.fractile or 0.0])
    except CurveError as error:
        raise InvalidTable([found.error(error_message(error))]) from None


def _cleaned(group: Sequence[_FileCurve], measure: str) -> Iterator[Cleaned]:
    """Cleans the curves. Similar neighbours share one array, which makes a large tree fast."""

    def likeness(read: _FileCurve) -> tuple[object, ...]:
        traits = read.found.traits
        return id(read.file), len(read.found.levels), traits.quantity, traits.years

    for _likeness, run in groupby(group, likeness):
        alike = list(run)
        traits = alike[0].found.traits
        try:
            yield clean(
                np.array([read.found.levels for read in alike]),
                np.array([read.found.values for read in alike]),
                scale=scale_of(measure),
                quantity=Quantity(traits.quantity or ""),
                years=traits.years,
            )
        except CurveError as error:
            read = alike[error.curve or 0]
            with errors_named_after(read.file):
                raise InvalidTable([read.found.error(error_message(error), error.point)]) from None


def _weights(group: Sequence[_FileCurve]) -> Floats:
    given = [read.found.traits.weight for read in group]
    if not any(weight is not None for weight in given):
        return np.full(len(group), 1 / len(group))
    if None in given:
        read = group[given.index(None)]
        with errors_named_after(read.file):
            message = _("This branch has no weight, though others have.")
            raise InvalidTable([read.found.error(message)])
    with refusing("file"):
        return branch_weights(np.array(given))
