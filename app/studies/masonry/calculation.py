"""Runs the method on a study's inputs. Numba is loaded with this module, so import it on use."""

import math
from functools import partial

import numpy as np

from app.domain.hazard.spectrum import CodeSpectrum, compliance_scales
from app.domain.masonry.model import Cases, Model
from app.domain.masonry.search import search
from app.studies.masonry.inputs import MasonryInput
from app.studies.masonry.modelling import model_of, refusing, spans_of
from app.studies.masonry.records import Records
from app.studies.masonry.results import MasonryResult, MeasureSearch, MeasureSet, SpanOutcome


def calculate(
    given: MasonryInput, *, with_search: bool = True, with_scales: bool = False
) -> MasonryResult:
    """Raises Invalid, at the wall, storey or measure that the method does not cover."""
    spans = spans_of(given)
    with refusing(given):
        model = model_of(given, spans)
        cases = model.assess(np.tile(model.applied, (len(spans), 1)), np.arange(len(spans)))
        found = _search(given, model) if with_search and not model.applied.all() else None
    factors = cases.under(given.spectrum)
    records = Records(given, cases, factors)
    alphas, in_plane, blocks = factors.alpha.tolist(), factors.in_plane.tolist(), records.blocks()
    displacements, shears = records.curve()
    ratio = partial(_ratio, cases, alphas[0])
    return MasonryResult(
        alpha=alphas[0],
        in_plane_alpha=in_plane[0],
        out_of_plane_alpha=blocks[0].alpha if blocks else None,
        rotation=math.degrees(model.layout.frame.rotation),
        pushes=records.pushes(),
        blocks=blocks,
        shear_spans=[
            SpanOutcome(shear_span=span, in_plane_alpha=least_push, alpha=alpha)
            for span, least_push, alpha in zip(spans, in_plane, alphas, strict=True)
        ],
        walls=records.walls(),
        storeys=records.storeys(),
        outside_tests=records.outside_tests(),
        open_storeys=[storey + 1 for storey in model.layout.open_storeys()],
        overloaded_storeys=[storey + 1 for storey in model.loads.overloaded_storeys()],
        displacements=displacements,
        shears=shears,
        search=found,
        scales=compliance_scales(given.spectrum, given.zone_acceleration, ratio)
        if with_scales
        else {},
    )


def _ratio(cases: Cases, alpha: float, other: CodeSpectrum) -> float:
    return float(cases.under(other).alpha[0]) / alpha


def _search(given: MasonryInput, model: Model) -> MeasureSearch:
    found = search(model, given.spectrum)
    frontier = [
        MeasureSet(
            measures=[given.measures[at].name for at in choice.measures],
            cost=choice.cost,
            alpha=choice.alpha,
        )
        for choice in found.choices
    ]
    return MeasureSearch(frontier=frontier, sets_tried=found.tried, is_complete=found.is_complete)
