"""Runs N2 on the study's inputs. An implausible building is refused at the input to correct."""

from dataclasses import fields

import numpy as np

from app.core.errors import Invalid
from app.core.language import figures
from app.core.language.catalog import _
from app.domain.capacity.n2 import Oscillator, Push, PushError, PushProblem
from app.domain.hazard.spectrum import compliance_scales
from app.formats.pushover.reading import PushoverPoints, read_curve
from app.studies.pushover.inputs import PushoverInput
from app.studies.pushover.results import PushoverResult

CAPACITIES = (0.0002, 5.0)
STRENGTHS = (0.003, 5.0)
PERIODS = (0.03, 8.0)
"""The plausible ranges of displacement capacity in m, yield acceleration in g and period in s."""


def calculate(given: PushoverInput) -> PushoverResult:
    points = read_curve(
        given.curve,
        displacement_unit=given.displacement_unit,
        shear_unit=given.shear_unit,
        displacement_column=given.displacement_column,
        shear_column=given.shear_column,
        decimal_sign=given.decimal_sign,
        load_case=given.load_case,
    )
    masses, shape = np.array([(storey.mass, storey.shape) for storey in given.storeys]).T
    limit = None if given.displacement_capacity is None else given.displacement_capacity / 1000
    try:
        push = Push.of(
            points.displacements, points.shears, capacity=limit, fall=given.strength_fall
        )
        oscillator = Oscillator.of(push, masses, shape)
    except PushError as error:
        raise _refusal(error, points) from None
    capacity, spectrum = float(push.displacements[-1]), given.spectrum
    _check_plausible(capacity, oscillator)
    design = capacity / given.capacity_factor
    return PushoverResult(
        alpha=oscillator.compliance(spectrum, design),
        displacements=push.displacements.tolist(),
        shears=push.shears.tolist(),
        columns=points.columns,
        notes=points.notes,
        offset=push.offset,
        limit=push.limit,
        recovers=push.recovers,
        capacity=capacity,
        design_capacity=design,
        roof_target=oscillator.participation * oscillator.target(spectrum),
        **vars(oscillator),
        yield_displacement=oscillator.yield_displacement,
        period=oscillator.period,
        acceleration=float(spectrum(oscillator.period)),
        strength_ratio=oscillator.strength_ratio(spectrum),
        bearable_ratio=oscillator.bearable_ratio(spectrum, design),
    )


def scales(given: PushoverInput, result: PushoverResult) -> dict[str, float]:
    oscillator = Oscillator(**result.model_dump(include={each.name for each in fields(Oscillator)}))
    return compliance_scales(
        given.spectrum,
        given.zone_acceleration,
        lambda other: oscillator.compliance(other, result.design_capacity) / result.alpha,
    )


def _refusal(error: PushError, points: PushoverPoints) -> Invalid:
    match error.problem:
        case PushProblem.BEYOND_THE_CURVE:
            end = figures.significant(1000 * float(np.abs(points.displacements).max()), 4)
            message = _("This lies beyond the curve, which ends at %(end)s mm.", end=end)
            return Invalid.at("displacement_capacity", message, error.problem)
        case PushProblem.TURNS_BACK:
            message = _(
                "The curve turns back in row %(row)s. Give one push in one direction.",
                row=points.lines[error.point or 0],
            )
        case PushProblem.CYCLIC:
            message = _(
                "The curve is unloaded in row %(row)s and loaded again: it is cyclic, or holds "
                "several pushes. Give one push in one direction, or the envelope of the cycles.",
                row=points.lines[error.point or 0],
            )
        case PushProblem.STIFFENS:
            message = _(
                "This curve grows stiffer on its way to the peak, so it has no yield point. Are "
                "its columns the other way round?"
            )
        case PushProblem.NO_CURVE:
            message = _("The base shear must rise as the displacement grows.")
    return Invalid.at("curve", message, error.problem)


def _check_plausible(capacity: float, oscillator: Oscillator[float]) -> None:
    if not CAPACITIES[0] <= capacity <= CAPACITIES[1]:
        message = _(
            "In this unit the roof would fail at %(metres)s m. Check it.",
            metres=figures.significant(capacity),
        )
        raise Invalid.at("displacement_unit", message, "implausible")
    if not STRENGTHS[0] <= oscillator.yield_acceleration <= STRENGTHS[1]:
        message = _(
            "In this unit the building would yield at %(strength)s g. Check it, and that the "
            "masses are in tonnes.",
            strength=figures.significant(oscillator.yield_acceleration),
        )
        raise Invalid.at("shear_unit", message, "implausible")
    if not PERIODS[0] <= oscillator.period <= PERIODS[1]:
        message = _(
            "The period would be %(period)s s. Check both units, and the masses.",
            period=figures.significant(oscillator.period),
        )
        raise Invalid.at("displacement_unit", message, "implausible")
