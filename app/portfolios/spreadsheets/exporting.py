"""A portfolio as a table: a row for each variant, with inputs that import again, and results."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from itertools import chain
from typing import Any

import numpy as np

from app.assessments.batch import Basis, calculate_values, objections_by_row, screen
from app.assessments.results import STATUSES, ZONES
from app.core.fields import Day
from app.core.language.catalog import N_, _
from app.domain.arrays import NONE, Flags, Floats, Indices
from app.domain.assessment.advice import (
    Advice,
    building_advice,
    depends_on_curves,
    merged,
    variant_advice,
)
from app.domain.assessment.assess import Assessments
from app.domain.assessment.objections import with_objections
from app.domain.assessment.zones import Zone
from app.domain.screening.priority import CONCERNS, Screenings
from app.formats.table_writing import Cell, Extension, Sheet, write_csv, write_xlsx
from app.platform.accounts.access import Access
from app.portfolios.spreadsheets import origins
from app.portfolios.spreadsheets.reading import COLUMNS, RESULT_PREFIX
from app.portfolios.spreadsheets.reading.columns import VARIANT_PREFIX
from app.portfolios.spreadsheets.reading.export_marks import MARKS, estimates_text, settings_text
from app.portfolios.spreadsheets.reading.own_columns import header_of
from app.portfolios.store import evidence, listing
from app.portfolios.store.listing import BATCH
from app.portfolios.store.models import Building, Portfolio
from app.portfolios.store.portfolios import basis_of
from app.portfolios.store.results import codes
from app.portfolios.store.states import STATE, State

Header = Callable[[str], str]
"""Gives the header of a column from its name: `heading` for words, or `str` for the name itself."""

_OF_VARIANT = [name for name in COLUMNS if name.startswith(VARIANT_PREFIX)]
_OF_BUILDING = [name for name in COLUMNS if name not in _OF_VARIANT]
INPUTS = (*_OF_BUILDING, *_OF_VARIANT)

_BUILDING_RESULTS = {
    "zone": N_("The building's zone."),
    "limit_cost": N_("The most that a retrofit to 1.0 may cost, in CHF."),
    "required_variant": N_("The variant that the code requires."),
    "recommended_variant": N_("The variant that is recommended."),
    "depends_on_curves": N_("Whether the standard's own curves could give another verdict."),
    "warnings": N_("Warnings about the building."),
    "curve_set": N_("The curves on which the results rest."),
    "casualty_risk": N_("The screening's yearly risk of death for one person. It is no verdict."),
    "casualty_risk_low": N_("The low end of that risk's range."),
    "casualty_risk_high": N_("The high end of that risk's range."),
    "priority": N_("The screening's order of unverified buildings: the highest comes first."),
    "concern": N_("The screening's concern about an unverified building: high, medium or low."),
}
_VARIANT_RESULTS = {
    "variant_status": N_("The verdict on this row's variant."),
    "efficiency": N_("Empty if the variant is not judged by it, or gains at no extra cost."),
    "efficiency_low": N_("The efficiency at the low end of the curves' tolerances."),
    "efficiency_high": N_("The efficiency at the high end of the curves' tolerances."),
    "variant_warnings": N_("Warnings about this row's variant."),
}
RESULTS = {
    RESULT_PREFIX + name: meaning
    for name, meaning in (_BUILDING_RESULTS | _VARIANT_RESULTS).items()
}
"""Each result column with its meaning."""


def export(
    access: Access,
    portfolio: Portfolio,
    filters: listing.Filters,
    extension: Extension,
    header: Header = str,
) -> bytes:
    basis = basis_of(access, portfolio)
    query = listing.query(access, portfolio, filters)
    own = list(portfolio.own_columns)
    stored = access.session.connection().execute(
        query.with_only_columns(*(getattr(Building, name) for name in STATE), Building.id),
        execution_options={"yield_per": BATCH},
    )
    prefix = origins.prefix_of(portfolio)
    headers = [*map(header, INPUTS), *map(header_of, own), *map(header, RESULTS), *MARKS]
    with stored:
        batches = (_rows(access, batch, basis, prefix, own) for batch in stored.partitions())
        return write(extension, (headers, chain.from_iterable(batches)))


def write(extension: Extension, buildings: Sheet, columns: Sheet | None = None) -> bytes:
    """Write the table as a file. Only a workbook gets the sheet that explains the columns."""
    if extension == "csv":
        return write_csv(*buildings)
    return write_xlsx({_("Buildings"): buildings} | ({_("Columns"): columns} if columns else {}))


def input_rows(state: State) -> list[list[Cell]]:
    """A building's inputs as a row for each variant, or as one row if it has none.

    Every row repeats the building's values, so that the table can be sorted.
    """
    own = [state[name] for name in _OF_BUILDING]
    for index, convert in _CONVERSIONS:
        own[index] = convert(own[index]) if own[index] else None
    return [own + list(map(variant.get, _VARIANT_KEYS)) for variant in state["variants"] or [{}]]


_VARIANT_KEYS = [name.removeprefix(VARIANT_PREFIX) for name in _OF_VARIANT]
_CONVERSIONS: list[tuple[int, Callable[[Any], Cell]]] = [
    *(
        (_OF_BUILDING.index(name), COLUMNS[name].write)
        for name in ("occupancy_groups", "weaknesses", "floors", "estimated")
    ),
    *(
        (index, date.fromisoformat)
        for index, name in enumerate(_OF_BUILDING)
        if isinstance(COLUMNS[name], Day)
    ),
]


def _rows(
    access: Access, batch: Sequence[Any], basis: Basis, prefix: str, own: Sequence[str]
) -> Iterator[list[Cell]]:
    """Each row of the `batch` holds a building's state, and then its id.

    `prefix` is that of the marks of origin, and `own` has the headings of the own columns.
    """
    states = [dict(zip(STATE, row, strict=False)) for row in batch]
    result = calculate_values(states, basis)
    known = evidence.load(access, {row.id: row.built_variant for row in batch})
    objections = objections_by_row(states, known, result)
    warnings = with_objections(building_advice(result), objections, len(states))
    variant_warnings = variant_advice(result)
    on_curves = depends_on_curves(merged(result, warnings, variant_warnings))
    names = [variant["name"] for state in states for variant in state["variants"]]
    columns = _building_results(result, names, warnings, on_curves)
    columns |= _screening_results(screen(states, known, result, basis), result)
    of_buildings = zip(*map(columns.__getitem__, _BUILDING_RESULTS), strict=True)
    of_variants = _variant_results(result, variant_warnings)
    without = (None,) * len(_VARIANT_RESULTS)
    settings = settings_text(basis)
    for stored, state, of_building in zip(batch, states, of_buildings, strict=True):
        texts = list(map(state["extra"].get, own))
        marks = estimates_text(state), settings, f"{prefix}{stored.id}"
        for row in input_rows(state):
            of_variant = next(of_variants) if state["variants"] else without
            yield [*row, *texts, *of_building, *of_variant, *marks]


def _building_results(
    result: Assessments, names: Sequence[str], warnings: Mapping[Advice, Flags], on_curves: Flags
) -> dict[str, Sequence[Cell]]:
    def named(chosen: Indices) -> list[str | None]:
        return [None if index == NONE else names[index] for index in chosen.tolist()]

    return {
        "zone": [ZONES[zone] for zone in result.zone.tolist()],
        "limit_cost": np.floor(result.limit_cost).tolist(),
        "required_variant": named(result.required),
        "recommended_variant": named(result.recommended),
        "depends_on_curves": on_curves.tolist(),
        "warnings": codes(warnings),
        "curve_set": [result.curves.name] * len(result.buildings),
    }


def _screening_results(screenings: Screenings, result: Assessments) -> dict[str, Sequence[Cell]]:
    """Empty where a building is not screened. A verified one has no priority and no concern."""
    known = screenings.is_screened
    is_open = known & (result.zone == Zone.UNVERIFIED)

    def rounded(values: Floats, shown: Flags) -> list[float | None]:
        return [
            float(f"{v:.3g}") if ok else None for v, ok in zip(values.tolist(), shown, strict=True)
        ]

    low, high = screenings.casualty_risk_range
    concerns = zip(screenings.concern.tolist(), is_open, strict=True)
    return {
        "casualty_risk": rounded(screenings.casualty_risk, known),
        "casualty_risk_low": rounded(low, known),
        "casualty_risk_high": rounded(high, known),
        "priority": rounded(screenings.priority, is_open),
        "concern": [CONCERNS[level] if ok else None for level, ok in concerns],
    }


def _variant_results(
    result: Assessments, warnings: Mapping[Advice, Flags]
) -> Iterator[tuple[Cell, ...]]:
    judgement, worth = result.judgement, result.judgement.total
    known = judgement.judged & np.isfinite(worth.efficiency)

    def rounded(efficiency: Floats) -> list[float | None]:
        """Round to two decimals, but never up to 1."""
        values = np.minimum(efficiency.round(2), np.where(efficiency < 1, 0.99, np.inf))
        return [v if ok else None for v, ok in zip(values.tolist(), known.tolist(), strict=True)]

    columns: dict[str, Sequence[Cell]] = {
        "variant_status": [STATUSES[status] for status in judgement.status.tolist()],
        "efficiency": rounded(worth.efficiency),
        "efficiency_low": rounded(worth.efficiency_low),
        "efficiency_high": rounded(worth.efficiency_high),
        "variant_warnings": codes(warnings),
    }
    return zip(*map(columns.__getitem__, _VARIANT_RESULTS), strict=True)
