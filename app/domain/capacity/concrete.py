"""Yield and ultimate chord rotation of reinforced concrete members, without safety factors."""

import numpy as np

from app.domain.arrays import Floats
from app.domain.capacity.coefficients import Coefficients
from app.domain.capacity.members import Bending, Edition, Members, Shape

_LEAST_OMEGA = 0.01
LONGEST_SPAN_RATIO = 9


def hoop_effectiveness(
    *, width: Floats, depth: Floats, spacing: Floats, legs: Floats, cross_legs: Floats
) -> Floats:
    """α = (1 − s/(2b₀))(1 − s/(2h₀))(1 − Σbᵢ²/(6 b₀ h₀)) of a core b₀ by h₀.

    The `legs` along the load part the width evenly, and the `cross_legs` the depth.
    """
    gaps = 2 * width**2 / (legs - 1) + 2 * depth**2 / (cross_legs - 1)
    in_plan = np.maximum(0, 1 - gaps / (6 * width * depth))
    return _between_hoops(spacing, width) * _between_hoops(spacing, depth) * in_plan


def ring_effectiveness(*, diameter: Floats, spacing: Floats) -> Floats:
    """The same of a circular core, which is held all round."""
    return _between_hoops(spacing, diameter) ** 2


def _between_hoops(spacing: Floats, size: Floats) -> Floats:
    return np.maximum(0, 1 - spacing / (2 * size))


def concrete_modulus(fc: Floats, k: Coefficients) -> Floats:
    """Ec = 22,000 (fc/10)^0.3."""
    return k.concrete_modulus * (fc / 10) ** 0.3


def rectangular_bending(m: Members, k: Coefficients) -> Bending:
    """The bars yield or the concrete leaves its linear range, whichever comes first.

    After Panagiotakos and Fardis (2001).
    """
    d = m.effective_depth
    bd, delta = m.width * d, m.bar_offset / d
    es, ec = k.bar_modulus, concrete_modulus(m.fc, k)
    n = es / ec
    tension, compression, web = m.tension_area / bd, m.compression_area / bd, m.web_area / bd
    a0 = tension + compression + web
    b0 = tension + compression * delta + web * (1 + delta) / 2

    def neutral_axis(a: Floats, b: Floats) -> Floats:
        """NaN where tension leaves no concrete in compression."""
        return np.sqrt(np.where(b > 0, n**2 * a**2 + 2 * n * b, np.nan)) - n * a

    axial = m.axial_force / bd
    xi_steel = neutral_axis(a0 + axial / m.fy, b0 + axial / m.fy)
    xi_concrete = neutral_axis(a0 - axial / (1.8 * n * m.fc), b0)
    by_steel = m.fy / (es * (1 - xi_steel) * d)
    by_concrete = 1.8 * m.fc / (ec * xi_concrete * d)
    curvature = np.minimum(by_steel, by_concrete)
    xi = np.where(by_concrete < by_steel, xi_concrete, xi_steel)

    of_concrete = ec * xi**2 / 2 * ((1 + delta) / 2 - xi / 3)
    bars = (1 - xi) * tension + (xi - delta) * compression + web * (1 - delta) / 6
    moment = bd * d**2 * curvature * (of_concrete + es / 2 * (1 - delta) * bars)
    return Bending(
        yield_curvature=curvature,
        yield_moment=moment,
        peak_moment=np.maximum(moment, plastic_moment(m)),
        compression_depth=xi * d,
        ultimate_curvature=np.full(len(m), np.nan),
    )


def plastic_moment(m: Members) -> Floats:
    """Of a rectangle with all its concrete at fc or cracked, and all its bars at fy.

    Every neutral axis gives an upper bound, and the one in equilibrium gives the least. It lies
    above, among or below the bars, so three are enough to try.
    """
    top, bottom, z = m.bar_offset, m.effective_depth, m.lever_arm
    block, web = m.width * m.fc, m.web_area * m.fy
    faces = m.axial_force + (m.tension_area - m.compression_area) * m.fy
    axis = np.array(
        [
            np.clip((m.axial_force + m.bar_area * m.fy) / block, 0, top),
            np.clip((faces + web * m.depth / z) / (block + 2 * web / z), top, bottom),
            np.clip((m.axial_force - m.bar_area * m.fy) / block, bottom, m.depth),
        ]
    )
    above, below = axis - top, bottom - axis
    of_faces = m.fy * (m.compression_area * np.abs(above) + m.tension_area * np.abs(below))
    of_web = web * (above * np.abs(above) + below * np.abs(below)) / (2 * z)
    moments = block * axis**2 / 2 + of_faces + of_web + m.axial_force * (m.depth / 2 - axis)
    return np.asarray(moments.min(axis=0))


def yield_terms(
    m: Members, curvature: Floats, edition: Edition, k: Coefficients
) -> tuple[Floats, Floats, Floats]:
    """What flexure, the bars' slip and shear add to θy."""
    flexure = curvature * (m.shear_span + m.tension_shift * m.lever_arm) / 3
    slip = curvature * m.bar_diameter * m.fy / (8 * np.sqrt(m.fc))
    squat = m.depth / m.shear_span
    if edition == "2005":
        return flexure, slip, k.yield_shear_term * (1 + 1.5 * squat)
    shear = np.select(
        [m.is_circular, m.shape == Shape.HOLLOW],
        [0.0025 * (1 - np.minimum(1, 1 / (8 * squat))), 0.0011 * (1 + squat / 3)],
        0.0019 * (1 + squat / 1.6),
    )
    return flexure, slip, shear


def reinforcement_ratio(m: Members) -> Floats:
    """R = max(0.01, ω′)/max(0.01, ω). Web bars count as tension steel."""
    per_area = m.fy / (m.fc * m.width * m.effective_depth)
    compression = np.maximum(_LEAST_OMEGA, m.compression_area * per_area)
    return compression / np.maximum(_LEAST_OMEGA, (m.tension_area + m.web_area) * per_area)


def span_ratio(m: Members) -> Floats:
    """S = min(9, L_V/h)."""
    return np.minimum(LONGEST_SPAN_RATIO, m.shear_span / m.depth)


def hoop_ratio(m: Members) -> Floats:
    """ρsx = Asx/(bw s)."""
    return m.hoop_area / (m.web_width * m.hoop_spacing)


def confinement(m: Members) -> Floats:
    """c = α ρsx fyw/fc."""
    return m.confinement_effectiveness * hoop_ratio(m) * m.fyw / m.fc


def ultimate_rotation_2005(m: Members, k: Coefficients) -> Floats:
    """θu = 0.016 · 0.3^ν (R fc)^0.225 S^0.35 25^c 1.25^(100 ρd) of a rectangular section."""
    return (
        k.rotation_factor
        * k.axial_base**m.axial_ratio
        * (reinforcement_ratio(m) * m.fc) ** k.strength_exponent
        * span_ratio(m) ** k.span_exponent
        * k.confinement_base ** confinement(m)
        * k.diagonal_base ** (100 * m.diagonal_ratio)
        * np.where(m.is_wall, k.wall_factor, 1)
        / np.where(m.seismic_detailing, 1, k.detailing_divisor)
    )


def plastic_rotation_draft(m: Members, k: Coefficients) -> Floats:
    """θpl = 0.039 · 0.2^ν min(2, fc/25)^0.1 (S/2.5)^0.35 R^0.25 24^c of a rectangular section."""
    return (
        0.039
        * 0.2**m.axial_ratio
        * np.minimum(2, m.fc / 25) ** 0.1
        * (span_ratio(m) / 2.5) ** 0.35
        * reinforcement_ratio(m) ** k.draft_reinforcement_exponent
        * k.draft_confinement_base ** confinement(m)
        * np.where(m.seismic_detailing, 1, k.draft_detailing_factor)
    )


def hinge_length(m: Members, k: Coefficients) -> Floats:
    """Lpl = 0.1 L_V + 0.17 h + 0.24 d_bL fy/√fc unless it is given, and at most L_V."""
    slip = k.hinge_slip * m.bar_diameter * m.fy / np.sqrt(m.fc)
    length = k.hinge_span * m.shear_span + k.hinge_depth * m.depth + slip
    return np.minimum(m.shear_span, np.where(m.hinge_length > 0, m.hinge_length, length))


def hinge_rotation(m: Members, bending: Bending, k: Coefficients) -> Floats:
    """θpl = (φu − φy) Lpl (1 − Lpl/(2 L_V)) + Δθslip of a circular or hollow section."""
    length = hinge_length(m, k)
    plastic = np.maximum(0, bending.ultimate_curvature - bending.yield_curvature)
    return plastic * length * (1 - length / (2 * m.shear_span)) + m.slip_rotation


def rotations(
    m: Members, bending: Bending, edition: Edition, k: Coefficients
) -> tuple[Floats, Floats]:
    """θy and θu."""
    flexure, slip, shear = yield_terms(m, bending.yield_curvature, edition, k)
    at_yield = flexure + slip + shear
    if edition == "2005":
        rectangular = ultimate_rotation_2005(m, k)
    else:
        rectangular = at_yield + plastic_rotation_draft(m, k)
    others = at_yield + hinge_rotation(m, bending, k)
    return at_yield, np.where(m.is_rectangular, rectangular, others)
