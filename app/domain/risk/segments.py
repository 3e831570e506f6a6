"""∫ P |dH| over the segments of curves on which ln H is linear, for each kind of fragility.

`axis` and `log_rates` hold the segments' ends, a row for each pair. Segments may have no width.
"""

import math

import numpy as np

from app.domain.arrays import Floats
from app.domain.hazard.curves import Scale
from app.domain.hazard.rows import ratio
from app.domain.risk.fragility import Fragility, Lognormal

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)


def closed_form(axis: Floats, log_rates: Floats, fragility: Lognormal) -> Floats:
    """Exact for a lognormal fragility in g.

    By parts it is [−H Φ(z)] + ∫ H φ(z) dz. With s = kβ on a segment of slope k, the last is

        H₀ exp(s z₀ + s²/2) (Φ(z₁ + s) − Φ(z₀ + s)),

    whose first factor overflows on a steep segment. So each Φ is written as its nearer limit, 0 or
    1, and a rest, which with that factor is H φ(z) times Mills' ratio at |z + s|: never above H.
    The limits cancel, except where z + s changes sign, and there the exponent is negative.
    """
    from scipy.special import erfcx, ndtr

    # Arrays run over point, grade and pair. z and s are divided by √2, as erfcx takes them.
    u, log_h = (np.ascontiguousarray(a.T)[:, None] for a in (axis, log_rates))
    beta = np.ascontiguousarray(fragility.betas.T) / math.sqrt(2)
    z = (u - np.log(fragility.medians.T)) / (2 * beta)
    s = ratio(log_h[:-1] - log_h[1:], u[1:] - u[:-1]) * beta
    density = np.exp(np.maximum(log_h - z * z, -700))
    start, end = z[:-1] + s, z[1:] + s
    parts = np.copysign(erfcx(np.abs(start)), start) * density[:-1]
    parts -= np.copysign(erfcx(np.abs(end)), end) * density[1:]
    turns = np.nonzero(np.signbit(start) & ~np.signbit(end))
    exponent = np.broadcast_to(log_h, z.shape)[turns] + s[turns] * (2 * z[turns] + s[turns])
    parts[turns] += 2 * np.exp(exponent)
    first, last = np.exp(log_h[[0, -1]]) * ndtr(math.sqrt(2) * z[[0, -1]])
    total: Floats = first - last + parts.sum(axis=0) / 2
    return total.T


def linear(axis: Floats, log_rates: Floats, probabilities: Floats, scale: Scale) -> Floats:
    """Exact where P is linear in the level on each segment: P₀ (H₀ − H̄) + P₁ (H̄ − H₁).

    H̄ is the mean of H over the segment's levels.
    """
    from scipy.special import exprel

    rates, fall = np.exp(log_rates), np.diff(log_rates)
    width = np.minimum(np.diff(axis), 700) if scale is Scale.G else 0
    mean = rates[:, :-1] * exprel(width + fall) / exprel(width)
    mean = np.clip(mean, rates[:, 1:], rates[:, :-1])
    weights = np.zeros_like(rates)
    weights[:, :-1] += rates[:, :-1] - mean
    weights[:, 1:] += mean - rates[:, 1:]
    return (weights[:, None] @ probabilities)[:, 0]


def quadrature(axis: Floats, log_rates: Floats, fragility: Fragility) -> Floats:
    """Gauss's five points on short segments of intensity, scaled to each one's exact drop in H."""
    along = (_NODES + 1) / 2
    fall = np.diff(log_rates)[..., None]
    weights = _WEIGHTS * np.exp(fall * (along - along[0]))
    weights *= -np.exp(log_rates[:, :-1, None]) * np.expm1(fall) / weights.sum(-1, keepdims=True)
    nodes = axis[:, :-1, None] + np.diff(axis)[..., None] * along
    probabilities = fragility(nodes.reshape(len(nodes), -1))
    return (weights.reshape(len(weights), 1, -1) @ probabilities)[:, 0]
